// The parts of a demangled name, and how they are printed. A C++ type is written around a name, as in `int (*)[4]`, so
// each part has a left and a right half.

import { NotDemangled } from "./reader.js";

export type Node =
  | string
  | { kind: "joined"; parts: Node[] }
  /** Its items are printed with commas between them. */
  | { kind: "list"; items: Node[] }
  /** The arguments of a template parameter pack. */
  | { kind: "pack"; items: Node[] }
  /** Its pattern is printed once for each item of the pack in it. */
  | { kind: "expansion"; pattern: Node }
  /** A template parameter that is used before its argument is read, as in a conversion operator. */
  | { kind: "forward"; target: Node }
  | { kind: "qualified"; inner: Node; qualifiers: string }
  | { kind: "pointer"; inner: Node; mark: Node }
  | { kind: "array"; inner: Node; length: Node }
  | { kind: "function"; returns: Node; parameters: Node; qualifiers: string };

export function joined(...parts: Node[]): Node {
  return parts.every((part) => typeof part === "string") ? bounded(parts.join("")) : { kind: "joined", parts };
}

export function list(items: Node[]): Node {
  return items.every((item) => typeof item === "string" && item !== "")
    ? bounded(items.join(", "))
    : { kind: "list", items };
}

/** Substitutions let a short name stand for a text of any length. */
const MAX_TEXT_LENGTH = 2 ** 16;
const MAX_STEPS = 2 ** 16;
const MAX_DEPTH = 400;

function bounded(text: string): string {
  if (text.length > MAX_TEXT_LENGTH) throw new NotDemangled();
  return text;
}

export function print(node: Node): string {
  return typeof node === "string" ? node : new Printer().whole(node);
}

class Printer {
  private steps = 0;
  private depth = 0;
  /** The item that is being printed of the innermost expansion, and the size of its pack once that is met. */
  private expanding: { index: number; size: number | null } | null = null;

  whole(node: Node): string {
    const [left, right] = this.halves(node);
    return bounded(right.startsWith("(") && !/\([*&]+$/.test(left) ? `${left} ${right}` : left + right);
  }

  private halves(node: Node): [string, string] {
    if (typeof node === "string") return [node, ""];
    if (++this.steps > MAX_STEPS || ++this.depth > MAX_DEPTH) throw new NotDemangled();
    const halves = this.halvesOfCompound(node);
    this.depth--;
    return halves;
  }

  private halvesOfCompound(node: Exclude<Node, string>): [string, string] {
    switch (node.kind) {
      case "joined":
        return [node.parts.map((part) => this.whole(part)).join(""), ""];
      case "list":
        return [this.commas(node.items), ""];
      case "pack":
        if (this.expanding === null) return [this.commas(node.items), ""];
        this.expanding.size ??= node.items.length;
        return this.outsideExpansion(node.items[this.expanding.index] ?? "");
      case "expansion":
        return [this.expand(node.pattern), ""];
      case "forward":
        return this.halves(node.target);
      case "qualified": {
        const [left, right] = this.halves(node.inner);
        return [left.endsWith(node.qualifiers) ? left : left + node.qualifiers, right];
      }
      case "pointer":
        return this.pointer(node.inner, this.whole(node.mark));
      case "array": {
        const [left, right] = this.halves(node.inner);
        return [left, ` [${this.whole(node.length)}]${right.trimStart()}`];
      }
      case "function": {
        const [left, right] = this.halves(node.returns);
        return [left, `(${this.whole(node.parameters)})${node.qualifiers}${right}`];
      }
    }
  }

  private pointer(inner: Node, mark: string): [string, string] {
    const [left, right] = this.halves(inner);
    if (right.startsWith("(") || right.startsWith(" ["))
      return [`${left}${/\([*&]+$/.test(left) ? "" : " "}(${mark}`, `)${right}`];
    // A reference to a reference collapses, and it is an rvalue reference only if both are.
    if (mark[0] === "&" && left.endsWith("&")) return [mark === "&" ? left.replace(/&&$/, "&") : left, right];
    return [mark.endsWith("::*") ? `${left} ${mark}` : left + mark, right];
  }

  private commas(items: readonly Node[]): string {
    return items
      .map((item) => this.whole(item))
      .filter((text) => text !== "")
      .join(", ");
  }

  private outsideExpansion(node: Node): [string, string] {
    const outer = this.expanding;
    this.expanding = null;
    const halves = this.halves(node);
    this.expanding = outer;
    return halves;
  }

  private expand(pattern: Node): string {
    const outer = this.expanding;
    const state: NonNullable<Printer["expanding"]> = { index: 0, size: null };
    this.expanding = state;
    const texts = [this.whole(pattern)];
    while (++state.index < (state.size ?? 0)) texts.push(this.whole(pattern));
    this.expanding = outer;
    return state.size === null ? `${texts[0]}...` : texts.slice(0, state.size).join(", ");
  }
}
