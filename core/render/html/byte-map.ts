import { deliberateGaps } from "../../layout/deliberate-padding.js";
import { addOffsets, flatMembers, recordOf } from "../../layout/members.js";
import type { Member, RecordType } from "../../layout/model.js";
import { baseBits, gapsOf } from "../../layout/padding.js";
import { spell } from "../../layout/spelling.js";
import { printable } from "../../support/printable.js";
import { escapeHtml } from "./page.js";

/** A gap has no name, and its kind in place of a type. */
type Part = [offsetBits: number, sizeBits: number, name: string | null, type: string, marked?: true];

/** What the page's `drawByteMap` takes. */
export interface ByteMap {
  sizeBits: number;
  lineBits: number;
  parts: Part[];
}

export interface ByteMapOptions {
  cacheLineBytes?: number;
  /** The names of members to outline, such as those that differ from another layout's. */
  marked?: ReadonlySet<string>;
}

export function byteMap(record: RecordType, { cacheLineBytes = 64, marked }: ByteMapOptions = {}): ByteMap {
  const parts: Part[] = [];
  const add = (offset: number | null, size: number | null, name: string, type: string) => {
    if (offset === null || !size) return;
    const part: Part = [offset, size, printable(name), printable(type)];
    if (marked?.has(name)) part.push(true);
    parts.push(part);
  };
  for (const base of record.bases) add(base.offsetBits, baseBits(base), spell(base.type), "base");
  const members = flatMembers(record);
  for (const { offsetBits, sizeBits, name, type } of members.flatMap(fieldsOfVariant)) {
    add(offsetBits, sizeBits, name ?? "(unnamed)", spell(type));
  }
  const flat = { ...record, members };
  // An anonymous member's own alignment shows only in the record as it was written.
  const deliberate = [...deliberateGaps(record), ...deliberateGaps(flat)];
  const deliberateEnds = new Set(deliberate.map(({ offsetBits, sizeBits }) => offsetBits + sizeBits));
  for (const { offsetBits, sizeBits, kind } of gapsOf(flat)) {
    parts.push([offsetBits, sizeBits, null, deliberateEnds.has(offsetBits + sizeBits) ? "deliberate" : kind]);
  }
  return { sizeBits: record.sizeBits ?? 0, lineBits: cacheLineBytes * 8, parts };
}

function fieldsOfVariant(member: Member): Member[] {
  const variant = member.variant && recordOf(member.type);
  if (!variant) return [member];
  return variant.members.map((field) => ({
    ...field,
    name: `${member.name}.${field.name}`,
    offsetBits: addOffsets(member.offsetBits, field.offsetBits),
  }));
}

/** An element that a page from `htmlPage` turns into the record's map when it comes into view. */
export function byteMapHtml(record: RecordType, options?: ByteMapOptions): string {
  return `<div data-byte-map="${escapeHtml(JSON.stringify(byteMap(record, options)))}"></div>`;
}
