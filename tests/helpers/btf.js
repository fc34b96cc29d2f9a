// BTF in forms that the tools at hand do not write, after Linux's Documentation/bpf/btf.rst.

export const Kind = { Integer: 1, Struct: 4, Typedef: 8, TypeTag: 18, Enum64: 19, Flag: 0x80 };

/**
 * `rows` gets the offset of each string, and returns a row for each type: its name, kind, count, and further words.
 * Split BTF gives the size of its base's strings as `firstOffset`.
 */
export function blob(strings, rows, firstOffset = 0) {
  let text = firstOffset === 0 ? "\0" : "";
  const names = {};
  for (const each of strings) {
    names[each] = firstOffset + text.length;
    text += `${each}\0`;
  }
  const words = rows(names).flatMap(([name, kind, count, ...rest]) => [name, (kind << 24) | count, ...rest]);
  const header = [0x0001eb9f, 24, 0, 4 * words.length, 4 * words.length, text.length];
  return Buffer.concat([Buffer.from(Uint32Array.from([...header, ...words]).buffer), Buffer.from(text)]);
}

/** Assembly for a module with `struct driver { int id; struct page page; }`, whose base is in `.BTF.base`. */
export function splitModule() {
  const base = blob(["int", "page"], (names) => [
    [names.int, Kind.Integer, 0, 4, 32],
    [names.page, Kind.Struct, 0, 16],
  ]);
  const rows = (names) => [[names.driver, Kind.Struct, 2, 24, names.id, 1, 0, "\0int\0".length, 2, 64]];
  const own = blob(["driver", "id"], rows, "\0int\0page\0".length);
  return `.section .BTF.base\n.byte ${[...base]}\n.section .BTF\n.byte ${[...own]}\n`;
}
