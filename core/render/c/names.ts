// Turns names from any language into C identifiers that are distinct, and that no compiler has taken.

import { createHash } from "node:crypto";
import { withoutTemplateArguments } from "../../layout/canonical-name.js";

const KEYWORDS = `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern
  false float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct
  switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while
  _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Countof _ExtInt _Generic _Imaginary _Noreturn _Pragma _Static_assert
  _Thread_local _Accum _Fract _Sat _Nonnull _Nullable _asm _cdecl _declspec _fastcall _inline _stdcall _thiscall
  __alignof __alignof__ __asm __asm__ __attribute __attribute__ __auto_type __bf16 __cdecl __complex __complex__ __const
  __const__ __declspec __except __extension__ __fastcall __finally __float80 __float128 __forceinline __fp16 __func__
  __ibm128 __ieee128 __imag __imag__ __inline __inline__ __int8 __int16 __int32 __int64 __int128 __int128_t __label__
  __leave __null __pascal __ptr32 __ptr64 __real __real__ __regcall __restrict __restrict__ __signed __signed__ __sptr
  __stdcall __super __thiscall __thread __try __typeof __typeof__ __uint128_t __unaligned __uptr __vector __vectorcall
  __volatile __volatile__ __w64 __wchar_t __NSConstantString __linux __linux__ __unix __unix__ _LP64 _WIN32 _WIN64`;
const RESERVED: ReadonlySet<string> = new Set(KEYWORDS.split(/\s+/));
const RESERVED_PATTERN = /^(__builtin_|_Float\d+x?$|_Decimal\d+$|__[A-Z][A-Z\d_]*__$)/;

/** The macros without a leading underscore that compilers predefine for some target. */
const PREDEFINED_MACROS: ReadonlySet<string> = new Set(
  "AVR MIPSEB MIPSEL MSP430 PPC R3000 R4000 WIN32 WIN64 WINNT i386 linux mc68000 mips powerpc sparc sun unix".split(
    " ",
  ),
);

const IDENTIFIER = /^[\p{XID_Start}_$][\p{XID_Continue}$]*$/u;
/** Only the names that we make are shortened. A template instance's can have many thousands of characters. */
const MAX_MADE_NAME_LENGTH = 72;

/** Whether C or one of its compilers gives the name a meaning of its own. */
export function isReserved(name: string): boolean {
  return RESERVED.has(name) || RESERVED_PATTERN.test(name);
}

export function isPredefinedMacro(name: string): boolean {
  return PREDEFINED_MACROS.has(name);
}

/** `ns::Box<char *>` becomes `ns__Box_char_ptr`, and a keyword such as `restrict` becomes `restrict_`. */
export function toIdentifier(name: string): string {
  const identifier = IDENTIFIER.test(name) ? name : transliterate(name);
  if (!isReserved(identifier)) return identifier;
  return isReserved(`${identifier}_`) ? `x${identifier}` : `${identifier}_`;
}

function transliterate(name: string): string {
  const whole = joinWords(name);
  if (whole.length <= MAX_MADE_NAME_LENGTH) return whole;
  const hash = createHash("sha256").update(name).digest("hex").slice(0, 8);
  return `${joinWords(withoutTemplateArguments(name)).slice(0, MAX_MADE_NAME_LENGTH - 9)}_${hash}`;
}

function joinWords(name: string): string {
  const scopes = name
    .replaceAll("*", " ptr ")
    .replaceAll("&", " ref ")
    .split("::")
    .map((scope) => scope.match(/\w+/g)?.join("_") ?? "")
    .filter((scope) => scope !== "");
  return scopes.join("__").replace(/^(?=\d|$)/, "_");
}

/** One of C's name spaces: the tags, the ordinary identifiers, or the members of one record. */
export class NameSpace {
  readonly #taken = new Set<string>();
  readonly #lastSuffix = new Map<string, number>();

  /** The second `node` is `node___2`. libbpf ignores such a suffix when it matches a type against a kernel's. */
  claim(name: string): string {
    const stem = toIdentifier(name);
    let identifier = stem;
    while (this.#taken.has(identifier)) {
      const suffix = (this.#lastSuffix.get(stem) ?? 1) + 1;
      this.#lastSuffix.set(stem, suffix);
      identifier = `${stem}___${suffix}`;
    }
    this.#taken.add(identifier);
    return identifier;
  }
}
