// The names in a question are also those in its C, so each must be an identifier that C leaves free.

import { QUESTION_SCALARS } from "./scalars.js";

/** The keywords of C23, GNU C and Microsoft's C, and the macros that gcc and clang define with no underscore. */
const RESERVED = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float for
  goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct switch
  thread_local true typedef typeof typeof_unqual union unsigned void volatile while
  _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Generic _Imaginary _Noreturn _Pragma _Static_assert _Thread_local
  __asm __asm__ __attribute __attribute__ __declspec __extension__ __inline __inline__ __int8 __int16 __int32 __int64 __int128
  __restrict __restrict__ __typeof __typeof__
  AVR MIPSEB MIPSEL WIN32 WIN64 WINNT i386 linux mc68000 mips sparc sun unix`.split(/\s+/),
);

export const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** Hands out the names of one scope: the types of a question, or the members of a record. */
export class NameScope {
  private readonly taken: Set<string>;
  private readonly lastSuffixes = new Map<string, number>();

  /** `own` are the names that the source gives. No name that is made up here takes one of those. */
  constructor(
    private readonly own: ReadonlySet<string>,
    of: "types" | "members",
  ) {
    this.taken = new Set(of === "types" ? QUESTION_SCALARS.keys() : []);
  }

  /** Gives a name from the source as it is, unless it is reserved or has been given out already. */
  keep(name: string): string {
    if (RESERVED.has(name) || this.taken.has(name)) return this.invent(RESERVED.has(name) ? `${name}_` : name);
    this.taken.add(name);
    return name;
  }

  /** Gives `hint`, with a number after it if that is needed to make it new. */
  invent(hint: string): string {
    let name = hint;
    let suffix = this.lastSuffixes.get(hint) ?? 1;
    while (RESERVED.has(name) || this.taken.has(name) || this.own.has(name)) name = `${hint}_${++suffix}`;
    this.lastSuffixes.set(hint, suffix);
    this.taken.add(name);
    return name;
  }
}
