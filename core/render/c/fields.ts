// Rearranges a record of any language as the fields of a C struct or union.
//
// A base class becomes a member. When the derived class reuses its tail padding, its members are listed in its place.
// Members that overlap go into anonymous unions and structs: CodeView lists those of an anonymous union in the outer
// record, Rust's variants share their bytes, and so may C++'s `[[no_unique_address]]` members.

import { withoutTemplateArguments } from "../../layout/canonical-name.js";
import { anonymousRecord, mayHaveVirtualBases, recordOf } from "../../layout/members.js";
import { type ByteOrder, type RecordType, type Type, underlying } from "../../layout/model.js";
import { alignDividing, roundUp } from "../../targets/scalars.js";

export interface Field {
  /** Null for an anonymous struct or union, and for an unnamed bit-field. */
  name: string | null;
  /** True when the name is not that of one of the record's own members, so that it gives way in a clash. */
  hasMadeName: boolean;
  type: Type | Group;
  offsetBits: number;
  /** For a member of unknown size, this is the room up to the next one. */
  sizeBits: number;
  bitField: boolean;
  /** The alignment that the source asked for on the member. */
  alignBits: number | null;
}

/** The body of a struct or union. Its fields do not overlap in a struct, and all start at 0 in a union. */
export interface Group {
  kind: "group";
  keyword: "struct" | "union";
  fields: Field[];
  sizeBits: number;
  /** False for a group that we made up, which may also be smaller than `sizeBits`. */
  hasExactSize: boolean;
  /** The alignment, when a compiler stated it. */
  alignBits: number | null;
}

export interface ArrangedRecord {
  group: Group;
  /** The members and bases whose offsets the input does not give. Virtual bases are not among them. */
  unplaced: string[];
  hasOverlaps: boolean;
  /** Set when the record's scalars are not in the machine's byte order. */
  byteOrder: ByteOrder | null;
}

export function arrange(record: RecordType, sizeBits: number): ArrangedRecord {
  const unplaced: string[] = [];
  const listed = listFields(record, 0, sizeBits, unplaced);
  const sorted = listed.toSorted((a, b) => a.offsetBits - b.offsetBits);
  const keyword = record.kind === "union" ? "union" : "struct";
  const hasOverlaps = keyword === "struct" && splitAtGaps(sorted, sizeBits).length < sorted.length;
  // The order of declaration tells which of the overlapping members belong to one arm of a union.
  // But a class places its bases and empty members wherever they fit.
  const isClass =
    record.bases.length > 0 || record.members.some(({ type }) => type.sizeBits === 8 && isEmptyClass(type));
  const ordered = keyword === "struct" && (isClass || !hasOverlaps) ? sorted : listed;
  const fields = keyword === "union" ? unionArms(ordered, sizeBits) : structFields(ordered, sizeBits);
  const { alignBits, alignInferred } = record;
  const stated = alignBits === null || alignInferred || sizeBits % alignBits !== 0 ? null : alignBits;
  return {
    group: { kind: "group", keyword, fields, sizeBits, hasExactSize: true, alignBits: stated },
    unplaced,
    hasOverlaps,
    byteOrder: record.members.find(({ byteOrder }) => byteOrder)?.byteOrder ?? null,
  };
}

/** Lists the bases and members of a record that lies at `start`, and may use the bits up to `end`. */
function listFields(record: RecordType, start: number, end: number, unplaced: string[], isBase = false): Field[] {
  const bases = record.bases.filter((base) => !base.virtual && !isEmptyClass(base.type));
  const starts = [...bases, ...record.members].flatMap(({ offsetBits }) => offsetBits ?? []);
  const roomAt = (offset: number) =>
    starts.reduce((next, each) => (each > offset ? Math.min(next, each) : next), end - start) - offset;
  const fields: Field[] = [];
  for (const { type, offsetBits } of bases) {
    const base = recordOf(type);
    const name = "name" in type && type.name !== null ? type.name : "";
    if (offsetBits === null) {
      unplaced.push(name);
      continue;
    }
    const room = roomAt(offsetBits);
    const at = start + offsetBits;
    if (base && (base.sizeBits === null || base.sizeBits > room || mayHaveVirtualBases(base))) {
      for (const field of listFields(base, at, at + room, unplaced, true)) fields.push(field);
    } else {
      const common = { hasMadeName: true, bitField: false, alignBits: null };
      const shortName = withoutTemplateArguments(name).split("::").at(-1);
      fields.push({ name: `base_${shortName}`, type, offsetBits: at, sizeBits: type.sizeBits ?? room, ...common });
    }
  }
  for (const member of record.members) {
    const { name, type, offsetBits, sizeBits, alignBits } = member;
    if (offsetBits === null || (member.bitField && sizeBits === null)) {
      if (name !== null || !member.bitField) unplaced.push(name ?? "(anonymous)");
      continue;
    }
    const isFlexible = sizeBits === null && isFlexibleArray(type);
    const needsName = name === null && !member.bitField && anonymousRecord(member) === null;
    const isVtablePointer = member.artificial && name?.startsWith("_vptr");
    fields.push({
      name: isVtablePointer ? "_vptr" : needsName ? (member.artificial ? "_tag" : "_unnamed") : name,
      hasMadeName: isBase || needsName,
      type,
      offsetBits: start + offsetBits,
      sizeBits: sizeBits ?? (isFlexible ? 0 : Math.max(0, roomAt(offsetBits))),
      bitField: member.bitField || offsetBits % 8 !== 0,
      alignBits,
    });
  }
  return fields;
}

export function isFlexibleArray(type: Type): boolean {
  const array = underlying(type);
  return array.kind === "array" && array.length === null;
}

const emptyClasses = new WeakMap<RecordType, boolean>();

/** Whether the class holds no data, so that as a base it takes no room. */
function isEmptyClass(type: Type): boolean {
  const record = recordOf(type);
  if (record === null) return false;
  let isEmpty = emptyClasses.get(record);
  if (isEmpty === undefined) {
    isEmpty = [...record.bases, ...record.members].every((part) => isEmptyClass(part.type));
    isEmpty &&= !mayHaveVirtualBases(record);
    emptyClasses.set(record, isEmpty);
  }
  return isEmpty;
}

function endOf({ offsetBits, sizeBits }: Field): number {
  return offsetBits + sizeBits;
}

/** Cuts the list wherever all the earlier fields end before any later one starts. A run of several fields overlaps. */
function splitAtGaps(fields: readonly Field[], sizeBits: number): Field[][] {
  const laterStarts = fields.map(() => Number.POSITIVE_INFINITY);
  for (let index = fields.length - 2; index >= 0; index--) {
    laterStarts[index] = Math.min(laterStarts[index + 1] ?? 0, fields[index + 1]?.offsetBits ?? 0);
  }
  const runs: Field[][] = [];
  let run: Field[] = [];
  let [end, align] = [0, 8];
  for (const [index, field] of fields.entries()) {
    run.push(field);
    // A bit-field of width 0 has no place of its own.
    if (!field.bitField || field.sizeBits > 0) end = Math.max(end, endOf(field));
    align = Math.max(align, field.type.alignBits ?? 8);
    // A union is padded to its alignment, so a field within that padding belongs to its last arm.
    const paddedEnd = run.length > 1 ? roundUp(end, alignDividing(align, sizeBits)) : end;
    if (paddedEnd > (laterStarts[index] ?? 0)) continue;
    runs.push(run);
    [run, align] = [[], 8];
  }
  return runs;
}

function startOf(fields: readonly Field[]): number {
  const first = fields.reduce((least, { offsetBits }) => Math.min(least, offsetBits), Number.POSITIVE_INFINITY);
  return first - (first % 8);
}

function structFields(fields: readonly Field[], sizeBits: number): Field[] {
  const runs = splitAtGaps(fields, sizeBits);
  return runs.flatMap((run, index) => {
    if (run.length === 1) return run;
    const next = runs[index + 1];
    const start = startOf(run);
    const room = (next ? startOf(next) : sizeBits) - start;
    const moved = run.map((field) => ({ ...field, offsetBits: field.offsetBits - start }));
    return anonymous("union", unionArms(moved, room), start, room);
  });
}

function unionArms(fields: readonly Field[], sizeBits: number): Field[] {
  let arms = splitBefore(fields, startsAtZero);
  if (arms.length === 1) arms = splitBefore(fields, (field, previous) => field.offsetBits < endOf(previous));
  return arms.flatMap((arm) => {
    if (arm.length === 1 && arm[0]?.offsetBits === 0) return arm;
    return anonymous("struct", arms.length === 1 ? arm : structFields(arm, sizeBits), 0, sizeBits);
  });
}

/** A bit-field starts there if its storage unit does, and the previous field cannot be sharing that unit. */
function startsAtZero({ offsetBits, bitField, type }: Field, previous: Field): boolean {
  if (offsetBits === 0) return true;
  const sharesUnit = previous.bitField && previous.type.sizeBits === type.sizeBits;
  return bitField && offsetBits < (type.sizeBits ?? 0) && !sharesUnit;
}

function splitBefore(fields: readonly Field[], startsArm: (field: Field, previous: Field) => boolean): Field[][] {
  const arms: Field[][] = [];
  for (const [index, field] of fields.entries()) {
    const previous = fields[index - 1];
    if (previous === undefined || startsArm(field, previous)) arms.push([field]);
    else arms.at(-1)?.push(field);
  }
  return arms;
}

function anonymous(keyword: Group["keyword"], fields: Field[], offsetBits: number, sizeBits: number): Field {
  const type: Group = { kind: "group", keyword, fields, sizeBits, hasExactSize: false, alignBits: null };
  return { name: null, hasMadeName: true, type, offsetBits, sizeBits, bitField: false, alignBits: null };
}
