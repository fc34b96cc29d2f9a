// Shrinks a disagreement to a small example that has the same symptom.
//
// A candidate is first held to the built-in rules, since that needs no compile. The compiler then confirms the result. If it
// does not, or if the built-in calculator is the one under test, every candidate is compiled.

import { format } from "../../core/cly/format.js";
import type { Declaration } from "../../core/cly/syntax.js";
import type { Problem } from "../../suite/judge/judgement.js";
import { reductions, removals, slices } from "./reductions.js";
import { compareSimplicity, simplestFirst, withPlainNames } from "./simplicity.js";
import { type Suspect, type Symptom, shows } from "./suspects.js";
import { parseInput, type Sample, type Trial } from "./trial.js";

/** The budget for one disagreement. When either part runs out, the smallest example so far is the result. */
const MAX_QUESTIONS = 1000;
const MAX_MILLISECONDS = 60_000;
const CANDIDATES_PER_COMPILE = 48;
/** A file with more declarations than this is first cut down by whole declarations. */
const FEW_DECLARATIONS = 8;

export interface Example {
  text: string;
  problem: Problem;
  /** The same declarations in C, under the JSON protocol. */
  c?: string;
}

/** Where the figures that a candidate is held to come from. */
type Reference = "rules" | "compiler";

export class Shrinker {
  /** Different disagreements soon shrink to the same texts. Null stands for a text that is invalid or shows no fault. */
  private readonly known: Record<Reference, Map<string, Example | null>> = { rules: new Map(), compiler: new Map() };
  private questionsLeft = 0;
  private deadline = 0;

  /** `onQuestion` is called before each question to the calculator. */
  constructor(
    private readonly trial: Trial,
    private readonly onQuestion: () => void,
  ) {}

  async shrink({ text, symptom, file }: Suspect): Promise<Example> {
    this.questionsLeft = MAX_QUESTIONS;
    this.deadline = performance.now() + MAX_MILLISECONDS;
    if (!this.trial.testsBuiltInCalculator && symptom.reason !== "unreadable") {
      const start = await this.firstShowing(symptom, [text], "rules");
      const smallest = start && (await this.minimize(start, symptom, "rules"));
      const confirmed = smallest && (await this.confirm(smallest.text));
      if (confirmed && shows(symptom, confirmed.problem)) return confirmed;
    }
    const start = text === file.text ? null : await this.firstShowing(symptom, [text], "compiler");
    return this.minimize(start ?? file, symptom, "compiler");
  }

  private async minimize(start: Example, symptom: Symptom, reference: Reference): Promise<Example> {
    let best = start;
    const improve = async (candidates: readonly Declaration[][]): Promise<boolean> => {
      const texts = candidates.filter(({ length }) => length > 0).map((each) => withPlainNames(format(each)));
      const sorted = simplestFirst([...texts, best.text]);
      const better = await this.firstShowing(symptom, sorted.slice(0, sorted.indexOf(best.text)), reference);
      best = better ?? best;
      return better !== null;
    };
    while (this.hasBudget()) {
      const document = parseInput(best.text);
      const isLarge = document.order.length > FEW_DECLARATIONS;
      if (isLarge && ((await improve(slices(document))) || (await improve(removals(document))))) continue;
      const candidates = reductions(document, this.trial.calculate(best.text)?.outcome.evaluation ?? null);
      if (await improve([...slices(document), ...candidates, ...candidates.map(withoutUnused)])) continue;
      const lowered = await this.lowerNumbers(best, symptom, reference);
      if (compareSimplicity(lowered.text, best.text) >= 0) break;
      best = lowered;
    }
    return best;
  }

  /** Finds by bisection how small each number can be, which takes 64 questions at most. */
  private async lowerNumbers(start: Example, symptom: Symptom, reference: Reference): Promise<Example> {
    let best = start;
    // The last number goes first, so that the positions of the others stay valid.
    for (const { 0: digits, index } of [...start.text.matchAll(/\b\d+\b/g)].reverse()) {
      const [before, after] = [best.text.slice(0, index), best.text.slice(index + digits.length)];
      // An alignment must be a power of two, so the search is for its exponent.
      const isAlignment = /@(align|pragma_pack)\($/.test(before);
      const serves = async (step: bigint): Promise<boolean> => {
        const found = await this.firstShowing(symptom, [before + (isAlignment ? 2n ** step : step) + after], reference);
        best = found ?? best;
        return found !== null;
      };
      let low = 0n;
      let high = isAlignment ? BigInt(BigInt(digits).toString(2).length - 1) : BigInt(digits);
      // Most numbers that are left by now are at their limit already, and one question shows that.
      if (high === 0n || !(await serves(--high))) continue;
      while (low < high && this.hasBudget()) {
        const middle = (low + high) / 2n;
        if (await serves(middle)) high = middle;
        else low = middle + 1n;
      }
    }
    return best;
  }

  private async firstShowing(
    symptom: Symptom,
    texts: readonly string[],
    reference: Reference,
  ): Promise<Example | null> {
    const known = this.known[reference];
    let compiled = new Map<string, Sample | null>();
    for (const [index, text] of texts.entries()) {
      if (!known.has(text)) {
        if (!this.hasBudget()) return null;
        if (reference === "compiler" && !compiled.has(text))
          compiled = await this.compile(texts.slice(index, index + CANDIDATES_PER_COMPILE));
        const sample = reference === "rules" ? this.trial.calculate(text) : compiled.get(text);
        known.set(text, sample ? await this.examine(sample) : null);
      }
      const example = known.get(text);
      if (example && shows(symptom, example.problem)) return example;
    }
    return null;
  }

  /** This is outside the budget, so that the work of a search that ran out is not lost. */
  private async confirm(text: string): Promise<Example | null> {
    const known = this.known.compiler;
    const [sample] = known.has(text) ? [] : await this.trial.compile([text]);
    if (sample !== undefined) known.set(text, await this.examine(sample));
    return known.get(text) ?? null;
  }

  private async compile(texts: readonly string[]): Promise<Map<string, Sample | null>> {
    const samples = new Map<string, Sample | null>(texts.map((text) => [text, null]));
    for (const sample of await this.trial.compile(texts)) samples.set(sample.document.source.text, sample);
    return samples;
  }

  private async examine(sample: Sample): Promise<Example | null> {
    const { text } = sample.document.source;
    // A compiler is right to reject what is not valid.
    if ("message" in sample.outcome && this.trial.calculate(text) === null) return null;
    this.questionsLeft--;
    this.onQuestion();
    const { problem } = await this.trial.judge(sample);
    return problem && { text, problem, c: this.trial.toC(sample) };
  }

  private hasBudget(): boolean {
    return this.questionsLeft > 0 && performance.now() < this.deadline;
  }
}

/** Keeps the last declaration and those that it mentions. The references that the parser recorded are stale by now. */
function withoutUnused(declarations: readonly Declaration[]): Declaration[] {
  const mentioned = new Set([declarations.at(-1)?.name]);
  const kept = declarations.toReversed().filter((declaration) => {
    if (!mentioned.has(declaration.name)) return false;
    for (const word of format([declaration]).split(/\W+/)) mentioned.add(word);
    return true;
  });
  return kept.reverse();
}
