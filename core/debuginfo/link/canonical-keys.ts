import { type Draft, type DraftSet, isDefinition, type Key } from "../drafts.js";
import { Definitions } from "./definitions.js";

/**
 * Gives each type one key. One unit may define `struct node` while another only declares it. Once the declaration is
 * resolved, both units' `struct node *` are the same type, and so is every type that is built from them.
 */
export class CanonicalKeys {
  private readonly definitions: Definitions;
  private readonly known: Int32Array;
  private readonly byDescription = new Map<string | number, Key>();

  constructor(private readonly set: DraftSet) {
    this.definitions = new Definitions(set);
    this.known = new Int32Array(set.drafts.length);
    // The roots go first, so that a typedef is represented by its first definition.
    for (const key of set.roots) this.of(key);
  }

  of(stated: Key): Key {
    const known = this.known[stated];
    if (known) return known;
    const key = this.definitions.resolve(stated);
    const draft = this.set.get(key);
    // A typedef may lead back to itself through a pointer. This provisional answer ends that recursion.
    this.known[stated] = key;
    const description = draft && this.describe(draft);
    if (!description) return key;
    const first = this.byDescription.get(description);
    if (first === undefined) this.byDescription.set(description, key);
    this.known[stated] = first ?? key;
    return first ?? key;
  }

  private describe(draft: Draft): string | number | null {
    if (isDefinition(draft)) return null;
    switch (draft.kind) {
      case "pointer":
        // A third of all types are plain pointers, and a number is much quicker to look up than a string.
        if (draft.style === "pointer" && draft.sizeBits === this.set.machine.pointerBits)
          return this.of(draft.target) + 1;
        return `${draft.style} ${draft.sizeBits} ${this.of(draft.target)} ${draft.memberOf ?? ""}`;
      case "qualified":
        return `${draft.qualifier} ${draft.qualifier === "_Atomic" && draft.dialect} ${this.of(draft.target)}`;
      case "typedef":
        return `typedef ${draft.alignBits} ${this.of(draft.target)} ${draft.name}`;
      case "array":
        return `array ${draft.lengths} ${draft.vector} ${draft.sizeBits} ${draft.alignBits} ${this.of(draft.element)}`;
      case "function":
        return `function ${draft.convention} ${draft.variadic} ${this.of(draft.returns)} ${draft.parameters.map((key) => this.of(key))}`;
      case "scalar":
        return `scalar ${draft.encoding} ${draft.floatFormat} ${draft.byteOrder} ${draft.sizeBits} ${draft.alignBits} ${draft.language} ${draft.name}`;
      case "declaration":
        return `declaration ${draft.tag} ${draft.sizeBits} ${draft.name}`;
      case "unsupported":
        return null;
    }
  }
}
