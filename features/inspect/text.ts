// Prints layouts as C with comments, in the columns that pahole's users know.

import {
  type EnumType,
  isRecord,
  type Member,
  type RecordType,
  type Type,
  type TypedefType,
} from "../../core/layout/model.js";
import type { Gap } from "../../core/layout/padding.js";
import type { Listing, NamedType } from "../../core/layout/selection.js";
import { declaratorOf, declare, spell } from "../../core/layout/spelling.js";
import {
  bytesOrUnknown,
  formatBits,
  formatLocation,
  sizeAndAlignment,
  variantCase,
} from "../../core/render/figures.js";
import { memoized } from "../../core/support/memoized.js";
import { printable } from "../../core/support/printable.js";
import { outline, type Row } from "./outline.js";

export interface TextOptions {
  /** Write out every nested record and base. */
  expand: boolean;
  cacheLineBytes: number;
  colour: boolean;
}

interface Printing extends TextOptions {
  /** Saves spelling a type again. A kernel has 60,000 members of only a few thousand types. */
  textsAroundNames: Map<Type, { indent: string; before: string; after: string }>;
}

const INDENT = "    ";
const TYPE_COLUMN = 31;
const COMMENT_COLUMN = 57;

export function* layoutText(listings: readonly Listing[], given: TextOptions): Generator<string> {
  const options: Printing = { ...given, textsAroundNames: new Map() };
  for (const { title, set, types, typedefs, askedTypedefs } of listings) {
    if (listings.length > 1) yield `/* ===== ${printable(title)} ===== */\n\n`;
    for (const typedef of set.types.length === 0 ? typedefs : askedTypedefs) yield typedefText(typedef);
    const sameNamed = byName(set.types);
    for (const type of types) {
      const body = isRecord(type) ? recordBody(type, options) : enumBody(type);
      const head = `${type.kind} ${type.tagged === false || type.name === null ? "" : `${fastPrintable(type.name)} `}{`;
      const named = type.tagged === false && type.name !== null;
      yield `${origin(type, sameNamed.get(type.name) ?? [])}${named ? "typedef " : ""}${head}\n${body}}${named ? ` ${printable(type.name ?? "")}` : ""};\n\n`;
    }
  }
}

function byName(types: readonly NamedType[]): Map<string | null, NamedType[]> {
  const groups = new Map<string | null, NamedType[]>();
  for (const type of types) {
    const group = groups.get(type.name);
    if (group) group.push(type);
    else groups.set(type.name, [type]);
  }
  return groups;
}

function origin(type: NamedType, sameNamed: readonly NamedType[]): string {
  if (type.location === null && sameNamed.length <= 1) return "";
  const notes = [formatLocation(type.location)];
  if (sameNamed.length > 1) {
    notes.push(
      `definition ${sameNamed.indexOf(type) + 1} of ${sameNamed.length}${type.unit ? `, from ${type.unit}` : ""}`,
    );
  }
  const text = notes.filter(Boolean).join(", ");
  return text === "" ? "" : `/* ${printable(text)} */\n`;
}

function typedefText(typedef: TypedefType): string {
  return `typedef ${printable(declare(typedef.target, typedef.name))}; /* ${sizeAndAlignment(typedef)} */\n\n`;
}

function enumBody(type: EnumType): string {
  let text = "";
  for (const { name, value } of type.enumerators) text += `${INDENT}${fastPrintable(name)} = ${value},\n`;
  return `${text}${text && "\n"}${INDENT}/* ${sizeAndAlignment(type)} */\n`;
}

function recordBody(record: RecordType, options: Printing): string {
  const lineBits = options.cacheLineBytes * 8;
  let text = "";
  let cacheLine = 0;
  // Variants overlap, so the place of a gap that is listed after them does not follow from the line before.
  let afterVariants = false;
  const gaps: Gap[] = [];
  for (const row of outline(record, options.expand)) {
    if (row.kind === "gap" && row.depth === 0) gaps.push(row.gap);
    const indent = row.depth === 0 ? INDENT : INDENT.repeat(row.depth + 1);
    if (row.offsetBits !== null && row.kind !== "gap" && row.kind !== "close") {
      const reached = Math.floor(row.offsetBits / lineBits);
      // A flexible array may start at the very end, in a line that the record does not reach.
      if (reached > cacheLine && row.offsetBits !== record.sizeBits) {
        const past = row.offsetBits - reached * lineBits;
        const boundary = `cacheline ${reached} boundary (${reached * options.cacheLineBytes} bytes)`;
        text += `${indent}${paint(`/* --- ${boundary}${past > 0 ? ` was ${formatBits(past)} ago` : ""} --- */`, DIM, options)}\n`;
      }
      cacheLine = reached;
    }
    if (row.kind !== "gap") afterVariants = row.kind === "close" && row.member?.variant !== undefined;
    text += `${rowText(row, indent, afterVariants, options)}\n`;
  }
  return `${text}${text && "\n"}${summary(record, gaps, lineBits)}`;
}

const DIM = 2;
const YELLOW = 33;

function paint(text: string, code: number, { colour }: TextOptions): string {
  return colour ? `\x1b[${code}m${text}\x1b[0m` : text;
}

function rowText(row: Row, indent: string, placeGap: boolean, options: Printing): string {
  switch (row.kind) {
    case "gap": {
      const { kind, sizeBits } = row.gap;
      const hole = placeGap ? `hole at ${bytesOrUnknown(row.offsetBits)}` : "hole";
      if (kind === "unknown")
        return `${indent}/* ${formatBits(sizeBits)}: virtual bases, parts of unknown size, or padding */`;
      return (
        indent + paint(`/* XXX ${formatBits(sizeBits)} ${kind === "hole" ? hole : "tail padding"} */`, YELLOW, options)
      );
    }
    case "base":
      return withOffsetAndSize(
        `${indent}${printable(spell(row.base.type))} <${row.base.virtual ? "virtual base" : "base"}>;`,
        row,
        false,
      );
    case "open": {
      const { record, member } = row;
      if (member?.variant) return `${indent}${printable(member.name ?? "")} { /* ${variantCase(member)} */`;
      return `${indent}${record.kind} ${record.name === null ? "" : `${printable(record.name)} `}{`;
    }
    case "close": {
      if (row.member?.variant) return `${indent}};`;
      const name = row.member === null ? "<base>" : declaredName(row.member);
      return withOffsetAndSize(`${indent}}${name && " "}${printable(name)};`, row, false);
    }
    case "member": {
      const { member } = row;
      const { before, after } = textAroundName(member.type, indent, options);
      const end = member.bitField ? `${after.slice(0, -1)}:${member.sizeBits ?? "?"};` : after;
      const order = member.byteOrder ? ` /* ${member.byteOrder}-endian */` : "";
      return withOffsetAndSize(before + fastPrintable(member.name ?? "") + end + order, row, member.bitField);
    }
  }
}

/** What a member's declaration has before its name, from the start of the line, and after it, up to the semicolon. */
function textAroundName(type: Type, indent: string, { textsAroundNames }: Printing): { before: string; after: string } {
  let text = textsAroundNames.get(type);
  if (text?.indent !== indent) {
    const { specifier, prefix, suffix } = declaratorOf(type);
    const isSimple = !prefix.includes("(");
    const column = indent + fastPrintable(isSimple && prefix ? `${specifier} ${prefix.trimEnd()}` : specifier);
    const before = [column.padEnd(TYPE_COLUMN - 1), isSimple ? "" : fastPrintable(prefix)].join(" ");
    text = { indent, before, after: `${fastPrintable(suffix)};` };
    textsAroundNames.set(type, text);
  }
  return text;
}

/** Does what `printable` does, but is quicker for plain ASCII, which nearly every name is. */
function fastPrintable(text: string): string {
  return /[^ -~]/.test(text) ? printable(text) : text;
}

function declaredName({ name, type, bitField, sizeBits }: Member): string {
  return `${name ?? ""}${declaratorOf(type).suffix}${bitField ? `:${sizeBits ?? "?"}` : ""}`;
}

/** Appends a comment with the offset and size in bytes. A bit-field gets `byte:bit` and its width instead. */
function withOffsetAndSize(declaration: string, { offsetBits, sizeBits }: Row, bitField: boolean): string {
  const inBits = bitField || (offsetBits ?? 0) % 8 !== 0 || (sizeBits ?? 0) % 8 !== 0;
  const padding = PADDINGS[declaration.length] ?? " /* ";
  if (!inBits) return declaration + padding + offsetText(offsetBits) + sizeText(sizeBits);
  const offset =
    offsetBits === null
      ? "?".padStart(5).padEnd(7)
      : `${String(Math.floor(offsetBits / 8)).padStart(5)}:${offsetBits % 8}`;
  const size = `${sizeBits ?? "?"} bit${sizeBits === 1 ? "" : "s"}`;
  return `${declaration}${padding}${offset} ${size.padStart(7)} */`;
}

/** By the length of a declaration: the spaces up to the figures, and the start of their comment. */
const PADDINGS = Array.from({ length: COMMENT_COLUMN }, (_, length) => "/* ".padStart(COMMENT_COLUMN - length + 3));
const offsetText = memoized((bits: number | null) => `${bytesOrUnknown(bits)}   `.padStart(8));
const sizeText = memoized((bits: number | null) => `${bytesOrUnknown(bits)} */`.padStart(10));

function summary(record: RecordType, gaps: readonly Gap[], lineBits: number): string {
  const cacheLines = record.sizeBits === null ? "" : `, cachelines: ${Math.ceil(record.sizeBits / lineBits)}`;
  const holes = gaps.filter(({ kind }) => kind === "hole");
  const tail = gaps.find(({ kind }) => kind === "tail");
  const waste = [
    holes.length > 0 &&
      `holes: ${holes.length}, sum holes: ${formatBits(holes.reduce((total, hole) => total + hole.sizeBits, 0))}`,
    tail && `padding: ${formatBits(tail.sizeBits)}`,
  ].filter(Boolean);
  const first = `${INDENT}/* ${sizeAndAlignment(record)}${cacheLines}, members: ${record.members.length} */\n`;
  return waste.length === 0 ? first : `${first}${INDENT}/* ${waste.join(", ")} */\n`;
}
