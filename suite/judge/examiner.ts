// The one place where `test` and `fuzz` put types to a calculator, whichever protocol it speaks.

import { annotate } from "../../core/cly/annotate.js";
import { calculateFigures } from "../../core/cly/calculate.js";
import { format } from "../../core/cly/format.js";
import { parse } from "../../core/cly/parse.js";
import type { Document } from "../../core/cly/syntax.js";
import type { Family } from "../../core/layout/provenance.js";
import { answerQuestion } from "../../core/question/calculate.js";
import { joinMessages, message } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import type { Calculator } from "../../core/targets/question.js";
import type { Target } from "../../core/targets/targets.js";
import { askInCly, judgeCly } from "./cly-protocol.js";
import { isolateFailures } from "./isolate.js";
import { type AskInJson, examFromCly, type JsonExam, judgeJson } from "./json-protocol.js";
import { type Judgement, mismatch, type Problem, problemFrom } from "./judgement.js";

/** Without `ask`, it is the built-in calculator. */
export type RunningCalculator = { protocol: "cly"; ask?: Calculator } | { protocol: "json"; ask?: AskInJson };

/** A cly file on one target. */
export interface ClyExam {
  input: Document;
  /** The absolute path of a file that holds exactly the input's text, when there is one. */
  path: string | null;
  /** The same declarations, with a compiler's figures. */
  expected: Document;
  target: Target;
  compiler: Family;
}

/** A calculator that fails even on this fails on everything, and asking it for parts of a file would only waste time. */
const SIMPLEST_FILE = "A = { size: 8, alignment: 8 }struct { { offset: 0, size: 8 }a { size: 8, alignment: 8 }char }\n";

export class Examiner {
  /** Many targets have the same expected file, and so nearly the same question. */
  private readonly translations = new WeakMap<Document, Map<string, JsonExam>>();

  constructor(
    private readonly calculator: RunningCalculator,
    private readonly warn: Warn,
  ) {}

  get protocol(): RunningCalculator["protocol"] {
    return this.calculator.protocol;
  }

  get isBuiltIn(): boolean {
    return this.calculator.ask === undefined;
  }

  /** Throws `ClyError` when the expected figures are too incomplete to make a JSON question. */
  async judge(exam: ClyExam): Promise<Judgement> {
    const { calculator } = this;
    if (calculator.protocol === "json") return this.judgeQuestion(this.translate(exam));
    const { input, path, expected, target, compiler } = exam;
    const answer = calculator.ask
      ? await askInCly(calculator.ask, { input: input.source.text, path, target: target.name, compiler })
      : builtInAnswer(exam);
    return judgeCly(expected, answer);
  }

  judgeQuestion(exam: JsonExam): Promise<Judgement> {
    const ask = this.calculator.protocol === "json" ? this.calculator.ask : undefined;
    return judgeJson(ask ?? (async (question) => answerQuestion(question)), exam, this.warn);
  }

  /** Is `judge`, but when the calculator fails on the file, it is asked again for parts of it. */
  async judgeEachType(exam: ClyExam): Promise<Judgement> {
    const whole = await this.judge(exam);
    const { expected } = exam;
    if (whole.problem?.reason !== "calculator" || expected.order.length < 2) return whole;
    const judgePart = (part: Document): Promise<Judgement> => {
      const input = parse({ name: exam.input.source.name, text: format(part.declarations) });
      return this.judge({ ...exam, input, path: null, expected: part });
    };
    const control = await judgePart(parse({ name: expected.source.name, text: SIMPLEST_FILE }));
    if (control.problem?.reason === "calculator") return whole;
    const types = await isolateFailures(expected, judgePart);
    const others = mismatch(types.flatMap(({ differences }) => differences));
    if (others === null) return { ...whole, types };
    const text = joinMessages([whole.problem.message, message`In the types that it does take:`, others.message], "\n");
    return { ...whole, types, problem: { reason: "calculator", message: text, differences: others.differences } };
  }

  private translate({ expected, target, compiler }: ClyExam): JsonExam {
    const byAbi = this.translations.get(expected) ?? new Map<string, JsonExam>();
    this.translations.set(expected, byAbi);
    // Apart from the figures, a question depends only on the width of int and on what a bare `aligned` asks for.
    const key = `${compiler} ${target.platform.clang.int} ${target.platform[compiler]?.biggestAlign}`;
    const exam = byAbi.get(key) ?? examFromCly(expected, target, compiler);
    byAbi.set(key, exam);
    return { ...exam, question: { ...exam.question, target: target.name } };
  }
}

function builtInAnswer({ input, target, compiler }: ClyExam): string | Problem {
  try {
    return annotate(input, calculateFigures(input, target, compiler), "expected-file");
  } catch (error) {
    return problemFrom("calculator", error);
  }
}
