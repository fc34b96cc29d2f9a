import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { directForm, fixedSize, readInitialLength, readNumber, type Sizes, skipForm, VARIABLE } from "./forms.js";
import type { UnitContext } from "./unit-context.js";

const USUAL_HEADER_SIZE = 2048;
const DW_LNCT_PATH = 1;
const DW_LNCT_DIRECTORY_INDEX = 2;

/** The path that a value of DW_AT_decl_file stands for. */
export type FileNames = (index: number) => string | null;

type PathTable = (index: number) => { path: string; directory: number } | null;

/** Reads the line table's header. It may list hundreds of paths, so each is decoded only when it is asked for. */
export function readFileNames(section: Region, offset: number, unit: UnitContext): FileNames {
  const { littleEndian } = unit.file;
  const start = section.cursorUpTo(littleEndian, offset, USUAL_HEADER_SIZE);
  const { offsetSize } = readInitialLength(start);
  const version = start.u16();
  if (version < 2 || version > 5) throw section.damaged(offset, `a line table has version ${version}`);
  if (version === 5) start.skip(2);
  const headerLength = start.unsigned(offsetSize);
  const cursor =
    headerLength <= start.remaining
      ? start.split(headerLength)
      : section.cursor(littleEndian, offset + start.position, headerLength);
  cursor.skip(version >= 4 ? 5 : 4);
  cursor.skip(Math.max(0, cursor.u8() - 1));
  const sizes = { version, offsetSize, addressSize: unit.header.addressSize };
  const directories = version === 5 ? readTable(cursor, unit, sizes) : readOldTable(cursor, 0);
  const files = version === 5 ? readTable(cursor, unit, sizes) : readOldTable(cursor, 3);
  // Directory 0 is the compilation's own, which the others are relative to.
  const base = directories(0)?.path || (unit.directory ?? "");
  const known = new Map<number, string | null>();
  return (index) => {
    let path = known.get(index);
    if (path === undefined) {
      const file = files(index);
      const directory = file?.directory ? joinPath(base, directories(file.directory)?.path ?? ".") : base;
      path = file && joinPath(directory, file.path);
      known.set(index, path);
    }
    return path;
  };
}

/**
 * Reads a table from before DWARF 5, whose rows count from 1. Each row is a path followed by `numbers` numbers, of
 * which the first is the index of its directory.
 */
function readOldTable(cursor: Cursor, numbers: number): PathTable {
  const starts: number[] = [];
  for (let start = cursor.position; cursor.skipString() > start; start = cursor.position) {
    starts.push(start);
    for (let count = 0; count < numbers; count++) cursor.uleb();
  }
  return (index) => {
    const start = starts[index - 1];
    return start === undefined
      ? null
      : { path: cursor.seek(start).string(), directory: numbers > 0 ? cursor.uleb() : 0 };
  };
}

function readTable(cursor: Cursor, unit: UnitContext, sizes: Sizes): PathTable {
  const fields = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
  const count = cursor.uleb();
  if (count > cursor.remaining) throw cursor.damaged(`${count} paths do not fit in the line table's header`);
  const starts: number[] = [];
  const fixedSizes = fields.map(({ form }) => fixedSize(form, sizes));
  while (starts.length < count) {
    starts.push(cursor.position);
    for (let index = 0; index < fields.length; index++) {
      const size = fixedSizes[index] ?? VARIABLE;
      if (size === VARIABLE) skipForm(cursor, fields[index]?.form ?? 0, sizes);
      else cursor.skip(size);
    }
  }
  return (index) => {
    const start = starts[index];
    if (start === undefined) return null;
    cursor.seek(start);
    const entry = { path: "", directory: 0 };
    for (const field of fields) {
      const form = directForm(cursor, field.form);
      if (field.content === DW_LNCT_PATH) entry.path = unit.readString(cursor, form, sizes);
      else if (field.content === DW_LNCT_DIRECTORY_INDEX) entry.directory = readNumber(cursor, form, sizes);
      else skipForm(cursor, form, sizes);
    }
    return entry;
  };
}

// The paths are those of the build machine, so this machine's path rules do not apply.
function joinPath(directory: string, path: string): string {
  if (directory === "" || /^([/\\]|[A-Za-z]:[/\\])/.test(path)) return path;
  const relative = path.startsWith("./") ? path.slice(2) : path;
  if (relative === ".") return directory;
  return directory.endsWith("/") ? directory + relative : `${directory}/${relative}`;
}
