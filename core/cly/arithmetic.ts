// cly's operators, on signed 128-bit integers. Overflow and division by zero are errors.

import { ClyError } from "./errors.js";
import type { BinaryOperator, Operation, Source, Span } from "./syntax.js";

export function inRange(value: bigint, bits = 128): boolean {
  return BigInt.asIntN(bits, value) === value;
}

function checked(value: bigint, source: Source, span: Span): bigint {
  if (inRange(value)) return value;
  throw new ClyError(source, span, "overflow: the result does not fit in a signed 128-bit integer.");
}

export function applyUnary(operator: "-" | "!", operand: bigint, source: Source, span: Span): bigint {
  return operator === "-" ? checked(-operand, source, span) : BigInt(operand === 0n);
}

/** The result of `&&` or `||` when the left side decides it. As in C, the right side is then not evaluated. */
export function shortCircuit(left: bigint, operator: BinaryOperator): bigint | null {
  if (operator === "&&" && left === 0n) return 0n;
  return operator === "||" && left !== 0n ? 1n : null;
}

export function applyBinary(left: bigint, operation: Operation, right: bigint, source: Source): bigint {
  const { operator } = operation;
  if ((operator === "/" || operator === "%") && right === 0n) {
    throw new ClyError(source, operation, "division by zero.");
  }
  return checked(BigInt(compute(left, operator, right)), source, operation);
}

function compute(left: bigint, operator: BinaryOperator, right: bigint): bigint | boolean {
  switch (operator) {
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
    case "&&":
      return left !== 0n && right !== 0n;
    case "||":
      return left !== 0n || right !== 0n;
  }
}
