import { type Api, isRecord, type LayoutSet, type Type } from "./model.js";

/** The types that `type` is directly made of or points to, and those of its virtual functions. */
export function partsOf(type: Type): Type[] {
  if (isRecord(type)) {
    const parts = [...type.bases, ...type.members].map((part) => part.type);
    return type.vtable ? [...parts, ...type.vtable.functions.flatMap((each) => each.type ?? [])] : parts;
  }
  if (type.kind === "array") return [type.element];
  if (type.kind === "function") return [type.returns, ...type.parameters];
  return "target" in type ? [type.target] : [];
}

/** `roots` and every type that they contain or point to, each once. */
export function reachableTypes(roots: Iterable<Type>): Set<Type> {
  const reached = new Set(roots);
  for (const type of reached) for (const part of partsOf(type)) reached.add(part);
  return reached;
}

/** The types of the functions and variables. */
export function typesOfApi(api: Api | undefined): Type[] {
  if (api === undefined) return [];
  const ofFunctions = api.functions.flatMap(({ type, thisType }) => (thisType ? [type, thisType] : [type]));
  return [...ofFunctions, ...api.variables.map(({ type }) => type), ...(api.saved?.elementTypes ?? [])];
}

/** The types from which all others of the set can be reached. */
export function rootsOf({ types, typedefs, api }: LayoutSet): Type[] {
  return [...types, ...typedefs, ...typesOfApi(api)];
}
