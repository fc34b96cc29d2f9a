// Judges a calculator that takes a JSON question, and answers for each type by itself.

import { type Difference, describeDifference } from "../../core/cly/differences.js";
import { placeOf } from "../../core/cly/errors.js";
import { statedFigures } from "../../core/cly/stated-figures.js";
import type { Document } from "../../core/cly/syntax.js";
import type { Family } from "../../core/layout/provenance.js";
import { ownValue } from "../../core/question/answer.js";
import { type TypeOrigin, translateCly } from "../../core/question/from-cly.js";
import type { LayoutAnswer, LayoutQuestion, TypeAnswer } from "../../core/question/question.js";
import { readableJson } from "../../core/question/readable-json.js";
import { makeQuestion } from "../../core/question/write-c.js";
import { plural } from "../../core/support/printable.js";
import type { Warn } from "../../core/support/warnings.js";
import { abiOf, type Target } from "../../core/targets/targets.js";
import { judgeFunctions } from "./functions.js";
import { calculatorFailure, type Judgement, mismatch, type TypeVerdict } from "./judgement.js";

/** Gives an answer that has been checked to be well-formed, or throws. */
export type AskInJson = (question: LayoutQuestion) => Promise<LayoutAnswer>;

/** A question, with the compiler's answer to it. */
export interface JsonExam {
  question: LayoutQuestion;
  expected: LayoutAnswer;
  /** For a question that was made from cly: the file, and where each type is written in it. */
  cly?: { document: Document; origins: ReadonlyMap<string, TypeOrigin> };
}

const LEFT_OUT: TypeAnswer = { unsupported: "left out of the answer" };

/** `document` is cly with a compiler's figures in it. Throws `ClyError` when one is missing. */
export function examFromCly(document: Document, target: Target, compiler: Family): JsonExam {
  const { types, expected, origins } = translateCly(document, statedFigures(document), abiOf(target, compiler));
  return { question: makeQuestion(types, target, compiler), expected, cly: { document, origins } };
}

export async function judgeJson(ask: AskInJson, exam: JsonExam, warn: Warn): Promise<Judgement> {
  const { question, cly } = exam;
  const verdict = (name: string, status: TypeVerdict["status"]): TypeVerdict => {
    return { name, declaration: cly?.origins.get(name)?.declaration.name ?? name, status, differences: [] };
  };
  let answer: LayoutAnswer;
  try {
    answer = await ask(question);
  } catch (error) {
    return {
      types: [...question.types.map(({ name }) => verdict(name, "unanswered")), ...judgeFunctions(exam.expected, null)],
      problem: calculatorFailure(error),
      actual: () => readableJson({ question, answer: null }),
    };
  }
  const types = question.types.map(({ name }): TypeVerdict => {
    const given = ownValue(answer.types, name) ?? LEFT_OUT;
    const { compared, differences } = compareFigures(exam, name, given, warn);
    if (compared === 0) return { ...verdict(name, "unsupported"), reason: given.unsupported ?? "no figure was given" };
    return differences.length === 0 ? verdict(name, "agreed") : { ...verdict(name, "disagreed"), differences };
  });
  types.push(...judgeFunctions(exam.expected, answer));
  const differences = types.flatMap((type) => type.differences);
  return { types, problem: mismatch(differences, describeWithBytes), actual: () => readableJson({ question, answer }) };
}

function compareFigures(
  { expected, cly }: JsonExam,
  name: string,
  given: TypeAnswer,
  warn: Warn,
): { compared: number; differences: Difference[] } {
  const right = ownValue(expected.types, name);
  const result = { compared: 0, differences: [] as Difference[] };
  const compare = (figure: string, wanted?: number, actual?: number, member?: string): void => {
    if (wanted === undefined || actual === undefined) return;
    result.compared++;
    if (wanted === actual) return;
    const path = member === undefined ? name : `${name}.${member}`;
    const line = cly === undefined ? 1 : lineOf(cly, name, member);
    result.differences.push({ path, figure, expected: String(wanted), actual: String(actual), line });
  };
  compare("size", right?.sizeBits, given.sizeBits);
  compare("alignment", right?.alignBits, given.alignBits);
  for (const [member, offset] of Object.entries(given.offsetBits ?? {})) {
    const wanted = ownValue(right?.offsetBits, member);
    compare("offset", wanted, offset, member);
    if (wanted !== undefined) continue;
    const text = "the calculator gave offsets under names that are not those of members. They were not compared.";
    warn({ code: "unknown-member", text });
  }
  return result;
}

function lineOf({ document, origins }: NonNullable<JsonExam["cly"]>, type: string, member?: string): number {
  const node = origins.get(type)?.node;
  const field = node && "fields" in node ? node.fields.find(({ name }) => name === member) : undefined;
  return placeOf(document.source, (field ?? node)?.start ?? 0).line;
}

function describeWithBytes(difference: Difference): string {
  const [expected, actual] = [Number(difference.expected) / 8, Number(difference.actual) / 8];
  const isInBytes = difference.figure === "size" && Number.isInteger(actual);
  return describeDifference(difference) + (isInBytes ? ` (${plural(actual, "byte")} for ${expected})` : "");
}
