// Prints layout tests as a C file of static assertions, with a function that checks bit-fields at run time.

import { createHash } from "node:crypto";
import type { ByteOrder, Type } from "../../core/layout/model.js";
import type { Doubts } from "../../core/render/doubts.js";
import { sanitize } from "../../core/render/source-text.js";
import { type Block, groupSharedBlocks, listTargets, SCALARS, type TargetChecks, type TargetGroup } from "./blocks.js";
import { C_CONDITIONS } from "./c-conditions.js";
import { cDesignator, cTypeName } from "./c-names.js";
import {
  BIT_FIELD_MACROS,
  bitFieldFunction,
  INNER_MACRO,
  MEMBER_MACROS,
  mainFunction,
  OFFSETOF_WARNING,
  STATIC_MACROS,
} from "./c-prelude.js";
import type { TypeCheck } from "./checks.js";
import type { Nesting } from "./nesting.js";

export interface COptions {
  /** What the file was made from, for its first comment. */
  origin: string;
  /** The headers to include, with their quotes or angle brackets. */
  includes: readonly string[];
  /** Names of types and members that the header also defines as macros. */
  macros: readonly string[];
  /** The name of the function that checks bit-fields. */
  functionName: string;
  isCpp: boolean;
  nestings: ReadonlyMap<Type, Nesting>;
  doubts: Doubts;
}

interface Text {
  assertions: string[];
  bitFields: string[];
}

export function emitC(all: readonly TargetChecks[], options: COptions): string {
  const { groups, blocks } = groupSharedBlocks(all, C_CONDITIONS, (check) => assertionTextFor(check, options));
  const assertions = guarded(blocks, ({ assertions }) => ["", ...assertions]);
  const bitFields = guarded(blocks, (text) => text.bitFields);
  const { origin, includes, macros } = options;
  const sections = [
    `/* Layout tests for ${sanitize(origin)}, written by 'truelayout emit'. Do not edit. */`,
    options.isCpp && '#ifndef __cplusplus\n#error "these tests are for a C++ header: compile them as C++"\n#endif',
    [
      ...(includes.length > 0
        ? includes.map((header) => `#include ${header}`)
        : ["/* Include this file after the types that it tests. */"]),
      "#include <stddef.h>",
    ].join("\n"),
    selection(groups),
    "#ifdef TRUELAYOUT_GROUP",
    STATIC_MACROS,
    assertions.some((line) => /^TRUELAYOUT_(MEMBER|OFFSET)/.test(line)) && MEMBER_MACROS,
    assertions.some((line) => line.includes("TRUELAYOUT_INNER")) && INNER_MACRO,
    options.isCpp && OFFSETOF_WARNING,
    environment(),
    macros.length > 0 &&
      [
        "/* The header's macros would hide these names. */",
        ...macros.map((name) => `#pragma push_macro("${name}")\n#undef ${name}`),
      ].join("\n"),
    assertions.join("\n").trim(),
    bitFields.length > 0 && `${BIT_FIELD_MACROS}\n\n${bitFieldFunction(options.functionName, bitFields)}`,
    mainFunction(bitFields.length > 0 ? `${options.functionName}() != 0` : "0"),
    macros.map((name) => `#pragma pop_macro("${name}")`).join("\n"),
    "#endif",
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

function selection(groups: readonly TargetGroup[]): string {
  const branches = groups.flatMap(({ number, targets, conditions, scalarSizes }) => {
    const alternatives = conditions.map((terms) =>
      conditions.length > 1 ? `(${terms.join(" && ")})` : terms.join(" && "),
    );
    return [
      `#${number === 1 ? "if" : "elif"} ${alternatives.join(" || \\\n    ")}`,
      ...listTargets(targets).map((line) => `/* ${line} */`),
      `#define TRUELAYOUT_GROUP ${number}`,
      `#define TRUELAYOUT_BIG_ENDIAN ${Number(targets[0].byteOrder === "big")}`,
      `#define TRUELAYOUT_SCALARS(check) check(${scalarSizes.join(", ")})`,
    ];
  });
  const refusal = `#error "these layout tests do not cover this target: run 'truelayout emit' again with a --target for it"`;
  return [
    "#undef TRUELAYOUT_GROUP",
    "#undef TRUELAYOUT_BIG_ENDIAN",
    "#undef TRUELAYOUT_SCALARS",
    ...branches,
    "#else",
    refusal,
    "#endif",
  ].join("\n");
}

function environment(): string {
  const parameters = SCALARS.map((scalar) =>
    scalar === "void *" ? "pointer_size" : `${scalar.replace(" ", "_")}_size`,
  );
  const tests = SCALARS.map((scalar, index) => `sizeof(${scalar}) == ${parameters[index]}`);
  return `#define TRUELAYOUT_ENVIRONMENT(${parameters.join(", ")}) \\
    TRUELAYOUT_ASSERT(${tests.slice(0, 3).join(" && ")} && \\
        ${tests.slice(3).join(" && ")}, \\
        "the C environment (the sizes of the scalars) is not the one that these tests were written for")
TRUELAYOUT_SCALARS(TRUELAYOUT_ENVIRONMENT);`;
}

function guarded(blocks: readonly Block<Text>[], linesOf: (text: Text) => string[]): string[] {
  return blocks.flatMap(({ groups, texts }) => {
    const lines = texts.flatMap(linesOf);
    if (groups === null || lines.length === 0) return lines;
    const test = groups.map(({ number }) => `TRUELAYOUT_GROUP == ${number}`).join(" || ");
    return lines[0] === "" ? ["", `#if ${test}`, ...lines.slice(1), "#endif"] : [`#if ${test}`, ...lines, "#endif"];
  });
}

function assertionTextFor({ type, name, sizeBits, alignBits, members }: TypeCheck, options: COptions): Text {
  const { nestings, isCpp, doubts } = options;
  const spelled = spell(type, nestings);
  if (spelled === null)
    return { assertions: [`/* Not tested, as source cannot name it: ${sanitize(name)} */`], bitFields: [] };
  // A comma would split a macro's argument.
  const subject = spelled.includes(",") ? aliasFor(name) : spelled;
  const assertions = (doubts.get(name) ?? []).map((line) => `/* ${line} */`);
  if (subject !== spelled) assertions.push(`typedef ${spelled} ${subject};`);
  assertions.push(
    alignBits === null
      ? `TRUELAYOUT_SIZE(${subject}, ${sizeBits / 8});`
      : `TRUELAYOUT_TYPE(${subject}, ${sizeBits / 8}, ${alignBits / 8});`,
  );
  const bitFields: string[] = [];
  const onlyInC: string[] = [];
  for (const member of members) {
    const designator = cDesignator(member);
    if (designator === null) continue;
    const place = `${subject}, ${designator}`;
    const statics = !isCpp && isReservedLibcMember(type, designator) ? onlyInC : assertions;
    if (member.bitField)
      bitFields.push(
        ...withByteOrder(member.byteOrder, `    TRUELAYOUT_BITS(${place}, ${member.offsetBits}, ${member.sizeBits});`),
      );
    else if (member.sizeBits === null) statics.push(`TRUELAYOUT_OFFSET(${place}, ${member.offsetBits / 8});`);
    else statics.push(`TRUELAYOUT_MEMBER(${place}, ${member.offsetBits / 8}, ${member.sizeBits / 8});`);
  }
  if (onlyInC.length > 0) assertions.push("#ifndef __cplusplus", ...onlyInC, "#endif");
  return { assertions, bitFields: bitFields.length > 0 ? [`    TRUELAYOUT_STORAGE(${subject});`, ...bitFields] : [] };
}

/** g++ defines _GNU_SOURCE, under which a C library renames some members from reserved names to public ones. */
function isReservedLibcMember({ location }: TypeCheck["type"], designator: string): boolean {
  return /(^|\.)__/.test(designator) && /^(<|\/usr\/include\/)/.test(location?.file ?? "");
}

/** A bit-field with a byte order of its own numbers its bits as a machine of that order does. */
function withByteOrder(byteOrder: ByteOrder | undefined, check: string): string[] {
  if (byteOrder === undefined) return [check];
  return [
    '#pragma push_macro("TRUELAYOUT_BIG_ENDIAN")',
    "#undef TRUELAYOUT_BIG_ENDIAN",
    `#define TRUELAYOUT_BIG_ENDIAN ${Number(byteOrder === "big")}`,
    check,
    '#pragma pop_macro("TRUELAYOUT_BIG_ENDIAN")',
  ];
}

/** Names a type. A nested one is also named through the outermost record that encloses it, which is the only way in C++. */
function spell(type: Type, nestings: COptions["nestings"]): string | null {
  const own = cTypeName(type);
  const designators: string[] = [];
  let outer = type;
  for (let nesting = nestings.get(outer); nesting; nesting = nestings.get(outer)) {
    designators.unshift(nesting.designator);
    outer = nesting.holder;
  }
  const holder = cTypeName(outer);
  return outer === type || own === null || holder === null
    ? own
    : `TRUELAYOUT_INNER(${own}, ${holder}, ${designators.join(".")})`;
}

function aliasFor(name: string): string {
  const words = name.replace(/\W+/g, "_").replace(/^_|_$/g, "");
  return `truelayout_${words}${words === name ? "" : `_${createHash("sha256").update(name).digest("hex").slice(0, 6)}`}`;
}
