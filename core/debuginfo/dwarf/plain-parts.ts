// Most entries of a large file are plain members and enumerators: a name, perhaps a type, and one small number, all at
// fixed offsets. They come in runs. This loop reads a run faster than the scanner can, since it decodes no steps and
// keeps the hash in registers.

import { type Hash, mixHigh, mixLow } from "./hash.js";
import { Field, NONE, type Nodes } from "./nodes.js";
import { Plain, Word } from "./program.js";
import type { Unit } from "./unit.js";

/** Adds the run at `start` to the hash of `owner`, and returns where the run ends. `salt` is the string table's. */
export function scanPlainParts(unit: Unit, start: number, owner: number, salt: Hash, nodes: Nodes): number {
  const { bytes, view, littleEndian } = unit.cursor;
  const { program, starts } = unit.abbreviations;
  const { rows } = nodes;
  let { links, linksLength } = nodes;
  let low = rows[owner + Field.Own] ?? 0;
  let high = rows[owner + Field.Own + 1] ?? 0;
  let latest = rows[owner + Field.Links] ?? NONE;
  const { low: saltLow, high: saltHigh } = salt;
  let position = start;
  while (position < bytes.length) {
    let code = bytes[position] ?? 0;
    let at = position + 1;
    if (code >= 0x80) {
      const upper = view.getUint8(at++);
      if (upper >= 0x80) break;
      code = (code & 0x7f) | (upper << 7);
    }
    // The first words of a program stand for no abbreviation, and are zero.
    const plain = program[(code < starts.length ? (starts[code] ?? 0) : 0) + Word.Plain] ?? 0;
    if (plain === 0) break;
    const name = view.getInt32(at + (program[plain + Plain.NameAt] ?? 0), littleEndian);
    const valueAt = at + (program[plain + Plain.ValueAt] ?? 0);
    const stored =
      (view.getUint8(valueAt) | (view.getUint8(valueAt + (program[plain + Plain.SecondByte] ?? 0)) << 8)) &
      (program[plain + Plain.ValueMask] ?? 0);
    const value = (stored + (program[plain + Plain.Constant] ?? 0)) | 0;
    const kind = program[plain + Plain.Kind] ?? 0;
    low = mixLow(mixLow(low ^ kind, name ^ saltLow), value);
    high = mixHigh(mixHigh(high, name ^ saltHigh) ^ kind, value);
    const typeAt = program[plain + Plain.TypeAt] ?? 0;
    if (typeAt >= 0) {
      const target = view.getInt32(at + typeAt, littleEndian);
      if (target < 0 || target >= bytes.length)
        throw unit.cursor.damaged("a reference leads out of its unit", at + typeAt);
      if (linksLength === links.length) links = nodes.growLinks();
      links[linksLength] = target;
      links[linksLength + 1] = latest;
      latest = linksLength;
      linksLength += 2;
    }
    position = at + (program[plain + Plain.Size] ?? 0);
  }
  if (position === start) return start;
  rows[owner + Field.Own] = low;
  rows[owner + Field.Own + 1] = high;
  rows[owner + Field.Links] = latest;
  nodes.linksLength = linksLength;
  return position;
}
