// Programs compile an enum's values into their own code, even when no function has a parameter of that type. Without the
// library's headers, only the places in its debug info can tell whether such an enum is public.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import type { EnumType } from "../../../core/layout/model.js";
import type { Found } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isSourceFile, type Surface, symbolsOf } from "../surface.js";
import { enumeratorKey, ownerOf, titleOf } from "./declared.js";
import type { TypeGraph } from "./graph.js";

/** Adds each such enum whose values change: to the graph if its header seems public, and otherwise to what is not checked. */
export function addUnreachedEnums({ before, after }: SurfacePair, graph: TypeGraph, found: Found): void {
  if (before.headers !== null) return;
  const reached = new Set(graph.nodes.map(({ from }) => from));
  const successors = new Map(
    after.set.types.flatMap((type) =>
      type.kind === "enum"
        ? type.enumerators.map(({ name, value }) => [enumeratorKey(type, name), { type, value }] as const)
        : [],
    ),
  );
  const isPublic = publicHeaderTest(before, graph);
  for (const type of before.set.types) {
    if (type.kind !== "enum" || reached.has(type) || isSourceFile(type.location?.file ?? "")) continue;
    const changed = type.enumerators.flatMap(({ name, value }) => {
      const successor = successors.get(enumeratorKey(type, name));
      return successor && BigInt.asUintN(32, successor.value - value) !== 0n ? successor.type : [];
    });
    if (changed[0] === undefined || isSystemType(type, before.set)) continue;
    const reason =
      "its values change, but no exported symbol leads to it; only the headers can tell whether it is public";
    if (isPublic(type)) graph.addDeclared(ownerOf(type), type, changed[0]);
    else found.notChecked.push({ subject: titleOf(type), reason });
  }
}

/** A header seems public when it defines a type that exported symbols reach, or is `x.h` to an `x.c` that defines some. */
function publicHeaderTest({ api }: Surface, graph: TypeGraph): (type: EnumType) => boolean {
  const stemOf = (file: string): string => file.replace(/^.*[\\/]|\.[^.]*$/gs, "");
  const stems = new Set(
    symbolsOf(api).flatMap(({ declaration }) => (declaration?.location ? stemOf(declaration.location.file) : [])),
  );
  const files = new Set(
    graph.nodes.flatMap(({ role, from }) => (role !== "hidden" && "location" in from && from.location?.file) || []),
  );
  return ({ location }) => location !== null && (files.has(location.file) || stems.has(stemOf(location.file)));
}
