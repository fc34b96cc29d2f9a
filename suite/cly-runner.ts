// Tests the pairs of a case that is written in cly.

import { resolve } from "node:path";
import { firstDifferingDeclaration } from "../core/cly/differences.js";
import { parse } from "../core/cly/parse.js";
import { type Annotated, SharingAnnotator } from "../core/cly/sharing-annotator.js";
import type { Document } from "../core/cly/syntax.js";
import type { Family } from "../core/layout/provenance.js";
import { memoized } from "../core/support/memoized.js";
import { message } from "../core/support/message.js";
import type { Abi } from "../core/targets/abis.js";
import { abiOf, type Target } from "../core/targets/targets.js";
import { generateWith } from "./advice.js";
import { type CalculatorChoice, isBuiltIn } from "./calculators/choose.js";
import type { Case, CaseInput } from "./case.js";
import { holdsExactly } from "./exact-file.js";
import { type ExpectedFile, readExpectedFile, withTrailer } from "./expected-file.js";
import { allTypes } from "./judge/cly-protocol.js";
import type { Examiner } from "./judge/examiner.js";
import { type Judgement, MISSING_FILE, type Problem, problem, problemFrom } from "./judge/judgement.js";
import { type CaseRunner, type ExactMatches, type PairVerdict, untested } from "./pair-verdict.js";

/** The input is parsed once, whatever the number of targets. */
export class ClyRunner implements CaseRunner {
  private readonly input: CaseInput;
  private readonly document: Document;
  private readonly annotator: SharingAnnotator;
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
    this.annotator = new SharingAnnotator(this.document);
    this.writesTrailer = isBuiltIn(calculator) && calculator.protocol === "cly";
  }

  /**
   * Finds the targets whose expected file is byte for byte what the built-in calculator would write, by the real
   * compiler's rules or by those of clang as a stand-in. Most pairs pass this way, and their files need no parsing.
   */
  exactMatches(targets: readonly Target[]): ExactMatches {
    const { testCase } = this;
    const [real, byStandIn] = [this.fileWriter(null), this.fileWriter("clang")];
    const compilers = targets.map((target): Family | null => {
      const path = testCase.expectedPath(target);
      const compiler = testCase.compilerFor(target);
      if (holdsExactly(path, real(abiOf(target, compiler)))) return compiler;
      return compiler !== "clang" && holdsExactly(path, byStandIn(abiOf(target, "clang"))) ? "clang" : null;
    });
    return { types: allTypes(this.document, "agreed"), compilers };
  }

  /** Makes a function that gives the bytes of an ABI's expected file, or null when a type has no layout there. */
  private fileWriter(standIn: Family | null): (abi: Abi) => Buffer | null {
    const bytesOf = memoized((annotated: Annotated | null) =>
      annotated === null ? null : Buffer.from(withTrailer(annotated.text, standIn, this.input.hash)),
    );
    return memoized((abi: Abi) => bytesOf(this.annotator.annotate(abi)));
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
    const other = firstDifferingDeclaration(this.document, expected);
    if (other === null) {
      this.expectedByText.set(text, expected);
      return expected;
    }
    const remedy = isCurrent
      ? message` Its hash is current all the same, so only ${generateWith("force")} regenerates it.`
      : "";
    return problem(
      "outdated",
      message`the expected file is outdated: it first differs from the input at '${other}'.${remedy}`,
    );
  }
}
