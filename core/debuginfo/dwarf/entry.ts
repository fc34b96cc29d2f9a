import type { Cursor } from "../bytes/cursor.js";
import type { Abbreviation } from "./abbreviations.js";
import { Attribute, Form } from "./constants.js";
import {
  blockLength,
  directForm,
  fixedSize,
  isConstant,
  isLocalReference,
  readNumber,
  skipForm,
  VARIABLE,
} from "./forms.js";
import type { UnitContext } from "./unit-context.js";

/** One debugging information entry (DIE), fully decoded. Only the first definition of each type is read this way; the scanner makes no objects. */
export class Entry {
  readonly tag: number;
  private readonly abbreviation: Abbreviation;
  /** Where each attribute's value starts, from `start`. */
  private readonly positions: readonly number[];
  private readonly start: number;
  private readonly end: number;
  /** The form of the attribute that `find` last found, and its value if the abbreviation holds it. */
  private form = 0;
  private constant: number | bigint | undefined;

  constructor(
    readonly unit: UnitContext,
    readonly offset: number,
  ) {
    const cursor = unit.cursor.seek(offset);
    const code = cursor.uleb();
    const abbreviation = unit.abbreviations.lookUp(code);
    if (!abbreviation) throw cursor.damaged(`there is no abbreviation ${code}`, offset);
    this.abbreviation = abbreviation;
    this.tag = abbreviation.tag;
    this.start = cursor.position;
    this.positions = abbreviation.fixedLayout?.positions ?? measureValues(cursor, abbreviation, unit);
    cursor.skip(abbreviation.fixedLayout?.size ?? 0);
    this.end = cursor.position;
  }

  has(attribute: Attribute): boolean {
    return this.abbreviation.attributes.includes(attribute);
  }

  flag(attribute: Attribute): boolean {
    const cursor = this.find(attribute);
    return cursor !== null && (this.form === Form.Flag ? cursor.u8() !== 0 : this.constant !== 0);
  }

  string(attribute: Attribute): string | null {
    const cursor = this.find(attribute);
    return cursor && this.unit.readString(cursor, this.form, this.unit.header);
  }

  /** Null when the attribute is absent, or is computed at run time. */
  number(attribute: Attribute): number | null {
    const cursor = this.find(attribute);
    // As a member's location, a section offset refers to a location list, which only a running program can evaluate.
    const isOffset = this.form === Form.SecOffset && attribute !== Attribute.DataMemberLocation;
    if (cursor === null || !(isConstant(this.form) || isOffset)) return null;
    if (this.form === Form.ImplicitConst) return Number(this.constant ?? 0);
    return this.form === Form.Sdata ? cursor.sleb() : readNumber(cursor, this.form, this.unit.header);
  }

  /** An exact integer. `bits` is the width of a form that does not say whether it is signed, and 0 for the others. */
  integer(attribute: Attribute): { value: bigint; bits: number } | null {
    const cursor = this.find(attribute);
    const { form } = this;
    if (cursor === null) return null;
    if (form === Form.ImplicitConst) return { value: BigInt(this.constant ?? 0), bits: 0 };
    if (form === Form.Sdata || form === Form.Udata) return { value: cursor.bigLeb(form === Form.Sdata), bits: 0 };
    const size = isConstant(form)
      ? fixedSize(form, this.unit.header)
      : form === Form.Exprloc
        ? null
        : blockLength(cursor, form);
    if (size === null || size > 64) return null;
    return { value: size <= 4 ? BigInt(cursor.unsigned(size)) : cursor.bigUnsigned(size), bits: size * 8 };
  }

  block(attribute: Attribute): Cursor | null {
    const cursor = this.find(attribute);
    const length = cursor && blockLength(cursor, this.form);
    return cursor && length !== null ? cursor.split(length) : null;
  }

  /** Returns the position and form of a reference to another entry, which the node graph can follow. */
  reference(attribute: Attribute): { position: number; form: number } | null {
    const cursor = this.find(attribute);
    return cursor && { position: cursor.position, form: this.form };
  }

  firstChild(): Entry | null {
    return this.abbreviation.hasChildren && this.unit.cursor.bytes[this.end] ? new Entry(this.unit, this.end) : null;
  }

  /** Calls `visit` for each child, and returns where the next sibling starts. */
  eachChild(visit: (child: Entry) => void): number {
    let position = this.end;
    if (!this.abbreviation.hasChildren) return position;
    const { bytes } = this.unit.cursor;
    while (position < bytes.length && bytes[position] !== 0) {
      const child = new Entry(this.unit, position);
      visit(child);
      position = child.nextSibling();
    }
    return position + 1;
  }

  private nextSibling(): number {
    if (!this.abbreviation.hasChildren) return this.end;
    const cursor = this.find(Attribute.Sibling);
    const stated = cursor && isLocalReference(this.form) ? readNumber(cursor, this.form, this.unit.header) : 0;
    return stated > this.end ? stated : this.eachChild(() => {});
  }

  private find(attribute: Attribute): Cursor | null {
    const index = this.abbreviation.attributes.indexOf(attribute);
    if (index < 0) return null;
    const cursor = this.unit.cursor.seek(this.start + (this.positions[index] ?? 0));
    this.form = directForm(cursor, this.abbreviation.forms[index] ?? 0);
    this.constant = this.abbreviation.constants[index];
    return cursor;
  }
}

/** Skips an entry's values, and returns where each starts. */
function measureValues(cursor: Cursor, { sizes, forms }: Abbreviation, unit: UnitContext): number[] {
  const start = cursor.position;
  const positions: number[] = [];
  for (let index = 0; index < sizes.length; index++) {
    positions.push(cursor.position - start);
    const size = sizes[index] ?? VARIABLE;
    if (size === VARIABLE) skipForm(cursor, forms[index] ?? 0, unit.header);
    else cursor.skip(size);
  }
  return positions;
}
