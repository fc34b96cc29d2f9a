// Declares a binary's types again in C, under names of our own, for scripts/confirm-reorder.js.
import { isRecord, underlying } from "../dist/core/layout/model.js";

const INTEGERS = { 8: "char", 16: "short", 32: "int", 64: "long long", 128: "__int128" };
const FLOATS = { 32: "float", 64: "double", 96: "long double", 128: "long double" };

export class Redeclaration {
  lines = [];
  #names = new Map();

  nameOf(type) {
    if (!this.#names.has(type)) this.#names.set(type, this.#declare(type));
    return this.#names.get(type);
  }

  /** The members are called `m0`, `m1` and so on, by their present index. */
  reordered(record, order) {
    const members = order.map((index) => {
      const { type, bitField, sizeBits, alignBits } = record.members[index];
      return `${this.nameOf(type)} m${index}${bitField ? `:${sizeBits}` : ""}${aligned(alignBits)};`;
    });
    const attributes = (looksPacked(record) ? " __attribute__((packed))" : "") + statedAlignment(record);
    return this.#typedef(`${record.kind === "union" ? "union" : "struct"}${attributes} { ${members.join(" ")} }`);
  }

  #declare(type) {
    if (isRecord(type)) return this.reordered(type, [...type.members.keys()]);
    switch (type.kind) {
      case "pointer":
        return this.#typedef("void *");
      case "array":
        if (type.vector) return this.#typedef("char", ` __attribute__((vector_size(${type.sizeBits / 8})))`);
        return this.#typedef(this.nameOf(type.element), `[${type.length ?? 0}]`);
      case "typedef":
        return this.#typedef(this.nameOf(type.target), statedAlignment(type));
      case "qualified":
        return type.qualifier === "_Atomic" ? `_Atomic(${this.nameOf(type.target)})` : this.nameOf(type.target);
      default:
        return (type.encoding === "float" ? FLOATS : INTEGERS)[type.sizeBits] ?? "char";
    }
  }

  #typedef(before, after = "") {
    const name = `t${this.lines.length}`;
    this.lines.push(`typedef ${before} ${name}${after};`);
    return name;
  }
}

function aligned(bits) {
  return bits === null ? "" : ` __attribute__((aligned(${bits / 8})))`;
}

function statedAlignment({ alignBits, alignInferred }) {
  return alignInferred ? "" : aligned(alignBits);
}

function looksPacked({ members, sizeBits }) {
  return members.some(({ type, bitField, offsetBits }) => {
    const alignment = type.alignBits ?? (isRecord(underlying(type)) ? 8 : type.sizeBits);
    return alignment > 8 && (sizeBits % alignment !== 0 || (!bitField && offsetBits % alignment !== 0));
  });
}
