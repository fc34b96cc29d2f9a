// Prints the constants and the functions of each record, with the records that it holds before it.

import type { Doubts } from "../../../core/render/doubts.js";
import { sanitize } from "../../../core/render/source-text.js";
import { abridged } from "../../../core/support/abridge.js";
import { memoized } from "../../../core/support/memoized.js";
import { cTypeName } from "../../emit/c-names.js";
import { holdsData } from "../bit-ranges.js";
import { indented } from "../code.js";
import type { NameAllocator } from "../names.js";
import { baseElement, withOrderSuffix } from "../plan.js";
import type { RecordConversion } from "./conversion.js";
import { type Callee, type FileContext, FunctionBody, INDENT } from "./function-body.js";
import { isNameable } from "./locations.js";

export type SharedContext = Omit<FileContext, "calleeFor" | "codeFor" | "customFunction">;

export class RecordPrinter {
  /** The lines of each record, in an order in which each can call those before it. */
  readonly sections: string[][] = [];
  /** For each error code from 1 up, its constant and the member that it stands for. */
  readonly codes: { constant: string; member: string }[] = [];
  /** The records with a pointer inside a union, which the user's macros cannot translate. */
  readonly untranslated: string[] = [];
  /** For each record that has code: the name that it starts with, and the identifier for each suffix, such as `decode`. */
  readonly identifiers = new Map<RecordConversion, { name: string; bySuffix: Map<string, string> }>();
  private readonly callees = new Map<RecordConversion, { decode: Callee; encode: Callee } | null>();

  /** `names` holds the names that the user asked for, such as a typedef's. */
  constructor(
    private readonly context: SharedContext,
    private readonly scope: NameAllocator,
    private readonly names: ReadonlyMap<RecordConversion, string>,
    private readonly doubts: Doubts,
  ) {}

  /** Gives null for a record that C cannot name. */
  print(record: RecordConversion): { decode: Callee; encode: Callee } | null {
    if (!this.callees.has(record)) {
      const type = cTypeName(record.native.type);
      const name = this.names.get(record) ?? record.native.type.name;
      this.callees.set(
        record,
        type === null || name === null || !this.context.isTypeAccessible(type)
          ? null
          : this.define(
              record,
              this.context.format > 1 ? withValidLiterals(type) : type,
              withOrderSuffix(name, record.native),
            ),
      );
    }
    return this.callees.get(record) ?? null;
  }

  private define(record: RecordConversion, type: string, name: string): { decode: Callee; encode: Callee } {
    const { scope, context } = this;
    const bySuffix = new Map<string, string>();
    const named = (suffix: string): string => {
      const identifier = bySuffix.get(suffix) ?? scope.take(withSuffix(name, suffix));
      bySuffix.set(suffix, identifier);
      return identifier;
    };
    this.identifiers.set(record, { name, bySuffix });
    const verb = (decodes: boolean): string => (decodes ? "decode" : "encode");
    const constants: string[] = [];
    const codeFor = memoized((path: string) => {
      const constant = named(`ERROR_${path}`);
      this.codes.push({ constant, member: sanitize(`${name}.${path}`) });
      constants.push(`${constant} = ${this.codes.length}`);
      return constant;
    });
    const file: FileContext = {
      ...context,
      calleeFor: (inner, decodes) => this.print(inner)?.[decodes ? "decode" : "encode"] ?? null,
      codeFor: (path) => codeFor(path.join(".")),
      // The user's header may declare these already, so they keep their names.
      customFunction: (member, decodes) => `${sanitize(`${name}_${member}`).replace(/\W+/g, "_")}_${verb(decodes)}`,
    };
    const [value, bytes, count] = ["value", "bytes", "count"].map(context.local);
    const parameters = (decodes: boolean): string =>
      decodes ? `${type} *${value}, const void *${bytes}` : `void *${bytes}, const ${type} *${value}`;
    const definition = (signature: string, body: readonly string[]): string[] => [
      "",
      `static inline int ${signature} {`,
      ...indented(body, INDENT),
      "}",
    ];

    const functions: string[] = [];
    const mainFunction = (decodes: boolean): Callee => {
      const body = new FunctionBody(file, record, decodes);
      functions.push(...definition(`${named(verb(decodes))}(${parameters(decodes)})`, body.ofRecord()));
      return { name: named(verb(decodes)), type, canFail: body.canFail };
    };
    const [decode, encode] = [mainFunction(true), mainFunction(false)];
    const flexible = record.flexible.map(({ wire }) => wire.name).join("_");
    for (const decodes of flexible === "" ? [] : [true, false]) {
      const signature = `${named(`${flexible}_${verb(decodes)}`)}(${parameters(decodes)}, size_t ${count})`;
      const [, ...lines] = definition(signature, new FunctionBody(file, record, decodes).ofFlexibleArray());
      const about = `/* ${named(verb(decodes))} leaves the flexible array out. Call this after it, with the number of elements. */`;
      functions.push("", about, ...lines);
    }
    const custom = record.custom.flatMap(({ name: member, wire }) => [
      "",
      `/* You write these two. They get the whole record, after its other members are converted, and return 0 if all is well. */`,
      ...(wire === undefined || wire.member.bitField
        ? []
        : [`#define ${named(`${member}_ENCODED_OFFSET`)} ${wire.offsetBits / 8}`]),
      ...[true, false].map((decodes) => `int ${file.customFunction(member, decodes)}(${parameters(decodes)});`),
    ]);
    this.sections.push([
      `/* ${sanitize(type)} */`,
      ...(this.doubts.get(record.wire.type.name ?? "") ?? []).map((line) => `/* ${line} */`),
      ...this.unionComment(record, name),
      ...byteOrderComment(record),
      `#define ${named("ENCODED_SIZE")} ${record.wire.size}`,
      ...(constants.length > 0
        ? [
            "enum {",
            ...indented(
              constants.map((constant) => `${constant},`),
              INDENT,
            ),
            "};",
          ]
        : []),
      ...this.staticAssertions(record, type),
      ...custom,
      ...functions,
    ]);
    return { decode, encode };
  }

  private unionComment(record: RecordConversion, name: string): string[] {
    const hides = ({ overlays, members }: RecordConversion): boolean =>
      overlays.some(({ holdsPointers }) => holdsPointers) ||
      members.some(({ conversion }) => {
        let inner = conversion;
        while (inner.kind === "list") inner = inner.element;
        return inner.kind === "record" && inner.record.native.type.name === null && hides(inner.record);
      });
    if (!hides(record)) return [];
    this.untranslated.push(name);
    return [
      "/* Nothing says which member of a union is live, so a pointer in one is copied as it is, and not translated. */",
    ];
  }

  /** The code is right for one layout on this side, so it must stop compiling if the header or the machine changes. */
  private staticAssertions({ native }: RecordConversion, type: string): string[] {
    const { use, isAccessible } = this.context;
    const fields = native.fields.filter(
      (field) =>
        isNameable(field) &&
        isAccessible(native, field) &&
        !field.member.bitField &&
        holdsData(field.value) &&
        field.member.byteOrder === undefined,
    );
    // A comma in a template's arguments would split the macro's.
    const members = (type.includes(",") ? [] : fields).map(
      ({ name, offsetBits, member }) =>
        `${use("TRUELAYOUT_EXPECT_MEMBER")}(${type}, ${name}, ${offsetBits / 8}, ${(member.sizeBits ?? 0) / 8});`,
    );
    return [`${use("TRUELAYOUT_EXPECT_SIZE")}(${native.size}, ${type});`, ...members];
  }
}

export function withSuffix(name: string, suffix: string): string {
  return `${name.replace(/\W+$/, "")}_${suffix}`;
}

function byteOrderComment({ native }: RecordConversion): string[] {
  const swapped = native.fields.flatMap(({ name, value }) => ("isSwapped" in baseElement(value) ? sanitize(name) : []));
  if (swapped.length === 0) return [];
  return [
    `/* These members keep their own byte order in the struct, and it is not this machine's: ${abridged(swapped)}. */`,
  ];
}

/** Debug info writes template arguments without suffixes, and compilers warn of a bare literal above `long long`'s range. */
function withValidLiterals(type: string): string {
  return type.replace(/(-?)\b(\d{19,20})\b/g, (literal, minus: string, digits: string) => {
    if (BigInt(digits) < 2n ** 63n) return literal;
    return minus ? "(-9223372036854775807 - 1)" : `${digits}U`;
  });
}
