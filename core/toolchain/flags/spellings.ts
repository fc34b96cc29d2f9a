// Normalises the many spellings of a flag to the one that sort-flags.ts expects.

/** The long options of gcc and clang that take a value, either after `=` or as the next word. */
const LONG_WITH_VALUE: ReadonlyMap<string, string> = new Map([
  ["--assert", "-A"],
  ["--define-macro", "-D"],
  ["--for-assembler", "-Xassembler"],
  ["--for-linker", "-Xlinker"],
  ["--force-link", "-u"],
  ["--imacros", "-imacros"],
  ["--include", "-include"],
  ["--include-directory", "-I"],
  ["--include-directory-after", "-idirafter"],
  ["--include-prefix", "-iprefix"],
  ["--include-with-prefix", "-iwithprefix"],
  ["--include-with-prefix-after", "-iwithprefix"],
  ["--include-with-prefix-before", "-iwithprefixbefore"],
  ["--language", "-x"],
  ["--library-directory", "-L"],
  ["--output", "-o"],
  ["--prefix", "-B"],
  ["--undefine-macro", "-U"],
]);

/** The options whose value may be the next word, though their usual spelling has it joined. */
const JOINED_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["--machine", "-m"],
  ["--specs", "-specs="],
  ["-specs", "-specs="],
  ["--std", "-std="],
  ["--stdlib", "-stdlib="],
]);

const LONG_WITHOUT_VALUE: readonly (readonly [RegExp, string])[] = [
  [/^--(ansi|trigraphs|pedantic.*|pipe|shared|static|pie|undef|traditional(-cpp)?)$/, "-$1"],
  [/^--machine-(.+)/, "-m$1"],
  [/^--optimize(?:=(.*))?$/, "-O$1"],
  [/^--debug(?:=(.*))?$/, "-g$1"],
  [/^--no-standard-includes$/, "-nostdinc"],
  [/^--no-standard-libraries$/, "-nostdlib"],
  [/^--include-barrier$/, "-I-"],
  [/^--(warn-.*|all-warnings|extra-warnings|no-warnings)$/, "-w"],
  [/^--(compile|assemble|preprocess|(write-)?(user-)?dependencies)$/, "-c"],
];

/** The options that have two dashes and no other spelling. gcc reads any other `--name` as `-fname`. */
const ONLY_LONG =
  /^--($|target|sysroot|param|config|coverage|verbose|version|help|print-|save-|serialize-|driver-mode|gcc-|cuda-|offload-|hip-|rocm-|rtlib|unwindlib|(start|end)-no-unused|(no-)?(canonical-prefixes|sysroot-suffix|integrated-cpp|default-config|system-header-prefix)|picolibc-|oslib|crt0|ld-path|analyze|entry)/;

export function normalizeSpellings(words: readonly string[]): string[] {
  const usual: string[] = [];
  const rest = words.values();
  for (const word of rest) {
    const [name = "", ...afterEquals] = word.split("=");
    const value = (): string => (afterEquals.length > 0 ? afterEquals.join("=") : (rest.next().value ?? ""));
    const short = LONG_WITH_VALUE.get(name);
    const prefix = JOINED_PREFIXES.get(name);
    const rule = LONG_WITHOUT_VALUE.find(([pattern]) => pattern.test(word));
    if (/^-X(linker|assembler|clang)$|^-mllvm$/.test(word)) usual.push(word, rest.next().value ?? "");
    else if (short !== undefined) usual.push(short, value());
    else if (prefix !== undefined) usual.push(prefix + value());
    else if (rule !== undefined) usual.push(word.replace(...rule));
    else usual.push(word.startsWith("--") && !ONLY_LONG.test(word) ? `-f${word.slice(2)}` : word);
  }
  return usual;
}

/**
 * Unwraps `-Wp,-DX` and `-Xpreprocessor -DX`, whose contents are ordinary flags. The compiler's driver puts them after all
 * the others, and so do we. `-Xclang` may hold what only clang's front end takes, so unless `opensXclang` is set it is
 * not unwrapped, except in CMake's `-Xclang -include -Xclang FILE`.
 */
export function unwrapped(words: readonly string[], opensXclang: boolean): string[] {
  const direct: string[] = [];
  const forPreprocessor: string[] = [];
  for (const [index, word] of words.entries()) {
    const wrapsInclude = [words[index + 1], words[index - 1]].some((near) => /^-include(-pch)?$/.test(near ?? ""));
    if (words[index - 1] === "-Xpreprocessor") forPreprocessor.push(word);
    else if (word.startsWith("-Wp,")) forPreprocessor.push(...word.split(",").slice(1));
    else if (word !== "-Xpreprocessor" && !(word === "-Xclang" && (opensXclang || wrapsInclude))) direct.push(word);
  }
  // Unlike the driver's -MD, the preprocessor's takes the name of a file.
  return [...direct, ...forPreprocessor.map((word) => (/^-MM?D$/.test(word) ? "-MF" : word))];
}
