import { isRecord, type underlying } from "../../../core/layout/model.js";

/** What a value is, whatever its size: a record, an array, a pointer, an integer, a float and so on. */
export function kindOf(type: ReturnType<typeof underlying>): string {
  if (isRecord(type)) return "record";
  if (type.kind === "enum") return "integer";
  if (type.kind === "pointer" && type.style === "member-pointer") return "member pointer";
  if (type.kind !== "scalar") return type.kind;
  return type.encoding === "signed" || type.encoding === "unsigned" || type.encoding === "bool"
    ? "integer"
    : type.encoding;
}
