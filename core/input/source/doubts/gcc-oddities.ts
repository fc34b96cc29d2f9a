// The differences between gcc and clang that are beyond the calculator. scripts/check-stand-in.js found each of them.

import { isRecord, type RecordType, type Type, underlying } from "../../../layout/model.js";
import { isMinGW, type Target } from "../../../targets/targets.js";
import type { Flag } from "../../../toolchain/flags/sort-flags.js";
import type { SourceText } from "./source-text.js";

/** Under the old ARM ABIs gcc rounds each record up to a word, unless told another boundary. clang never does. */
const STRUCTURE_BOUNDARY = /^-mabi=(apcs-gnu|atpcs)$|^-mstructure-size-boundary=(32|64)$/;
/** clang takes the first of these and ignores it. */
const BIT_FIELD_SIGN = /^-f(unsigned|no-signed|signed|no-unsigned)-bitfields$/;
const ATOMIC_SIZES = [8, 16, 32, 64, 128];

/** What gcc does differently with this type, as the rest of a sentence that starts with "gcc". Null if nothing is known. */
export function gccOddityOf(type: Type, target: Target, flags: readonly Flag[], text: SourceText): string | null {
  const isX86 = target.architecture === "x86";
  if (type.kind === "qualified" && type.qualifier === "_Atomic") {
    return isAtomicAlike(type, type.target, target) ? null : "pads and aligns _Atomic types by other rules";
  }
  if (type.kind === "array" && type.vector) {
    return isVectorAlike(type, type.element, target) ? null : "aligns vectors by other rules";
  }
  if (type.kind === "typedef" && type.name === "max_align_t" && isX86 && !isMinGW(target))
    return "has a larger max_align_t";
  if (type.kind === "typedef" && type.location?.line && target.architecture === "avr") {
    const line = text.written(type.location.file).split("\n")[type.location.line - 1] ?? "";
    if (/mode_*\s*\(\s*_*word/.test(line)) return "takes a machine word to be one byte";
  }
  return isRecord(type) ? recordOddityOf(type, target, flags) : null;
}

function recordOddityOf(record: RecordType, target: Target, flags: readonly Flag[]): string | null {
  const { members, sizeBits, alignBits } = record;
  const boundary =
    target.architecture === "arm" ? flags.findLast(([each]) => STRUCTURE_BOUNDARY.test(each)) : undefined;
  if (boundary !== undefined) {
    const bits = boundary[0].endsWith("=64") ? 64 : 32;
    const isAffected = alignBits !== bits || members.some(({ bitField }) => bitField);
    if (isAffected) return `rounds records up and places bit-fields by other rules under ${boundary[0]}`;
  }
  const [signFlag = ""] = flags.findLast(([each]) => BIT_FIELD_SIGN.test(each)) ?? [];
  if (
    /^-f(unsigned|no-signed)/.test(signFlag) &&
    members.some(({ bitField, type }) => bitField && isSignedInteger(type))
  )
    return `makes a bit-field unsigned under ${signFlag}, unless it is declared 'signed'`;
  // On 32-bit x86, gcc aligns a member less if it could be an 8-byte integer, as such a record could.
  if (target.platform.gcc?.rules === "gcc" && target.platform.gcc.maxFieldAlign !== null) {
    if (sizeBits === 64 && members.some(({ type }) => type.alignBits === 64 && isAtomic(type)))
      return "aligns _Atomic types by other rules";
  }
  // For gcc an attribute after a `*` belongs to the pointer's type, and so can lower its alignment.
  const lowersPointer = members.some(
    ({ type, alignBits: asked }) => type.kind === "pointer" && asked !== null && asked < (type.alignBits ?? 0),
  );
  return lowersPointer ? "lets an attribute lower a pointer's alignment" : null;
}

function isSignedInteger(type: Type): boolean {
  const scalar = underlying(type);
  return scalar.kind === "scalar" && scalar.encoding === "signed";
}

function isAtomic(type: Type): boolean {
  if (type.kind === "array") return isAtomic(type.element);
  if (type.kind !== "typedef" && type.kind !== "qualified") return false;
  return (type.kind === "qualified" && type.qualifier === "_Atomic") || isAtomic(type.target);
}

/** gcc never pads an atomic type. It aligns one to its size if that is an integer's, as far as the target allows. */
function isAtomicAlike(atomic: Type, plain: Type, { platform }: Target): boolean {
  const size = plain.sizeBits ?? 0;
  const raised = ATOMIC_SIZES.includes(size) ? Math.min(size, platform.gcc?.biggestAlign ?? size) : 0;
  return atomic.sizeBits === size && atomic.alignBits === Math.max(plain.alignBits ?? 0, raised);
}

function isVectorAlike({ sizeBits }: Type, element: Type, { platform }: Target): boolean {
  // Without MMX, gcc treats an 8-byte vector of integers as a long long.
  const scalar = underlying(element);
  const isIntegers = scalar.kind === "scalar" && scalar.encoding !== "float";
  const capsFields = platform.gcc?.rules === "gcc" && platform.gcc.maxFieldAlign !== null;
  return !(capsFields && sizeBits === 64 && isIntegers);
}
