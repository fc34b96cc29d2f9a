// Runs one abbreviation's program over one entry's attributes.

import { Attribute, Form } from "./constants.js";
import { directForm, isLocalReference, readNumber, skipForm } from "./forms.js";
import { Hash, mixHigh, mixLow } from "./hash.js";
import { Flag, NONE, type Nodes } from "./nodes.js";
import { Step, Word } from "./program.js";
import type { Unit } from "./unit.js";

const hash = new Hash();

/** What `scanAttributes` found in the latest entry. One object is reused, since a large file has millions of entries. */
export const scanned = {
  /** The two lanes of a hash of the tag and of the attributes that affect layout. */
  low: 0,
  high: 0,
  /** The two lanes of a hash of the name. */
  nameLow: 0,
  nameHigh: 0,
  flags: 0,
  /** The entry's type, or the unit that it imports. */
  target: 0,
  origin: 0,
  sibling: 0,
};

/** Fills `scanned` from the attributes at `from`, by the abbreviation at `start`. Returns where the attributes end. */
export function scanAttributes(unit: Unit, start: number, from: number, nodes: Nodes): number {
  const { cursor } = unit;
  const { bytes, view, littleEndian } = cursor;
  const { program } = unit.abbreviations;
  const end = bytes.length;
  let position = from;
  const tag = program[start + Word.Tag] ?? 0;
  let low = tag;
  let high = tag;
  let nameLow = 0;
  let nameHigh = 0;
  let flags = 0;
  let target: number = NONE;
  let origin: number = NONE;
  let sibling = 0;
  steps: for (let next = start + Word.Instructions; ; ) {
    const instruction = program[next++] ?? 0;
    const operand = instruction >>> 16;
    position += (instruction >> 8) & 0xff;
    let value: number;
    switch ((instruction & 0xff) as Step) {
      case Step.End:
        break steps;
      case Step.Skip:
        continue;
      case Step.SkipBlock:
        value = view.getUint8(position);
        if (value < 0x80) position += value + 1;
        else position = skipAt(unit, position, operand);
        continue;
      case Step.SkipForm:
        position = skipAt(unit, position, operand);
        continue;
      case Step.NameAtOffset:
        unit.file.mainStrings.hashAt(view.getUint32(position, littleEndian), hash);
        position += 4;
        nameLow = hash.low;
        nameHigh = hash.high;
        flags |= Flag.Named;
        continue;
      case Step.Name:
        unit.hashString(cursor, directForm(cursor.seek(position), operand), hash);
        position = cursor.position;
        nameLow = hash.low;
        nameHigh = hash.high;
        flags |= Flag.Named;
        continue;
      case Step.LocalType:
        target = view.getInt32(position, littleEndian);
        if (target < 0 || target >= end) throw cursor.damaged("a reference leads out of its unit", position);
        position += 4;
        continue;
      case Step.Type:
        target = readTarget(unit, position, operand, nodes);
        position = cursor.position;
        continue;
      case Step.Origin:
        origin = nodes.pendingTarget(position, operand);
        position = skipAt(unit, position, operand);
        continue;
      case Step.Sibling:
        sibling = view.getInt32(position, littleEndian);
        position += 4;
        continue;
      case Step.Value1:
        value = view.getUint8(position++);
        break;
      case Step.Value2:
        value = view.getUint16(position, littleEndian);
        position += 2;
        break;
      case Step.Value4:
        value = view.getInt32(position, littleEndian);
        position += 4;
        break;
      case Step.ValueLeb:
        do {
          value = view.getUint8(position++);
          low = mixLow(low, value);
          high = mixHigh(high, value);
        } while (value >= 0x80);
        break;
      case Step.Constant:
        value = program[next++] ?? 0;
        break;
      case Step.Value: {
        const form = program[next++] ?? 0;
        const from = position;
        position = skipAt(unit, position, form);
        // DWARF 2 and 3 have no DW_FORM_flag_present.
        if (operand === Attribute.Declaration && form === Form.Flag && bytes[from] !== 0) flags |= Flag.Declaration;
        hash.setToBytes(bytes, from, position);
        high = mixHigh(high, hash.high);
        value = hash.low;
        break;
      }
    }
    low = mixLow(mixLow(low, operand), value);
    high = mixHigh(high ^ (operand << 16), value);
  }

  scanned.low = low;
  scanned.high = high;
  scanned.nameLow = nameLow;
  scanned.nameHigh = nameHigh;
  scanned.flags = flags;
  scanned.target = target;
  scanned.origin = origin;
  scanned.sibling = sibling;
  return position;
}

function skipAt(unit: Unit, position: number, form: number): number {
  skipForm(unit.cursor.seek(position), form, unit.header);
  return unit.cursor.position;
}

function readTarget(unit: Unit, position: number, form: number, nodes: Nodes): number {
  const cursor = unit.cursor.seek(position);
  if (!isLocalReference(form)) {
    skipForm(cursor, form, unit.header);
    return nodes.pendingTarget(position, form);
  }
  const offset = readNumber(cursor, form, unit.header);
  if (offset >= unit.header.size) throw cursor.damaged("a reference leads out of its unit", position);
  return offset;
}
