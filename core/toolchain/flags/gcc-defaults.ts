// The flags that make clang behave like the gcc that it stands in for. They come first, so the user's flags override them.

import { isMinGW, type Target } from "../../targets/targets.js";
import { notOverridden } from "./machine-flags.js";
import type { Flag } from "./sort-flags.js";

const SANITIZER_MACROS: readonly (readonly [sanitizer: RegExp, macro: string])[] = [
  [/^(kernel-)?address$/, "__SANITIZE_ADDRESS__"],
  [/^(kernel-)?hwaddress$/, "__SANITIZE_HWADDRESS__"],
  [/^thread$/, "__SANITIZE_THREAD__"],
];

export function gccDefaultsFor(target: Target, flags: readonly Flag[]): string[] {
  const { gcc } = target.platform;
  const defaults: string[] = [];
  // The old ARM ABIs, and that of Linux, have no short enums.
  const hasWideEnums = flags.some(([option]) => /^-mabi=(apcs-gnu|atpcs|aapcs-linux)$/.test(option));
  if (gcc?.shortEnums && !hasWideEnums) defaults.push("-fshort-enums");
  // With Microsoft's extensions, a tagged struct with no member name is an anonymous member. They would also make clang
  // honour __declspec(align(n)), but for gcc that is only a spelling of an attribute that it does not know.
  if (isMinGW(target)) defaults.push("-fms-extensions", "-D__declspec(x)=__attribute__((x))");
  if (target.architecture === "avr") defaults.push("-mmcu=atmega328");
  if (target.architecture === "xtensa") defaults.push("-fshort-wchar");
  if (gcc !== undefined) {
    const has = (pattern: RegExp): boolean => flags.some(([option]) => pattern.test(option));
    const bytes = has(/^-mavx512/) ? 64 : has(/^-mavx/) ? 32 : gcc.biggestAlign / 8;
    defaults.push("-U__BIGGEST_ALIGNMENT__", `-D__BIGGEST_ALIGNMENT__=${bytes}`);
  }
  const sanitizers = sanitizersIn(flags);
  const macros = SANITIZER_MACROS.filter(([pattern]) => sanitizers.some((name) => pattern.test(name)));
  return [...notOverridden(defaults, flags), ...macros.map(([, macro]) => `-D${macro}=1`)];
}

function sanitizersIn(flags: readonly Flag[]): string[] {
  let active: string[] = [];
  for (const [option] of flags) {
    const [, negation, list] = /^-f(no-)?sanitize=(.*)/.exec(option) ?? [];
    const names = list?.split(",") ?? [];
    if (negation === undefined) active.push(...names);
    else active = names.includes("all") ? [] : active.filter((name) => !names.includes(name));
  }
  return active;
}
