// Has the compiler measure the selected types, and writes its answers into the model.

import { recordOf } from "../../../layout/members.js";
import { type LayoutSet, type Type, underlying } from "../../../layout/model.js";
import { refitPointerHolders } from "../../../layout/pointer-width.js";
import { reachableTypes } from "../../../layout/reachable.js";
import type { TypeNumbers } from "../../../layout/type-numbers.js";
import { groupBy } from "../../../support/group.js";
import type { LoadedSource } from "../../loaded.js";
import type { Compilation } from "../compile/compilation.js";
import { applyAnswer, applyWidths, deriveAlignments } from "./answers.js";
import { askInBatches } from "./ask.js";
import { applyEnvironment, readEnvironment } from "./environment.js";
import { type Guesses, identityOf } from "./guesses.js";
import { type AlignmentProbe, planProbes } from "./plan.js";
import { figureIn, isProbe, NAME_PREFIX, NOT_POD, pointees, WIDTHS_PREFIX } from "./probe-text.js";
import { settleShown } from "./shown-types.js";

export interface MeasureRequest {
  /** From a compile that had the environment's probes. Its types are changed in place. */
  layouts: LayoutSet;
  /** The types to measure, with all that they hold or point to. */
  roots: readonly Type[];
  /** The types that the caller keeps. They get what follows from the answers without a probe of their own. */
  listed: readonly Type[];
  numbers: TypeNumbers;
  /** The questions whose probes are among `layouts` already. */
  answered: readonly AlignmentProbe[];
  guesses: Guesses;
  /** When this is set, the caller needs the alignments of these types and of no others. */
  shown?: readonly Type[];
}

/** Returns the sizes of C's own scalars. */
export async function measure(compilation: Compilation, request: MeasureRequest): Promise<LoadedSource["scalars"]> {
  const { layouts, roots, listed, numbers, answered, guesses, shown } = request;
  const reached = reachableTypes(roots);
  // The probe of an untagged record points to the typedef that names it.
  for (const typedef of layouts.typedefs) if (reached.has(underlying(typedef))) reached.add(typedef);
  // Types are numbered before any answer changes their figures.
  const byNumber = groupBy(reached, (type) => numbers.numberOf(type));
  // gcc states the size of every pointer, and clang of none.
  const questions = planProbes(roots, compilation.settings.language, {
    asksWidths: compilation.toolchain.family !== "gcc",
    followsCalls: layouts.api !== undefined,
  });
  const measured = new Set<Type>();
  const widthAnswers: { holder: Type; bytes: (number | null)[] }[] = [];
  const readAnswers = ({ types }: LayoutSet): void => {
    for (const probe of types.filter(isProbe)) {
      if (probe.name?.startsWith(NAME_PREFIX)) continue;
      const [subject, ...answers] = pointees(probe);
      const figures = answers.map(figureIn);
      for (const type of (subject && byNumber.get(numbers.numberOf(subject))) ?? []) {
        if (probe.name?.startsWith(WIDTHS_PREFIX)) widthAnswers.push({ holder: type, bytes: figures });
        else applyAnswer(type, figures[0] ?? null, figures[1] ?? null, measured);
        const record = figures[2] === NOT_POD && !probe.name?.startsWith(WIDTHS_PREFIX) ? recordOf(type) : null;
        if (record?.passing !== undefined) record.notPod = true;
      }
    }
  };
  guesses.note(compilation, questions);
  if (answered.length > 0) readAnswers(layouts);
  const known = new Set(answered.map(identityOf));
  const isSettled = shown !== undefined && answered.length > 0 && settleShown(layouts, shown, measured);
  const open = isSettled ? [] : questions.filter((question) => !known.has(identityOf(question)));
  for await (const batch of askInBatches(compilation, open)) readAnswers(batch.layouts);
  for (const { holder, bytes } of widthAnswers) applyWidths(holder, bytes, layouts.machine);
  const environment = readEnvironment(layouts);
  const all = reachableTypes([...listed, ...roots]);
  refitPointerHolders(all);
  applyEnvironment(all, environment, measured);
  deriveAlignments(all, measured, layouts.machine);
  return environment.scalars;
}
