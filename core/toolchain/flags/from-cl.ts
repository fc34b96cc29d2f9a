// The flags of `cl` and `clang-cl`. Those that affect layout are translated into clang's spellings, which the rest of the
// program uses.

import { existsSync } from "node:fs";

/** cl's options and clang's, after which the next word is a value even though it may start with a slash. */
const TAKES_NEXT_WORD =
  /^([-/]([DUI]|FI|external:I|imsvc|winsysroot|Xclang|target)|-(i(system|quote|dirafter|sysroot|nclude|macros)|-sysroot|[xoFLBT]|X\w+|M[FQ]|-(include|imacros)[\w-]*))$/;
/** Options that do not affect layout, and whose value is the next word. */
const INERT_WITH_VALUE = /^[-/](F[adeimopR]:|sourceDependencies|scanDependencies|ifcOutput|analyze:log|w[deo1-4])$/;

const TRANSLATIONS: readonly (readonly [pattern: RegExp, ...words: string[]])[] = [
  [/^D(\w+)#(.*)$/s, "-D$1=$2"],
  [/^([DUI].*)$/s, "-$1"],
  [/^u$/, "-undef"],
  [/^(?:external:I|imsvc)(.*)$/s, "-isystem$1"],
  [/^winsysroot:?(.*)$/s, "--sysroot$1"],
  [/^FI(.*)$/s, "-include$1"],
  [/^std:c\+\+(latest|23preview)$/, "-std=c++2b"],
  [/^std:clatest$/, "-std=c2x"],
  [/^std:(c(\+\+)?\d+)$/, "-std=$1"],
  [/^Zp$/, "-fpack-struct=1"],
  [/^Zp(\d+)$/, "-fpack-struct=$1"],
  [/^J$/, "-funsigned-char"],
  [/^T[Pp].*$/s, "-xc++"],
  [/^T[Cc].*$/s, "-xc"],
  [/^(MT|LD)$/, "-D_MT"],
  [/^(MT|LD)d$/, "-D_MT", "-D_DEBUG"],
  [/^MD$/, "-D_MT", "-D_DLL"],
  [/^MDd$/, "-D_MT", "-D_DLL", "-D_DEBUG"],
  [/^arch:AVX(2?)$/, "-mavx$1"],
  [/^arch:AVX512$/, "-mavx512f", "-mavx512cd", "-mavx512bw", "-mavx512dq", "-mavx512vl"],
  [/^arch:IA32$/, "-mno-sse"],
  [/^GR-$/, "-fno-rtti"],
  [/^Zc:char8_t$/, "-fchar8_t"],
  [/^Zc:char8_t-$/, "-fno-char8_t"],
  [/^Zc:wchar_t-$/, "-fno-wchar"],
  [/^vd([012])$/, "-vtordisp-mode=$1"],
  [/^Gz$/, "-fdefault-calling-conv=stdcall"],
  [/^Gr$/, "-fdefault-calling-conv=fastcall"],
  [/^Gv$/, "-fdefault-calling-conv=vectorcall"],
  [/^clang:(.+)$/s, "$1"],
  [/^(m32|m64|m(arch=|avx|sse).*|fsanitize=.*|-?target(=.*)?|Xclang)$/, "-$1"],
];

/** Flags for optimisation, code generation, output files, diagnostics and conformance. */
const INERT = new RegExp(
  `^(${[
    "O([12dgistxy]-?|b\\d)+|G([AdFhHLmRSTwXyZ]-?|s\\d*|e)|RTC\\w+|EH[\\w-]+|fp:.*|favor:.*|guard:.*|volatile:.*|Q\\w.*",
    "arch:(SSE.*|armv.*|VFPv4|ARMv7VE)|sdl-?|hotpatch|homeparams|JMC-?|bigobj|Brepro|MP\\d*|cgthreads\\d|Zm\\d+",
    "[cCEP]|EP|F[AaCdeimopRrSx].*|Z[7iIfos]-?|Zl|ZH:.*|Y[cudl-].*|doc.*|showIncludes.*|(source|scan)Dependencies.*",
    "w|W([0-4LX]|all|X-|v:.*)|w[deo1-4]\\d+|nologo|errorReport:.*|diagnostics:.*|analyze.*|external:(W\\d|anglebrackets|templates-?)",
    "utf-8|(source|execution|validate)-charset.*|permissive-?|options:strict|constexpr:.*|experimental:(external|deterministic)",
    "Zc:(wchar_t|(forScope|inline|__cplusplus|__STDC__|preprocessor|rvalueCast|strictStrings|throwingNew|referenceBinding)-?)",
    "Zc:(externConstexpr|externC|ternary|twoPhase|threadSafeInit|sizedDealloc|alignedNew|lambda|auto|noexceptTypes)-?",
    "vm[bgsmv]|pathmap:.*|d[12]\\w*(trimfile|Zi\\+|FH4|SSAOptimizer).*|-driver-mode=cl",
  ].join("|")})$`,
  "s",
);

/** Of the options in each group, only the last one counts. */
const EXCLUSIVE_GROUPS = [/^M[DT]d?$/, /^GR-?$/, /^G[drvz]$/, /^arch:/, /^Zc:wchar_t-?$/];

/**
 * cl's conformance options, which are kept in its own spelling. They set macros such as `__cplusplus`, and /Zc:enumTypes
 * sizes enums. Only the real cl is given them.
 */
export const FOR_CL_ONLY = /^-(Z[ae]|Zc:\w+-?|permissive-?|EH[acsr-]+|(source-charset:|execution-charset:)?utf-8)$/;

/** Spellings with a dash that mean nothing to gcc and clang. */
const CL_ONLY_SPELLING =
  /^-(Z[a-zIH7]|std:|J$|FI|T[CP]$|EH[acsr]|G[A-Za-z]-?$|M[DT]d$|vm[bgsmv]$|vd\d$|arch:|external:|imsvc|winsysroot|clang:|nologo$|utf-8$|permissive-?$|O[dx]$|RTC|bigobj$|wd\d|fp:|W[0-4X]$)/;

const MEMBER_POINTER_MODELS: Readonly<Record<string, string>> = { s: "single", m: "multiple", v: "virtual" };

/** Flags that clang's driver does not pass on to its front end, unless `-Xclang` comes before them. */
export const FRONT_END_FLAG = /^-(fms-memptr-rep=|vtordisp-mode=|fdefault-calling-conv=|fno-wchar$)/;

export interface TranslatedFlags {
  /** In clang's spelling. */
  words: string[];
  /** cl's flags that have no clang equivalent, and that may affect layout. */
  leftOut: string[];
}

export function isMicrosoftDriver(compiler: string): boolean {
  return /^(clang-)?cl(-\d+)?$/i.test(compiler);
}

/** Whether a user's flags are written for cl. `-MD` and `-MT` are gcc's too, so there the target decides. */
export function areClFlags(words: readonly string[], isForMsvc: boolean): boolean {
  const options = words.filter((_, index) => !TAKES_NEXT_WORD.test(words[index - 1] ?? ""));
  const namesRuntime = (word: string, index: number): boolean =>
    /^-M[DT]$/.test(word) && /^(-|$)/.test(options[index + 1] ?? "") && !words.includes("-MF");
  return options.some(
    (word, index) =>
      CL_ONLY_SPELLING.test(word) ||
      (word.startsWith("/") && !isPath(word)) ||
      (isForMsvc && namesRuntime(word, index)),
  );
}

/** /Users/me/a.h is a misplaced input, and not the flag /U. */
function isPath(word: string): boolean {
  return existsSync(word) || (/^\/\w+\/.*\.[ch](c|pp|xx)?$/.test(word) && !word.startsWith("/FI"));
}

/** Words with a dash that are not cl's pass through, since clang-cl takes many of clang's flags. */
export function fromClFlags(given: readonly string[]): TranslatedFlags {
  const end = given.findIndex((word) => /^[-/]link$|^--$/.test(word));
  const flags: TranslatedFlags = { words: [], leftOut: [] };
  const words = end < 0 ? given : given.slice(0, end);
  const rest = words.entries();
  for (const [index, word] of rest) {
    const name = word.slice(1);
    const isOption = word.startsWith("-") || (word.startsWith("/") && !isPath(word));
    if (isOption && isOverridden(name, words, index)) continue;
    const [pattern, ...spellings] = (isOption && TRANSLATIONS.find(([each]) => each.test(name))) || [];
    if (isOption && pattern === undefined && FOR_CL_ONLY.test(`-${name}`)) flags.words.push(`-${name}`);
    if (pattern !== undefined) flags.words.push(...spellings.map((spelling) => name.replace(pattern, spelling)));
    else if (INERT_WITH_VALUE.test(word)) rest.next();
    else if (isOption && INERT.test(name)) continue;
    else if (isOption && (word.startsWith("/") || CL_ONLY_SPELLING.test(word))) flags.leftOut.push(word);
    else flags.words.push(word);
    if (TAKES_NEXT_WORD.test(word)) flags.words.push(rest.next().value?.[1] ?? "");
  }
  flags.words.push(...memberPointerFlags(given));
  return flags;
}

function isOverridden(name: string, words: readonly string[], index: number): boolean {
  const group = EXCLUSIVE_GROUPS.find((each) => each.test(name));
  const isInGroup = (word: string, at: number): boolean =>
    /^[-/]/.test(word) && group?.test(word.slice(1)) === true && !TAKES_NEXT_WORD.test(words[at - 1] ?? "");
  return group !== undefined && words.findLastIndex(isInGroup) > index;
}

/** /vms, /vmm and /vmv count only beside /vmg, which gives every pointer to member the same representation. */
function memberPointerFlags(words: readonly string[]): string[] {
  const letters = words.flatMap((word) => /^[-/]vm([bgsmv])$/.exec(word)?.[1] ?? []);
  if (letters.findLast((letter) => "bg".includes(letter)) !== "g") return [];
  return [`-fms-memptr-rep=${MEMBER_POINTER_MODELS[letters.findLast((letter) => "smv".includes(letter)) ?? "v"]}`];
}
