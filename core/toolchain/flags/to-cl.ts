// Turns flags from clang's spelling, which the rest of the program uses, into cl's.

import { FOR_CL_ONLY } from "./from-cl.js";
import type { Flag } from "./sort-flags.js";

/** Each pattern is matched against an option joined to its value. One with no spelling needs none for cl. */
const SPELLINGS: readonly (readonly [pattern: RegExp, ...words: string[]])[] = [
  [FOR_CL_ONLY, "$&"],
  [/^-D_DLL$/, "-MD"],
  [/^-([DUI].+)$/s, "-$1"],
  [/^-i(?:system|quote|dirafter)(.+)$/s, "-I$1"],
  [/^-include(.+)$/s, "-FI$1"],
  [/^-undef$/, "-u"],
  [/^-fpack-struct$/, "-Zp1"],
  [/^-fpack-struct=(\d+)$/, "-Zp$1"],
  [/^-f(unsigned|no-signed)-char$/, "-J"],
  [/^-std=(?:c|gnu)\+\+(14|17|20)$/, "-std:c++$1"],
  [/^-std=(?:c|gnu)\+\+2.$/, "-std:c++latest"],
  [/^-std=(?:c|gnu)(11|17)$/, "-std:c$1"],
  [/^-std=(?:c|gnu)2.$/, "-std:clatest"],
  [/^-mavx(2?)$/, "-arch:AVX$1"],
  [/^-mavx512f$/, "-arch:AVX512"],
  [/^-mno-sse$/, "-arch:IA32"],
  [/^-fno-rtti$/, "-GR-"],
  [/^-fchar8_t$/, "-Zc:char8_t"],
  [/^-fno-char8_t$/, "-Zc:char8_t-"],
  [/^-fno-wchar$/, "-Zc:wchar_t-"],
  [/^-vtordisp-mode=(\d)$/, "-vd$1"],
  [/^-fms-memptr-rep=([smv]).*$/, "-vmg", "-vm$1"],
  [/^-fdefault-calling-conv=stdcall$/, "-Gz"],
  [/^-fdefault-calling-conv=fastcall$/, "-Gr"],
  [/^-fdefault-calling-conv=vectorcall$/, "-Gv"],
  [/^-fsanitize=address$/, "-fsanitize=address"],
  [/^-(O.*|std=.*|m(32|64|avx512..)|-sysroot.*|isysroot.*|fms-(extensions|compatibility.*))$/s],
];

export function toClFlags(flags: readonly Flag[]): { words: string[]; leftOut: string[] } {
  const words: string[] = [];
  const leftOut: string[] = [];
  for (const flag of flags.map((parts) => parts.join(""))) {
    const [pattern, ...spellings] = SPELLINGS.find(([each]) => each.test(flag)) ?? [];
    if (pattern === undefined) leftOut.push(flag);
    else words.push(...spellings.map((spelling) => flag.replace(pattern, spelling)));
  }
  return { words, leftOut };
}
