// How the layouts of cly or a source were made. A binary has no provenance: it has only its compiler's producer string.

export const FAMILIES = ["gcc", "clang", "msvc"] as const;
export type Family = (typeof FAMILIES)[number];

/**
 * Where system headers came from: the compiler's own search (`installed`), a system root in the user's flags (`given`),
 * the package's copy of the target's C library (`embedded`), only those that come with the compiler (`freestanding`), a
 * cross compiler's own C library (`toolchain`), or the package's copy of another library than the target's (`substitute`).
 */
export const HEADER_KINDS = ["installed", "given", "embedded", "freestanding", "toolchain", "substitute"] as const;
export type HeaderKind = (typeof HEADER_KINDS)[number];

export interface Provenance {
  target: string;
  /** The family that really compiled the source, or whose rules the calculator followed. */
  compiler: Family;
  /** The compiler's version. Null for the calculator, and for a compiler that does not state one. */
  version: string | null;
  /** The family that was wanted, when `compiler` only stood in for it. */
  standInFor: Family | null;
  /** Null for cly, which the calculator lays out without headers. */
  headers: HeaderKind | null;
  /** The C library that those headers belong to, such as `glibc`, where that is known. */
  library: string | null;
}

/** The provenance of cly, which the calculator lays out by one family's rules. */
export function calculatedBy(compiler: Family, target: string): Provenance {
  return { target, compiler, version: null, standInFor: null, headers: null, library: null };
}

/** The family whose layouts the user asked for. */
export function wantedFamily({ compiler, standInFor }: Provenance): Family {
  return standInFor ?? compiler;
}

/** The sentence that JSON calls `producer`. It is for people, and no code reads it back. */
export function describeProvenance(provenance: Provenance): string {
  return [describeCompiler(provenance), `for ${provenance.target}`, ...describeHeaders(provenance)].join(", ");
}

export function describeCompiler({ compiler, version, standInFor, headers }: Provenance): string {
  if (headers === null) return `the calculator, by the rules of ${compiler}`;
  return `${compiler} ${version ?? "(version unknown)"}${standInFor ? ` as a stand-in for ${standInFor}` : ""}`;
}

/** One phrase that starts with "with", or none for cly. */
export function describeHeaders({ headers, library }: Pick<Provenance, "headers" | "library">): string[] {
  const names: Record<HeaderKind, string> = {
    installed: library === null ? "this machine's headers" : `the installed ${library} headers`,
    given: "the headers that the flags name",
    embedded: `the embedded ${library} headers`,
    freestanding: "freestanding headers",
    toolchain: `its own ${library ?? "C library"} headers`,
    substitute: `the embedded ${library} headers as a substitute`,
  };
  return headers === null ? [] : [`with ${names[headers]}`];
}
