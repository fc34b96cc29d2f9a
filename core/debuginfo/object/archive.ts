import type { Region } from "../bytes/region.js";

const MAGIC_SIZE = 8;
const HEADER_SIZE = 60;
const INDEX_NAME = /^(\/|\/SYM64\/|\/<\w+>\/|__\.SYMDEF.*)$/;

export interface ArchiveMember {
  name: string;
  /** Null in a thin archive, where `name` is the path of the member. */
  contents: Region | null;
}

/** Yields the members of a GNU, BSD or Windows `ar` archive, and leaves out its symbol indexes. */
export function* archiveMembers(region: Region): Generator<ArchiveMember> {
  const thin = region.read(0, MAGIC_SIZE).toString("latin1") === "!<thin>\n";
  let longNames: Buffer = Buffer.alloc(0);
  for (let offset = MAGIC_SIZE; offset < region.size; offset += offset % 2) {
    const header = region.slice("a member's header", offset, HEADER_SIZE).read();
    const sizeField = header.toString("latin1", 48, 58).trim();
    if (header.toString("latin1", 58) !== "`\n" || !/^\d+$/.test(sizeField)) {
      throw region.damaged(offset, "no archive member starts here");
    }
    let name = header.toString("utf8", 0, 16).trimEnd();
    let start = offset + HEADER_SIZE;
    const end = start + Number(sizeField);
    const special = name === "//" || INDEX_NAME.test(name);
    offset = thin && !special ? start : end;
    if (name === "//") longNames = region.slice("the table of names", start, end - start).read();
    if (special) continue;
    if (/^#1\/\d+$/.test(name)) {
      const nameSize = Number(name.slice(3));
      name = region.cursor(true, start, nameSize).paddedString(nameSize);
      start += nameSize;
    } else {
      name = (/^\/\d+/.test(name) ? longName(longNames, Number.parseInt(name.slice(1), 10)) : name).replace(/\/$/, "");
    }
    if (INDEX_NAME.test(name)) continue;
    yield { name, contents: thin ? null : region.slice("the member", start, end - start, `${region.file}(${name})`) };
  }
}

function longName(table: Buffer, start: number): string {
  let end = start;
  while (end < table.length && table[end] !== 0 && table[end] !== 0x0a) end++;
  return table.toString("utf8", start, end);
}
