// cly expressions as C. Plain arithmetic is folded here, in 128 bits; only what depends on `sizeof` or `offsetof` is left
// to the compiler.
import { applyBinary, applyUnary, inRange, shortCircuit } from "../core/cly/arithmetic.js";
import { ClyError } from "../core/cly/errors.js";
import { known, shapesOf } from "../core/cly/shapes.js";
import type { Document, Expression, Operation, Span, TypeNode, Value } from "../core/cly/syntax.js";
import type { CWriter } from "./c-writer.js";

/**
 * An expression after folding: its value when we know that, or else C text for the compiler to work out. When C cannot
 * express it, it is an error, which is thrown only if a type needs the value.
 */
export type Folded = bigint | string | ClyError;

/** How the C spells a type that is declared already, and its size. */
export interface CType {
  name: string;
  size: string;
}

export interface TypeDeclarer {
  declare(node: TypeNode): CType;
  declared(node: TypeNode): CType;
}

const MAX_INLINE_CONSTANT_LENGTH = 400;
// Nine digits of this base hold 128 bits, and each fits an enumerator where int has 16.
const DIGIT_BASE = 32768;
const DIGIT_COUNT = 9;

export function memberName(name: string): string {
  return `f_${name}`;
}

/** Spells a signed or unsigned integer of at most 64 bits in C. */
export function cLiteral(value: bigint): string {
  if (value < 0n) return `(-${-value - 1n}LL - 1)`;
  return inRange(value, 64) ? `${value}LL` : `${value}ULL`;
}

function asWideInteger(operand: bigint | string): string {
  if (typeof operand === "string") return operand;
  if (inRange(operand, 64)) return `(tl_wide)${cLiteral(operand)}`;
  return `(${asWideInteger(operand / 2n ** 62n)} * ${cLiteral(2n ** 62n)} + ${cLiteral(operand % 2n ** 62n)})`;
}

export class ExpressionTranslator {
  private readonly constants = new Map<string, Folded>();
  /** The number of enclosing `&&` and `||` whose left side only the compiler knows, and which may skip this operand. */
  private shortCircuitDepth = 0;

  constructor(
    private readonly document: Document,
    private readonly writer: CWriter,
    private readonly types: TypeDeclarer,
  ) {}

  defineConstant(name: string, value: Value): void {
    const folded = this.fold(value.expression);
    const isLong = typeof folded === "string" && folded.length > MAX_INLINE_CONSTANT_LENGTH;
    this.constants.set(name, isLong ? this.storeInEnum(name, folded, value) : folded);
  }

  // A long constant is stored in an enum. If it were pasted in, a chain of constants that each use the previous one twice
  // would double in length at every step.
  private storeInEnum(hint: string, text: string, span: Span): string {
    const name = this.writer.newName(hint);
    const places = Array.from({ length: DIGIT_COUNT }, (_, place) => place);
    const digits = places.map(
      (place) => `${name}_${place} = ${text}${` / ${DIGIT_BASE}`.repeat(place)} % ${DIGIT_BASE}`,
    );
    this.writer.write(span, `enum { ${digits.join(", ")} };`);
    return places.reduceRight((sum, place) => `(${sum} * ${DIGIT_BASE} + ${name}_${place})`, asWideInteger(0n));
  }

  fold(node: Expression): Folded {
    switch (node.kind) {
      case "number":
        return node.value;
      case "bits-per-byte":
        return 8n;
      case "constant":
        return known(this.constants.get(node.name));
      case "unary": {
        const operand = this.fold(node.operand);
        if (typeof operand === "bigint")
          return this.evaluateUnlessShortCircuited(() =>
            applyUnary(node.operator, operand, this.document.source, node),
          );
        return typeof operand === "string" ? `(${node.operator}${operand})` : operand;
      }
      case "chain":
        return this.foldChain(node.first, node.rest);
      case "sizeof":
        return `((tl_wide)${this.types.declare(node.type).size}${node.inBits ? " * 8" : ""})`;
      case "offsetof":
        return this.foldOffset(node);
    }
  }

  // Only comparisons get parentheses, since only they group differently in cly and in C. A long chain of other operators
  // then stays within a compiler's limit on nesting.
  private foldChain(first: Expression, rest: readonly Operation[]): Folded {
    let left = this.fold(first);
    for (const operation of rest) {
      const shortCircuited = typeof left === "bigint" ? shortCircuit(left, operation.operator) : null;
      if (shortCircuited !== null) return shortCircuited;
      const mayShortCircuit = Number(typeof left !== "bigint" && /&&|\|\|/.test(operation.operator));
      this.shortCircuitDepth += mayShortCircuit;
      const right = this.fold(operation.operand);
      this.shortCircuitDepth -= mayShortCircuit;
      if (typeof left === "object" || typeof right === "object") left = typeof left === "object" ? left : right;
      else if (typeof left === "bigint" && typeof right === "bigint") {
        const value: bigint = left;
        left = this.evaluateUnlessShortCircuited(() => applyBinary(value, operation, right, this.document.source));
      } else {
        const text: string = `${asWideInteger(left)} ${operation.operator} ${asWideInteger(right)}`;
        left = /[=<>]/.test(operation.operator) ? `(${text})` : text;
      }
    }
    return typeof left === "string" ? `(${left})` : left;
  }

  /**
   * Ignores an arithmetic error in an operand that `&&` or `||` may skip. If the operand turns out to be needed, the
   * evaluator meets the same error later.
   */
  private evaluateUnlessShortCircuited(arithmetic: () => bigint): bigint {
    try {
      return arithmetic();
    } catch (error) {
      if (this.shortCircuitDepth === 0 || !(error instanceof ClyError)) throw error;
      return 1n;
    }
  }

  private foldOffset(node: Extract<Expression, { kind: "offsetof" }>): Folded {
    this.types.declare(node.type);
    const path = shapesOf(this.document).resolvePath(node.type, node.path, node.inBits);
    const terms = path.map((step): Folded => {
      if (step.kind === "index") {
        const index = this.fold(step.step.index);
        const { size } = this.types.declared(step.array.element);
        return typeof index === "object" ? index : `${asWideInteger(index)} * (tl_wide)${size}`;
      }
      const { name, width } = step.field;
      if (width === null)
        return `(tl_wide)TL_OFFSET(${this.types.declared(step.record).name}, ${memberName(name ?? "")})`;
      return new ClyError(this.document.source, node, "C cannot express a type that rests on a bit-field's offset.");
    });
    return terms.find((term) => term instanceof ClyError) ?? `((${terms.join(" + ")})${node.inBits ? " * 8" : ""})`;
  }
}
