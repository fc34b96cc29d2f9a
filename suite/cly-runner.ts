// Tests the pairs of a case that is written in cly.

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
import { abiOf, type Target } from "../core/targets/targets.js";
import { generateWith } from "./advice.js";
import { type CalculatorChoice, isBuiltIn } from "./calculators/choose.js";
import type { Case, CaseInput } from "./case.js";
import { exactFileTest } from "./exact-file.js";
import { type ExpectedFile, readExpectedFile, withTrailer } from "./expected-file.js";
import { allTypes } from "./judge/cly-protocol.js";
import type { Examiner } from "./judge/examiner.js";
import { type Judgement, MISSING_FILE, type Problem, problem, problemFrom } from "./judge/judgement.js";
import { type CaseRunner, type PairVerdict, untested } from "./pair-verdict.js";

/** The input is parsed once, and the built-in calculator runs once for each distinct ABI. */
export class ClyRunner implements CaseRunner {
  private readonly input: CaseInput;
  private readonly document: Document;
  private readonly annotatedByRules = new Map<Oracle, string | Problem>();
  private readonly expectedByText = new Map<string, Document>();
  /** The built-in calculator's actual file ends as an expected file does, so that the two differ only in figures. */
  private readonly writesTrailer: boolean;

  /** Throws when the input cannot be read or parsed. */
  constructor(
    private readonly testCase: Case,
    private readonly calculator: CalculatorChoice,
    private readonly knownFailures: ReadonlySet<Target>,
  ) {
    this.input = testCase.readInput();
    this.document = testCase.parse(this.input);
    this.writesTrailer = isBuiltIn(calculator) && calculator.protocol === "cly";
  }

  /**
   * Finds the targets whose expected file is byte for byte what the built-in calculator would write, by the real
   * compiler's rules or by those of clang as a stand-in. Most pairs pass this way, and their files need no parsing.
   */
  exactMatches(targets: readonly Target[]): Map<Target, PairVerdict> {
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
    const verdict: PairVerdict = {
      types: allTypes(this.document, "agreed"),
      problem: null,
      compiler,
      isOutdated: false,
    };
    for (const [rules, group] of groupBy(targets, (target) => calculatorFor(abiOf(target, compiler)))) {
      const annotated = this.annotated(rules);
      if (typeof annotated !== "string") continue;
      const holdsText = exactFileTest(withTrailer(annotated, standIn, this.input.hash));
      for (const target of group) if (holdsText(this.testCase.expectedPath(target))) passing.set(target, verdict);
    }
  }

  async test(target: Target, examiner: Examiner): Promise<PairVerdict> {
    const { testCase, input, document } = this;
    const verdict = untested(testCase, target);
    try {
      const file = readExpectedFile(testCase.expectedPath(target), input);
      if (file === null) return { ...verdict, problem: MISSING_FILE };
      verdict.compiler = file.standIn ?? verdict.compiler;
      verdict.isOutdated = !file.isCurrent;
      const expected = this.parseExpected(testCase.expectedPath(target), file);
      const path = input.isPlain ? resolve(testCase.inputPath) : null;
      const exam = { input: document, path, target, compiler: verdict.compiler };
      const judgement =
        "reason" in expected
          ? { types: [], problem: expected }
          : await (this.isolatesFailures(target)
              ? examiner.judgeEachType({ ...exam, expected })
              : examiner.judge({ ...exam, expected }));
      const { actual }: Judgement = judgement;
      if (actual === undefined || !this.writesTrailer) return { ...verdict, ...judgement };
      return { ...verdict, ...judgement, actual: () => withTrailer(actual(), file.standIn, input.hash) };
    } catch (error) {
      return { ...verdict, problem: problemFrom("unreadable", error) };
    }
  }

  /** cly has no way to refuse one type, so a failure may be a refusal. A JSON calculator says what it does not support. */
  private isolatesFailures(target: Target): boolean {
    return this.calculator.protocol === "cly" && !this.knownFailures.has(target);
  }

  /** Many targets have the same expected file, so each distinct text is parsed once. */
  private parseExpected(name: string, { text, isCurrent }: ExpectedFile): Document | Problem {
    const known = this.expectedByText.get(text);
    if (known !== undefined) return known;
    const expected = parse({ name, text });
    const other = firstOtherDeclaration(this.document, expected);
    if (other === null) {
      this.expectedByText.set(text, expected);
      return expected;
    }
    const remedy = isCurrent
      ? message` Its hash is current all the same, so only ${generateWith("force")} renews it.`
      : "";
    return problem(
      "outdated",
      message`the expected file is outdated: it first differs from the input at '${other}'.${remedy}`,
    );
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
