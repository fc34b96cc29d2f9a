// Judges a calculator that reads cly, and answers with the same text and its figures.

import { figureDifferences, firstDifferingDeclaration } from "../../core/cly/differences.js";
import { parse } from "../../core/cly/parse.js";
import type { Document } from "../../core/cly/syntax.js";
import { groupBy } from "../../core/support/group.js";
import type { Calculator, CalculatorQuestion } from "../../core/targets/question.js";
import {
  calculatorFailure,
  type Judgement,
  mismatch,
  type Problem,
  problem,
  problemFrom,
  type TypeVerdict,
} from "./judgement.js";

/** Puts a question to a user's calculator, which may throw or return anything. */
export async function askInCly(calculator: Calculator, question: CalculatorQuestion): Promise<string | Problem> {
  try {
    const answer: unknown = await calculator(question);
    if (typeof answer === "string") return answer;
    return problem("calculator", 'the calculator returned no text. One that returns an object needs protocol: "json".');
  } catch (error) {
    return calculatorFailure(error);
  }
}

/** Compares the figures in a calculator's answer with those in `expected`, which holds a compiler's. */
export function judgeCly(expected: Document, answer: string | Problem): Judgement {
  const unanswered = (failure: Problem): Judgement => ({ types: allTypes(expected, "unanswered"), problem: failure });
  if (typeof answer !== "string") return unanswered(answer);
  const actual = (): string => answer;
  const document = answer === expected.source.text ? expected : parseAnswer(expected, answer);
  if ("reason" in document) return { ...unanswered(document), actual };
  const differences = document === expected ? [] : figureDifferences(expected, document);
  const byDeclaration = groupBy(differences, ({ path }) => /^\w*/.exec(path)?.[0] ?? "");
  const types = allTypes(expected, "agreed").map((verdict): TypeVerdict => {
    const own = byDeclaration.get(verdict.name);
    return own === undefined ? verdict : { ...verdict, status: "disagreed", differences: own };
  });
  return { types, problem: mismatch(differences), actual };
}

/** Gives the same verdict on each type that a file declares. */
export function allTypes({ order }: Document, status: TypeVerdict["status"]): TypeVerdict[] {
  return order
    .filter(({ kind }) => kind === "type")
    .map(({ name }) => ({ name, declaration: name, status, differences: [] }));
}

function parseAnswer(expected: Document, answer: string): Document | Problem {
  try {
    const document = parse({ name: "the calculator's output", text: answer });
    const other = firstDifferingDeclaration(expected, document);
    if (other === null) return document;
    return problem(
      "calculator",
      `the calculator's output is not the input with figures: they first differ at '${other}'.`,
    );
  } catch (error) {
    return problemFrom("calculator", error);
  }
}
