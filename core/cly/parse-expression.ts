// Parses cly's constant expressions.

import type { ParseState } from "./parse-state.js";
import { type Expression, OPERATOR_LEVELS, type Operation, type PathStep, type Value } from "./syntax.js";
import { takeName, takeNumber } from "./words.js";

export function parseValue(state: ParseState): Value {
  const { lexer } = state;
  const at = lexer.start;
  const stated = state.takeFigures("value");
  const { start } = lexer;
  const expression = parseExpression(state);
  const node = { id: state.nodeCount++, start, end: lexer.previousEnd, expression };
  if (expression.kind !== "number") state.addSite({ kind: "value", at, stated, node });
  return node;
}

export function parseExpression(state: ParseState, level = 0): Expression {
  const operators = OPERATOR_LEVELS[level];
  if (operators === undefined) return parseUnary(state);
  const { lexer } = state;
  const { start } = lexer;
  const first = parseExpression(state, level + 1);
  const rest: Operation[] = [];
  for (;;) {
    const operator = operators.find((candidate) => lexer.at(candidate));
    if (operator === undefined) break;
    const operatorStart = lexer.start;
    lexer.advance();
    const operand = parseExpression(state, level + 1);
    rest.push({ operator, operand, start: operatorStart, end: lexer.previousEnd });
  }
  return rest.length === 0 ? first : { kind: "chain", first, rest, start, end: lexer.previousEnd };
}

function parseUnary(state: ParseState): Expression {
  const { lexer } = state;
  state.takeFigures("value");
  const { start, text } = lexer;
  let expression: Expression;
  state.enter();
  if (text === "-" || text === "!") {
    lexer.advance();
    expression = { kind: "unary", operator: text, operand: parseUnary(state), start, end: lexer.previousEnd };
  } else {
    expression = parseOperand(state);
  }
  state.leave();
  return expression;
}

function parseOperand(state: ParseState): Expression {
  const { lexer } = state;
  const { start, end, text, kind } = lexer;
  if (kind === "number") return { kind: "number", value: takeNumber(lexer), start, end };
  if (lexer.accept("BITS_PER_BYTE")) return { kind: "bits-per-byte", start, end };
  if (lexer.accept("(")) {
    const inner = parseExpression(state);
    lexer.expect(")");
    return inner;
  }
  if (/^(size|offset)of(_bits)?$/.test(text)) return state.withoutSites(() => parseSizeOrOffset(state));
  const name = takeName(lexer, "an expression");
  state.references.push({ name, as: "constant", start, end });
  return { kind: "constant", name, start, end };
}

/** Parses `sizeof(T)`, `offsetof(T, path)` and their `_bits` forms. */
function parseSizeOrOffset(state: ParseState): Expression {
  const { lexer } = state;
  const { start, text } = lexer;
  const inBits = text.endsWith("_bits");
  lexer.advance();
  lexer.expect("(");
  const type = state.parseType();
  const path = text.startsWith("offsetof") ? parsePath(state) : null;
  lexer.expect(")");
  const end = lexer.previousEnd;
  return path === null
    ? { kind: "sizeof", inBits, type, start, end }
    : { kind: "offsetof", inBits, type, path, start, end };
}

function parsePath(state: ParseState): PathStep[] {
  const { lexer } = state;
  const path: PathStep[] = [];
  lexer.expect(",");
  for (;;) {
    if (lexer.at("[")) {
      const { start } = lexer;
      lexer.advance();
      const index = parseExpression(state);
      lexer.expect("]");
      path.push({ kind: "index", index, start, end: lexer.previousEnd });
    } else if (path.length === 0 || lexer.accept(".")) {
      const { start, end } = lexer;
      path.push({ kind: "field", name: takeName(lexer, "a field name"), start, end });
    } else {
      return path;
    }
  }
}
