// Has the compiler evaluate expressions. Each becomes the initializer of an array, and the arrays are found in the
// object's bytes by their first word. That works alike for every container, and needs no debug info.

import type { IntegerConstant } from "../../../layout/model.js";
import { blamedProbes, PROBE_FILE } from "../../../toolchain/compiler-messages.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { Compilation } from "../compile/compilation.js";
import { PROBE_PREFIX } from "../probes/probe-text.js";

export type Evaluated = Pick<IntegerConstant, "value" | "sizeBits">;

const WORD = "unsigned long long";
const MAGIC = 0xc1a5_7e1a_70d3_9b42n;
const WORD_COUNT = 8;
/** What `__builtin_classify_type` gives for integers, characters, enums, booleans and `_BitInt`. */
const INTEGER_CLASSES = new Set([1n, 2n, 3n, 4n, 18n]);
/** A note may point at a probe that is not at fault, so only these messages count. */
const BLAME = new RegExp(
  `${PROBE_FILE}:(\\d+)[:\\d]* +(?:(?:fatal )?error|(?:recursively )?required from|in .constexpr. expansion|note: (?:in|while) )`,
  "g",
);

/** The values of those `expressions` that are integer constants after `source`, which is preprocessed, by their indexes. */
export async function evaluate(
  compilation: Compilation,
  source: string,
  expressions: readonly string[],
  hasInt128: boolean,
): Promise<{ values: Map<number, Evaluated> } | { failure: RunResult }> {
  const isC = compilation.settings.language === "c";
  const pending = new Map(expressions.entries());
  while (pending.size > 0) {
    const block = (lineFor: (expression: string, index: number) => string): string => {
      const lines = expressions.map((each, index) => (pending.has(index) ? lineFor(each, index) : ""));
      return `# 1 "${PROBE_FILE}"\n${lines.join("\n")}\n`;
    };
    const arrays = block((expression, index) => arrayFor(expression, index, hasInt128));
    const result = await compilation.objectFrom(source + (isC ? block(prototypeFor) : "") + arrays);
    if ("object" in result) return { values: valuesIn(result.object) };
    const blamed = [...result.failure.stderr.matchAll(BLAME)].map(([, line]) => Number(line) - 1);
    const before = pending.size;
    for (const index of blamed.length > 0 ? blamed : blamedProbes(result.failure)) pending.delete(index);
    if (pending.size === before) return result;
  }
  return { values: new Map() };
}

/** gcc reports an undeclared name once in each scope. A prototype is a scope, so one compile finds all that use it. */
function prototypeFor(expression: string, index: number): string {
  return `typedef void ${PROBE_PREFIX}scope_${index}(__typeof__((${expression})) *);`;
}

/**
 * The complement proves that the value is a constant. For an address C refuses it, and what C++ leaves to run time is
 * zero in the object.
 */
function arrayFor(expression: string, index: number, hasInt128: boolean): string {
  const value = `(${expression})`;
  const words = [
    `${MAGIC}ULL`,
    index,
    `__builtin_classify_type(${value})`,
    `sizeof${value}`,
    `${value} < (__typeof__(${value}))0`,
    value,
    `~(${WORD})${value}`,
    hasInt128 ? `(unsigned __int128)${value} >> 64` : 0,
  ];
  const initializer = words.map((word) => `(${WORD})(${word})`).join(", ");
  return `${WORD} ${PROBE_PREFIX}value_${index}[] = { ${initializer} };`;
}

function valuesIn(object: Buffer): Map<number, Evaluated> {
  const values = new Map<number, Evaluated>();
  for (const order of ["LE", "BE"] as const) {
    const magic = Buffer.alloc(8);
    magic[`writeBigUInt64${order}`](MAGIC);
    for (let at = object.indexOf(magic); at >= 0; at = object.indexOf(magic, at + 8)) {
      if (at + WORD_COUNT * 8 > object.length) break;
      const word = (slot: number): bigint => object[`readBigUInt64${order}`](at + slot * 8);
      const [sizeBits, isNegative, low] = [Number(word(3)) * 8, word(4) !== 0n, word(5)];
      if (!INTEGER_CLASSES.has(word(2)) || BigInt.asUintN(64, ~low) !== word(6) || sizeBits > 128) continue;
      const [width, bits] = sizeBits > 64 ? [128, (word(7) << 64n) | low] : [64, low];
      values.set(Number(word(1)), { value: isNegative ? BigInt.asIntN(width, bits) : bits, sizeBits });
    }
  }
  return values;
}
