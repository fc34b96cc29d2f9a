// Finds the cases that a compiler's messages blame.
import { excerptOf } from "../core/toolchain/process.js";
import { PROBES_LINE } from "./c-writer.js";
import type { Translation } from "./translate.js";

// gcc and clang write `file:line:column:`, and cl writes `file(line):` or `file(line,column):`.
const LOCATION = /^\S*tl-case-(\d+)[:(](\d+)(?:[:,]\d+)?\)? ?:/;
const ERROR = /^.*?[\d)] ?: (?:fatal )?error\b/;
const SHOWN_ERRORS = 3;

/** Gives the errors of each case that the compiler blames, with the lines and names of its cly file. */
export function blameCases(output: string, translations: readonly Translation[]): Map<Translation, string> {
  const byIndex = new Map(translations.map((translation) => [translation.index, translation]));
  const errors = new Map<Translation, Set<string>>();
  // gcc puts an error in a macro at its definition, and names the place of use in a note after it.
  let errorWithoutLocation: string | null = null;
  for (const line of output.replaceAll(/\p{Cc}\[[\d;]*[mK]/gu, "").split(/\r?\n/)) {
    if (ERROR.test(line)) errorWithoutLocation = line.slice(line.search(/(fatal )?error\b/));
    const location = LOCATION.exec(line);
    const translation = byIndex.get(Number(location?.[1]));
    if (errorWithoutLocation === null || translation === undefined) continue;
    const message = errorWithoutLocation.replaceAll(/\btl\d+_\d+_/g, "").replaceAll(/(['‘])f_/g, "$1");
    const ofCase = errors.get(translation) ?? new Set();
    const lineNumber = Number(location?.[2]);
    const { name } = translation.document.source;
    // An error in the probes mostly just follows from an earlier one.
    if (lineNumber < PROBES_LINE) ofCase.add(`${name}:${lineNumber}: ${message}`);
    else if (ofCase.size === 0) ofCase.add(`${name}: ${message}`);
    errors.set(translation, ofCase);
    errorWithoutLocation = null;
  }
  return new Map(
    [...errors].map(([translation, lines]) => [translation, excerptOf([...lines].join("\n"), SHOWN_ERRORS)]),
  );
}
