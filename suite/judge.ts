import {
  type Difference,
  describeDifference,
  figureDifferences,
  firstOtherDeclaration,
} from "../core/cly/differences.js";
import { parse } from "../core/cly/parse.js";
import type { Document } from "../core/cly/syntax.js";
import { messageOf, TruelayoutError } from "../core/support/errors.js";
import { type Message, message } from "../core/support/message.js";
import type { Calculator, CalculatorQuestion } from "../core/targets/question.js";

/** Why a pair failed. */
export interface Problem {
  reason: "mismatch" | "missing" | "outdated" | "calculator" | "unreadable" | "unexpected-pass";
  message: Message;
  differences: Difference[];
}

const SHOWN_DIFFERENCES = 8;

export function problem(reason: Problem["reason"], text: Message): Problem {
  return { reason, message: text, differences: [] };
}

/** Turns one of our own errors into a problem. Any other error is a bug, and is thrown again. */
export function problemFrom(reason: Problem["reason"], error: unknown): Problem {
  if (error instanceof TruelayoutError) return problem(reason, error.text);
  throw error;
}

/** Puts a question to a user's calculator, which may throw or return anything. */
export async function ask(calculator: Calculator, question: CalculatorQuestion): Promise<string | Problem> {
  try {
    const answer: unknown = await calculator(question);
    return typeof answer === "string" ? answer : problem("calculator", "the calculator returned no text.");
  } catch (error) {
    return problem("calculator", message`the calculator failed: ${messageOf(error)}`);
  }
}

/** Compares the figures of a calculator's answer with a compiler's, and gives null when they agree. */
export function judge(expected: Document, answer: string): Problem | null {
  let actual: Document;
  try {
    actual = parse({ name: "the calculator's output", text: answer });
  } catch (error) {
    return problemFrom("calculator", error);
  }
  const other = firstOtherDeclaration(expected, actual);
  if (other !== null) {
    return problem(
      "calculator",
      `the calculator's output is not the input with figures: they first differ at '${other}'.`,
    );
  }
  const differences = figureDifferences(expected, actual);
  if (differences.length === 0) return null;
  const lines = differences.slice(0, SHOWN_DIFFERENCES).map(describeDifference);
  if (differences.length > lines.length) lines.push(`and ${differences.length - lines.length} more`);
  return { reason: "mismatch", message: lines.join("\n"), differences };
}
