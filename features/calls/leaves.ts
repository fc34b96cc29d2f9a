// The bytes of a value that hold data, by the scalar that each belongs to. The rest is padding, which a call need not carry.

import { type Architecture, isRecord, type Type, underlying } from "../../core/layout/model.js";

export interface Leaf {
  /** How C names it from the value, as in `size.x` or `v[1]`. It is empty for the value itself. */
  path: string;
  /** In bytes. A bit-field takes every byte that it touches. */
  start: number;
  end: number;
  isFloat: boolean;
  /** For a vector, the size of an element. Without vector registers, a compiler may pass each on its own. */
  laneBytes?: number;
}

/** No convention keeps a larger value in registers alone, so a larger one counts as a single leaf. */
export const MAX_ITEMIZED_BYTES = 256;
/** Unions of unions can multiply the leaves of a small value without bound. */
const MAX_STEPS = 4096;
export const X87_BYTES = 10;

/** The leaves in the order of declaration. Those of a union overlap. */
export function leavesOf(value: Type, architecture: Architecture | null): Leaf[] {
  const leaves: Leaf[] = [];
  let steps = 0;
  const visit = (given: Type, path: string, start: number): void => {
    const type = underlying(given);
    const bytes = (type.sizeBits ?? 0) / 8;
    const add = (name: string, from: number, to: number, isFloat = false): void => {
      if (to > from) leaves.push({ path: name, start: start + Math.floor(from), end: start + Math.ceil(to), isFloat });
    };
    const inner = (name: string | null): string => [path, name].filter(Boolean).join(".");
    if (bytes === 0) return;
    if (bytes > MAX_ITEMIZED_BYTES || ++steps > MAX_STEPS) {
      add(path, 0, bytes);
    } else if (isRecord(type) && hasKnownParts(type)) {
      for (const base of type.bases) visit(base.type, path, start + (base.offsetBits ?? 0) / 8);
      for (const { name, type: memberType, offsetBits, sizeBits, bitField } of type.members) {
        const at = (offsetBits ?? 0) / 8;
        if (!bitField) visit(memberType, inner(name), start + at);
        else if (name !== null) add(inner(name), at, at + (sizeBits ?? 0) / 8);
      }
    } else if (type.kind === "array" && !type.vector && !isSmallInteger(type.element)) {
      const length = type.length ?? 0;
      for (let at = 0; at < length; at++) visit(type.element, `${path}[${at}]`, start + (at * bytes) / length);
    } else if (type.kind === "array" && type.vector) {
      leaves.push({
        path,
        start,
        end: start + bytes,
        isFloat: false,
        laneBytes: Math.ceil((type.element.sizeBits ?? 8) / 8),
      });
    } else if (type.kind === "scalar" && (type.encoding === "float" || type.encoding === "complex")) {
      const parts = type.encoding === "complex" ? [inner("real"), inner("imag")] : [path];
      const stride = bytes / parts.length;
      // clang's debug info does not tell a complex number's format.
      const isX87 =
        type.floatFormat === null ? stride > 8 && architecture?.startsWith("x86") : type.floatFormat === "x87";
      const used = isX87 ? X87_BYTES : stride;
      for (const [at, name] of parts.entries()) add(name, at * stride, at * stride + used, true);
    } else add(path, 0, bytes);
  };
  visit(value, "", 0);
  return leaves;
}

/** gcc's debug info lists no members for a transparent union, and no offset for a virtual base. */
function hasKnownParts({ kind, bases, members, sizeBits }: Extract<Type, { bases: unknown }>): boolean {
  if (kind === "union" && members.length === 0 && (sizeBits ?? 0) > 8) return false;
  return [...bases, ...members].every(
    ({ offsetBits, type }) => offsetBits !== null && !/^(incomplete|unsupported)$/.test(underlying(type).kind),
  );
}

function isSmallInteger(given: Type): boolean {
  const type = underlying(given);
  return type.kind === "scalar" && type.floatFormat === null && (type.sizeBits ?? 0) < 32;
}

/** For each of the first `size` bytes, whether it holds data. */
export function dataBytes(leaves: readonly Leaf[], size: number): boolean[] {
  const isData = new Array<boolean>(size).fill(false);
  for (const { start, end } of leaves) isData.fill(true, start, end);
  return isData;
}
