/** The name breaks the grammar, or uses a part of it that is not read. It is then shown as it is. */
export class NotDemangled extends Error {}

/** Real names nest a few dozen deep. */
const MAX_DEPTH = 200;

/** A position in a mangled name. */
export class NameReader {
  position = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  peek(length = 1): string {
    return this.text.slice(this.position, this.position + length);
  }

  take(length = 1): string {
    if (this.position + length > this.text.length) throw new NotDemangled();
    this.position += length;
    return this.text.slice(this.position - length, this.position);
  }

  accept(prefix: string): boolean {
    if (!this.text.startsWith(prefix, this.position)) return false;
    this.position += prefix.length;
    return true;
  }

  expect(prefix: string): void {
    if (!this.accept(prefix)) throw new NotDemangled();
  }

  /** Steps over what a sticky pattern matches here, and returns it. Returns "" when the pattern does not match. */
  match(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.take(pattern.lastIndex - this.position) : "";
  }

  /** Reads items up to and including `end`. */
  until<Item>(end: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(end)) items.push(read());
    return items;
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) throw new NotDemangled();
    const result = read();
    this.depth--;
    return result;
  }
}

export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new NotDemangled();
  return value;
}

/** Reads a table that is written as `code meaning; code meaning`. */
export function table(entries: string): ReadonlyMap<string, string> {
  return new Map(
    entries.split(/;\s*/).map((entry) => [entry.slice(0, entry.indexOf(" ")), entry.slice(entry.indexOf(" ") + 1)]),
  );
}
