// Finds the plainest C declaration that puts each field of a record at its offset, and gives the record its size.
//
// It tries the declaration without packing first, and then each kind of packing. Within one attempt, padding is added
// before a field that would land too early. An alignment is written only where the input states it: a guessed one would
// spread to every record that holds this one.

import { roundUp } from "../../targets/scalars.js";
import { arrayOf, type CType, named } from "./c-type.js";
import type { Field, Group } from "./fields.js";
import type { FieldLayout, Layout, LayoutRules, Packing } from "./rules.js";

/** One line of a record's body. */
export interface Slot extends FieldLayout {
  /** Null for padding. */
  field: Field | null;
  type: CType;
  /** The unnamed record that is defined in place. The type's specifier then holds only qualifiers. */
  inline: Body | null;
  /** Says what the slot stands for, when it is not the member's own type. */
  comment?: string;
}

export interface Body {
  keyword: Group["keyword"];
  slots: Slot[];
  packing: Packing;
  /** The alignment that an attribute on the record asks for, or 0. */
  alignBits: number;
  layout: Layout;
  /** The fields that no declaration could put in their place. Padding covers their bytes. */
  omitted: Field[];
  /** Further attributes of the record. */
  attributes?: string;
}

/** Gives a field its C type. That of a record defined in place depends on the `#pragma pack` around it. */
export type SlotMaker = (field: Field, pack: number) => Slot;

/** `outerPack` is null for a record at file scope, which alone can have a pragma of its own. */
export function place(group: Group, outerPack: number | null, slotFor: SlotMaker, rules: LayoutRules): Body | null {
  const attempt = (packing: Packing, mayOmit: boolean) => {
    const slots = group.fields.map((field) => slotFor(field, packing.pack));
    return new Attempt(group, packing, rules).run(slots, mayOmit);
  };
  const plain = attempt({ packed: false, pack: outerPack ?? 0 }, false);
  if (plain && !mayImproveWithPragma(plain, rules)) return plain;
  const packings = packingsToTry(outerPack, rules);
  const bodies = [plain, ...packings.map((packing) => attempt(packing, false))].filter((body) => body !== null);
  if (bodies.length === 0) bodies.push(...packings.flatMap((packing) => attempt(packing, true) ?? []));
  return bodies.reduce<Body | null>((best, body) => (best && cost(best) <= cost(body) ? best : body), null);
}

/** A record that is defined in place cannot have its own pragma, and MSVC has no `packed` attribute. */
function mayImproveWithPragma({ slots, omitted }: Body, rules: LayoutRules): boolean {
  return (
    omitted.length > 0 ||
    slots.some(({ inline, comment }) => {
      if (inline === null) return comment !== undefined;
      return (rules.isMicrosoft && inline.packing.packed) || mayImproveWithPragma(inline, rules);
    })
  );
}

function packingsToTry(outerPack: number | null, { isMicrosoft }: LayoutRules): Packing[] {
  if (outerPack !== null) return [{ packed: true, pack: outerPack }];
  const pragmas = [8, 16, 32, 64].map((pack) => ({ packed: false, pack }));
  return isMicrosoft ? pragmas : [{ packed: true, pack: 0 }, ...pragmas];
}

/** Losing a member is worst. Padding comes next, since it can change how the record is passed, and then attributes. */
function cost({ slots, omitted, alignBits }: Body): number {
  const costOfSlot = (slot: Slot) =>
    (slot.comment === undefined ? 0 : 1e6) +
    (slot.field === null ? 1e3 : 0) +
    (slot.alignBits === 0 ? 0 : 1) +
    (slot.inline === null ? 0 : cost(slot.inline) + Number(slot.inline.packing.packed));
  return slots.reduce((total, slot) => total + costOfSlot(slot), omitted.length * 1e6 + (alignBits === 0 ? 0 : 1));
}

class Attempt {
  #slots: Slot[] = [];
  /** The last field that is not a bit-field: its index in `#slots`, and its offset. Nothing before it affects what follows. */
  #anchor = { index: 0, offsetBits: 0 };
  #end = 0;

  constructor(
    private readonly group: Group,
    private readonly packing: Packing,
    private readonly rules: LayoutRules,
  ) {}

  run(given: readonly Slot[], mayOmit: boolean): Body | null {
    const slots = given.map((slot) => this.#withStatedAlignment(slot));
    if (this.#needsNoPadding(slots)) {
      this.#slots = slots;
      return this.#finish([], mayOmit);
    }
    const omitted: Field[] = [];
    for (const slot of slots) {
      if (slot.field === null || this.#add(slot, slot.field)) continue;
      if (!mayOmit) return null;
      // An unnamed bit-field is only padding.
      if (slot.field.name !== null || !slot.field.bitField) omitted.push(slot.field);
    }
    return this.#finish(omitted, mayOmit);
  }

  /** This is the usual case, and takes one calculation in place of one for each field. */
  #needsNoPadding(slots: readonly Slot[]): boolean {
    const { keyword, sizeBits } = this.group;
    return this.rules.record(keyword, slots, this.packing).every(({ size, offsets }) => {
      return (
        size <= sizeBits &&
        slots.every(({ field, width }, index) => width === 0 || offsets?.[index] === field?.offsetBits)
      );
    });
  }

  #withStatedAlignment(slot: Slot): Slot {
    const { alignBits, offsetBits = 0 } = slot.field ?? {};
    const { sizeBits, alignBits: recordAlign } = this.group;
    // An anonymous member has no declarator to put the attribute on.
    if (!slot.named || !alignBits || offsetBits % alignBits !== 0 || sizeBits % alignBits !== 0) return slot;
    const natural = this.packing.packed ? 8 : Math.min(...slot.layout.map(({ fieldAlign }) => fieldAlign));
    return alignBits > natural && alignBits <= (recordAlign ?? alignBits) ? { ...slot, alignBits } : slot;
  }

  #add(slot: Slot, { offsetBits }: Field): boolean {
    const end = offsetBits + (slot.width ?? slot.layout[0].size);
    if (end > this.group.sizeBits) return false;
    const isStruct = this.group.keyword === "struct";
    const padding = isStruct && slot.width !== 0 ? this.#paddingBefore(slot, offsetBits) : [];
    if (padding === null) return false;
    this.#slots.push(...padding, slot);
    if (slot.width === null) this.#anchor = { index: this.#slots.length - 1, offsetBits };
    if (slot.width !== 0) this.#end = end;
    return true;
  }

  #paddingBefore(slot: Slot, offsetBits: number): Slot[] | null {
    for (const padding of this.#paddingCandidates(slot, offsetBits)) {
      if (this.#offsetsAfter([...padding, slot]).every((offset) => offset === offsetBits)) return padding;
    }
    return null;
  }

  *#paddingCandidates(slot: Slot, offsetBits: number): Generator<Slot[]> {
    yield [];
    const freeByte = this.#firstFreeByte();
    const bytesUpTo = (offset: number) => (offset > freeByte ? [this.#bytes((offset - freeByte) / 8)] : []);
    if (slot.width === null) {
      yield bytesUpTo(offsetBits);
      return;
    }
    const unit = slot.layout[0].size;
    const bits = (width: number): Slot => ({ ...slot, field: null, named: false, alignBits: 0, width });
    const maxWidth = slot.type.specifier.endsWith("_Bool") ? 1 : unit;
    const gap = offsetBits - this.#end;
    if (gap > 0 && gap <= maxWidth) yield [bits(gap)];
    // The field's storage unit starts at a multiple of its size, or in a packed record at any byte.
    const lastByte = offsetBits - (offsetBits % 8);
    const anyByte = Array.from({ length: unit / 8 }, (_, index) => lastByte - 8 * index).reverse();
    for (const start of new Set([offsetBits - (offsetBits % unit), ...anyByte.filter((byte) => byte >= freeByte)])) {
      const lead = offsetBits - start;
      const leading = lead === 0 ? [] : [lead <= maxWidth ? bits(lead) : this.#charBits(lead)];
      yield [...bytesUpTo(start), ...leading];
      yield [this.#charBits(0), ...bytesUpTo(start), ...leading];
    }
    if (gap > 0 && gap < 8) yield [this.#charBits(gap)];
  }

  /** Where a `char` would go next. Under Microsoft's rules, that is after the whole unit of the last bit-field. */
  #firstFreeByte(): number {
    return this.#offsetsAfter([this.#bytes(1)])[0] ?? roundUp(this.#end, 8);
  }

  /** The offset that each compiler gives the last of `added`. */
  #offsetsAfter(added: readonly Slot[]): number[] {
    const { index, offsetBits } = this.#anchor;
    const fields = [this.#bytes(offsetBits / 8), ...this.#slots.slice(index), ...added];
    return this.rules.record("struct", fields, this.packing).map(({ offsets }) => offsets?.at(-1) ?? 0);
  }

  #bytes(count: number): Slot {
    const layout = this.rules.bytes(count);
    const type = arrayOf(named("unsigned char", null), count, layout);
    return { field: null, type, inline: null, layout, named: true, width: null, alignBits: 0 };
  }

  #charBits(width: number): Slot {
    const layout = this.rules.scalar("char");
    return {
      field: null,
      type: named("unsigned char", layout),
      inline: null,
      layout,
      named: false,
      width,
      alignBits: 0,
    };
  }

  #finish(omitted: Field[], ignoresAlignment: boolean): Body | null {
    const { keyword, sizeBits, hasExactSize, alignBits: stated } = this.group;
    const { packing, rules } = this;
    const slots = this.#slots;
    let layout = rules.record(keyword, slots, packing);
    const alignBits = stated !== null && layout.some(({ fieldAlign }) => fieldAlign < stated) ? stated : 0;
    if (alignBits !== 0) layout = rules.record(keyword, slots, packing, alignBits);
    const size = hasExactSize ? sizeBits : Math.max(...layout.map((figures) => figures.size));
    // MSVC refuses a struct without members.
    if (layout.some((figures) => figures.size < size) || (slots.length === 0 && size > 0)) {
      const start = keyword === "union" ? 0 : this.#firstFreeByte();
      if (start < size) slots.push(this.#bytes((size - start) / 8));
      layout = rules.record(keyword, slots, packing, alignBits);
    }
    if (size > sizeBits || layout.some((figures) => figures.size !== size)) return null;
    if (stated !== null && !ignoresAlignment && layout.some(({ fieldAlign }) => fieldAlign !== stated)) return null;
    return { keyword, slots, packing, alignBits, layout, omitted };
  }
}
