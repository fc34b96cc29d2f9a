// Prints the plan as a Python module of NumPy dtypes, with which a file of many records is read in one call.
//
// A dtype cannot hold everything that C can. A bit-field is left out, and the bytes that it lies in become a field. A
// number of a format that NumPy lacks stays raw bytes, and a flexible array is left out. Each such member is named.

import { underlying } from "../../../core/layout/model.js";
import { abridged } from "../../../core/support/abridge.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { FileInfo, SkippedType } from "../code.js";
import { bannerLines, memberComment } from "../comments.js";
import { NameAllocator } from "../names.js";
import { baseElement, type EncodedValue, type Float, type Integer } from "../plan.js";
import { KEYWORDS, MODULE_ATTRIBUTES, printConstants } from "./python.js";
import { type NamingRules, recordFor, type ScriptField, type ScriptRecord, type SymbolTable } from "./symbol-table.js";

/** Fields are named by strings, so any name will do for them. */
export const numPyNaming = (): NamingRules => ({
  isReservedGlobal: (name) => KEYWORDS.has(name) || MODULE_ATTRIBUTES.test(name) || name === "_numpy",
  isReservedMember: () => false,
  escapeName: (name) => name,
  privatePrefix: "_",
});

const INTEGER_SIZES = [1, 2, 4, 8];
const FLOAT_FORMATS: readonly Float["format"][] = ["binary16", "binary32", "binary64"];

/** One field of a dtype. */
interface DtypeField {
  name: string;
  format: string;
  offset: number;
  comment: string | null;
}

/** A member that the dtype lacks or holds only as bytes, and how to get at it. */
interface UnsupportedMember {
  field: ScriptField;
  advice: string;
}

export function printNumPy(
  symbols: SymbolTable,
  facts: FileInfo,
  skippedTypes: readonly SkippedType[],
  warn: Warn,
): string {
  const labels: string[] = [];
  const types: string[] = [];
  const dtypes = [...symbols.records.values()].map((record) => {
    const { fields, unsupported } = dtypeOf(record, symbols);
    for (const { field } of unsupported) labels.push(field.label);
    if (unsupported.length > 0) types.push(record.plan.type.name ?? record.identifier);
    return [
      ...(facts.doubts.get(record.plan.type.name ?? "") ?? []).map((line) => `# ${line}`),
      ...unsupported.map(({ field, advice }) => `# ${field.label} ${advice}`),
      ...printDtype(record, fields),
      ...record.aliases.map((alias) => `${alias} = ${record.identifier}`),
    ];
  });
  if (labels.length > 0) {
    const text = `a dtype cannot hold ${abridged(labels)}. A comment above each dtype names such members, and tells how to read them.`;
    warn({ code: "not-in-dtype", text, types });
  }
  const opening = bannerLines(facts, skippedTypes).map((line) => `# ${line}`.trimEnd());
  const sections = [
    opening,
    dtypes.length > 0 ? ["import numpy as _numpy"] : [],
    ...printConstants(symbols),
    ...dtypes,
  ];
  return `${sections.flatMap((lines) => lines.join("\n") || []).join("\n\n")}\n`;
}

function printDtype({ identifier, plan }: ScriptRecord, fields: readonly DtypeField[]): string[] {
  return [
    `${identifier} = _numpy.dtype(`,
    "    {",
    `        "names": [${fields.map(({ name }) => `"${name}"`).join(", ")}],`,
    '        "formats": [',
    ...fields.map(({ name, format, comment }) => `            ${format},  # ${name}${comment ? `: ${comment}` : ""}`),
    "        ],",
    `        "offsets": [${fields.map(({ offset }) => offset).join(", ")}],`,
    `        "itemsize": ${plan.size},`,
    "    }",
    ")",
  ];
}

function dtypeOf(
  record: ScriptRecord,
  symbols: SymbolTable,
): { fields: DtypeField[]; unsupported: UnsupportedMember[] } {
  const fields: DtypeField[] = [];
  const unsupported: UnsupportedMember[] = [];
  const bitFields: ScriptField[] = [];
  for (const field of record.fields) {
    const { identifier: name, value, offsetBits } = field;
    if (value.kind === "list" && value.length === 0) {
      unsupported.push({ field, advice: `is a flexible array, and is left out. It starts at byte ${offsetBits / 8}.` });
    } else if (field.member.bitField && (offsetBits % 8 !== 0 || scalarFormat(value) === null)) bitFields.push(field);
    else {
      const element = baseElement(value);
      const isRaw = element.kind !== "record" && scalarFormat(element) === null;
      if (isRaw) unsupported.push({ field, advice: "has a format that NumPy lacks, and is held as raw bytes." });
      fields.push({
        name,
        format: formatOf(value, symbols),
        offset: offsetBits / 8,
        comment: memberComment(field, isRaw),
      });
    }
  }
  const taken = new Set(record.fields.map(({ identifier }) => identifier));
  const names = new NameAllocator((name) => taken.has(name));
  for (const run of runsOf(bitFields)) {
    const storage = storageOf(run, names.take(`bits_at_${run.start}`));
    fields.push(storage.field);
    unsupported.push(...storage.unsupported);
  }
  return { fields: fields.sort((a, b) => a.offset - b.offset), unsupported };
}

/** Bit-fields that share bytes, and the bytes that they lie in. */
interface BitFieldRun {
  start: number;
  end: number;
  fields: ScriptField[];
}

function runsOf(bitFields: readonly ScriptField[]): BitFieldRun[] {
  const runs: BitFieldRun[] = [];
  for (const field of bitFields.toSorted((a, b) => a.offsetBits - b.offsetBits)) {
    const [start, end] = [Math.floor(field.offsetBits / 8), Math.ceil((field.offsetBits + field.value.bits) / 8)];
    const last = runs.at(-1);
    if (last === undefined || start >= last.end) runs.push({ start, end, fields: [field] });
    else Object.assign(last, { end: Math.max(last.end, end), fields: [...last.fields, field] });
  }
  return runs;
}

/** The field that holds a run's bytes: one integer if NumPy has one of that size, and otherwise an array of bytes. */
function storageOf(
  { start, end, fields }: BitFieldRun,
  name: string,
): { field: DtypeField; unsupported: UnsupportedMember[] } {
  const size = end - start;
  const orderOf = ({ value }: ScriptField): Integer["order"] => (value.kind === "integer" ? value.order : "little");
  const order = fields[0] ? orderOf(fields[0]) : "little";
  const isInteger = INTEGER_SIZES.includes(size) && fields.every((field) => orderOf(field) === order);
  const unsupported = fields.map((field) => {
    const { offsetBits, value } = field;
    const skipped = offsetBits - start * 8;
    const shift = orderOf(field) === "little" ? skipped : size * 8 - skipped - value.bits;
    const whole = isInteger ? name : `int.from_bytes(${name}, "${orderOf(field)}")`;
    const sign = value.kind === "integer" && value.signed ? "signed " : "";
    const mask = ((1n << BigInt(value.bits)) - 1n).toString(16);
    return { field, advice: `is a ${sign}bit-field. Its bits are: (${whole} >> ${shift}) & 0x${mask}` };
  });
  const format = isInteger ? `"${orderMark(order, size)}u${size}"` : `("u1", (${size},))`;
  return { field: { name, format, offset: start, comment: null }, unsupported };
}

/** The value's format, as a Python expression. */
function formatOf(value: EncodedValue, symbols: SymbolTable): string {
  const shape: number[] = [];
  let element = value;
  for (; element.kind === "list" && scalarFormat(element) === null; element = element.element)
    shape.push(element.length);
  const format =
    element.kind === "record"
      ? recordFor(symbols, element.plan).identifier
      : `"${scalarFormat(element) ?? `V${element.bits / 8}`}"`;
  return shape.length === 0 ? format : `(${format}, (${shape.join(", ")}${shape.length === 1 ? "," : ""}))`;
}

/** NumPy's code for a number or a text, such as `>u2`. It is null for any other value. */
function scalarFormat(value: EncodedValue): string | null {
  const size = value.bits / 8;
  if (value.kind === "integer") {
    if (!INTEGER_SIZES.includes(size)) return null;
    return value.role === "bool" && size === 1
      ? "?"
      : `${orderMark(value.order, size)}${value.signed ? "i" : "u"}${size}`;
  }
  if (value.kind === "float")
    return FLOAT_FORMATS.includes(value.format) ? `${orderMark(value.order, size)}f${size}` : null;
  if (value.kind !== "list" || size === 0) return null;
  if (value.isText) return `S${size}`;
  const { element } = value;
  const isComplex = underlying(value.type).kind === "scalar" && element.kind === "float";
  return isComplex && (element.format === "binary32" || element.format === "binary64")
    ? `${orderMark(element.order, size)}c${size}`
    : null;
}

function orderMark(order: Integer["order"], size: number): string {
  return size === 1 ? "" : order === "little" ? "<" : ">";
}
