// Notes the values that two sides of one architecture pass in different registers or stack slots.

import type { Loaded, LoadOptions } from "../../core/input/loaded.js";
import type { FunctionDeclaration } from "../../core/layout/model.js";
import { compilerOf } from "../../core/render/c/header.js";
import { groupBy } from "../../core/support/group.js";
import { mapInParallel } from "../../core/support/parallel.js";
import { type LocatedCall, locateCalls, signatureOf } from "../calls/locate.js";
import { isReshaped, movesBetween } from "../calls/moves.js";
import { locateRedeclared } from "../calls/redeclared.js";
import { parameterNames } from "../calls/report/wording.js";
import { pairFunctions } from "./functions.js";
import type { Note } from "./reasons.js";
import type { PlacementNotes } from "./side.js";

type FunctionPair = readonly [FunctionDeclaration, FunctionDeclaration];

/** Gives the notes for each pair of inputs. Each input is compiled once, however many pairs it is in. */
export async function placementNotes(
  pairs: readonly (readonly [Loaded, Loaded])[],
  options: LoadOptions,
): Promise<PlacementNotes[]> {
  const work = pairs.map(([from, to]) => ({ from, to, functions: functionsToLocate(from, to) }));
  const wanted = work.flatMap(({ from, to, functions }) =>
    functions.flatMap(([a, b]) => [
      { input: from, declaration: a },
      { input: to, declaration: b },
    ]),
  );
  const located = new Map<FunctionDeclaration, LocatedCall | undefined>();
  await mapInParallel(
    groupBy(wanted, ({ input }) => input),
    undefined,
    async ([input, entries]) => {
      const declarations = [...new Set(entries.map(({ declaration }) => declaration))];
      const calls = await locateIn(input, declarations, options);
      for (const [at, declaration] of declarations.entries()) located.set(declaration, calls[at]);
    },
  );
  return work.map(({ from: { layouts }, functions }) => {
    const notes = functions.map(([a, b]): [FunctionDeclaration, Note[]] => {
      const [from, to] = [located.get(a), located.get(b)];
      if (!from || !to) return [a, []];
      const moves = movesBetween({ ...a, ...from }, { ...b, ...to }, layouts.machine.architecture);
      const why = from.whyUnknown ?? to.whyUnknown;
      const moved = moves.map(
        ({ parameter, ...places }): Note => ({ is: "moved", value: nameOf(a, parameter), ...places }),
      );
      return [a, why === null ? moved : [...moved, { is: "not-located", why }]];
    });
    return new Map(notes.filter(([, each]) => each.length > 0));
  });
}

function functionsToLocate(from: Loaded, to: Loaded): FunctionPair[] {
  const { architecture } = from.layouts.machine;
  if (architecture === null || architecture !== to.layouts.machine.architecture) return [];
  const arity = ({ type, thisType }: FunctionDeclaration): string => `${type.parameters.length} ${thisType === null}`;
  const pairs = pairFunctions(from.layouts, to.layouts).pairs.filter(
    ([a, b]) => arity(a) === arity(b) && !hidesConvention(a, b) && !hidesConvention(b, a),
  );
  // A source can differ in ways that the model does not hold. Two binaries of one kind cannot be seen to.
  const isOneBuild = [from, to].every(({ kind }) => kind !== "source") && buildOf(from) === buildOf(to);
  return isOneBuild ? pairs.filter(([a, b]) => isReshaped(a.type, b.type)) : pairs;
}

/** gcc's debug info does not state a calling convention, which may well be the unusual one that the other side states. */
function hidesConvention({ type }: FunctionDeclaration, other: FunctionDeclaration): boolean {
  return type.convention === undefined && (other.type.convention ?? "default") !== "default";
}

function buildOf({ target, layouts }: Loaded): string {
  return JSON.stringify([target?.name, layouts.machine, layouts.api?.abiVariant, compilerOf(layouts)]);
}

function locateIn(
  input: Loaded,
  functions: readonly FunctionDeclaration[],
  options: LoadOptions,
): Promise<LocatedCall[]> {
  if (input.kind === "source")
    return locateCalls(
      input,
      functions.map((each) => signatureOf(each, input)),
    );
  const { layouts: set, target } = input;
  return locateRedeclared({ set, target, options, abiVariant: set.api?.abiVariant }, functions);
}

function nameOf(declaration: FunctionDeclaration, parameter: number | null): string {
  if (parameter === null) return "the result";
  return `parameter ${parameterNames(declaration)[parameter] ?? (declaration.thisType ? parameter : parameter + 1)}`;
}
