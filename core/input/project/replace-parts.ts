import { isRecord, type Type } from "../../layout/model.js";

/** Changes each type that `type` is directly made of or points to into what `replacement` gives for it. */
export function replaceParts(type: Type, replacement: (part: Type) => Type): void {
  if (isRecord(type)) {
    for (const part of [...type.bases, ...type.members]) part.type = replacement(part.type);
    for (const method of type.vtable?.functions ?? []) if (method.type) replaceParts(method.type, replacement);
  } else if (type.kind === "array") type.element = replacement(type.element);
  else if (type.kind === "function") {
    type.returns = replacement(type.returns);
    type.parameters = type.parameters.map((parameter) => replacement(parameter));
  } else if ("target" in type) type.target = replacement(type.target);
}
