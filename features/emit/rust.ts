import type { Doubts } from "../../core/render/doubts.js";
import { sanitize } from "../../core/render/source-text.js";
import { groupSharedBlocks, listTargets, SCALARS, type TargetChecks, type TargetGroup } from "./blocks.js";
import type { TypeCheck } from "./checks.js";
import { RUST_CONDITIONS } from "./rust-conditions.js";
import { type RustNaming, rustDesignator, rustTypeName } from "./rust-names.js";

export interface RustOptions extends RustNaming {
  /** What the file was made from, for its first comment. */
  origin: string;
  doubts: Doubts;
}

const INDENT = "    ";

const LAYOUT_MACRO = `// All figures are in bytes.
macro_rules! layout {
    ($type:ty, size $size:expr $(, align $align:expr)?) => {
        const _: () = assert!(core::mem::size_of::<$type>() == $size, concat!("size of ", stringify!($type)));
        $(const _: () = assert!(core::mem::align_of::<$type>() == $align, concat!("alignment of ", stringify!($type)));)?
    };
}`.split("\n");

const MEMBER_MACRO = `macro_rules! member {
    ($type:ty, $($field:ident).+, offset $offset:expr) => {
        const _: () = assert!(
            core::mem::offset_of!($type, $($field).+) == $offset,
            concat!("offset of ", stringify!($type), $(".", stringify!($field)),+)
        );
    };
    ($type:ty, $($field:ident).+, offset $offset:expr, size $size:expr) => {
        member!($type, $($field).+, offset $offset);
        const _: () = assert!(
            truelayout_size_of(|value: *const $type| unsafe { core::ptr::addr_of!((*value).$($field).+) }) == $size,
            concat!("size of ", stringify!($type), $(".", stringify!($field)),+)
        );
    };
}
const fn truelayout_size_of<Record, Field>(_: fn(*const Record) -> *const Field) -> usize {
    core::mem::size_of::<Field>()
}`.split("\n");

/** The whole file is one item, so that it can be a module or be included, and adds no name to either. */
export function emitRust(all: readonly TargetChecks[], options: RustOptions): string {
  const { groups, blocks } = groupSharedBlocks(all, RUST_CONDITIONS, (check) => linesFor(check, options));
  const assertions = blocks.flatMap(({ groups: users, texts }) => {
    const lines = texts.flatMap((text) => ["", ...text]);
    return users === null ? lines : ["", ...attribute(users), "const _: () = {", ...indented(lines.slice(1)), "};"];
  });
  const macros = [...LAYOUT_MACRO, ...(assertions.some((line) => /^ *member!/.test(line)) ? MEMBER_MACRO : [])];
  const refusal = "these layout tests do not cover this target: run 'truelayout emit' again with a --target for it";
  const lines = [
    `// Layout tests for ${sanitize(options.origin)}, written by 'truelayout emit'. Do not edit.`,
    "",
    ...attribute(groups, "not"),
    `compile_error!("${refusal}");`,
    "",
    ...attribute(groups),
    "#[allow(dead_code, deprecated, unused_extern_crates, unused_macros, unused_macro_rules, unused_unsafe, clippy::all)]",
    "const _: () = {",
    ...indented(["extern crate core;", "", ...environment(groups), "", ...macros, ...assertions]),
    "};",
  ];
  return `${lines.join("\n")}\n`;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && INDENT + line);
}

function attribute(groups: readonly TargetGroup[], wrapper?: "not"): string[] {
  const [open, close] = wrapper ? ["#[cfg(not(", "))]"] : ["#[cfg(", ")]"];
  const alternatives = groups.flatMap(({ conditions }) => conditions.map((terms) => `all(${terms.join(", ")})`));
  if (alternatives.length === 1) return [`${open}${alternatives[0]}${close}`];
  return [`${open}any(`, ...indented(alternatives.map((each) => `${each},`)), `)${close}`];
}

function environment(groups: readonly TargetGroup[]): string[] {
  const types = SCALARS.map((scalar) =>
    scalar === "void *" ? "*const core::ffi::c_void" : `core::ffi::c_${scalar.replace(" ", "")}`,
  );
  const tests = types.map(
    (type, index) =>
      `${index > 0 ? `${INDENT}&& ` : ""}core::mem::size_of::<${type}>() == TRUELAYOUT_SCALARS[${index}]`,
  );
  return [
    ...groups.flatMap((group) => [
      ...listTargets(group.targets).map((line) => `// ${line}`),
      ...(groups.length > 1 ? attribute([group]) : []),
      `const TRUELAYOUT_SCALARS: [usize; ${SCALARS.length}] = [${group.scalarSizes.join(", ")}];`,
    ]),
    "const _: () = assert!(",
    ...indented([...tests.slice(0, -1), `${tests.at(-1)},`]),
    `${INDENT}"the C environment (the sizes of the scalars) is not the one that these tests were written for"`,
    ");",
  ];
}

function linesFor({ type, name, sizeBits, alignBits, members }: TypeCheck, naming: RustOptions): string[] {
  const subject = rustTypeName(type, naming);
  if (subject === null)
    return [`// Not tested by name, as its name in the bindings is not known (see --rename): ${sanitize(name)}`];
  // A typedef can align an untagged struct beyond its size, and no Rust type is like that.
  const isBeyondRust = alignBits !== null && sizeBits % alignBits !== 0;
  const align = alignBits === null || isBeyondRust ? "" : `, align ${alignBits / 8}`;
  const doubts = (naming.doubts.get(name) ?? []).map((line) => `// ${line}`);
  const lines = [...doubts, `layout!(${subject}, size ${sizeBits / 8}${align});`];
  if (isBeyondRust) lines.push(`// In C it is aligned to ${alignBits / 8}, which no Rust type of this size can be.`);
  for (const member of members) {
    const designator = rustDesignator(member, naming);
    const size = member.sizeBits === null ? "" : `, size ${member.sizeBits / 8}`;
    if (designator !== null) lines.push(`member!(${subject}, ${designator}, offset ${member.offsetBits / 8}${size});`);
  }
  return lines;
}
