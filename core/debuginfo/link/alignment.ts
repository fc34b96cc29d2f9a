// Debug info states an alignment only when the source asked for one. The rest is inferred here from the machine's
// ABI, and is null wherever the layout or the machine leaves room for doubt.

import type { Machine, Member, RecordType, Type } from "../../layout/model.js";

const BYTE = 8;

/** The largest power of two that divides `bits`; any alignment divides zero. */
function largestDivisor(bits: number): number {
  if (bits === 0) return Number.POSITIVE_INFINITY;
  let divisor = 1;
  while (bits % (divisor * 2) === 0) divisor *= 2;
  return divisor;
}

/** Returns the alignment that an integer, float, pointer or enum has as a member of a record. */
export function scalarAlignment(sizeBits: number | null, machine: Machine): number | null {
  if (!sizeBits || sizeBits % BYTE !== 0) return null;
  const natural = largestDivisor(sizeBits);
  const { architecture, container } = machine;
  const windows = container === "coff" || container === "pdb";
  if (natural === BYTE || architecture === "avr") return BYTE;
  if (natural > 128) return null;
  switch (architecture) {
    case "msp430":
      return 16;
    case "m68k":
      // gcc caps the alignment at two bytes by default; clang does not.
      return natural === 16 ? 16 : null;
    case "x86":
      // Here 8-byte scalars are 4-aligned as members, but 8-aligned as variables and with -malign-double.
      return natural === 64 && !windows ? null : natural;
    case "arm":
    case "powerpc":
      return natural > 32 && container === "macho" ? null : natural;
    case "s390":
      return Math.min(natural, 64);
    case "sparc":
    case "wasm":
    case "hexagon":
    case "bpf":
      return natural > 64 ? null : natural;
    case null:
      return windows && natural <= 64 ? natural : null;
    default:
      return natural;
  }
}

/** A wider vector's alignment depends on the instruction set that was enabled. */
export function vectorAlignment(sizeBits: number | null, { architecture }: Machine): number | null {
  const known = architecture === "x86_64" || architecture === "aarch64";
  return known && sizeBits && sizeBits <= 128 && largestDivisor(sizeBits) === sizeBits ? sizeBits : null;
}

/** Compilers raise the alignment of a small atomic to its size, but differ on what is small. */
export function atomicAlignment(target: Type, machine: Machine): number | null {
  const { sizeBits, alignBits } = target;
  if (!sizeBits || sizeBits > 128 || alignBits === sizeBits) return alignBits;
  const fitsRegister = largestDivisor(sizeBits) === sizeBits && sizeBits <= (machine.pointerBits ?? 0);
  return fitsRegister && scalarAlignment(sizeBits, machine) === sizeBits ? sizeBits : null;
}

/** Sets the alignment of a record whose members are complete. */
export function alignRecord(record: RecordType, stated: number | null, final: boolean, machine: Machine): void {
  const most = record.sizeBits === null ? Number.POSITIVE_INFINITY : largestDivisor(record.sizeBits);
  if (stated !== null && (final || stated >= most || stated >= (partsAlignment(record, most, machine) ?? most))) {
    record.alignBits = stated;
    return;
  }
  const natural = stated === null ? partsAlignment(record, most, machine) : null;
  if (most === BYTE) record.alignBits = BYTE;
  else record.alignBits = natural === most || (natural !== null && explainsPadding(record, natural)) ? natural : null;
  record.alignInferred = record.alignBits !== null;
}

function memberAlignment({ alignBits, type }: Member): number | null {
  return alignBits === null ? type.alignBits : Math.max(alignBits, type.alignBits ?? 0);
}

/**
 * Returns the largest alignment of a member or base. It is null if the record is visibly packed, or if a member whose
 * alignment is unknown may have a larger one.
 */
function partsAlignment(record: RecordType, most: number, machine: Machine): number | null {
  let known = BYTE;
  let possible = BYTE;
  let packed = false;
  const add = (type: Type, offsetBits: number | null, alignment: number | null, doubtful: boolean) => {
    if (alignment === null || doubtful) {
      const limit = Math.min(most, largestDivisor(type.sizeBits ?? 0), largestDivisor(offsetBits ?? 0));
      possible = Math.max(possible, limit, alignment ?? 0);
    } else if (alignment > most || (offsetBits ?? 0) % alignment !== 0) packed = true;
    else known = Math.max(known, alignment);
  };
  for (const { type, offsetBits } of record.bases) add(type, offsetBits, type.alignBits, false);
  for (const member of record.members) {
    const { type, bitField } = member;
    const doubtful = type.alignBits === null || (bitField && !bitFieldsAlign(record, machine));
    add(type, bitField ? storageOffset(member) : member.offsetBits, memberAlignment(member), doubtful);
  }
  return !packed && possible <= known ? known : null;
}

/** Returns where a bit-field's aligned storage unit starts, or the field's own offset if it straddles two units. */
function storageOffset({ offsetBits, sizeBits, type }: Member): number | null {
  if (offsetBits === null || !type.alignBits) return null;
  const within = offsetBits % type.alignBits;
  return within + (sizeBits ?? 0) <= (type.sizeBits ?? 0) ? offsetBits - within : offsetBits;
}

function bitFieldsAlign({ kind }: RecordType, { architecture, container }: Machine): boolean {
  if (kind === "union" && (container === "coff" || container === "pdb")) return false;
  return architecture !== "m68k" && architecture !== "msp430" && !(architecture === "arm" && container === "macho");
}

/**
 * False when there is more padding than the members call for. Then an unnamed bit-field or an alignment that the debug
 * info leaves out causes it, and either may have raised the record's alignment.
 */
function explainsPadding(record: RecordType, alignment: number): boolean {
  if (record.sizeBits === null) return false;
  let end = 0;
  const follows = (offsetBits: number | null, sizeBits: number | null, step: number | null) => {
    if (offsetBits === null || sizeBits === null || offsetBits - end >= (step ?? alignment)) return false;
    end = Math.max(end, offsetBits + sizeBits);
    return true;
  };
  // A class's own vtable pointer is listed after its bases, and lies before them.
  const [first] = record.members;
  if (first?.artificial && first.offsetBits === 0) end = first.sizeBits ?? 0;
  const bases = record.bases.toSorted((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0));
  return (
    bases.every(({ offsetBits, type }) => follows(offsetBits, type.sizeBits, type.alignBits)) &&
    record.members.every((member) =>
      follows(member.offsetBits, member.sizeBits, member.bitField ? member.type.sizeBits : memberAlignment(member)),
    ) &&
    record.sizeBits - end < alignment
  );
}
