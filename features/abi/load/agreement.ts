// Tells whether a library's debug info and its headers describe a symbol alike, with all the public types that it leads
// to. They may not: the library may have been built with macros or flags that the headers were not given.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { type Declaration, isRecord, type Type, underlying } from "../../../core/layout/model.js";
import { partsOf, typesOfApi } from "../../../core/layout/reachable.js";
import type { HeaderFacts, Surface } from "../surface.js";

/** Only damaged debug info nests types without names deeper than this. */
const MAX_DEPTH = 40;

export function agreementTest(
  library: Surface,
  headers: HeaderFacts,
): (own: Declaration, header: Declaration) => boolean {
  const users = new Map<Type, Type[]>(typesOfApi(library.api).map((type) => [type, []]));
  const differing = new Set<Type>();
  for (const type of users.keys()) {
    if ((isRecord(type) || type.kind === "enum") && type.name !== null) {
      if (headers.isPrivate(type)) continue;
      const definition = headers.definitionOf(type.name);
      // The C library that the library was built with need not be this machine's.
      if (isSystemType(type, library.set) && !type.name.includes("<") && definition?.sizeBits === type.sizeBits)
        continue;
      if (definition === undefined || contentsOf(definition, 0) !== contentsOf(type, 0)) differing.add(type);
    }
    for (const part of partsOf(type)) {
      const known = users.get(part);
      if (known === undefined) users.set(part, [type]);
      else known.push(type);
    }
  }
  for (const type of differing) for (const user of users.get(type) ?? []) differing.add(user);
  return (own, header) =>
    own.kind === header.kind &&
    !differing.has(own.type) &&
    !(own.kind === "function" && own.thisType !== null && differing.has(own.thisType)) &&
    shapeOf(own.type, 0) === shapeOf(header.type, 0);
}

/** A type as text, without typedefs and qualifiers. A named record or enum is only its name. */
function shapeOf(given: Type, depth: number): string {
  const type = underlying(given);
  const inner = (part: Type): string => (depth < MAX_DEPTH ? shapeOf(part, depth + 1) : "");
  switch (type.kind) {
    case "scalar":
      return `${type.encoding}${type.sizeBits}`;
    case "pointer":
      return `${type.style} ${inner(type.target)}`;
    case "array":
      return `[${type.length}]${inner(type.element)}`;
    case "function":
      return `${inner(type.returns)}(${type.parameters.map(inner)}${type.variadic ? "..." : ""})`;
    default:
      return type.name === null ? contentsOf(type, depth) : canonicalName(type.name);
  }
}

function contentsOf(type: Type, depth: number): string {
  if (type.kind === "enum") return `${type.sizeBits}{${type.enumerators.map(({ name, value }) => `${name}=${value}`)}}`;
  if (!isRecord(type) || depth >= MAX_DEPTH) return "";
  const bases = type.bases.map((base) => `${base.offsetBits} ${shapeOf(base.type, depth + 1)}`);
  const members = type.members
    .filter(({ artificial }) => !artificial)
    .map((each) => `${each.name} ${each.offsetBits} ${each.sizeBits} ${shapeOf(each.type, depth + 1)}`);
  const virtuals = type.vtable?.functions.map(({ slot, signature }) => `${slot} ${signature}`) ?? [];
  return `${type.sizeBits}{${bases};${members};${virtuals}}`;
}
