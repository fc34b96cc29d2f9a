import type { Key, MemberDraft, RecordDraft } from "../drafts.js";
import { Attribute, ONE_BASED_LANGUAGES, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { References } from "./references.js";
import { exact, type IntegerType, integerValue, locationOf, memberOffset, statedAlignment } from "./values.js";

function statesOffset(entry: Entry): boolean {
  if (!entry.has(Attribute.DataMemberLocation)) return entry.has(Attribute.DataBitOffset);
  if (entry.unit.header.version >= 4 || entry.block(Attribute.DataMemberLocation)) return true;
  // Before DWARF 4, a number of 4 or 8 bytes is the offset of a location list, which only a running program can evaluate.
  return (entry.integer(Attribute.DataMemberLocation)?.bits ?? 0) < 32;
}

/** Fills one record with its bases, members and variants. */
export class RecordParts {
  /** The least offset at which the last bit-field can end. */
  private bitFieldsEnd = 0;

  constructor(
    private readonly record: RecordDraft,
    private readonly references: References,
    private readonly typeKey: (entry: Entry) => Key,
  ) {}

  add(entry: Entry): void {
    if (entry.tag === Tag.Member) {
      const isStatic = entry.flag(Attribute.Declaration) || entry.flag(Attribute.External);
      if (!isStatic) this.record.members.push(this.corrected(this.member(entry), entry));
    } else if (entry.tag === Tag.Inheritance) {
      const virtual = Boolean(entry.number(Attribute.Virtuality));
      const offsetBits = virtual ? null : memberOffset(entry, () => null);
      this.record.bases.push({ type: this.typeKey(entry), offsetBits, virtual });
    } else if (entry.tag === Tag.VariantPart) {
      this.addVariants(entry);
    }
  }

  private integerTypeOf(member: Entry): IntegerType {
    return this.references.integerType(this.references.underlyingEntry(member));
  }

  private member(entry: Entry): MemberDraft {
    const bitField = entry.has(Attribute.BitSize);
    return {
      name: entry.string(Attribute.Name) || null,
      type: this.typeKey(entry),
      offsetBits: memberOffset(entry, () => this.integerTypeOf(entry).sizeBits),
      sizeBits: bitField ? exact(entry.number(Attribute.BitSize)) : null,
      bitField,
      alignBits: statedAlignment(entry),
      artificial: entry.flag(Attribute.Artificial),
      location: locationOf(entry),
    };
  }

  /** Corrects the offsets that compilers are known to misstate. */
  private corrected(member: MemberDraft, entry: Entry): MemberDraft {
    const { offsetBits, sizeBits, bitField } = member;
    // C++ allows a bit-field to be wider than its type, and the extra bits are padding. gcc leaves them out of the width
    // that it states, and clang does not. In Ada they hold the value.
    if (sizeBits !== null && sizeBits > 8 && !ONE_BASED_LANGUAGES.has(entry.unit.language ?? 0)) {
      member.sizeBits = Math.min(sizeBits, this.integerTypeOf(entry).sizeBits ?? sizeBits);
    }
    if (this.record.kind === "union") {
      // Every member of a union starts at its start, though gcc says otherwise of a bit-field in a union that is
      // smaller than the bit-field's type. Case: union-bit-fields.
      if (bitField) member.offsetBits = 0;
    } else if (this.record.sizeBits === null && this.record.members.length > 0 && !statesOffset(entry)) {
      // After a variable-length array, optimised code may have no way to state an offset.
      member.offsetBits = null;
    } else if (bitField) {
      this.bitFieldsEnd = (offsetBits ?? 0) + (sizeBits ?? 0);
    } else if (offsetBits !== null && offsetBits < this.bitFieldsEnd && this.bitFieldsEnd - offsetBits < 8) {
      // Older clang gives a bit-field that is as wide as its type as a plain member, with its offset cut down to whole
      // bytes. That shows when it overlaps the field before it. Case: full-width-bit-field.
      const width = this.integerTypeOf(entry).sizeBits;
      if (width !== null) member.offsetBits = null;
      this.bitFieldsEnd += width ?? 0;
    }
    return member;
  }

  private addVariants(part: Entry): void {
    const { members } = this.record;
    let type: IntegerType = { signed: null, sizeBits: null };
    part.eachChild((child) => {
      if (child.tag !== Tag.Member) return;
      const member = this.member(child);
      members.push({ ...member, name: member.name ?? "(discriminant)" });
      type = this.integerTypeOf(child);
    });
    part.eachChild((variant) => {
      if (variant.tag !== Tag.Variant) return;
      const discriminant = integerValue(variant, Attribute.DiscriminantValue, type);
      variant.eachChild((child) => {
        if (child.tag === Tag.Member) members.push({ ...this.member(child), variant: { discriminant } });
        else this.add(child);
      });
    });
  }
}
