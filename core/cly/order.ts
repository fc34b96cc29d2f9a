// Resolves the names in a cly file, and sorts its declarations topologically.

import { didYouMean } from "../support/suggest.js";
import { ClyError, placeOf } from "./errors.js";
import type { Declaration, Reference, Source } from "./syntax.js";
import { OPERAND_WORDS, SCALAR_WORDS } from "./words.js";

interface Visit {
  declaration: Declaration;
  nextReference: number;
}

/** Sorts each declaration after those that it uses. It does not recurse, since a chain of uses can be very long. */
export function orderDeclarations(source: Source, declarations: readonly Declaration[]): Declaration[] {
  const byName = indexByName(source, declarations);
  const order: Declaration[] = [];
  const progress = new Map<Declaration, "open" | "done">();
  const stack: Visit[] = [];
  const open = (declaration: Declaration): void => {
    progress.set(declaration, "open");
    stack.push({ declaration, nextReference: 0 });
  };
  for (const root of declarations) {
    if (!progress.has(root)) open(root);
    for (let visit = stack.at(-1); visit !== undefined; visit = stack.at(-1)) {
      const reference = visit.declaration.references[visit.nextReference++];
      if (reference === undefined) {
        progress.set(visit.declaration, "done");
        order.push(visit.declaration);
        stack.pop();
        continue;
      }
      const used = resolve(source, byName, reference);
      if (progress.get(used) === "open") throw new ClyError(source, reference, describeCycle(stack, used));
      if (!progress.has(used)) open(used);
    }
  }
  return order;
}

function indexByName(source: Source, declarations: readonly Declaration[]): Map<string, Declaration> {
  const byName = new Map<string, Declaration>();
  for (const declaration of declarations) {
    const earlier = byName.get(declaration.name);
    if (earlier !== undefined) {
      const { line } = placeOf(source, earlier.start);
      throw new ClyError(source, declaration, `'${declaration.name}' is already declared, on line ${line}.`);
    }
    byName.set(declaration.name, declaration);
  }
  return byName;
}

function resolve(source: Source, byName: ReadonlyMap<string, Declaration>, reference: Reference): Declaration {
  const { name, as } = reference;
  const used = byName.get(name);
  if (used?.kind === as) return used;
  if (used !== undefined) throw new ClyError(source, reference, `'${name}' is a ${used.kind}, not a ${as}.`);
  const declared = [...byName.values()].filter(({ kind }) => kind === as).map((other) => other.name);
  const candidates = [...declared, ...(as === "type" ? SCALAR_WORDS : OPERAND_WORDS)];
  throw new ClyError(source, reference, `unknown ${as} '${name}'.${didYouMean(name, candidates, 1)}`);
}

function describeCycle(stack: readonly Visit[], used: Declaration): string {
  const first = stack.findIndex(({ declaration }) => declaration === used);
  const names = stack.slice(first).map(({ declaration }) => declaration.name);
  const shown = names.length > 8 ? [...names.slice(0, 4), "...", ...names.slice(-3)] : names;
  return `'${used.name}' depends on itself: ${[...shown, used.name].join(" -> ")}.`;
}
