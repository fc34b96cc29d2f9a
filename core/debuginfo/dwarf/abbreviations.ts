// Compiles each abbreviation to a short program for the scanner: runs of attributes that do not affect layout
// become one jump, and the commonest forms of the others get steps of their own.

import type { Cursor } from "../bytes/cursor.js";
import { Attribute, Form, isAliasTag, isDefinitionTag, isPointerTag, isVendorTypeTag, Tag } from "./constants.js";
import { fixedSize, type Sizes, VARIABLE } from "./forms.js";
import { describePlainPart, Plain, Role, Step, Word } from "./program.js";

const OTHER_TYPES: ReadonlySet<number> = new Set([
  ...[Tag.BaseType, Tag.ArrayType, Tag.SubroutineType, Tag.UnspecifiedType],
  ...[Tag.ConstType, Tag.VolatileType, Tag.RestrictType, Tag.AtomicType, Tag.ImmutableType, Tag.LlvmPointerAuthType],
  ...[Tag.StringType, Tag.SetType, Tag.FileType, Tag.PackedType, Tag.InterfaceType, Tag.SharedType],
  ...[Tag.CoarrayType, Tag.DynamicType],
]);

function roleOf(tag: number, hasChildren: boolean): Role {
  if (isVendorTypeTag(tag) && !hasChildren) return Role.Type;
  switch (tag) {
    case Tag.Member:
    case Tag.Enumerator:
    case Tag.SubrangeType:
    case Tag.Inheritance:
    case Tag.VariantPart:
    case Tag.Variant:
      return Role.Part;
    case Tag.Subprogram:
    case Tag.LexicalBlock:
      return Role.Code;
    case Tag.InlinedSubroutine:
    case Tag.CallSite:
    case Tag.GnuCallSite:
      return Role.CodeWithoutTypes;
    case Tag.Namespace:
      return Role.Namespace;
    case Tag.ImportedUnit:
      return Role.Import;
    default:
      return isDefinitionTag(tag) || isAliasTag(tag) || isPointerTag(tag) || OTHER_TYPES.has(tag)
        ? Role.Type
        : Role.Other;
  }
}

const LAYOUT_ATTRIBUTES: ReadonlySet<number> = new Set([
  ...[Attribute.ByteSize, Attribute.BitSize, Attribute.BitOffset, Attribute.DataBitOffset, Attribute.Alignment],
  ...[Attribute.DataMemberLocation, Attribute.Virtuality, Attribute.Encoding, Attribute.ConstValue],
  ...[Attribute.LowerBound, Attribute.UpperBound, Attribute.Count, Attribute.ByteStride, Attribute.BitStride],
  ...[Attribute.DiscriminantValue, Attribute.GnuVector, Attribute.Declaration, Attribute.Endianity],
  ...[Attribute.CallingConvention, Attribute.Ordering, Attribute.DataLocation, Attribute.AddressClass],
]);

/** One abbreviation, for the few entries that are read in full. */
export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: number[];
  forms: number[];
  /** The size of each value in bytes, or `VARIABLE`. */
  sizes: number[];
  /** The values that the abbreviation itself holds. An enumerator's is a bigint, since it must be exact. */
  constants: (number | bigint | undefined)[];
  /** When every value has a fixed size, as most do: where each starts, and their total size. */
  fixedLayout: { positions: number[]; size: number } | null;
}

const MAX_DENSE_CODE = 2 ** 16;
/** An instruction has one byte for its jump. This leaves room to add the largest fixed-size value, of 16 bytes. */
const MAX_JUMP_BYTES = 240;
const MAX_ATTRIBUTES = 1000;
let words = new Int32Array(4096);

export class AbbreviationTable {
  readonly program: Int32Array;
  /** Where each abbreviation code's words start in `program`. It is 0 for a code that the table lacks. */
  readonly starts: number[] = [0];
  private readonly sparseStarts = new Map<number, number>();
  private readonly decoded = new Map<number, Abbreviation>();

  constructor(
    private readonly cursor: Cursor,
    private readonly offset: number,
    private readonly sizes: Sizes,
  ) {
    let length: number = Word.Instructions;
    cursor.seek(offset);
    for (let code = cursor.uleb(); code !== 0; code = cursor.remaining > 0 ? cursor.uleb() : 0) {
      if (length + Word.Instructions + 3 * MAX_ATTRIBUTES + Plain.Words > words.length) {
        const larger = new Int32Array(words.length * 2);
        larger.set(words);
        words = larger;
      }
      if (code < MAX_DENSE_CODE) {
        while (this.starts.length < code) this.starts.push(0);
        this.starts[code] = length;
      } else this.sparseStarts.set(code, length);
      length = this.compile(length, sizes);
    }
    this.program = words.slice(0, length);
  }

  startOf(code: number): number {
    return this.starts[code] ?? this.sparseStarts.get(code) ?? 0;
  }

  lookUp(code: number): Abbreviation | undefined {
    let abbreviation = this.decoded.get(code);
    const start = this.startOf(code);
    if (abbreviation || start === 0) return abbreviation;
    const { cursor, program } = this;
    const [tag, hasChildren] = [program[start + Word.Tag] ?? 0, program[start + Word.HasChildren] === 1];
    abbreviation = { tag, hasChildren, attributes: [], forms: [], sizes: [], constants: [], fixedLayout: null };
    cursor.seek(this.offset + (program[start + Word.AttributeList] ?? 0));
    for (let attribute = cursor.uleb(), form = cursor.uleb(); attribute !== 0; ) {
      abbreviation.attributes.push(attribute);
      abbreviation.forms.push(form);
      abbreviation.sizes.push(fixedSize(form, this.sizes));
      const exact = attribute === Attribute.ConstValue || attribute === Attribute.DiscriminantValue;
      abbreviation.constants.push(
        form !== Form.ImplicitConst ? undefined : exact ? cursor.bigLeb(true) : cursor.sleb(),
      );
      attribute = cursor.uleb();
      form = cursor.uleb();
    }
    if (!abbreviation.sizes.includes(VARIABLE)) {
      const layout = { positions: [] as number[], size: 0 };
      for (const size of abbreviation.sizes) {
        layout.positions.push(layout.size);
        layout.size += size;
      }
      abbreviation.fixedLayout = layout;
    }
    this.decoded.set(code, abbreviation);
    return abbreviation;
  }

  /** Compiles the abbreviation at the cursor to the words at `start`, and returns where the next one's words start. */
  private compile(start: number, sizes: Sizes): number {
    const { cursor } = this;
    const tag = cursor.uleb();
    const hasChildren = cursor.u8() !== 0;
    const role = roleOf(tag, hasChildren);
    words[start + Word.Tag] = tag;
    words[start + Word.Role] = role;
    words[start + Word.HasChildren] = hasChildren ? 1 : 0;
    words[start + Word.IsDeclaration] = 0;
    words[start + Word.AttributeList] = cursor.position - this.offset;
    let end = start + Word.Instructions;
    let skipped = 0;
    for (let count = 0; ; count++) {
      const attribute = cursor.uleb();
      const form = cursor.uleb();
      if (attribute === 0) break;
      if (count === MAX_ATTRIBUTES || form > 0xffff) throw cursor.damaged("an abbreviation does not end");
      const constantStart = cursor.position;
      const constant = form === Form.ImplicitConst ? cursor.sleb() : 1;
      if (attribute === Attribute.Declaration && form !== Form.Flag) words[start + Word.IsDeclaration] = 1;
      // A static member occupies no storage in its class, and may have that class as its type.
      if (tag === Tag.Member && (attribute === Attribute.Declaration || attribute === Attribute.External)) {
        words[start + Word.Role] = Role.Other;
      }
      // A member pointer takes its class's name, which keeps those of different classes apart.
      const isOwner = tag === Tag.PointerToMemberType && attribute === Attribute.ContainingType;
      const step = isOwner ? Step.Origin : stepFor(role, attribute, form, sizes);
      if (step === Step.Skip) skipped += fixedSize(form, sizes);
      if (step === Step.Skip && skipped < MAX_JUMP_BYTES) continue;
      words[end++] = step | (skipped << 8) | ((step >= Step.Value1 ? attribute : form) << 16);
      skipped = 0;
      if (step === Step.Value) words[end++] = form;
      if (step === Step.Constant) words[end++] = this.constantWord(constant, constantStart);
    }
    const ignorable = end === start + Word.Instructions && role === Role.Other && words[start + Word.HasChildren] === 0;
    words[start + Word.IgnorableSize] = ignorable ? skipped : VARIABLE;
    words[end++] = Step.End | (skipped << 8);
    const isPlain = describePlainPart(words, start, end);
    words[start + Word.Plain] = isPlain ? end : 0;
    return isPlain ? end + Plain.Words : end;
  }

  /** The scanner only hashes constants, so one that is too wide for a word is replaced by a hash of its bytes. */
  private constantWord(constant: number, start: number): number {
    if (constant === (constant | 0)) return constant;
    const bytes = this.cursor.bytes.subarray(start, this.cursor.position);
    return bytes.reduce((word, byte) => Math.imul(word ^ byte, 0x01000193), 0x811c9dc5);
  }
}

function stepFor(role: Role, attribute: number, form: number, sizes: Sizes): Step {
  if (role === Role.Type || role === Role.Part || role === Role.Namespace) {
    if (attribute === Attribute.Name) {
      if (form === Form.Strp && sizes.offsetSize === 4) return Step.NameAtOffset;
      return Step.Name;
    }
    if (attribute === Attribute.Type) return form === Form.Ref4 ? Step.LocalType : Step.Type;
    if (role === Role.Type && isOrigin(attribute)) return Step.Origin;
    if (LAYOUT_ATTRIBUTES.has(attribute)) {
      if (form === Form.Data1) return Step.Value1;
      if (form === Form.Data2) return Step.Value2;
      if (form === Form.Data4) return Step.Value4;
      if (form === Form.Udata || form === Form.Sdata) return Step.ValueLeb;
      return form === Form.ImplicitConst || form === Form.FlagPresent ? Step.Constant : Step.Value;
    }
  }
  if (role === Role.Import && attribute === Attribute.Import) return Step.Type;
  if (role === Role.CodeWithoutTypes && attribute === Attribute.Sibling && form === Form.Ref4) return Step.Sibling;
  if (fixedSize(form, sizes) !== VARIABLE) return Step.Skip;
  return form === Form.Exprloc ? Step.SkipBlock : Step.SkipForm;
}

function isOrigin(attribute: number): boolean {
  return (
    attribute === Attribute.Specification || attribute === Attribute.Signature || attribute === Attribute.AbstractOrigin
  );
}
