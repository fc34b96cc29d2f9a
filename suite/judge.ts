import { type Difference, describeDifference, figureDifferences, firstOtherDeclaration } from "../cly/differences.js";
import { parse } from "../cly/parse.js";
import type { Document } from "../cly/syntax.js";
import { reasonOf, TruelayoutError } from "../support/errors.js";
import type { Calculator, CalculatorQuestion } from "../targets/question.js";

export interface Problem {
  reason: "mismatch" | "missing" | "outdated" | "calculator" | "unreadable" | "unexpected-pass";
  message: string;
  differences: Difference[];
}

const SHOWN_DIFFERENCES = 8;

export function problem(reason: Problem["reason"], message: string): Problem {
  return { reason, message, differences: [] };
}

/** The problem that one of our own errors stands for. Any other error is a bug, and goes on. */
export function problemFrom(reason: Problem["reason"], error: unknown): Problem {
  if (error instanceof TruelayoutError) return problem(reason, error.message);
  throw error;
}

export async function ask(calculator: Calculator, question: CalculatorQuestion): Promise<string | Problem> {
  try {
    const answer: unknown = await calculator(question);
    return typeof answer === "string" ? answer : problem("calculator", "the calculator returned no text.");
  } catch (error) {
    return problem("calculator", `the calculator failed: ${reasonOf(error)}`);
  }
}

/** Compares a calculator's answer with a compiler's: figures, not spacing or comments. Null when they agree. */
export function judge(expected: Document, answer: string): Problem | null {
  let actual: Document;
  try {
    actual = parse({ name: "the calculator's output", text: answer });
  } catch (error) {
    return problemFrom("calculator", error);
  }
  const other = firstOtherDeclaration(expected, actual);
  if (other !== null) {
    return problem("calculator", `the calculator's output is not the input with figures: they part at '${other}'.`);
  }
  const differences = figureDifferences(expected, actual);
  if (differences.length === 0) return null;
  const lines = differences.slice(0, SHOWN_DIFFERENCES).map(describeDifference);
  if (differences.length > lines.length) lines.push(`and ${differences.length - lines.length} more`);
  return { reason: "mismatch", message: lines.join("\n"), differences };
}
