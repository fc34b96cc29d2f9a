// What the declarations of a function tell besides its type: whether it takes `this`, and the names of its parameters.

import type { ExportedSymbol, FunctionDeclaration } from "../../../core/layout/model.js";
import type { Change, ChangeKind } from "../change.js";
import { symbolChange } from "./removals.js";

export function declarationChanges(
  symbol: ExportedSymbol,
  from: FunctionDeclaration,
  to: FunctionDeclaration,
): Change[] {
  const change = (kind: ChangeKind, breaking: boolean, message: string): Change => ({
    ...symbolChange(symbol, kind, breaking, message),
    location: to.location,
  });
  if ((from.thisType === null) !== (to.thisType === null)) {
    const text =
      to.thisType === null ? "becomes static, so it no longer takes `this`" : "stops being static, so it takes `this`";
    return [change("parameter-count-changed", true, text)];
  }
  if (!hasOtherNames(from, to)) return [];
  const places = newPlaces(from, to);
  const moved = from.parameterNames.filter((_, index) => places[index] !== index);
  const [was, is] = [from, to].map(({ parameterNames }) =>
    parameterNames.filter((name) => moved.includes(name)).join(", "),
  );
  const swap = { ...change("parameter-moved", true, `parameters change places: ${was} → ${is}`), from: was, to: is };
  const renames = from.parameterNames.flatMap((name, index) => {
    const now = to.parameterNames[places[index] ?? index];
    if (!name || !now || name === now) return [];
    return [{ ...change("parameter-renamed", false, `parameter ${name} renamed to ${now}`), from: name, to: now }];
  });
  return moved.length > 0 ? [swap, ...renames] : renames;
}

/** `to`, with parameters that have changed places put back, so that each is compared with its own earlier self. */
export function inOldOrder(from: FunctionDeclaration, to: FunctionDeclaration): FunctionDeclaration {
  if (!hasOtherNames(from, to)) return to;
  const places = newPlaces(from, to);
  if (places.every((place, index) => place === index)) return to;
  return { ...to, type: { ...to.type, parameters: places.flatMap((place) => to.type.parameters[place] ?? []) } };
}

/** With another number of parameters, nothing says which is which. */
function hasOtherNames(
  { parameterNames: before }: FunctionDeclaration,
  { parameterNames: after }: FunctionDeclaration,
) {
  return before.length === after.length && before.some((name, index) => name !== after[index]);
}

/** Where each parameter is now. Only names that move in a circle show a swap: `(a, b)` to `(b, c)` is two renames. */
function newPlaces({ parameterNames: before }: FunctionDeclaration, { parameterNames: after }: FunctionDeclaration) {
  const next = before.map((name, index) => (name && name !== after[index] ? after.indexOf(name) : index));
  return next.map((place, index) => {
    let at = place;
    for (let steps = 0; steps < next.length && at !== index; steps++) at = next[at] ?? -1;
    return at === index ? place : index;
  });
}
