// The expected file of a case in C, `<target>.expected.json`. It holds the question and the compiler's answer, so testing
// needs no compiler.

import { resolve } from "node:path";
import { Fields, type Remedy } from "../core/layout/json/fields.js";
import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { ownValue } from "../core/question/answer.js";
import { isDeclaredRecord, type LayoutAnswer, type LayoutQuestion } from "../core/question/question.js";
import { readAnswer, readDeclaredTypes } from "../core/question/read.js";
import { readQuestionFunctions } from "../core/question/read-functions.js";
import { readableJson } from "../core/question/readable-json.js";
import { makeQuestion } from "../core/question/write-c.js";
import { reasonOf, TruelayoutError, userError } from "../core/support/errors.js";
import { memoized } from "../core/support/memoized.js";
import { decodeText, MAX_ANNOTATED_BYTES, readIfPresent } from "../core/support/text-file.js";
import { familiesOf, type Target } from "../core/targets/targets.js";
import type { Case, CaseInput } from "./case.js";
import { hashOfCase } from "./hash.js";

const VERSION = 1;
const REMEDY: Remedy = { code: "damaged", advice: "'truelayout generate' writes the file again." };

/** What a compiler says about a case on one target. */
export interface MeasuredCase {
  /** The family that was asked for, when the question's `compiler` only stood in for it. */
  standInFor: Family | null;
  /** The files that the header includes from outside the system's folders, relative to the case's folder. */
  includes: string[];
  /** Why each type that the question cannot describe was left out, by its name. */
  leftOut: Record<string, string>;
  question: LayoutQuestion;
  answer: LayoutAnswer;
}

export interface CExpectedFile extends Pick<MeasuredCase, "standInFor" | "question" | "answer"> {
  isCurrent: boolean;
}

/** Reads and writes the expected files of one case. Each included file is hashed once, whatever the number of targets. */
export class CExpectedFiles {
  private readonly hashOfInclude = memoized((path: string) => hashOfFile(resolve(this.testCase.folder, path)));

  constructor(
    private readonly testCase: Case,
    private readonly input: CaseInput,
  ) {}

  /** The question's `c` is not stored. It follows from the types, and would be one very long line in every diff. */
  format({ standInFor, includes, leftOut, question, answer }: MeasuredCase): string {
    return readableJson({
      version: VERSION,
      hash: this.hashWith(includes),
      includes,
      ...(standInFor !== null && { standInFor }),
      leftOut,
      question: { ...question, c: undefined },
      answer,
    });
  }

  /** Gives null when the file is missing, and throws when it is damaged. */
  read(target: Target): CExpectedFile | null {
    const path = this.testCase.expectedPath(target);
    const bytes = readIfPresent(path, MAX_ANNOTATED_BYTES);
    if (bytes === null) return null;
    const damaged = (error: unknown): Error => userError("damaged", `${path}: ${reasonOf(error)} ${REMEDY.advice}`);
    const document: unknown = orThrow(() => JSON.parse(decodeText(bytes)), damaged);
    const file = new Fields(document, path, "", REMEDY);
    if (file.count("version") !== VERSION) throw file.wrong("version", `${VERSION}, for this release`);
    const stored = file.object("question");
    if (stored.string("target") !== target.name) throw stored.wrong("target", `'${target.name}'`);
    const types = readDeclaredTypes(stored);
    const functions = stored.has("functions") ? readQuestionFunctions(stored, types) : undefined;
    const answer = orThrow(() => readAnswer(Reflect.get(Object(document), "answer"), types, functions), damaged);
    const incomplete = types.find((type) => {
      const { sizeBits, alignBits, offsetBits } = ownValue(answer.types, type.name) ?? {};
      const names = isDeclaredRecord(type) ? type.members.flatMap(({ name }) => name ?? []) : [];
      return [sizeBits, alignBits, ...names.map((name) => ownValue(offsetBits, name))].includes(undefined);
    });
    const located = answer.functions?.filter(
      ({ parameters, result }) => parameters?.every(({ pieces }) => pieces) && result?.pieces,
    );
    if (located?.length !== functions?.length)
      throw file.wrong("answer.functions", "a list with all the places of each function");
    if (types.length === 0 && !functions?.length) throw stored.wrong("types", "a list of at least one type");
    if (incomplete !== undefined) throw file.wrong(`answer.types.${incomplete.name}`, "an object with all its figures");
    return {
      standInFor: file.oneOfOrNull("standInFor", FAMILIES),
      question: {
        ...makeQuestion(types, target, stored.oneOf("compiler", familiesOf(target))),
        ...(functions && { functions }),
      },
      answer,
      isCurrent: file.string("hash") === this.hashWith(file.strings("includes")),
    };
  }

  private hashWith(includes: readonly string[]): string {
    return hashOfCase(Buffer.from(this.input.hash), Buffer.from(includes.map(this.hashOfInclude).join()));
  }
}

/** Line ends and encodings do not count, so that a checkout on Windows stays current. */
function hashOfFile(path: string): string {
  try {
    const bytes = readIfPresent(path, MAX_ANNOTATED_BYTES);
    return bytes === null ? "missing" : hashOfCase(Buffer.from(decodeText(bytes)), Buffer.alloc(0));
  } catch (error) {
    if (error instanceof TruelayoutError) return "unreadable";
    throw error;
  }
}

function orThrow<Result>(work: () => Result, wrap: (error: unknown) => Error): Result {
  try {
    return work();
  } catch (error) {
    throw wrap(error);
  }
}
