import {
  type DeclarationDraft,
  type Draft,
  type DraftSet,
  isDefinition,
  isRecordDraft,
  type Key,
  UNSTATED_ARGUMENTS,
} from "../drafts.js";

/**
 * Decides which definitions of one name are the same, and what a declaration means. The readers drop exact copies;
 * this also merges those that differ only in a typedef, in a compiler's spelling of `long`, or in whether the unit
 * defined a member's type.
 */
export class Definitions {
  private readonly byName = new Map<string, Key[]>();
  private readonly firstAlike = new Map<number, Key>();
  private readonly resolved = new Map<Key, Key>();
  private readonly signatures = new Map<Key, number>();
  private readonly signatureNumbers = new Map<string, number>();
  private readonly merged = new Set<string>();

  constructor(private readonly set: DraftSet) {
    for (const key of set.roots) {
      const draft = set.get(key);
      if (!draft || !isDefinition(draft) || draft.name === null) continue;
      const keys = this.byName.get(draft.name);
      if (keys) keys.push(key);
      else this.byName.set(draft.name, [key]);
    }
  }

  /**
   * For a definition, returns the first equivalent one. For a declaration, returns its definition if there is exactly
   * one. Any other key is returned as it is.
   */
  resolve(key: Key): Key {
    const draft = this.set.get(key);
    if (draft?.kind === "declaration") {
      let definition = this.resolved.get(key);
      if (definition === undefined) {
        definition = this.onlyDefinition(draft) ?? key;
        this.resolved.set(key, definition);
      }
      return definition;
    }
    if (!draft || !isDefinition(draft) || draft.name === null) return key;
    this.merge(draft.name);
    return this.resolved.get(key) ?? key;
  }

  private merge(name: string): void {
    const keys = this.byName.get(name);
    if (keys === undefined || keys.length < 2 || this.merged.has(name)) return;
    this.merged.add(name);
    for (const key of keys) {
      const signature = this.signature(key);
      const first = this.firstAlike.get(signature) ?? key;
      this.firstAlike.set(signature, first);
      this.resolved.set(key, first);
    }
  }

  private onlyDefinition({ name, tag }: DeclarationDraft): Key | undefined {
    if (name.includes(UNSTATED_ARGUMENTS)) return undefined;
    const candidates = new Set<Key>();
    for (const key of this.byName.get(name) ?? []) {
      const draft = this.set.get(key);
      if (!draft || !isDefinition(draft) || !draft.tagged || draft.local) continue;
      if ((draft.kind === "enum") === (tag === "enum") && tag !== undefined) candidates.add(this.resolve(key));
    }
    return candidates.size === 1 ? candidates.values().next().value : undefined;
  }

  private signature(key: Key): number {
    const known = this.signatures.get(key);
    if (known !== undefined) return known;
    const draft = this.set.get(key);
    if (!draft) return 0;
    // A type may contain itself in damaged input. This provisional answer ends that recursion.
    this.signatures.set(key, -1);
    const described = this.describe(key, draft);
    const number = typeof described === "number" ? described : this.numbered(described);
    this.signatures.set(key, number);
    return number;
  }

  private numbered(text: string): number {
    const number = this.signatureNumbers.get(text) ?? this.signatureNumbers.size + 1;
    this.signatureNumbers.set(text, number);
    return number;
  }

  /** A string that is equal for equivalent types, or the signature of the type that this one stands for. */
  private describe(key: Key, draft: Draft): string | number {
    if (isRecordDraft(draft)) {
      const bases = draft.bases.map((base) => [this.signature(base.type), base.offsetBits, base.virtual]);
      const members = draft.members.map((member) => [
        // gcc and clang name the vtable pointer differently.
        ...(member.artificial ? [] : [member.name, this.signature(member.type)]),
        ...[member.offsetBits, member.sizeBits, member.alignBits, member.variant?.discriminant?.toString()],
      ]);
      return JSON.stringify([draft.kind === "union", draft.name, draft.sizeBits, draft.alignBits, bases, members]);
    }
    switch (draft.kind) {
      case "enum":
        return JSON.stringify([
          draft.name ?? [draft.scope],
          draft.sizeBits,
          draft.enumerators.map(({ name, value }) => `${name}=${value}`),
        ]);
      case "declaration": {
        const definition = this.resolve(key);
        return definition === key ? `declared ${draft.name}` : this.signature(definition);
      }
      case "typedef":
        return draft.alignBits === null
          ? this.signature(draft.target)
          : `${draft.alignBits} ${this.signature(draft.target)}`;
      case "qualified":
        return draft.qualifier === "_Atomic" ? `atomic ${this.signature(draft.target)}` : this.signature(draft.target);
      case "array":
        return `[${draft.lengths}] ${draft.vector} ${draft.sizeBits} ${this.signature(draft.element)}`;
      case "pointer":
        return `${draft.style} ${draft.sizeBits} ${this.label(draft.target)} ${draft.memberOf ?? ""}`;
      case "scalar":
        return `${draft.encoding} ${draft.sizeBits} ${draft.floatFormat} ${draft.byteOrder}`;
      case "function":
        return "function";
      case "unsupported":
        return `unsupported ${draft.name} ${draft.sizeBits}`;
    }
  }

  /** Describes a pointer's target, stopping at the name of the first record so that no cycle is followed. */
  private label(start: Key): string {
    let label = "";
    const passed = new Set<Key>();
    for (let key = start, draft = this.set.get(key); draft && !passed.has(key); draft = this.set.get(key)) {
      passed.add(key);
      if (draft.kind === "scalar" || draft.kind === "function") return label + this.signature(key);
      if ("name" in draft && draft.kind !== "typedef") return `${label}:${draft.name}`;
      if (draft.kind === "pointer") label += "*";
      if (draft.kind === "array") label += `[${draft.lengths}]`;
      key = draft.kind === "array" ? draft.element : draft.target;
    }
    return label;
  }
}
