// Makes names from the input safe in the output language. Whatever a name holds, it comes out as one identifier.

export function wordSet(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}

/** Replaces the characters that an identifier cannot hold. Python normalises identifiers to NFKC, so this does too. */
export function identifierFrom(name: string): string {
  const words = name
    .normalize("NFKC")
    .replaceAll("(anonymous namespace)::", "")
    .replace(/[^\p{L}\p{Nd}_]+$/u, "")
    .replace(/[^\p{L}\p{Nd}_]+/gu, "_")
    .replace(/\P{XID_Continue}/gu, "_");
  return /^[\p{XID_Start}_]/u.test(words) ? words : `_${words}`;
}

/** Allocates unique identifiers within one scope. */
export class NameAllocator {
  private readonly taken = new Set<string>();

  constructor(private readonly isReserved: (name: string) => boolean = () => false) {}

  /** Gives the name itself if it is free. Otherwise it gets an underscore, or else a number. */
  take(wanted: string): string {
    const base = identifierFrom(wanted);
    let name = base;
    for (let count = 1; !this.isFree(name); count++) {
      // Inside a class, Python would mangle `__2`.
      name = count === 1 ? `${base}_` : `${base === "_" ? "" : base}_${count}`;
    }
    this.taken.add(name);
    return name;
  }

  /** Allocates several names. Those that need no change go first, so that a renamed one cannot take their place. */
  takeAll(wanted: readonly string[]): string[] {
    const unchanged = wanted.map((name) =>
      identifierFrom(name) === name && this.isFree(name) ? this.take(name) : null,
    );
    return wanted.map((name, index) => unchanged[index] ?? this.take(name));
  }

  isFree(name: string): boolean {
    return !this.taken.has(name) && !this.isReserved(name);
  }
}
