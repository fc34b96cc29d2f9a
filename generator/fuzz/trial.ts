// Puts cly files to a compiler and to a calculator, and says where the two disagree.

import { annotate } from "../../core/cly/annotate.js";
import { calculateFigures } from "../../core/cly/calculate.js";
import type { Evaluation } from "../../core/cly/evaluate.js";
import { parse } from "../../core/cly/parse.js";
import type { Document } from "../../core/cly/syntax.js";
import type { Family } from "../../core/layout/provenance.js";
import type { Calculator } from "../../core/targets/question.js";
import { ask, judge, type Problem, problem, problemFrom } from "../../suite/judge.js";
import { type CompileResult, type CompileSetup, compileCases, failureFrom } from "../compile.js";
import { type Translation, translate } from "../translate.js";

export interface Sample {
  document: Document;
  outcome: CompileResult;
}

export interface Disagreement extends Sample {
  /** Its reason is `unreadable` when the compiler, and not the calculator, gave no answer. */
  problem: Problem;
}

export class Trial {
  constructor(
    private readonly setup: CompileSetup,
    private readonly calculator: Calculator | undefined,
  ) {}

  /** Compiles the texts, in one call if the compiler accepts them all. Text that is not valid cly is left out. */
  async compile(texts: readonly string[]): Promise<Sample[]> {
    const translations = texts.flatMap((text, index) => {
      try {
        return translate(parse({ name: "input.txt", text }), index);
      } catch (error) {
        failureFrom(error);
        return [];
      }
    });
    const outcomes = new Map<Translation, CompileResult>();
    await compileCases(this.setup, translations, (translation, outcome) => outcomes.set(translation, outcome));
    return translations.flatMap((translation) => {
      const outcome = outcomes.get(translation);
      return outcome === undefined ? [] : { document: translation.document, outcome };
    });
  }

  async check(sample: Sample): Promise<Disagreement | null> {
    const { document, outcome } = sample;
    const found =
      "message" in outcome
        ? problem("unreadable", outcome.message)
        : await this.compare(document, outcome.evaluation, outcome.family);
    return found === null ? null : { ...sample, problem: found };
  }

  /** Gives the built-in calculator's figures, or null when it finds the file invalid. */
  calculate(document: Document, family: Family): Evaluation | null {
    try {
      return calculateFigures(document, this.setup.target, family);
    } catch (error) {
      failureFrom(error);
      return null;
    }
  }

  private async compare(document: Document, measured: Evaluation, compiler: Family): Promise<Problem | null> {
    const { target } = this.setup;
    const expected = annotate(document, measured, "expected-file");
    let answer: string | Problem;
    try {
      answer = this.calculator
        ? await ask(this.calculator, { input: document.source.text, path: null, target: target.name, compiler })
        : annotate(document, calculateFigures(document, target, compiler), "expected-file");
    } catch (error) {
      answer = problemFrom("calculator", error);
    }
    if (typeof answer !== "string") return answer;
    return answer === expected ? null : judge(parse({ name: "the compiler's figures", text: expected }), answer);
  }
}
