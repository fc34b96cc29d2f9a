// DWARF that no compiler at hand writes, made with the assembler.

import { build } from "../../helpers/binaries.js";

export const [NAME, BYTE_SIZE, BIT_OFFSET, BIT_SIZE, LOCATION, ENCODING, TYPE, VENDOR] = [
  3, 0x0b, 0x0c, 0x0d, 0x38, 0x3e, 0x49, 0x2ff0,
];
export const [MEMBER, POINTER, FILE_TYPE, STRUCT, TYPEDEF, BASE] = [0x0d, 0x0f, 0x29, 0x13, 0x16, 0x24];

export const name = (text) => [NAME, 0x08, `.asciz "${text}"`];
export const byte = (attribute, value) => [attribute, 0x0b, `.byte ${value}`];
export const type = (label) => [TYPE, 0x13, `.4byte ${label} - unit`];
export const INT = { label: "int", tag: BASE, attributes: [name("int"), byte(BYTE_SIZE, 4), byte(ENCODING, 5)] };
export const member = (text, ...attributes) => ({ tag: MEMBER, attributes: [name(text), ...attributes] });
export const struct = (label, size, children) => ({
  label,
  tag: STRUCT,
  attributes: [name(label), byte(BYTE_SIZE, size)],
  children,
});

/** One DWARF 5 unit. An attribute is its number, its form and its data. Each entry has an abbreviation of its own. */
export function assembly(entries, { firstCode = 1, text = "", root = [] } = {}) {
  const [abbreviations, info] = [[], []];
  const add = ({ label, tag, attributes, children }) => {
    const code = firstCode + abbreviations.length;
    abbreviations.push(
      `.uleb128 ${[code, tag, children ? 1 : 0, ...attributes.flatMap((each) => each.slice(0, 2)), 0, 0]}`,
    );
    info.push(`${label ? `${label}:` : ""} .uleb128 ${code}`, ...attributes.map((each) => each[2]));
    children?.forEach(add);
    if (children) info.push(".byte 0");
  };
  add({ tag: 0x11, attributes: root, children: entries });
  const header = ["unit: .4byte end - unit - 4", ".2byte 5", ".byte 1, 8", ".4byte 0"];
  return [
    text,
    ".section .debug_abbrev",
    ...abbreviations,
    ".byte 0",
    ".section .debug_info",
    ...header,
    ...info,
    "end:",
    "",
  ].join("\n");
}

export function assemble(t, entries, options) {
  return build(
    t,
    { "a.s": assembly(entries, options) },
    `clang -target ${options?.target ?? "x86_64-linux-gnu"} -c a.s`,
  );
}
