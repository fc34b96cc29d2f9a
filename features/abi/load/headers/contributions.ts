// Reads from the preprocessor's output which files it opened, and what each of them added to the translation unit.

import { resolve } from "node:path";
import { directivesIn, lineMarkerOf, macroOf } from "../../../../core/c-syntax/directives.js";
import { fileIdentity } from "../../../../core/input/source/compile/own-files.js";
import type { Accepted } from "../../../../core/input/source/trial.js";
import { memoized } from "../../../../core/support/memoized.js";

export interface Contribution {
  /** The absolute path by which the compiler first reached the file. */
  path: string;
  /** Each line that is left of it, with macros expanded, by its number. */
  code: Map<number, string>;
  /** The names of the macros that it defined. */
  macros: Set<string>;
}

/** By each file's `fileIdentity`. */
export type Contributions = ReadonlyMap<string, Contribution>;

const ENTERS_FILE = 1;
const LEAVES_FILE = 2;

export function contributionsIn({ preprocessed, originalOf }: Accepted): Contributions {
  const byFile = new Map<string, Contribution>();
  const contributionOf = memoized((written: string): Contribution => {
    const path = resolve(originalOf(written));
    const contribution = byFile.get(fileIdentity(path)) ?? { path, code: new Map(), macros: new Set() };
    byFile.set(fileIdentity(path), contribution);
    return contribution;
  });
  // A `#line` gives a file another name, so the stack of open files is followed, and not the latest name.
  const open: Contribution[] = [];
  let number = 1;
  for (const line of preprocessed.split("\n")) {
    const [directive] = line.startsWith("#") ? directivesIn(line) : [];
    const marker = directive && lineMarkerOf(directive);
    if (marker) {
      if (marker.flags.includes(ENTERS_FILE)) open.push(contributionOf(marker.path ?? ""));
      else if (marker.flags.includes(LEAVES_FILE)) open.pop();
      number = marker.line;
      continue;
    }
    const current = open.at(-1);
    const text = line.trim();
    const macro = directive && macroOf(directive);
    if (macro) current?.macros.add(macro.name);
    // gcc breaks a line where a system header's macro is expanded in it.
    else if (text !== "" && !text.startsWith("#")) current?.code.set(number, (current.code.get(number) ?? "") + text);
    number++;
  }
  return byFile;
}
