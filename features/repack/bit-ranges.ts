// Computes from a plan which bytes hold an integer, which fields overlap, and which bits are padding.

import type { ByteOrder } from "../../core/layout/model.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { EncodedField, EncodedValue, Integer } from "./plan.js";

/** The bytes that contain an integer. Loaded as one number in its byte order and shifted right by `shift`, they give it. */
export interface ByteSpan {
  /** In bytes. */
  offset: number;
  size: number;
  shift: number;
  /** True when the integer fills the bytes. */
  isWhole: boolean;
}

/** Little-endian machines allocate bits from the least significant end of a byte, and big-endian ones from the most. */
export function byteSpanOf({ bits, order }: Integer, offsetBits: number): ByteSpan {
  const skipped = offsetBits % 8;
  const size = Math.ceil((skipped + bits) / 8);
  const shift = order === "little" ? skipped : size * 8 - skipped - bits;
  return { offset: (offsetBits - skipped) / 8, size, shift, isWhole: bits === size * 8 };
}

/** Fields that share bits, as the members of an anonymous union do, and the whole bytes that they lie in. */
export interface OverlappingFields {
  offset: number;
  size: number;
  fields: EncodedField[];
}

/** A PDB flattens anonymous unions, so they are found by their overlap and not by their declaration. */
export function findOverlappingFields(fields: readonly EncodedField[]): OverlappingFields[] {
  const runs: (OverlappingFields & { endBits: number; overlaps: boolean })[] = [];
  for (const field of fields.filter(({ value }) => holdsData(value)).sort((a, b) => a.offsetBits - b.offsetBits)) {
    const { offsetBits, value } = field;
    let run = runs.at(-1);
    if (run === undefined || offsetBits >= (run.offset + run.size) * 8) {
      run = { offset: Math.floor(offsetBits / 8), size: 0, fields: [], endBits: 0, overlaps: false };
      runs.push(run);
    }
    run.fields.push(field);
    run.overlaps ||= offsetBits < run.endBits;
    run.endBits = Math.max(run.endBits, offsetBits + value.bits);
    run.size = Math.ceil(run.endBits / 8) - run.offset;
  }
  const inDeclarationOrder = (members: readonly EncodedField[]): EncodedField[] =>
    fields.filter((field) => members.includes(field));
  return runs
    .filter((run) => run.overlaps)
    .map(({ offset, size, fields: members }) => ({ offset, size, fields: inDeclarationOrder(members) }));
}

/** An empty C++ class has a byte and no data, and may lie on top of another member. */
export function holdsData(value: EncodedValue): boolean {
  if (value.kind === "list") return value.length > 0 && holdsData(value.element);
  return value.bits > 0 && (value.kind !== "record" || value.plan.fields.some((field) => holdsData(field.value)));
}

/** Bytes that hold padding. The bits of `keep` hold data, and it is 0 whenever `size` is above 1. */
export interface Padding {
  offset: number;
  size: number;
  keep: number;
}

export interface ValueAtOffset {
  offsetBits: number;
  value: EncodedValue;
}

/** Whole bytes that hold data, or with a `mask`, some bits of one byte. */
interface OccupiedRange {
  start: number;
  end: number;
  mask?: number;
}

/** Each range of a union's padding takes a statement to clear, so a long array of padded records in one is refused. */
const MAX_PADDING_RANGES = 100_000;

/** The padding in `size` bytes that hold these values. `includesInnerPadding` chooses the values whose own padding counts too. */
export function paddingAround(
  values: readonly ValueAtOffset[],
  size: number,
  includesInnerPadding: (placed: ValueAtOffset) => boolean = () => true,
): Padding[] {
  const used: OccupiedRange[] = [];
  for (const placed of values) collect(placed, includesInnerPadding(placed), used);
  const padding: Padding[] = [];
  let covered = 0;
  const masks = new Map<number, number>();
  for (const { start, mask } of used) if (mask !== undefined) masks.set(start, (masks.get(start) ?? 0) | mask);
  // Whole bytes sort before part of a byte at the same place, which they then cover.
  const order = (a: OccupiedRange, b: OccupiedRange): number => a.start - b.start || (a.mask ?? 0) - (b.mask ?? 0);
  for (const { start, end, mask } of [...used.sort(order), { start: size, end: size, mask: undefined }]) {
    if (start > covered) padding.push({ offset: covered, size: start - covered, keep: 0 });
    const keep = mask !== undefined && start >= covered ? masks.get(start) : undefined;
    if (keep !== undefined && keep !== 0xff) padding.push({ offset: start, size: 1, keep });
    covered = Math.max(covered, end);
  }
  return padding;
}

const paddedValues = new WeakMap<object, boolean>();

export function hasPadding(value: EncodedValue): boolean {
  if (value.kind === "float") return value.format === "x87" && value.bits > 80;
  if (value.kind === "list")
    return value.length > 0 && (value.stride * 8 > value.element.bits || hasPadding(value.element));
  if (value.kind !== "record") return false;
  const { plan } = value;
  let padded = paddedValues.get(plan);
  if (padded === undefined) {
    padded = plan.fields.some((field) => hasPadding(field.value)) || paddingAround(plan.fields, plan.size).length > 0;
    paddedValues.set(plan, padded);
  }
  return padded;
}

function collect({ offsetBits, value }: ValueAtOffset, includesInnerPadding: boolean, used: OccupiedRange[]): void {
  if (used.length > MAX_PADDING_RANGES) {
    throw userError(
      "too-large",
      message`a union has more than ${MAX_PADDING_RANGES} separate ranges of padding to clear. Choose other types with ${option("type")}.`,
    );
  }
  const start = Math.floor(offsetBits / 8);
  if (value.kind === "integer") collectBits(offsetBits, offsetBits + value.bits, value.order, used);
  else if (value.kind === "opaque" || !includesInnerPadding || !hasPadding(value)) {
    if (value.bits > 0) used.push({ start, end: start + value.bits / 8 });
  } else if (value.kind === "record") {
    for (const field of value.plan.fields)
      collect({ offsetBits: offsetBits + field.offsetBits, value: field.value }, true, used);
  } else if (value.kind === "list") {
    for (let index = 0; index < value.length && holdsData(value.element); index++) {
      collect({ offsetBits: offsetBits + index * value.stride * 8, value: value.element }, true, used);
    }
  } else if (value.order === "little") used.push({ start, end: start + 10 });
  // The m68k's form of this format has its two unused bytes between the exponent and the fraction.
  else used.push({ start, end: start + 2 }, { start: start + 4, end: start + 12 });
}

function collectBits(from: number, to: number, order: ByteOrder, used: OccupiedRange[]): void {
  for (let bit = from; bit < to; ) {
    const start = Math.floor(bit / 8);
    const wholeBytes = bit % 8 === 0 ? Math.floor((to - bit) / 8) : 0;
    const count = wholeBytes > 0 ? wholeBytes * 8 : Math.min(8 - (bit % 8), to - bit);
    const mask = ((1 << count) - 1) << (order === "little" ? bit % 8 : 8 - (bit % 8) - count);
    used.push(wholeBytes > 0 ? { start, end: start + wholeBytes } : { start, end: start + 1, mask });
    bit += count;
  }
}
