import { UNSTATED_ARGUMENTS } from "../drafts.js";
import { Attribute, DW_LANG_RUST, isAliasTag, isRecordTag, isVendorTypeTag, QUALIFIERS, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { Identity } from "./identity.js";
import type { NodeGraph } from "./node-graph.js";
import { Field, NONE } from "./nodes.js";
import { isSigned } from "./scalars.js";
import { type IntegerType, statedSize } from "./values.js";

const MAX_TYPEDEF_CHAIN_LENGTH = 256;

const TEMPLATE_PARAMETERS: ReadonlySet<number | undefined> = new Set([
  Tag.TemplateTypeParameter,
  Tag.TemplateValueParameter,
  Tag.GnuTemplateTemplateParameter,
  Tag.GnuTemplateParameterPack,
]);

/**
 * With -gsimple-template-names, clang leaves a template's arguments out of its name. Rust is exempt, since the names of
 * its enums' variants never have arguments.
 */
function isTemplate(entry: Entry): boolean {
  return (
    isRecordTag(entry.tag) && entry.unit.language !== DW_LANG_RUST && TEMPLATE_PARAMETERS.has(entry.firstChild()?.tag)
  );
}

/** Follows DW_AT_type, and the scopes of a name, from entries that are read in full. */
export class References {
  constructor(
    private readonly graph: NodeGraph,
    private readonly identity: Identity,
  ) {}

  /** Returns NONE for `void`, and for a reference to something that is not a type. */
  typeNode(entry: Entry): number {
    return this.identity.real(this.graph.typeOf(this.lastQualifier(entry)));
  }

  /**
   * Steps over the qualifiers that the model has no name for, and that leave a layout as it is. Returns the last of
   * them, or `entry` if its type is not one.
   */
  lastQualifier(entry: Entry): Entry {
    let current = entry;
    for (let count = 0; count < MAX_TYPEDEF_CHAIN_LENGTH; count++) {
      const node = this.graph.typeOf(current);
      const tag = node === NONE ? 0 : this.graph.nodes.get(node, Field.Tag);
      if (tag !== Tag.PackedType && tag !== Tag.SharedType && !isVendorTypeTag(tag)) break;
      const next = this.graph.entryOf(node);
      // With a size or a name, a vendor's tag is some other kind of type.
      if (next.has(Attribute.ByteSize) || (next.has(Attribute.Name) && isVendorTypeTag(tag))) break;
      current = next;
    }
    return current;
  }

  typeEntry(entry: Entry): Entry | null {
    const node = this.typeNode(entry);
    return node === NONE ? null : this.graph.entryOf(node);
  }

  /** The entry behind the typedefs and qualifiers of `entry`'s type. */
  underlyingEntry(entry: Entry): Entry | null {
    const node = this.underlyingNode(entry);
    return node === NONE ? null : this.graph.entryOf(node);
  }

  /** The qualified name of that entry. */
  underlyingName(entry: Entry): string | null {
    const node = this.underlyingNode(entry);
    return node === NONE ? null : this.qualifiedName(node);
  }

  private underlyingNode(entry: Entry): number {
    let current = entry;
    for (let count = 0; count < MAX_TYPEDEF_CHAIN_LENGTH; count++) {
      const node = this.typeNode(current);
      if (node === NONE) break;
      current = this.graph.entryOf(node);
      const isPlainRange = current.tag === Tag.SubrangeType && statedSize(current) === null;
      if (!isAliasTag(current.tag) && !(current.tag in QUALIFIERS) && !isPlainRange) return node;
    }
    return NONE;
  }

  /** Returns the sign and size of a base type or an enum. Both are null for any other type. */
  integerType(entry: Entry | null): IntegerType {
    if (entry?.tag !== Tag.BaseType && entry?.tag !== Tag.EnumerationType) return { signed: null, sizeBits: null };
    const base = entry.tag === Tag.EnumerationType ? this.underlyingEntry(entry) : null;
    return {
      signed: isSigned(entry) ?? (base && isSigned(base)),
      sizeBits: statedSize(entry) ?? (base && statedSize(base)),
    };
  }

  /** The name as programs write it, without inline namespaces. Undefined when the name has none of those. */
  shortName(node: number, qualifiedName: string | null): string | undefined {
    const name = qualifiedName?.includes("::") ? this.qualifiedName(node, true) : null;
    return name === null || name === qualifiedName ? undefined : name;
  }

  /** The name of the class or namespace around a node, as programs write it. */
  scopeName(node: number): string | undefined {
    let scope = this.identity.scopeOf(node);
    while (scope !== NONE && this.isInlineNamespace(scope)) scope = this.identity.scopeOf(scope);
    return (scope !== NONE && this.qualifiedName(scope, true)) || undefined;
  }

  qualifiedName(node: number, skipsInline = false): string | null {
    const { graph, identity } = this;
    // findPath throws if scopes form a cycle, so the recursion below is sure to end.
    identity.findPath(node);
    const origin = graph.origin(node);
    if (origin !== NONE) return this.qualifiedName(origin, skipsInline);
    const entry = graph.entryOf(node);
    let name = entry.string(Attribute.Name) || (entry.tag === Tag.Namespace ? "(anonymous namespace)" : null);
    if (name !== null && !name.includes("<") && isTemplate(entry)) name += UNSTATED_ARGUMENTS;
    let scope = identity.scopeOf(node);
    while (skipsInline && scope !== NONE && this.isInlineNamespace(scope)) scope = identity.scopeOf(scope);
    if (name === null || scope === NONE) return name;
    return `${this.qualifiedName(scope, skipsInline) ?? "(anonymous)"}::${name}`;
  }

  private isInlineNamespace(node: number): boolean {
    if (this.graph.nodes.get(node, Field.Tag) !== Tag.Namespace) return false;
    const entry = this.graph.entryOf(node);
    // Compilers mark an anonymous namespace in the same way.
    return entry.flag(Attribute.ExportSymbols) && entry.has(Attribute.Name);
  }
}
