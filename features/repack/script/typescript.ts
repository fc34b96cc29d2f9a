// Prints the plan as a TypeScript module.

import { commentLines } from "../../../core/render/source-text.js";
import { paddingAround } from "../bit-ranges.js";
import { type FileInfo, indented, plusBits, type SkippedType, startOf } from "../code.js";
import { bannerLines, memberComment } from "../comments.js";
import { wordSet } from "../names.js";
import {
  extentOf,
  memberEndOffsets,
  type NamingRules,
  type ScriptField,
  type ScriptOverlay,
  type ScriptRecord,
  type SymbolTable,
} from "./symbol-table.js";
import { isTypeScriptHelper, isTypeScriptTextHelper } from "./typescript-helpers.js";
import { INDENT, TypeScriptValues } from "./typescript-values.js";

/** The keywords, the names of built-in types, and the globals that generated code uses. */
const RESERVED =
  wordSet(`any arguments as await bigint boolean break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in infer instanceof interface intrinsic keyof
  let never new null number object package private protected public readonly return static string super switch symbol this
  throw true try typeof undefined unique unknown var void while with yield __esModule __proto__ exports globalThis require
  ArrayBuffer BigInt DataView Math Number Object RangeError Record Required String Uint8Array`);

export const typeScriptNaming = (strings: boolean): NamingRules => ({
  isReservedGlobal: (name) =>
    RESERVED.has(name) || isTypeScriptHelper(name) || (strings && isTypeScriptTextHelper(name)),
  // Every object inherits these, so a missing member of that name would not be undefined.
  isReservedMember: (name) => name in Object.prototype,
  escapeName: (name) => name,
  privatePrefix: "",
});

const START = startOf("at");

export function printTypeScript(symbols: SymbolTable, facts: FileInfo, skippedTypes: readonly SkippedType[]): string {
  const values = new TypeScriptValues(symbols);
  const constants = symbols.constants.map((group) => [
    `// ${commentLines(group.title, Number.POSITIVE_INFINITY)}`,
    ...group.constants.map(
      ({ identifier, value, sizeBits }) => `export const ${identifier} = ${value}${sizeBits > 32 ? "n" : ""};`,
    ),
  ]);
  const records = [...symbols.records.values()].flatMap((record) => {
    const doubts = (facts.doubts.get(record.plan.type.name ?? "") ?? []).map((line) => `// ${line}`);
    const [first = [], ...others] = record.isUnion ? printUnion(record, values) : printStruct(record, values);
    const aliases = record.aliases.map((alias) =>
      ["type", "const"].map((kind) => `export ${kind} ${alias} = ${record.identifier};`),
    );
    return [[...doubts, ...first], ...others, ...aliases];
  });
  const opening = bannerLines(facts, skippedTypes).map((line) => `// ${line}`.trimEnd());
  const helpers = values.helpers.all().map(([, text]) => [text]);
  const body = [...constants, ...records, ...helpers];
  return `${[opening, ...(body.length > 0 ? body : [["export {};"]])].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function block(opening: string, body: readonly string[], closing = "}"): string[] {
  return [
    opening,
    ...indented(
      body.flatMap((line) => line.split("\n")),
      INDENT,
    ),
    closing,
  ];
}

/** Marks the parameters that the body does not use, as `noUnusedParameters` asks. */
function parameters(body: readonly string[], ...declarations: string[]): string {
  const code = body.join("\n").replace(/"[^"]*"|\.\w+|^\s*\w+:/gm, "");
  const isUsed = (declaration: string): boolean => new RegExp(`\\b${/^\w+/.exec(declaration)?.[0]}\\b`).test(code);
  return declarations.map((each) => (isUsed(each) ? each : `_${each}`)).join(", ");
}

function printStruct(record: ScriptRecord, values: TypeScriptValues): string[][] {
  const { identifier, fields, plainFields, overlays, flexible } = record;
  const declaration = (field: ScriptField): string => {
    const type = values.typeOf(field.value);
    const remark = memberComment(field, type.startsWith("Uint8Array"));
    return `${field.identifier}${plainFields.includes(field) ? "" : "?"}: ${type};${remark ? ` // ${remark}` : ""}`;
  };
  const keptBytes = overlays.flatMap((overlay) => [
    `/** The bytes that ${overlay.fields.map((field) => field.identifier).join(", ")} share. \`encode\` writes the members that differ from them. */`,
    `${overlay.identifier}?: Uint8Array;`,
  ]);
  const lengthOf = (field: ScriptField): string | undefined => (field === flexible?.field ? "length" : undefined);
  const positionOf = (field: ScriptField) => plusBits(START, field.offsetBits);
  const properties = [
    ...fields.map((field) => `${field.identifier}: ${values.read(field.value, positionOf(field), lengthOf(field))},`),
    ...overlays.map(
      ({ identifier: name, offset, size }) =>
        `${name}: ${values.helpers.use("getRawBytes")}(view, at${offset > 0 ? ` + ${offset}` : ""}, ${size}),`,
    ),
  ];
  const reads = properties.length > 0 ? block("return {", properties, "};") : ["return {};"];
  const writes = [
    ...plainFields.flatMap((field) =>
      values.write(field.value, positionOf(field), `value.${field.identifier}`, field.label, lengthOf(field)),
    ),
    ...overlays.flatMap((overlay, index) =>
      writeOverlay(record, overlay, `union${index > 0 ? index + 1 : ""}`, values),
    ),
  ];
  const length = flexible ? ["length = 0"] : [];
  const buffer = ["view: DataView", "at: number"];
  return [
    block(`export interface ${identifier} {`, [...fields.map(declaration), ...keptBytes]),
    block(`export const ${identifier} = {`, codec(record, values), "};"),
    block(`function ${record.reader}(${parameters(reads, ...buffer, ...length)}): ${decodedType(record)} {`, reads),
    block(
      `function ${record.writer}(${parameters(writes, ...buffer, `value: ${identifier}`, ...length)}): void {`,
      writes,
    ),
  ];
}

function decodedType({ identifier, overlays }: ScriptRecord): string {
  return overlays.length > 0 ? `Required<${identifier}>` : identifier;
}

function writeOverlay(record: ScriptRecord, overlay: ScriptOverlay, local: string, values: TypeScriptValues): string[] {
  const label = `${record.identifier}.${overlay.identifier}`;
  const inside = overlay.fields.map((field) => ({ ...field, offsetBits: field.offsetBits - overlay.offset * 8 }));
  const additions = inside.flatMap(({ identifier, label: member, value, offsetBits }) => {
    const at = plusBits(START, offsetBits);
    const operands = [`"${member}",`, `value.${identifier},`, `(view, at) => ${values.read(value, at)},`];
    return block(
      `${local}.add(`,
      [...operands, ...block("(view, at, member) => {", values.write(value, at, "member", member), "},")],
      ");",
    );
  });
  const start = plusBits(START, overlay.offset * 8);
  return [
    `const ${local} = new ${values.helpers.use("AnonymousUnion")}(value.${overlay.identifier}, ${overlay.size}, "${label}");`,
    ...additions,
    ...values.writeBytes(start, overlay.size, `${local}.bytes()`, label, paddingAround(inside, overlay.size)),
  ];
}

/** The members of the exported object that every record has. */
function codec(record: ScriptRecord, values: TypeScriptValues): string[] {
  const { identifier, plan, flexible, reader, writer } = record;
  const { use } = values.helpers;
  const ends = memberEndOffsets(record).map(([name, end]) => `${name}: ${end}`);
  const [size, length] = flexible ? ["size", ", length"] : [String(plan.size), ""];
  const sizing = (count: string, decodes: boolean): string[] => {
    if (flexible === null) return [];
    const extent = extentOf(flexible, `${use("checkedLength")}(${count}, "${flexible.label}")`);
    const minimum = decodes ? flexible.minimumSize : plan.size;
    return [`const size = ${minimum === null ? extent : `Math.max(${minimum}, ${extent})`};`];
  };
  if (flexible) ends.push(`${flexible.field.identifier}: ${extentOf(flexible, "length")}`);
  const refusal = `throw ${use("tooFewBytes")}("${identifier}", bytes, offset, ${size}, { ${ends.join(", ")} });`;
  const elements = flexible?.isText
    ? `${use("bytesOfText")}(value.${flexible.path}, "${flexible.label}")`
    : `value.${flexible?.path}`;
  const count = flexible ? `${elements}.length` : "";
  return [
    `size: ${plan.size},`,
    "",
    ...(flexible
      ? [`/** The bytes do not tell how many elements \`${flexible.path}\` has, so \`length\` does. */`]
      : []),
    ...block(
      `decode(bytes: Uint8Array, offset = 0${length && ", length = 0"}): ${decodedType(record)} {`,
      [
        ...sizing("length", true),
        ...block(`if (!${use("holdsBytes")}(bytes, offset, ${size})) {`, [refusal]),
        `return ${reader}(lastViewed.view, offset${length});`,
      ],
      "},",
    ),
    "",
    ...block(
      `encode(value: ${identifier}): Uint8Array {`,
      [
        ...sizing(count, false),
        `const bytes = new Uint8Array(${size});`,
        `${writer}(new DataView(bytes.buffer), 0, value${count && `, ${count}`});`,
        "return bytes;",
      ],
      "},",
    ),
  ];
}

function printUnion(record: ScriptRecord, values: TypeScriptValues): string[][] {
  const { identifier, plan, fields } = record;
  const { use } = values.helpers;
  const accessors = fields.flatMap(({ identifier: name, label, value, offsetBits }) => {
    const at = plusBits(START, offsetBits);
    const type = values.typeOf(value);
    const read = values.read(value, at);
    const writes = values.write(value, at, "member", label);
    const place = (bytes: string): string[] =>
      value.kind === "list" && value.length === 0 && !value.isText ? [] : [`const [view, at] = [${bytes}, 0];`];
    const checked = `${use("checkedItems")}(value, ${plan.size}, "${label}")`;
    const decodes = read === "[]" ? [`${checked};`] : place(`${use("viewOfBytes")}(${checked})`);
    const encodes = [`const value = new Uint8Array(${plan.size});`, ...place("new DataView(value.buffer)"), ...writes];
    return [
      "",
      ...block(`as_${name}(value: ${identifier}): ${type} {`, [...decodes, `return ${read};`], "},"),
      "",
      ...block(`from_${name}(member: ${type}): ${identifier} {`, [...encodes, "return value;"], "},"),
    ];
  });
  const writes = values.writeBytes(START, plan.size, "value", identifier, paddingAround(fields, plan.size));
  return [
    [
      "/** A union is its bytes. Each `as_` function reads one member, and each `from_` function makes a union of one. */",
      `export type ${identifier} = Uint8Array;`,
    ],
    block(`export const ${identifier} = {`, [...codec(record, values), ...accessors], "};"),
    block(`function ${record.reader}(view: DataView, at: number): ${identifier} {`, [
      `return ${use("getRawBytes")}(view, at, ${plan.size});`,
    ]),
    block(`function ${record.writer}(view: DataView, at: number, value: ${identifier}): void {`, writes),
  ];
}
