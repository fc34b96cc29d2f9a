// Random cly that is valid for one target. The built-in rules only keep it valid (a width within its type, an element
// that an array can hold); the expected figures come from the compiler alone.

import { packBits } from "../../core/cly/limits.js";
import { SCALAR_WORDS } from "../../core/cly/words.js";
import {
  type Annotations,
  bitsToHold,
  type FieldRequest,
  promisedBits,
  type Scalar,
  type TypeFigures,
  type TypeRequest,
} from "../../core/layout/request.js";
import type { Abi } from "../../core/targets/abis.js";
import { calculatorFor } from "../../core/targets/calculator.js";
import type { Feature } from "./features.js";
import type { Random } from "./random.js";
import { NumberWriter } from "./random-numbers.js";

interface RandomType {
  text: string;
  figures: TypeFigures;
  /** The widest bit-field of this type; 0 if it can have none. */
  maxWidth: number;
  isArray: boolean;
  /** The index of the last field that `offsetof` can name, which is one that is not a bit-field; or -1. */
  lastNonBitField: number;
}

type RandomField = FieldRequest<TypeFigures> & { text: string };

const C_INTEGERS: readonly Scalar[] = ["char", "short", "int", "long", "long long"];
const ALIGNMENTS = [1, 1, 2, 2, 4, 4, 8, 8, 16, 16, 32, 32, 64, 128, 512];
const PACKS = [1, 1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 16, 16, 0, 3, 32];
const WIDTH_BOUNDARIES = [0n, 7n, 8n, 15n, 16n, 31n, 32n, 63n, 64n];
// Members are kept this small so that a record of a few of them fits even a target with 16-bit pointers.
const MAX_MEMBER_BITS = 8 * 2048;

export function randomFile(random: Random, abi: Abi, typeCount: number, without: readonly Feature[]): string {
  return new RandomFileBuilder(random, abi, without).make(typeCount);
}

class RandomFileBuilder {
  private readonly numbers: NumberWriter;
  private readonly declared: RandomType[] = [];
  private readonly scalars: Scalar[];
  /** Microsoft's C lacks `packed`, bare `aligned` and types of size 0. */
  private readonly isCl: boolean;

  constructor(
    private readonly random: Random,
    private readonly abi: Abi,
    private readonly without: readonly Feature[],
  ) {
    this.isCl = abi.rules === "msvc";
    this.numbers = new NumberWriter(random, this.has("expressions"));
    const exists = (scalar: Scalar): boolean => {
      const bits = promisedBits(scalar);
      if (bits === null) return scalar !== "unit" || this.has("empty");
      const hasWidth = bits < 128 || (abi.hasInt128 && this.has("int128"));
      return this.has("fixed-width") && hasWidth && (scalar !== "f64" || abi.double === 64);
    };
    this.scalars = [...SCALAR_WORDS.filter(exists), ...C_INTEGERS, ...C_INTEGERS, ...C_INTEGERS];
  }

  make(typeCount: number): string {
    const lines = Array.from({ length: typeCount }, (_, index) => {
      const made = this.declaration();
      const name = `T${index}`;
      if (made.figures.size <= MAX_MEMBER_BITS) this.declared.push({ ...made, text: name });
      this.numbers.knownExpressions.push({ text: `sizeof(${name})`, value: BigInt(made.figures.size / 8) });
      const offset = made.figures.offsets?.[made.lastNonBitField];
      if (offset)
        this.numbers.knownExpressions.push({
          text: `offsetof_bits(${name}, f${made.lastNonBitField})`,
          value: BigInt(offset),
        });
      return `${name} = ${made.text}`;
    });
    return `${this.random.shuffled([...lines, ...this.numbers.constants]).join("\n")}\n`;
  }

  private has(feature: Feature): boolean {
    return !this.without.includes(feature) && !(feature === "empty" && this.isCl);
  }

  private weight(feature: Feature, weight: number): number {
    return this.has(feature) ? weight : 0;
  }

  private declaration(): RandomType {
    return this.random.oneOf([
      [70, () => this.record(0)],
      [this.weight("typedefs", 12), () => this.typedef(this.integer(1))],
      [this.weight("typedefs", 5), () => this.typedef(this.type(1))],
      [this.weight("enums", 8), () => this.enumeration()],
      [5, () => this.type(1)],
    ]);
  }

  private type(depth: number): RandomType {
    const { random, declared } = this;
    const nested = depth < 3 ? 1 : 0;
    const made = random.oneOf([
      [45, () => this.scalar(random.pick(this.scalars))],
      [declared.length > 0 ? 25 : 0, () => random.pick(declared)],
      [this.weight("arrays", 15 * nested), () => this.array(depth)],
      [this.weight("typedefs", 7 * nested), () => this.typedef(this.type(depth + 1))],
      [this.weight("enums", 3), () => this.enumeration()],
      [5 * nested, () => this.record(depth)],
    ]);
    return made.figures.size <= MAX_MEMBER_BITS ? made : this.scalar("char");
  }

  private integer(depth: number): RandomType {
    const { random } = this;
    const named = this.declared.filter(({ maxWidth }) => maxWidth > 0);
    const made = random.oneOf([
      [60, () => this.scalar(random.pick(this.scalars))],
      [named.length > 0 ? 22 : 0, () => random.pick(named)],
      [this.weight("typedefs", depth < 3 ? 12 : 0), () => this.typedef(this.integer(depth + 1))],
      [this.weight("enums", 6), () => this.enumeration()],
    ]);
    return made.maxWidth > 0 ? made : this.integer(depth);
  }

  private made(text: string, request: TypeRequest<TypeFigures>, isInteger = false): RandomType {
    const figures = calculatorFor(this.abi).layOut(request, 0);
    return {
      text,
      figures,
      maxWidth: isInteger ? figures.size : 0,
      isArray: request.kind === "array",
      lastNonBitField: -1,
    };
  }

  private scalar(scalar: Scalar): RandomType {
    const signable = C_INTEGERS.includes(scalar);
    const sign = signable ? this.random.pick(["", "", "", "unsigned ", "signed "]) : "";
    const made = this.made(sign + scalar, { kind: "scalar", scalar }, signable || /^[iu]\d/.test(scalar));
    return scalar === "bool" ? { ...made, maxWidth: 1 } : made;
  }

  private typedef(inner: RandomType): RandomType {
    const { text, annotations } = this.annotations(0.75, 0.08, 0.05);
    const { figures } = this.made("", { kind: "typedef", inner: inner.figures, annotations });
    return { ...inner, text: `${text}typedef ${inner.text}`, figures };
  }

  private array(depth: number): RandomType {
    const { random } = this;
    let element = this.type(depth + 1);
    // Today's compilers refuse an element whose size is not a multiple of its alignment. clang allows it for an inner array.
    const { size, fieldAlign } = element.figures;
    if (size % fieldAlign !== 0 && !(element.isArray && this.abi.rules.startsWith("clang")))
      element = this.scalar("char");
    const isEmpty = this.has("empty") && random.chance(0.15);
    const maxLength = Math.max(1, Math.floor(MAX_MEMBER_BITS / Math.max(1, element.figures.size)));
    const length = isEmpty ? 0 : Math.min(maxLength, random.between(1, random.pick([3, 5, 40])));
    const written = isEmpty && random.chance(0.7) ? "" : this.numbers.write(length);
    return this.made(`[${written}]${element.text}`, { kind: "array", element: element.figures, length });
  }

  private enumeration(): RandomType {
    const { random } = this;
    const values = Array.from({ length: random.between(1, 3) }, () => {
      const near = 2n ** random.pick(WIDTH_BOUNDARIES) + BigInt(random.between(-1, 1));
      const value = random.chance(0.3) ? -near : near;
      return value < -(2n ** 63n) ? -(2n ** 63n) : value >= 2n ** 64n ? 2n ** 64n - 1n : value;
    });
    const { text, annotations } = this.annotations(0.2, 0.45, 0.08);
    const items = values.map((value) => this.numbers.write(value)).join(", ");
    return this.made(`${text}enum { ${items} }`, { kind: "enum", bits: bitsToHold(values), annotations }, true);
  }

  private record(depth: number): RandomType {
    const { random } = this;
    const kind = this.has("unions") && random.chance(0.2) ? "union" : "struct";
    const bitFieldShare = this.weight("bit-fields", random.pick([0, 0.4, 0.7, 0.9]));
    const count = this.has("empty") && random.chance(0.03) ? 0 : random.between(1, depth === 0 ? 7 : 3);
    const fields = Array.from({ length: count }, (_, index) =>
      this.field(`f${index}`, random.chance(bitFieldShare), depth + 1),
    );
    const { text, annotations } = this.annotations(0.15, 0.18, 0.25);
    const made = this.made(`${text}${kind} { ${fields.map((field) => field.text).join(", ")} }`, {
      kind,
      fields,
      annotations,
    });
    return { ...made, lastNonBitField: fields.findLastIndex(({ width }) => width === null) };
  }

  private field(name: string, isBitField: boolean, depth: number): RandomField {
    const { random } = this;
    const type = isBitField ? this.integer(depth) : this.type(depth);
    const { text, annotations } = this.annotations(0.15, 0.1, 0);
    const common = { type: type.figures, annotations };
    if (!isBitField) return { ...common, text: `${text}${name} ${type.text}`, named: true, width: null };
    const wanted = random.oneOf([
      [this.weight("zero-width", 15), () => 0],
      [25, () => random.between(1, 8)],
      [20, () => random.pick([8, 16, 32, 64, 128])],
      [10, () => type.maxWidth - random.between(0, Math.min(2, type.maxWidth))],
      [30, () => random.between(1, type.maxWidth)],
    ]);
    const width = Math.max(this.has("zero-width") ? 0 : 1, Math.min(wanted, type.maxWidth));
    const named = width > 0 && ((this.isCl && name === "f0") || random.chance(0.82));
    return { ...common, text: `${text}${named ? name : "_"} ${type.text}:${this.numbers.write(width)}`, named, width };
  }

  private annotations(
    alignOdds: number,
    packedOdds: number,
    packOdds: number,
  ): { text: string; annotations: Annotations } {
    const { random, numbers, isCl } = this;
    const annotations: Annotations = { align: 0, hasBareAlign: false, packed: false, pack: 0 };
    const words: string[] = [];
    if (!this.has("annotations")) return { text: "", annotations };
    for (let odds = this.weight("align", alignOdds); random.chance(odds); odds = 0.08) {
      const bytes = !isCl && random.chance(0.07) ? null : random.pick(ALIGNMENTS);
      if (bytes === null) annotations.hasBareAlign = true;
      else annotations.align = Math.max(annotations.align, bytes * 8);
      words.push(bytes === null ? "@align " : `@align(${numbers.write(bytes, !isCl)}) `);
    }
    annotations.packed = !isCl && random.chance(this.weight("packed", packedOdds));
    if (annotations.packed) words.push("@attr_packed ");
    if (random.chance(this.weight("pack", packOdds))) {
      const bytes = random.pick(PACKS);
      annotations.pack = packBits(BigInt(bytes));
      words.push(`@pragma_pack(${numbers.write(bytes, false)}) `);
    }
    return { text: random.shuffled(words).join(""), annotations };
  }
}
