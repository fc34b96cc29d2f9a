// Writes the numbers in a random cly file, some of them as constant expressions.

import type { Random } from "./random.js";

/** An expression about an earlier type, such as `sizeof(T3)`, and its value. */
export interface KnownExpression {
  text: string;
  value: bigint;
}

/** Writes given values as literals or as expressions that work out to them. */
export class NumberWriter {
  readonly constants: string[] = [];
  readonly knownExpressions: KnownExpression[] = [];

  constructor(
    private readonly random: Random,
    private readonly withExpressions: boolean,
  ) {}

  /** `allowsSizeof` is false where C requires a literal, as in `#pragma pack`. */
  write(wanted: bigint | number, allowsSizeof = true): string {
    const value = BigInt(wanted);
    const { random } = this;
    if (!this.withExpressions || !random.chance(0.06)) return String(value);
    const small = BigInt(random.between(1, 9));
    const asks = allowsSizeof && this.knownExpressions.length > 0 && value > -(2n ** 32n) && value < 2n ** 32n;
    return random.oneOf([
      [2, () => (value < 0n ? `-0x${(-value).toString(16)}` : `0b${value.toString(2)}`)],
      [2, () => `${value / small} * ${small} + (${value % small})`],
      [1, () => `(${value * 2n ** 60n}) / 0x1000_0000_0000_0000`],
      [1, () => `${value - 9n} + BITS_PER_BYTE + (${small} == 0 < 1 && !0)`],
      [2, () => this.constant(this.write(value, allowsSizeof))],
      [asks ? 4 : 0, () => this.fromKnownExpression(value)],
    ]);
  }

  private constant(expression: string): string {
    const name = `C${this.constants.length}`;
    this.constants.push(`const ${name} = ${expression}`);
    return name;
  }

  private fromKnownExpression(value: bigint): string {
    const known = this.random.pick(this.knownExpressions);
    return value >= known.value ? `${known.text} + ${value - known.value}` : `${known.text} - ${known.value - value}`;
  }
}
