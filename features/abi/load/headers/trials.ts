// Tries lists of headers on the compiler, in one language and for one target, and finds which header an error is due to.

import type { SourceLanguage } from "../../../../core/c-syntax/language.js";
import type { LoadOptions } from "../../../../core/input/loaded.js";
import { includeOperand } from "../../../../core/input/source/compile/main-file.js";
import type { CompileSettings } from "../../../../core/input/source/compile/settings.js";
import { type Refused, trySource } from "../../../../core/input/source/trial.js";
import { type Contributions, contributionsIn } from "./contributions.js";

const SOURCE_NAME = "truelayout-headers";
/** This is valid only between two declarations, so a header that ends in the middle of one fails on its own lines. */
const SEPARATOR = '__asm__("");\n';
const LINES_PER_HEADER = 2;

export interface Refusal {
  /** The compiler's first error, without its place. */
  firstError: string;
  /** The index of the header that the compiler was reading. It is null when the messages do not tell. */
  blamed: number | null;
}

export type Outcome = { read: Contributions } | Refusal;

/** Each of `headers` is an absolute path, or a name in angle brackets. */
export function includeLines(headers: readonly string[], separator = ""): string {
  const operandOf = (header: string): string =>
    header.startsWith("<") ? header : includeOperand(null, header.replaceAll("\\", "/"));
  return headers.map((header) => `#include ${operandOf(header)}\n${separator}`).join("");
}

export class Trials {
  private readonly outcomes = new Map<string, Promise<Outcome>>();

  constructor(
    readonly language: SourceLanguage,
    private readonly settings: CompileSettings,
    private readonly options: LoadOptions & { hostHeaders: boolean },
  ) {}

  parse(headers: readonly string[]): Promise<Outcome> {
    return this.run(headers, "parse");
  }

  preprocess(headers: readonly string[]): Promise<Outcome> {
    return this.run(headers, "preprocess");
  }

  /** The index of the header, from `start` on, that makes the list fail. The headers before `start` are known to parse. */
  async culpritIn(headers: readonly string[], start: number, { blamed }: Refusal): Promise<number> {
    if (blamed !== null && blamed >= start && blamed < headers.length) return blamed;
    // An error in a template is told at the template, and one of unclosed braces at the end of the input.
    let [good, bad] = [start, headers.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if ("read" in (await this.parse(headers.slice(0, middle)))) good = middle;
      else bad = middle;
    }
    return good;
  }

  private run(headers: readonly string[], stage: "preprocess" | "parse"): Promise<Outcome> {
    const text = includeLines(headers, SEPARATOR);
    const settings = { ...this.settings, language: this.language, languageIsGuess: false };
    const outcome =
      this.outcomes.get(stage + text) ??
      trySource({ name: SOURCE_NAME, text }, settings, this.options, stage).then((result) =>
        "preprocessed" in result ? { read: contributionsIn(result) } : refusalFrom(result),
      );
    this.outcomes.set(stage + text, outcome);
    // What was read is large, and is seldom asked for twice.
    return outcome.then((result) => {
      if ("read" in result) this.outcomes.delete(stage + text);
      return result;
    });
  }
}

function refusalFrom({ diagnostics }: Refused): Refusal {
  const first = /error: (.*)/.exec(diagnostics);
  const places = [...diagnostics.slice(0, first?.index).matchAll(new RegExp(`${SOURCE_NAME}:(\\d+)`, "g"))];
  const line = /at end of input|expected '}'/.test(first?.[1] ?? "") ? undefined : places.at(-1)?.[1];
  const blamed = line === undefined ? null : Math.floor((Number(line) - 1) / LINES_PER_HEADER);
  // The reason is saved, so it must not name a folder of this machine.
  const firstError = (first?.[1] ?? "the compiler gives no reason").replace(
    /(?<![\w.])(\w:)?([\\/][^\s'"\\/]+)+[\\/]/g,
    "",
  );
  return { firstError: firstError.trim(), blamed };
}
