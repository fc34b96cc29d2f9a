// Sorts headers into translation units, so that each header that can be compiled at all is compiled in one of them.
//
// A unit takes as many headers as it can. A header that fails there gets a second chance at the unit's end, since it may
// need another header first. What is left over, as when two headers clash, starts the next unit. So a header is given
// up only when it has failed on its own.

import { looksLikeCpp } from "../../../../core/c-syntax/cpp-signs.js";
import { directivesIn, macroOf } from "../../../../core/c-syntax/directives.js";
import { languageOfName, type SourceLanguage } from "../../../../core/c-syntax/language.js";
import { fileIdentity } from "../../../../core/input/source/compile/own-files.js";
import type { Contributions } from "./contributions.js";
import type { HeaderFiles } from "./files.js";
import type { Refusal, Trials } from "./trials.js";

/** Headers such as jpeglib.h and readline.h expect the program to have included these. */
const COMMON_HEADERS = ["<stddef.h>", "<stdint.h>", "<stdio.h>"];

export interface Unit {
  language: SourceLanguage;
  /** What the unit includes, in order: absolute paths, and standard headers in angle brackets. */
  includes: string[];
  read: Contributions;
}

export interface Partition {
  units: Unit[];
  refused: Map<string, Refusal>;
}

/** `first` are the headers to start with. They may be others than the `wanted` ones, and lead to those. */
export async function partition(
  wanted: readonly string[],
  files: HeaderFiles,
  trials: Trials,
  first = files.outermostOf(wanted),
): Promise<Partition> {
  const result: Partition = { units: [], refused: new Map() };
  for (let left = wanted, start = first; left.length > 0; start = files.outermostOf(left)) {
    const builder = new UnitBuilder(files, trials, result.refused);
    await builder.fill(left, start);
    const covered = await builder.covered(left);
    if (covered.size === 0 && builder.unit.includes.length === 0) break;
    if (covered.size > 0) result.units.push(builder.unit);
    // When only other headers got in, the wanted ones must still be tried without them.
    else if (start !== first) break;
    for (const header of covered) result.refused.delete(header);
    left = left.filter((header) => !covered.has(header));
  }
  return result;
}

class UnitBuilder {
  unit: Unit;
  private readonly tried = new Set<string>();

  constructor(
    private readonly files: HeaderFiles,
    private readonly trials: Trials,
    private readonly refused: Map<string, Refusal>,
  ) {
    this.unit = { language: trials.language, includes: [], read: new Map() };
  }

  async fill(wanted: readonly string[], first: readonly string[]): Promise<void> {
    const untried = (): string[] => wanted.filter((header) => !this.hasRead(header) && !this.tried.has(header));
    // A header that another one includes is first left to that one, since it may refuse to be included directly.
    for (let next = first; next.length > 0; next = this.files.outermostOf(untried()))
      await this.append(next.toSorted((a, b) => Number(isCppHeader(a)) - Number(isCppHeader(b))));
    for (const header of wanted) {
      if (!this.hasRead(header) && this.refused.has(header)) await this.retry(header);
    }
  }

  /** Those of `wanted` whose declarations the unit holds. */
  async covered(wanted: readonly string[]): Promise<Set<string>> {
    const covered = new Set<string>();
    for (const header of wanted) {
      const isIn = this.hasRead(header) || this.unit.includes.includes(header);
      if (isIn && !(await this.isShadowed(header))) covered.add(header);
    }
    return covered;
  }

  private hasRead(header: string): boolean {
    return this.unit.read.has(fileIdentity(header));
  }

  /** Adds the headers that compile after the unit's own. */
  private async append(headers: readonly string[]): Promise<void> {
    for (const header of headers) this.tried.add(header);
    const known = this.unit.includes.length;
    for (let includes = [...this.unit.includes, ...headers]; includes.length > known; ) {
      const outcome = await this.trials.parse(includes);
      if ("read" in outcome) {
        this.unit = { ...this.unit, includes, read: outcome.read };
        return;
      }
      const culprit = await this.trials.culpritIn(includes, known, outcome);
      const header = includes[culprit] ?? "";
      if (!this.refused.has(header)) this.refused.set(header, outcome);
      includes = includes.toSpliced(culprit, 1);
    }
  }

  private async retry(header: string): Promise<void> {
    const common = COMMON_HEADERS.filter((each) => !this.unit.includes.includes(each));
    const firstCpp = this.unit.includes.findIndex(isCppHeader);
    const isC = firstCpp >= 0 && !isCppHeader(header) && !looksLikeCpp(this.files.textOf(header));
    const at = isC ? firstCpp : this.unit.includes.length;
    let includes = this.unit.includes.toSpliced(at, 0, ...common, header);
    let outcome = await this.trials.parse(includes);
    // A target without a C library has no <stdio.h>.
    if (!("read" in outcome) && outcome.blamed !== at + common.length && common.length > 0) {
      includes = this.unit.includes.toSpliced(at, 0, header);
      outcome = await this.trials.parse(includes);
    }
    if ("read" in outcome) this.unit = { ...this.unit, includes, read: outcome.read };
    // The error that is left when the library's other headers come first is the most telling one.
    else if (this.unit.includes.length > 0) this.refused.set(header, outcome);
  }

  /** Whether an earlier header has switched this one off, as when the two have the same include guard. */
  private async isShadowed(header: string): Promise<boolean> {
    if (this.unit.includes[0] === header) return false;
    const own = this.unit.read.get(fileIdentity(header));
    const isSilent = own === undefined || own.code.size + own.macros.size === 0;
    const all = [...this.unit.read.values()];
    const isTaken = (guard: string): boolean => !own?.macros.has(guard) && all.some(({ macros }) => macros.has(guard));
    if (!isSilent && !guardsIn(this.files.textOf(header)).some(isTaken)) return false;
    const alone = await this.trials.preprocess([header]);
    if (!("read" in alone)) {
      const isLost = isSilent && guardsIn(this.files.textOf(header)).some(isTaken);
      if (isLost) this.refused.set(header, alone);
      return isLost;
    }
    // Two headers may also guard the same typedef with one macro, and then nothing is lost.
    const lines = new Set(all.flatMap(({ code }) => [...code.values()]));
    const { code = new Map(), macros = new Set<string>() } = alone.read.get(fileIdentity(header)) ?? {};
    const isDefined = (name: string): boolean => all.some((each) => each.macros.has(name));
    return [...code.values()].some((line) => !lines.has(line)) || ![...macros].every(isDefined);
  }
}

/** C++ headers are slow to parse. A trial ends at its first error, so they go after the C headers, which then fail quickly. */
function isCppHeader(header: string): boolean {
  return languageOfName(header) === "c++";
}

/** The macros that a header tests, and then defines in the next directive. */
function guardsIn(text: string): string[] {
  const directives = directivesIn(text);
  return directives.flatMap((directive, index) => {
    const macro = macroOf(directive);
    const test = directives[index - 1];
    const isGuard = macro && test?.name.startsWith("if") && test.operands.some(({ text }) => text === macro.name);
    return isGuard && !macro.isFunctionLike && /^1?$/.test(macro.replacement.map(({ text }) => text).join(""))
      ? macro.name
      : [];
  });
}
