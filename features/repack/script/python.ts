// Prints the plan as a Python module.

import { commentLines } from "../../../core/render/source-text.js";
import { paddingAround } from "../bit-ranges.js";
import { type BufferPosition, byteAt, type FileInfo, indented, plusBits, type SkippedType, startOf } from "../code.js";
import { bannerLines, memberComment } from "../comments.js";
import { identifierFrom, wordSet } from "../names.js";
import { importsFor, isPythonHelper, isPythonTextHelper } from "./python-helpers.js";
import { INDENT, PythonValues } from "./python-values.js";
import {
  extentOf,
  memberEndOffsets,
  type NamingRules,
  type ScriptField,
  type ScriptOverlay,
  type ScriptRecord,
  type SymbolTable,
} from "./symbol-table.js";

export const KEYWORDS =
  wordSet(`False None True and as assert async await break class continue def del elif else except finally for
  from global if import in is lambda nonlocal not or pass raise return try while with yield`);
const BUILT_INS_IN_USE =
  wordSet(`OverflowError ValueError bool bytearray bytes classmethod dict float int isinstance len list max
  memoryview object range str tuple`);
const CLASS_NAMES_IN_USE = wordSet("SIZE classmethod decode encode mro self");

/** Python gives these a meaning of its own in a module. */
export const MODULE_ATTRIBUTES =
  /^__(all|annotations|builtins|debug|dir|doc|file|getattr|loader|name|package|path|spec)__$/;

export const pythonNaming = (strings: boolean): NamingRules => ({
  isReservedGlobal: (name) =>
    KEYWORDS.has(name) ||
    BUILT_INS_IN_USE.has(name) ||
    MODULE_ATTRIBUTES.test(name) ||
    isPythonHelper(name) ||
    (strings && isPythonTextHelper(name)),
  isReservedMember: (name) => KEYWORDS.has(name) || CLASS_NAMES_IN_USE.has(name) || isPythonHelper(name),
  // Inside a class, Python mangles a name that starts with two underscores.
  escapeName: (name) =>
    identifierFrom(name).startsWith("__") ? identifierFrom(name).replace(/^_+/, "_").replace(/^_$/, "_0") : name,
  privatePrefix: "_",
});

export function printConstants({ constants }: SymbolTable): string[][] {
  return constants.map((group) => [
    `# ${commentLines(group.title, Number.POSITIVE_INFINITY)}`,
    ...group.constants.map(({ identifier, value }) => `${identifier} = ${value}`),
  ]);
}

export function printPython(symbols: SymbolTable, facts: FileInfo, skippedTypes: readonly SkippedType[]): string {
  const values = new PythonValues(symbols);
  const constants = printConstants(symbols);
  const records = [...symbols.records.values()].flatMap((record) => {
    const doubts = (facts.doubts.get(record.plan.type.name ?? "") ?? []).map((line) => `# ${line}`);
    const [first = [], ...others] = new ClassPrinter(record, values, symbols).print();
    const aliases = record.aliases.map((alias) => `${alias} = ${record.identifier}`);
    return [[...doubts, ...first], ...others, ...(aliases.length > 0 ? [aliases] : [])];
  });
  const helpers = values.helpers.all().map(([, text]) => [text]);
  const code = [...helpers, ...constants, ...records].map((lines) => lines.join("\n")).join("\n\n\n");
  const opening = bannerLines(facts, skippedTypes).map((line) => `# ${line}`.trimEnd());
  return `${[opening.join("\n"), importsFor(code).join("\n"), code].filter(Boolean).join("\n\n")}\n`;
}

function suite(heading: string, body: readonly string[]): string[] {
  return [heading, ...indented(body.length > 0 ? body : ["pass"], INDENT)];
}

class ClassPrinter {
  /** Aliases for the types that a member of the same name shadows inside the class. */
  private readonly aliases = new Map<string, string>();
  private readonly start: BufferPosition;
  private readonly data: string;

  constructor(
    private readonly record: ScriptRecord,
    private readonly values: PythonValues,
    private readonly symbols: SymbolTable,
  ) {
    this.start = startOf(values.local("at"));
    this.data = values.local("data");
  }

  print(): string[][] {
    const [definition, ...functions] = this.record.isUnion ? this.union() : this.struct();
    // An alias of the class itself can stand only after it. The annotations that use that one are in quotes.
    const aliases = (areOwn: boolean): string[] =>
      [...this.aliases].flatMap(([name, alias]) =>
        (name === this.record.identifier) === areOwn ? `${alias} = ${name}` : [],
      );
    return [aliases(false), definition ?? [], aliases(true), ...functions].filter((lines) => lines.length > 0);
  }

  private readonly visible = (name: string): string => {
    const { fields, isUnion } = this.record;
    const hides = (hidden: string): boolean =>
      CLASS_NAMES_IN_USE.has(hidden) || (!isUnion && fields.some(({ identifier }) => identifier === hidden));
    if (!hides(name)) return name;
    // `list` is generic, and an alias of it that a type checker accepts is at hand.
    if (name === "list") return "_typing.List";
    let alias = this.aliases.get(name) ?? name;
    while (hides(alias)) alias = this.symbols.scope.take(`_${name}_type`.replace(/^_+/, "_"));
    this.aliases.set(name, alias);
    return alias;
  };

  private struct(): string[][] {
    const { record, values, data, start } = this;
    const { identifier, fields, plainFields, overlays, flexible } = record;
    const { local } = values;
    const declaration = (field: ScriptField): string => {
      const type = values.typeOf(field.value, this.visible);
      const remark = memberComment(field, /\bbytes\b/.test(values.typeOf(field.value)));
      const annotation = plainFields.includes(field) ? type : `_typing.Optional[${type}] = None`;
      return `${field.identifier}: ${annotation}${remark ? `  # ${remark}` : ""}`;
    };
    // A dataclass takes the fields that have defaults last.
    const optional = overlays.flatMap((overlay) => [
      ...overlay.fields.map(declaration),
      "# The bytes that those members share. encode() writes the members that differ from them.",
      `${overlay.identifier}: _typing.Optional[${this.visible("bytes")}] = _dataclasses.field(default=None, repr=False, compare=False)`,
    ]);
    const lengthOf = (field: ScriptField): string | undefined =>
      field === flexible?.field ? local("length") : undefined;
    const positionOf = (field: ScriptField): BufferPosition => plusBits(start, field.offsetBits);
    const operands = [
      ...fields.map((field) => `${field.identifier}=${values.read(field.value, positionOf(field), lengthOf(field))},`),
      ...overlays.map(
        ({ identifier: name, offset, size }) =>
          `${name}=${values.helpers.use("_get_bytes")}(${data}, ${byteAt(plusBits(start, offset * 8))}, ${size}),`,
      ),
    ];
    const writes = [
      ...plainFields.flatMap((field) =>
        values.write(
          field.value,
          positionOf(field),
          `${local("value")}.${field.identifier}`,
          field.label,
          lengthOf(field),
        ),
      ),
      ...overlays.flatMap((overlay) => this.writeOverlay(overlay)),
    ];
    const body = [`SIZE = ${record.plan.size}`, "", ...plainFields.map(declaration), ...optional, "", ...this.codec()];
    return [
      ["@_dataclasses.dataclass", ...suite(`class ${identifier}:`, body)],
      ...this.functions([`return ${identifier}(`, ...indented(operands, INDENT), ")"], writes),
    ];
  }

  private functions(reads: readonly string[], writes: readonly string[]): string[][] {
    const { record, values, data, start } = this;
    const { identifier, reader, writer, flexible } = record;
    const length = flexible ? `, ${values.local("length")}: int = 0` : "";
    const value = `${values.local("value")}: ${identifier}`;
    return [
      suite(
        `def ${reader}(${data}: ${values.helpers.use("_Buffer")}, ${start.base}: int${length}) -> ${identifier}:`,
        reads,
      ),
      suite(`def ${writer}(${data}: bytearray, ${start.base}: int, ${value}${length}) -> None:`, writes),
    ];
  }

  private writeOverlay(overlay: ScriptOverlay): string[] {
    const { record, values, data, start } = this;
    const { local } = values;
    const label = `${record.identifier}.${overlay.identifier}`;
    const [union, value, member] = [local("union"), local("value"), local("member")];
    const inside = overlay.fields.map((field) => ({ ...field, offsetBits: field.offsetBits - overlay.offset * 8 }));
    const additions = inside.flatMap((field) => {
      const at = plusBits(start, field.offsetBits);
      const writer = local(`write_${field.identifier}`);
      const heading = `def ${writer}(${data}: bytearray, ${start.base}: int, ${member}: ${values.typeOf(field.value)}) -> None:`;
      const reader = `lambda ${data}, ${start.base}: ${values.read(field.value, at)}`;
      return [
        "",
        ...suite(heading, values.write(field.value, at, member, field.label)),
        "",
        `${union}.add("${field.label}", ${value}.${field.identifier}, ${reader}, ${writer})`,
      ];
    });
    const place = plusBits(start, overlay.offset * 8);
    return [
      `${union} = ${values.helpers.use("_AnonymousUnion")}(${value}.${overlay.identifier}, ${overlay.size}, "${label}")`,
      ...additions,
      ...values.writeBytes(place, overlay.size, `${union}.encode()`, label, paddingAround(inside, overlay.size)),
    ];
  }

  /** The methods that every class has. */
  private codec(): string[] {
    const { record, values, visible } = this;
    const { identifier, plan, flexible, reader, writer, isUnion } = record;
    const { use } = values.helpers;
    const ends = memberEndOffsets(record).map(([name, end]) => `"${name}": ${end}`);
    let [size, encodedSize, count] = [String(plan.size), String(plan.size), ""];
    if (flexible) {
      const { field, path, label, minimumSize, isText } = flexible;
      ends.push(`"${field.identifier}": ${extentOf(flexible, "length")}`);
      const extent = extentOf(flexible, `${use("_checked_length")}(length, "${label}")`);
      size = minimumSize === null ? extent : `max(${minimumSize}, ${extent})`;
      count = isText ? `len(${use("_bytes_of_text")}(self.${path}, "${label}"))` : `len(self.${path})`;
      encodedSize = `max(${plan.size}, ${extentOf(flexible, count)})`;
    }
    const [int, own] = [visible("int"), this.visible(identifier)];
    const parameters = `cls, bytes: ${use("_Buffer")}, offset: ${int} = 0${flexible ? `, length: ${int} = 0` : ""}`;
    // The class of a union is a subclass of `bytes`, which has its own decode().
    const override = isUnion ? "  # type: ignore[override]" : "";
    return [
      "@classmethod",
      ...suite(`def decode(${parameters}) -> "${own}":${override}`, [
        ...(flexible
          ? [`"""The bytes do not tell how many elements \`${flexible.path}\` has, so \`length\` does."""`]
          : []),
        `${use("_check_room")}("${identifier}", bytes, offset, ${size}, {${ends.join(", ")}})`,
        `return ${reader}(bytes, offset${flexible ? ", length" : ""})`,
      ]),
      "",
      ...suite(`def encode(self) -> ${visible("bytes")}:`, [
        `data = bytearray(${encodedSize})`,
        `${writer}(data, 0, self${count && `, ${count}`})`,
        "return bytes(data)",
      ]),
    ];
  }

  private union(): string[][] {
    const { record, values, data, start } = this;
    const { identifier, plan, fields } = record;
    const { use } = values.helpers;
    const [member, value, self, cls] = ["member", "value", "self", "cls"].map((name) => values.local(name));
    const own = this.visible(identifier);
    const accessors = fields.flatMap((field) => {
      const at = plusBits(start, field.offsetBits);
      const type = values.typeOf(field.value, this.visible);
      return [
        "",
        ...suite(`def as_${field.identifier}(${self}) -> ${type}:`, [
          `${use("_check_items")}(${self}, ${plan.size}, "${field.label}")`,
          `${data}, ${start.base} = ${self}, 0`,
          `${member}: ${values.typeOf(field.value)} = ${values.read(field.value, at)}`,
          `return ${member}`,
        ]),
        "",
        "@classmethod",
        ...suite(`def from_${field.identifier}(${cls}, ${member}: ${type}) -> "${own}":`, [
          `${data}, ${start.base} = bytearray(${plan.size}), 0`,
          ...values.write(field.value, at, member ?? "", field.label),
          `return ${cls}(${data})`,
        ]),
      ];
    });
    const about =
      '"""A union is its bytes. Each as_ method reads one member, and each from_ method makes a union of one."""';
    return [
      suite(`class ${identifier}(bytes):`, [about, "", `SIZE = ${plan.size}`, "", ...this.codec(), ...accessors]),
      ...this.functions(
        [`return ${identifier}(${use("_get_bytes")}(${data}, ${start.base}, ${plan.size}))`],
        values.writeBytes(start, plan.size, value ?? "", identifier, paddingAround(fields, plan.size)),
      ),
    ];
  }
}
