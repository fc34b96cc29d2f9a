// Tests the pairs of a case that is written in C, by putting each stored question to the calculator.

import type { Target } from "../core/targets/targets.js";
import { type CExpectedFile, CExpectedFiles } from "./c-expected-file.js";
import type { Case } from "./case.js";
import type { Examiner } from "./judge/examiner.js";
import { MISSING_FILE, problemFrom } from "./judge/judgement.js";
import { type CaseRunner, type PairVerdict, untested } from "./pair-verdict.js";

export class CRunner implements CaseRunner {
  private readonly files: CExpectedFiles;

  /** Throws when the header cannot be read. */
  constructor(private readonly testCase: Case) {
    this.files = new CExpectedFiles(testCase, testCase.readInput());
  }

  async test(target: Target, examiner: Examiner): Promise<PairVerdict> {
    let file: CExpectedFile | null;
    try {
      file = this.files.read(target);
    } catch (error) {
      return untested(this.testCase, target, problemFrom("unreadable", error));
    }
    if (file === null) return untested(this.testCase, target, MISSING_FILE);
    const { question, answer, isCurrent } = file;
    const judgement = await examiner.judgeQuestion({ question, expected: answer });
    return { ...judgement, compiler: question.compiler, isOutdated: !isCurrent };
  }
}
