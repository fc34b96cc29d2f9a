// Puts cly files to a compiler and to a calculator, and says where the two disagree.

import { annotate } from "../../core/cly/annotate.js";
import { calculateFigures } from "../../core/cly/calculate.js";
import type { Evaluation } from "../../core/cly/evaluate.js";
import { parse } from "../../core/cly/parse.js";
import type { Document } from "../../core/cly/syntax.js";
import type { Family } from "../../core/layout/provenance.js";
import { allTypes } from "../../suite/judge/cly-protocol.js";
import type { Examiner } from "../../suite/judge/examiner.js";
import { examFromCly } from "../../suite/judge/json-protocol.js";
import { type Judgement, problem } from "../../suite/judge/judgement.js";
import { type CompileResult, type CompileSetup, compileCases, failureFrom } from "../compile.js";
import { type Translation, translate } from "../translate.js";

/** A file with the figures that the calculator is held to, or with the compiler's reason for giving none. */
export interface Sample {
  document: Document;
  outcome: CompileResult;
}

export class Trial {
  /** `family` is the one that really compiles, which may stand in for that of `setup`. */
  constructor(
    private readonly setup: CompileSetup,
    private readonly family: Family,
    private readonly examiner: Examiner,
  ) {}

  get testsBuiltInCalculator(): boolean {
    return this.examiner.isBuiltIn;
  }

  /** Compiles the texts, in one call if the compiler accepts them all. Text that is not valid cly is left out. */
  async compile(texts: readonly string[]): Promise<Sample[]> {
    const translations = texts.flatMap((text, index) => orNull(() => translate(parseInput(text), index)) ?? []);
    const outcomes = new Map<Translation, CompileResult>();
    await compileCases(this.setup, translations, (translation, outcome) => outcomes.set(translation, outcome));
    return translations.flatMap((translation) => {
      const outcome = outcomes.get(translation);
      return outcome === undefined ? [] : { document: translation.document, outcome };
    });
  }

  /** Takes the figures from the built-in rules, which is far quicker than compiling. Null when the text is invalid. */
  calculate(text: string): (Sample & { outcome: { evaluation: Evaluation } }) | null {
    const { family, setup } = this;
    return orNull(() => {
      const document = parseInput(text);
      return { document, outcome: { family, evaluation: calculateFigures(document, setup.target, family) } };
    });
  }

  /**
   * The problem's reason is `unreadable` when the compiler, and not the calculator, gave no answer. With `eachType`, a
   * calculator that fails on the file is asked again for its parts.
   */
  async judge({ document, outcome }: Sample, { eachType = false } = {}): Promise<Judgement> {
    if ("message" in outcome)
      return { types: allTypes(document, "unanswered"), problem: problem("unreadable", outcome.message) };
    const { examiner } = this;
    const { target } = this.setup;
    const text = annotate(document, outcome.evaluation, "expected-file");
    if (examiner.isBuiltIn && examiner.protocol === "cly") {
      // Equal texts need no parsing, and that is nearly all of a run.
      const figures = orNull(() => calculateFigures(document, target, outcome.family));
      if (figures !== null && annotate(document, figures, "expected-file") === text)
        return { types: allTypes(document, "agreed"), problem: null };
    }
    const exam = { input: document, path: null, expected: parseExpected(text), target, compiler: outcome.family };
    return eachType ? examiner.judgeEachType(exam) : examiner.judge(exam);
  }

  /** The C that a calculator of the JSON protocol is given for a sample. */
  toC({ document, outcome }: Sample): string | undefined {
    if (this.examiner.protocol !== "json" || "message" in outcome) return undefined;
    const expected = parseExpected(annotate(document, outcome.evaluation, "expected-file"));
    return examFromCly(expected, this.setup.target, outcome.family).question.c.replaceAll("\n\n", "\n");
  }
}

export function parseInput(text: string): Document {
  return parse({ name: "input.txt", text });
}

function parseExpected(text: string): Document {
  return parse({ name: "the compiler's figures", text });
}

/** Gives null in place of one of our own errors. */
function orNull<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    failureFrom(error);
    return null;
  }
}
