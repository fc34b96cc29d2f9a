import { resolve } from "node:path";
import { annotate } from "../core/cly/annotate.js";
import { firstOtherDeclaration } from "../core/cly/differences.js";
import { evaluate } from "../core/cly/evaluate.js";
import { parse } from "../core/cly/parse.js";
import type { Document } from "../core/cly/syntax.js";
import type { Family } from "../core/layout/provenance.js";
import type { Oracle } from "../core/layout/request.js";
import { groupBy } from "../core/support/group.js";
import { message } from "../core/support/message.js";
import { calculatorFor } from "../core/targets/calculator.js";
import type { Calculator } from "../core/targets/question.js";
import { abiOf, type Target } from "../core/targets/targets.js";
import { generateWith } from "./advice.js";
import type { Case, CaseInput } from "./case.js";
import { exactFileTest } from "./exact-file.js";
import { type ExpectedFile, readExpectedFile, withTrailer } from "./expected-file.js";
import { ask, judge, type Problem, problem, problemFrom } from "./judge.js";

export interface PairVerdict {
  problem: Problem | null;
  /** The family whose rules were asked for. */
  compiler: Family;
  isOutdated: boolean;
  /** What the calculator said, for the actual file. */
  actual: string | null;
}

/** Tests the pairs of one case. The input is parsed once, and calculated once for each distinct ABI. */
export class CaseRunner {
  private readonly input: CaseInput;
  private readonly document: Document;
  private readonly annotatedByRules = new Map<Oracle, string | Problem>();

  /** Throws when the input cannot be read or parsed. */
  constructor(private readonly testCase: Case) {
    this.input = testCase.readInput();
    this.document = testCase.parse(this.input);
  }

  /**
   * Finds the targets whose expected file is byte for byte what the built-in calculator would write, by the real
   * compiler's rules or by those of clang as a stand-in. Most pairs pass this way, and their files need no parsing.
   */
  passingAtOnce(targets: readonly Target[]): Map<Target, PairVerdict> {
    const passing = new Map<Target, PairVerdict>();
    const { testCase } = this;
    for (const [compiler, group] of groupBy(targets, (target) => testCase.compilerFor(target))) {
      this.findExactFiles(group, compiler, null, passing);
      const rest = compiler === "clang" ? [] : group.filter((target) => !passing.has(target));
      this.findExactFiles(rest, "clang", "clang", passing);
    }
    return passing;
  }

  private findExactFiles(
    targets: Target[],
    compiler: Family,
    standIn: Family | null,
    passing: Map<Target, PairVerdict>,
  ): void {
    const verdict: PairVerdict = { problem: null, compiler, isOutdated: false, actual: null };
    for (const [rules, group] of groupBy(targets, (target) => calculatorFor(abiOf(target, compiler)))) {
      const annotated = this.annotated(rules);
      if (typeof annotated !== "string") continue;
      const holdsText = exactFileTest(withTrailer(annotated, standIn, this.input.hash));
      for (const target of group) if (holdsText(this.testCase.expectedPath(target))) passing.set(target, verdict);
    }
  }

  async test(target: Target, calculator: Calculator | undefined): Promise<PairVerdict> {
    const { testCase, input } = this;
    const verdict: PairVerdict = {
      problem: null,
      compiler: testCase.compilerFor(target),
      isOutdated: false,
      actual: null,
    };
    let expected: Document | Problem;
    let file: ExpectedFile | null;
    try {
      file = readExpectedFile(testCase.expectedPath(target), input);
      if (file === null) return { ...verdict, problem: problem("missing", "the expected file is missing.") };
      verdict.compiler = file.standIn ?? verdict.compiler;
      verdict.isOutdated = !file.isCurrent;
      expected = this.parseExpected(testCase.expectedPath(target), file);
    } catch (error) {
      return { ...verdict, problem: problemFrom("unreadable", error) };
    }
    const answer = await this.answer(target, verdict.compiler, calculator);
    if (typeof answer !== "string") return { ...verdict, problem: answer };
    const actual = calculator === undefined ? withTrailer(answer, file.standIn, input.hash) : answer;
    return { ...verdict, actual, problem: "reason" in expected ? expected : judge(expected, answer) };
  }

  private parseExpected(name: string, { text, isCurrent }: ExpectedFile): Document | Problem {
    const expected = parse({ name, text });
    const other = firstOtherDeclaration(this.document, expected);
    if (other === null) return expected;
    const cure = isCurrent
      ? message` Its hash is current all the same, so only ${generateWith("force")} renews it.`
      : "";
    return problem(
      "outdated",
      message`the expected file is outdated: it first differs from the input at '${other}'.${cure}`,
    );
  }

  private async answer(target: Target, compiler: Family, calculator?: Calculator): Promise<string | Problem> {
    if (calculator !== undefined) {
      const path = this.input.isPlain ? resolve(this.testCase.inputPath) : null;
      return ask(calculator, { input: this.input.text, path, target: target.name, compiler });
    }
    try {
      return this.annotated(calculatorFor(abiOf(target, compiler)));
    } catch (error) {
      return problemFrom("calculator", error);
    }
  }

  private annotated(rules: Oracle): string | Problem {
    let result = this.annotatedByRules.get(rules);
    try {
      result ??= annotate(this.document, evaluate(this.document, rules), "expected-file");
    } catch (error) {
      result = problemFrom("calculator", error);
    }
    this.annotatedByRules.set(rules, result);
    return result;
  }
}
