// The one loop that sees every entry of a file. It makes no objects: it writes a row for each type, and folds each
// member, enumerator and dimension into the hash of the type that it belongs to.

import { Tag } from "./constants.js";
import { mixHigh, mixLow } from "./hash.js";
import { Field, Flag, NONE, type Nodes } from "./nodes.js";
import { scanPlainParts } from "./plain-parts.js";
import { Role, Word } from "./program.js";
import { scanAttributes, scanned } from "./scan-attributes.js";
import type { Unit } from "./unit.js";

const MAX_DEPTH = 4096;
/** The scope of an entry that is inside a function. */
const IN_CODE = -2;
/** For each open entry, the owner and scope to go back to when its children end. */
const outer = new Int32Array(2 * MAX_DEPTH);

/**
 * Appends the unit's rows and links to `nodes`. A link's target within the unit is left as an offset. Returns the
 * targets of the unit's imports.
 */
export function scanUnit(unit: Unit, unitIndex: number, nodes: Nodes): number[] {
  const { cursor, header, abbreviations } = unit;
  const { bytes } = cursor;
  const { program, starts } = abbreviations;
  const end = bytes.length;
  const imports: number[] = [];
  let { rows, links, length, linksLength } = nodes;
  let position = header.headerSize;
  let entry = position;
  let depth = 0;
  /** The type that the members, enumerators and dimensions at this depth belong to. */
  let owner: number = NONE;
  let scope: number = NONE;
  try {
    while (position < end) {
      entry = position;
      let code = bytes[position++] ?? 0;
      if (code === 0) {
        if (depth === 0) continue;
        scope = outer[--depth] ?? NONE;
        owner = outer[--depth] ?? NONE;
        continue;
      }
      if (code >= 0x80) {
        code = cursor.seek(entry).uleb();
        position = cursor.position;
      }
      const start = code < starts.length ? (starts[code] ?? 0) : abbreviations.startOf(code);
      if (start === 0) throw cursor.damaged(`there is no abbreviation ${code}`, entry);

      const ignorableSize = program[start + Word.IgnorableSize] ?? 0;
      if (ignorableSize >= 0) {
        position += ignorableSize;
        continue;
      }

      if (program[start + Word.Plain] !== 0 && owner !== NONE) {
        const { salt } = unit.file.mainStrings;
        nodes.linksLength = linksLength;
        const after = salt ? scanPlainParts(unit, entry, owner, salt, nodes) : entry;
        if (after > entry) {
          ({ links, linksLength } = nodes);
          position = after;
          continue;
        }
      }

      position = scanAttributes(unit, start, position, nodes);
      const tag = program[start + Word.Tag] ?? 0;
      const { low, high, nameLow, nameHigh, target, origin, sibling } = scanned;
      let { flags } = scanned;

      let role = (program[start + Word.Role] ?? 0) as Role;
      // Outside an array, a range is a type of its own, as in Ada and Pascal.
      if (tag === Tag.SubrangeType && (owner === NONE || rows[owner + Field.Tag] !== Tag.ArrayType)) role = Role.Type;
      let holder: number = NONE;
      let innerScope = scope;
      if (role === Role.Part) {
        if (owner !== NONE) {
          holder = owner;
          rows[owner + Field.Own] = mixLow(mixLow(rows[owner + Field.Own] ?? 0, low), nameLow);
          rows[owner + Field.Own + 1] = mixHigh(mixHigh(rows[owner + Field.Own + 1] ?? 0, high), nameHigh);
        }
      } else if (role === Role.Type || role === Role.Namespace) {
        if (length === rows.length) rows = nodes.growRows();
        holder = length;
        innerScope = holder;
        length += Field.Size;
        if (program[start + Word.IsDeclaration] === 1) flags |= Flag.Declaration;
        if (scope === IN_CODE) flags |= Flag.Local;
        else if (scope !== NONE) flags |= (rows[scope + Field.Flags] ?? 0) & Flag.Local;
        rows[holder + Field.Offset] = entry;
        rows[holder + Field.Tag] = tag;
        rows[holder + Field.Flags] = flags;
        rows[holder + Field.Unit] = unitIndex;
        rows[holder + Field.Scope] = scope === IN_CODE ? NONE : scope;
        rows[holder + Field.Links] = NONE;
        rows[holder + Field.Origin] = origin;
        rows[holder + Field.Name] = nameLow;
        rows[holder + Field.Name + 1] = nameHigh;
        rows[holder + Field.Own] = mixLow(low, target === NONE ? 0 : 1);
        rows[holder + Field.Own + 1] = high;
      } else if (role === Role.Code) {
        innerScope = IN_CODE;
      } else if (role === Role.CodeWithoutTypes) {
        if (sibling > position && sibling <= end) {
          position = sibling;
          continue;
        }
        innerScope = IN_CODE;
      } else if (role === Role.Import && target < NONE) {
        imports.push(target);
      }
      if (holder !== NONE && target !== NONE) {
        if (linksLength === links.length) links = nodes.growLinks();
        links[linksLength] = target;
        links[linksLength + 1] = rows[holder + Field.Links] ?? NONE;
        rows[holder + Field.Links] = linksLength;
        linksLength += 2;
      }
      if (program[start + Word.HasChildren] === 1) {
        if (depth === outer.length) throw cursor.damaged(`entries nest more than ${MAX_DEPTH} deep`, entry);
        outer[depth++] = owner;
        outer[depth++] = scope;
        owner = holder;
        scope = innerScope;
      }
    }
  } catch (error) {
    // The DataView does this loop's bounds checks.
    if (!(error instanceof RangeError)) throw error;
    position = end + 1;
  }
  if (position > end) throw cursor.damaged("an entry runs past the end of its unit", entry);
  // Some producers leave out the zero that ends the unit's own children, but none a deeper one.
  if (depth > 2) throw cursor.damaged("the unit ends inside an entry's children", entry);
  nodes.length = length;
  nodes.linksLength = linksLength;
  return imports;
}
