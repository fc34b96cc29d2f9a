// How a record from debug info would be laid out in another order. Debug info leaves much out, so each way of filling
// the blanks is tried. Those that do not give the present layout are dropped, and the rest must agree.
import { mayHaveVirtualBases } from "../../layout/members.js";
import { isRecord, type Machine, type Member, type RecordType } from "../../layout/model.js";
import { baseBits } from "../../layout/padding.js";
import type { Placement } from "../api/view.js";
import { innermost } from "../type-chains.js";

interface Part {
  offset: number;
  size: number;
  /** For a bit-field, the size of its type; else 0. */
  unitSize: number;
  /** Bounds on its alignment; equal when that is known. */
  least: number;
  most: number;
  /** For the last of a run of bit-fields, the free bits after it in its storage unit. */
  slack: number;
  artificial: boolean;
}

interface Theory {
  startBits: number;
  bound: "least" | "most";
  recordAlign: number;
  /** "reserved" is System V's rule, with an unnamed bit-field in the rest of each run's storage unit. */
  bitFields: "shared" | "reserved" | "microsoft";
  /** MSVC pads a vtable pointer to the alignment of its class. */
  padsVtablePointer: boolean;
}

/** One placement for each theory that fits; none when the layout has no explanation. */
export function inferredPlacements(record: RecordType, machine: Machine, mayHideMembers: boolean): Placement[] {
  const { sizeBits } = record;
  if (!sizeBits || mayHaveVirtualBases(record)) return [];
  const starts = possibleStarts(record);
  const parts = starts && partsOf(record, sizeBits, Math.max(...starts), machine);
  const rules = bitFieldRules(record, machine, mayHideMembers);
  if (!starts || !parts || !rules) return [];
  const present = parts.map((_, index) => index);
  const bounds = parts.some(({ least, most }) => least !== most) ? (["most", "least"] as const) : (["most"] as const);
  const theories: Theory[] = [];
  for (const bound of bounds) {
    const fitting = recordAlignments(record, parts, bound)
      .flatMap((recordAlign) => starts.map((startBits) => ({ bound, recordAlign, startBits })))
      .flatMap((theory) => rules.map((bitFields) => ({ ...theory, bitFields })))
      .flatMap((theory) => vtableRules(parts, machine).map((padsVtablePointer) => ({ ...theory, padsVtablePointer })))
      .filter((theory) => {
        const offsets: number[] = [];
        const end = place(parts, theory, theory.startBits, present, offsets);
        return roundUp(end, theory.recordAlign) === sizeBits && parts.every(({ offset }, at) => offset === offsets[at]);
      });
    // When only an unseen bit-field explains the layout, there is no telling what else is unseen.
    if (fitting.every(({ bitFields }) => bitFields !== rules[0])) return [];
    theories.push(...fitting);
  }
  return theories.map((theory) => ({
    startBits: theory.startBits,
    alignmentOf: (member) => parts[member]?.[theory.bound] ?? 8,
    endAfter: (start, members) => place(parts, theory, start, members, null),
    sizeOf: (order) =>
      mayShareAddressWithBase(record, order, theory)
        ? null
        : roundUp(place(parts, theory, theory.startBits, order, null), theory.recordAlign),
  }));
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** The highest alignment that `bits` is a multiple of. */
function alignmentDividing(bits: number): number {
  let align = 8;
  while (align < 2 ** 32 && bits % (align * 2) === 0) align *= 2;
  return align;
}

/** The lowest alignment that can cause this much padding. */
function alignmentAbove(padding: number): number {
  let align = 8;
  while (align <= padding) align *= 2;
  return align;
}

function partsOf(record: RecordType, recordSize: number, start: number, machine: Machine): Part[] | null {
  // No member is placed at more than its record's alignment, which is how `#pragma pack` shows.
  const stated = record.alignInferred ? null : record.alignBits;
  const parts: Part[] = [];
  let end = start;
  for (const [index, member] of record.members.entries()) {
    const { offsetBits: offset, sizeBits: size, type, bitField, artificial } = member;
    if (offset === null || size === null || member.variant) return null;
    const known = type.alignBits === null ? null : Math.max(type.alignBits, member.alignBits ?? 0);
    if (bitField && (known === null || !type.sizeBits || known !== type.sizeBits || known > (stated ?? known)))
      return null;
    const possible = Math.min(alignmentDividing(offset), alignmentDividing(recordSize), largestPossible(member));
    // MSVC ignores a typedef that lowers an alignment, and MinGW may not.
    const natural = isMicrosoft(machine) ? Math.min(innermost(type).alignBits ?? 0, possible) : 0;
    const most = Math.min(Math.max(known ?? possible, natural), stated ?? Number.POSITIVE_INFINITY);
    const least =
      known === null
        ? Math.max(alignmentAbove(offset - roundUp(end, 8)), member.alignBits ?? 8)
        : Math.min(known, most);
    if (least > most) return null;
    end = offset + size;
    const unitSize = bitField ? (type.sizeBits ?? 0) : 0;
    const next = record.members[index + 1];
    const isRunEnd = bitField && !next?.bitField;
    const slack = isRunEnd ? Math.min(roundUp(end, unitSize), next?.offsetBits ?? recordSize) - end : 0;
    parts.push({ offset, size, unitSize, least, most, slack, artificial });
  }
  return parts;
}

function largestPossible({ type, alignBits }: Member): number {
  return Math.max(alignBits ?? 8, alignmentDividing(innermost(type).sizeBits ?? 0));
}

function recordAlignments(record: RecordType, parts: readonly Part[], bound: Theory["bound"]): number[] {
  if (record.alignBits !== null && !record.alignInferred) return [record.alignBits];
  const limit = alignmentDividing(record.sizeBits ?? 0);
  const highest = (side: Theory["bound"], unknownBase: number) =>
    Math.max(
      parts.reduce((most, part) => Math.max(most, part[side]), 8),
      record.bases.reduce((most, { type }) => Math.max(most, type.alignBits ?? unknownBase), 8),
    );
  const alignments: number[] = [];
  for (let align = highest(bound, 8); align <= highest("most", limit); align *= 2) alignments.push(align);
  return alignments;
}

/** The earliest and the latest: members may or may not start in a base's tail padding. Null when it is not known. */
function possibleStarts({ bases, members }: RecordType): number[] | null {
  let earliest = 0;
  let latest = 0;
  for (const base of bases) {
    const dataSize = baseBits(base);
    if (base.offsetBits === null || base.type.sizeBits === null || dataSize === null) return null;
    if (dataSize > 0) earliest = Math.max(earliest, base.offsetBits + dataSize);
    latest = Math.max(latest, base.offsetBits + base.type.sizeBits);
  }
  // After only empty bases, a first member that is not at 0 was moved by a rule that we do not follow.
  if (earliest === 0) return [0];
  const first = members[0]?.offsetBits ?? latest;
  return first < earliest ? null : [...new Set([earliest, Math.min(latest, roundUp(first - 7, 8))])];
}

function isMicrosoft({ container }: Machine): boolean {
  return container === "coff" || container === "pdb";
}

/** A COFF object may follow Microsoft's C++ rules, or with MinGW not. */
function vtableRules(parts: readonly Part[], machine: Machine): boolean[] {
  return isMicrosoft(machine) && parts.some(({ artificial }) => artificial) ? [false, true] : [false];
}

/** The machine's own rule comes first. Null where compilers for the machine follow neither. */
function bitFieldRules(record: RecordType, machine: Machine, mayHideMembers: boolean): Theory["bitFields"][] | null {
  if (!record.members.some(({ bitField }) => bitField)) return ["shared"];
  if (isMicrosoft(machine)) return ["microsoft", "shared"];
  const { architecture, container } = machine;
  const appleArm32 = container === "macho" && machine.pointerBits === 32 && architecture !== "x86";
  if (architecture === null || architecture === "avr" || architecture === "m68k" || appleArm32) return null;
  return mayHideMembers ? ["shared", "reserved"] : ["shared"];
}

/** An empty base and a member that holds one of the same type may not both be at offset 0. */
function mayShareAddressWithBase({ bases, members }: RecordType, order: readonly number[], theory: Theory): boolean {
  const moved = members[order[0] ?? 0];
  return bases.length > 0 && theory.startBits === 0 && order[0] !== 0 && !!moved && isRecord(innermost(moved.type));
}

/** Returns the first free byte, in bits. */
function place(
  parts: readonly Part[],
  theory: Theory,
  start: number,
  order: readonly number[],
  offsets: number[] | null,
): number {
  let end = start;
  /** By Microsoft's rule: the open storage unit. */
  let unit = { size: 0, next: 0 };
  for (const index of order) {
    const part = parts[index];
    if (part === undefined) continue;
    const { size, unitSize } = part;
    let offset = roundUp(end, part[theory.bound]);
    if (unitSize > 0 && theory.bitFields === "microsoft") {
      if (unit.size === unitSize && unit.next + size <= end) offset = unit.next;
      else end = offset + unitSize;
      unit = { size: unitSize, next: offset + size };
    } else {
      if (unitSize > 0 && (end % unitSize) + size <= unitSize) offset = end;
      end = offset + size;
      if (theory.bitFields === "reserved" && part.slack > 0) {
        end = ((end % unitSize) + part.slack <= unitSize ? end : roundUp(end, unitSize)) + part.slack;
      }
      if (part.artificial && theory.padsVtablePointer) end = roundUp(end, theory.recordAlign);
      unit.size = 0;
    }
    offsets?.push(offset);
  }
  return roundUp(end, 8);
}
