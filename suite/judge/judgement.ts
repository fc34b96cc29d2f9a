// The result of comparing a calculator's answer with a compiler's, in either protocol.

import { type Difference, describeDifference } from "../../core/cly/differences.js";
import { messageOf, TruelayoutError } from "../../core/support/errors.js";
import { type Message, message } from "../../core/support/message.js";
import { throwIfAborted } from "../../core/support/run-context.js";

/** Why a pair failed. */
export interface Problem {
  reason: "mismatch" | "missing" | "outdated" | "calculator" | "unreadable" | "unexpected-pass" | "unsupported";
  message: Message;
  differences: Difference[];
}

/** How many types had each verdict. Each type is in one of the first three counts. */
export interface TypeCounts {
  agreed: number;
  disagreed: number;
  /** The calculator said that it cannot lay them out, or left them out of its answer. */
  unsupported: number;
  /** Those among `disagreed` for which the calculator crashed, hung or gave a malformed answer. */
  unanswered: number;
}

export interface TypeVerdict {
  name: string;
  /** The cly declaration that the type is written in. In a C case, it is the type's own name. */
  declaration: string;
  status: keyof TypeCounts;
  differences: readonly Difference[];
  /** Why the type is unsupported. */
  reason?: string;
  /** How the calculator failed, when it was asked for this type alone and gave no answer. */
  failure?: Problem;
}

export interface Judgement {
  types: TypeVerdict[];
  /** Null when the calculator answered, and no figure differs. */
  problem: Problem | null;
  /** Gives the text of the actual file. */
  actual?: () => string;
}

const SHOWN_DIFFERENCES = 8;

export function problem(reason: Problem["reason"], text: Message): Problem {
  return { reason, message: text, differences: [] };
}

export const MISSING_FILE = problem("missing", "the expected file is missing.");

/** Turns one of our own errors into a problem. Any other error is a bug, and is thrown again. */
export function problemFrom(reason: Problem["reason"], error: unknown): Problem {
  if (error instanceof TruelayoutError) return problem(reason, error.text);
  throw error;
}

/** A user's calculator may throw anything. */
export function calculatorFailure(error: unknown): Problem {
  // An abort kills the calculator, and that is no fault of its own.
  throwIfAborted();
  return problem("calculator", message`the calculator failed: ${messageOf(error)}`);
}

/** Null when there is no difference. */
export function mismatch(differences: Difference[], describe = describeDifference): Problem | null {
  if (differences.length === 0) return null;
  const lines = differences.slice(0, SHOWN_DIFFERENCES).map(describe);
  if (differences.length > lines.length) lines.push(`and ${differences.length - lines.length} more`);
  return { reason: "mismatch", message: lines.join("\n"), differences };
}
