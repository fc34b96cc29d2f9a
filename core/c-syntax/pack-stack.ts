// Follows `#pragma pack` and `#pragma ms_struct` through preprocessed text.

import { type Directive, macroOf } from "./directives.js";

export interface PackState {
  /** The packing for clang and MSVC in bytes, or 0 for none. */
  pack: number;
  /** The same for gcc, which does not expand macros in the pragma and takes their names as labels. */
  packForGcc: number;
  msStruct: boolean;
}

const VALID_VALUES = [0, 1, 2, 4, 8, 16];

/** One compiler's stack. */
class Packing {
  value = 0;
  private readonly pushed: { label: string | undefined; value: number }[] = [];

  apply(words: readonly string[]): void {
    const [action] = words;
    const number = words.find((word) => /^\d/.test(word));
    const label = words.slice(1).find((word) => word !== number);
    const value = number === undefined ? undefined : Number.parseInt(number, 10);
    if (value !== undefined && !VALID_VALUES.includes(value)) return;
    if (action === "push") this.pushed.push({ label, value: this.value });
    if (action === "pop") {
      const index = this.pushed.findLastIndex((entry) => label === undefined || entry.label === label);
      this.value = (index < 0 ? undefined : this.pushed.splice(index)[0]?.value) ?? this.value;
    }
    this.value = value ?? (action === "" ? 0 : this.value);
  }
}

export class PackStack {
  static readonly INITIAL: PackState = { pack: 0, packForGcc: 0, msStruct: false };
  state = PackStack.INITIAL;
  private readonly expanding = new Packing();
  private readonly literal = new Packing();
  private readonly macros = new Map<string, string>();

  /** Takes a directive from the output of `-E -dD`, and returns whether it changed the state. */
  read(directive: Directive): boolean {
    const [first, ...rest] = directive.operands.map(({ text }) => text);
    if (directive.name === "undef") this.macros.delete(first ?? "");
    const macro = macroOf(directive);
    const replacement = macro?.isFunctionLike === false && macro.replacement.length === 1 && macro.replacement[0];
    if (replacement) this.macros.set(macro.name, replacement.text);
    if (directive.name !== "pragma") return false;
    const isPack = first === "pack" && rest[0] === "(" && rest.includes(")");
    const words = isPack ? rest.slice(1, rest.lastIndexOf(")")).join("").split(",") : undefined;
    const msStruct = first === "ms_struct" ? rest[0] : undefined;
    if (words !== undefined) {
      this.literal.apply(words);
      this.expanding.apply(words.map((word) => this.expanded(word)));
      this.state = { ...this.state, pack: this.expanding.value, packForGcc: this.literal.value };
    } else if (msStruct !== undefined) this.state = { ...this.state, msStruct: msStruct === "on" };
    return words !== undefined || msStruct !== undefined;
  }

  private expanded(word: string): string {
    const chain = new Set([word]);
    for (const link of chain) chain.add(this.macros.get(link) ?? link);
    return [...chain].at(-1) ?? word;
  }
}
