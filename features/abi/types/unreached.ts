// Programs compile an enum's values into their own code, and pass structs through void pointers or catch them as
// exceptions, even when no function names those types. Without the library's headers, only the places in its debug info
// can tell whether such a type may be public.

import { isSystemType, type NamedType } from "../../../core/input/scope/system-types.js";
import type { EnumType, LayoutSet } from "../../../core/layout/model.js";
import { pairSubjects } from "../../compare/subjects.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isSourceFile, type Surface, symbolsOf } from "../surface.js";
import { addTypedefs, enumeratorKey, ownerOf } from "./declared.js";
import type { TypeGraph } from "./graph.js";

/** The types of a binary that its own headers define, whether those are public or not. */
export function typesFromHeaders(set: LayoutSet): Pick<LayoutSet, "types" | "typedefs"> {
  const isFromHeader = (type: NamedType): boolean =>
    !isSourceFile(type.location?.file ?? "") && !isSystemType(type, set);
  return { types: set.types.filter(isFromHeader), typedefs: set.typedefs.filter(isFromHeader) };
}

/** An enum whose values change counts if its header seems public. All other types are added as perhaps private. */
export function addUnreachedTypes({ before, after }: SurfacePair, graph: TypeGraph): void {
  if (before.headers !== null) return;
  const reached = new Set(graph.nodes.map(({ from }) => from));
  const { types, typedefs } = typesFromHeaders(before.set);
  const unreached = types.filter((type) => !reached.has(type));
  const successors = new Map(
    after.set.types.flatMap((type) =>
      type.kind === "enum"
        ? type.enumerators.map(({ name, value }) => [enumeratorKey(type, name), { type, value }] as const)
        : [],
    ),
  );
  const renumbered = unreached.flatMap((type) => {
    if (type.kind !== "enum") return [];
    const changed = type.enumerators.flatMap(({ name, value }) => {
      const successor = successors.get(enumeratorKey(type, name));
      return successor && BigInt.asUintN(32, successor.value - value) !== 0n ? successor.type : [];
    });
    return changed.slice(0, 1).map((successor) => [type, successor] as const);
  });
  const isPublic = renumbered.length > 0 ? publicHeaderTest(before, graph) : () => false;
  for (const [from, to] of renumbered) if (isPublic(from)) graph.addDeclared(ownerOf(from), from, to);
  graph.finishPublicTypes();
  for (const [from, to] of renumbered) graph.addDeclared(ownerOf(from), from, to);
  // What an instance of a template holds is compared under its own name.
  const subjects = unreached.filter(({ name }) => name !== null && !name.includes("<"));
  const names = new Set(subjects.map(({ name }) => name));
  const { pairs } = pairSubjects(
    { set: before.set, subjects },
    { set: after.set, subjects: after.set.types.filter(({ name }) => names.has(name)) },
  );
  for (const [from, to] of pairs) graph.addDeclared(from.name ?? "", from, to);
  addTypedefs(typedefs, after.set.typedefs, graph);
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
