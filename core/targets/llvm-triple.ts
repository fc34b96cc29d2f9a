/** Names that today's clang refuses, each with one that it takes. They differ in the C library, which shapes no type. */
const RESPELLINGS: readonly (readonly [pattern: RegExp, replacement: string, ...flags: string[]])[] = [
  [/-linux-uclibcgnueabi$/, "-linux-gnueabi"],
  [/-linux-uclibc$/, "-linux-gnu"],
  [/-windows-gnullvm$/, "-windows-gnu"],
  [/-l4re-uclibc$/, "-elf"],
  [/-gnuspe$/, "-gnu", "-mspe"],
];

/** The flags that make clang build for the target of this name. */
export function clangTargetFlags(name: string): string[] {
  const respelling = RESPELLINGS.find(([pattern]) => pattern.test(name));
  if (respelling === undefined) return ["-target", name];
  const [pattern, replacement, ...flags] = respelling;
  return ["-target", name.replace(pattern, replacement), ...flags];
}
