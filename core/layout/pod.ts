// Whether a C++ class is plain old data (POD) for the purpose of layout, in the words of the Itanium C++ ABI.

import { isRecord, type Machine, type RecordType, underlying } from "./model.js";

/** Members are searched to this depth. */
const MAX_DEPTH = 8;

/** Debug info can prove that a class is not POD, but never that it is: a member's initialiser leaves no trace there. */
export function isSurelyNotPod(record: RecordType, machine: Machine, depth = 0): boolean {
  if (record.members.some(({ artificial }) => artificial)) return true;
  // WebAssembly and Apple's ARM targets use C++11's wider idea of POD, which allows bases and private members.
  const { container, architecture } = machine;
  const isWider = container === "wasm" || (container === "macho" && !architecture?.startsWith("x86"));
  if (record.notPod || (!isWider && (record.hasNonPublicData || record.bases.length > 0))) return true;
  return record.members.some(({ type }) => {
    let held = underlying(type);
    if (held.kind === "pointer") return held.style === "reference" || held.style === "rvalue-reference";
    while (held.kind === "array") held = underlying(held.element);
    return depth < MAX_DEPTH && isRecord(held) && isSurelyNotPod(held, machine, depth + 1);
  });
}
