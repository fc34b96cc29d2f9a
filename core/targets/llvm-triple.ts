// The triple that clang is given for each target.

/** Triples that clang rejects, each with one that it accepts. They differ in the C library, which affects no layout. */
const TRIPLE_REPLACEMENTS: readonly (readonly [pattern: RegExp, replacement: string, ...flags: string[]])[] = [
  [/-linux-uclibcgnueabi$/, "-linux-gnueabi"],
  [/-linux-uclibc$/, "-linux-gnu"],
  [/-windows-gnullvm$/, "-windows-gnu"],
  [/-l4re-uclibc$/, "-elf"],
  [/-gnuspe$/, "-gnu", "-mspe"],
];

/** The flags that make clang build for the target of this name. */
export function clangTargetFlags(name: string): string[] {
  const replacementRow = TRIPLE_REPLACEMENTS.find(([pattern]) => pattern.test(name));
  if (replacementRow === undefined) return ["-target", name];
  const [pattern, replacement, ...flags] = replacementRow;
  return ["-target", name.replace(pattern, replacement), ...flags];
}
