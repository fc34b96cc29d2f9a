// Prints the body of a struct or union, and names its members.

import { commentLines } from "../source-text.js";
import { declaration } from "./c-type.js";
import { NameSpace, toIdentifier } from "./names.js";
import type { Body, Slot } from "./placement.js";

const INDENT = "    ";

export interface RecordStyle {
  isMicrosoft: boolean;
  /** Is told each member's name. */
  onName(name: string): void;
}

export function alignmentAttribute(alignBits: number, isMicrosoft: boolean): string {
  return isMicrosoft ? `__declspec(align(${alignBits / 8}))` : `__attribute__((aligned(${alignBits / 8})))`;
}

/** The specifier that defines the record, from its keyword to its closing brace. */
export function recordText(
  body: Body,
  tag: string,
  style: RecordStyle,
  indent = "",
  names = memberNames(body),
): string {
  const { keyword, packing, alignBits, slots } = body;
  const head = [
    keyword,
    packing.packed && "__attribute__((packed))",
    alignBits !== 0 && alignmentAttribute(alignBits, style.isMicrosoft),
    body.attributes,
    tag,
  ];
  const lines = slots.map((slot, index) => {
    // C allows `[]` only at the end of a struct, after another named member.
    const mayBeFlexible = keyword === "struct" && index === slots.length - 1 && slots.slice(0, -1).some(isNamed);
    return `${indent}${INDENT}${slotText(slot, mayBeFlexible, style, indent + INDENT, names)}\n`;
  });
  return `${head.filter(Boolean).join(" ")} {\n${lines.join("")}${indent}}`;
}

function isNamed({ named, inline, field }: Slot): boolean {
  return inline !== null && field?.name === null ? inline.slots.some(isNamed) : named;
}

function slotText(slot: Slot, mayBeFlexible: boolean, style: RecordStyle, indent: string, names: Names): string {
  const { type, inline, width, alignBits, comment } = slot;
  const name = names.get(slot) ?? "";
  style.onName(name);
  const body = inline && recordText(inline, "", style, indent, name === "" ? names : memberNames(inline));
  const suffix = mayBeFlexible ? type.suffix : type.suffix.replace(/^\[\]/, "[0]");
  let text = declaration({ specifier: type.specifier + (body ?? ""), prefix: type.prefix, suffix }, name);
  if (width !== null) text += ` : ${width}`;
  if (alignBits !== 0) {
    // Before a body, `__declspec` would belong to the inner record and not to the member.
    const isPrefix = style.isMicrosoft && inline === null;
    const attribute = alignmentAttribute(alignBits, isPrefix);
    text = isPrefix ? `${attribute} ${text}` : `${text} ${attribute}`;
  }
  return comment === undefined ? `${text};` : `${text}; /* ${commentLines(comment).join(" ")} */`;
}

type Names = ReadonlyMap<Slot, string>;

/** The members of anonymous members share the record's name space. Names that the source has are claimed first. */
function memberNames(body: Body): Names {
  const slots = slotsInScope(body);
  const space = new NameSpace();
  const names = new Map<Slot, string>();
  let paddings = 0;
  for (const slot of slots) {
    const name = slot.field?.hasMadeName === false ? slot.field.name : null;
    if (name !== null && toIdentifier(name) === name) names.set(slot, space.claim(name));
  }
  for (const slot of slots) {
    if (slot.named && !names.has(slot)) names.set(slot, space.claim(slot.field?.name ?? `_pad${paddings++}`));
  }
  return names;
}

function slotsInScope({ slots }: Body): Slot[] {
  return slots.flatMap((slot) => (slot.inline && slot.field?.name === null ? slotsInScope(slot.inline) : slot));
}
