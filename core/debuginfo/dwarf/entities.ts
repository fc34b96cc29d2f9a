// Finds the functions and variables of a unit, and offers each to the matcher of symbols. This is a pass of its own, so
// that the scanner does no work for the commands that want only types.

import type { DraftSet } from "../drafts.js";
import type { ApiDraft, EntityDraft } from "../exports/api-drafts.js";
import type { SymbolMatcher } from "../exports/matcher.js";
import { Addresses } from "./addresses.js";
import { Attribute, C_LANGUAGES, DW_LANG_ASSEMBLY, isRecordTag, Tag } from "./constants.js";
import type { Drafter } from "./drafter.js";
import type { Entry } from "./entry.js";
import type { NodeGraph } from "./node-graph.js";
import { draftSignature, parametersOf } from "./signatures.js";
import type { Unit } from "./unit.js";
import { locationOf } from "./values.js";

const MAX_CHAIN_LENGTH = 16;

/**
 * The entries that describe one function or variable, from the most concrete to the most abstract: its code, the
 * definition that the code is an instance of, and the declaration that the definition completes.
 */
type Chain = [Entry, ...Entry[]];

export class EntityFinder {
  private readonly addresses: Addresses;

  constructor(
    private readonly unit: Unit,
    private readonly graph: NodeGraph,
    private readonly drafter: Drafter,
    private readonly set: DraftSet,
    private readonly matcher: SymbolMatcher,
  ) {
    this.addresses = new Addresses(unit);
  }

  offerAll(): void {
    if (this.set.api?.declarationsIn) this.collectDeclared(this.unit.root, this.set.api);
    // An assembler describes every function as one that takes and returns nothing.
    else if (this.unit.language !== DW_LANG_ASSEMBLY) this.search(this.unit.root, false);
  }

  private collectDeclared(scope: Entry, api: ApiDraft): void {
    scope.eachChild((child) => {
      const { tag } = child;
      if (tag === Tag.Namespace || isRecordTag(tag)) this.collectDeclared(child, api);
      const isVariable = tag === Tag.Variable || (tag === Tag.Member && child.flag(Attribute.External));
      if (!isVariable && tag !== Tag.Subprogram) return;
      const chain = this.chainOf(child);
      const name = firstString(chain, Attribute.Name);
      if (name === null || !placeOf(chain)?.file.endsWith(api.declarationsIn ?? "")) return;
      const entity = isVariable ? this.variable(chain, name, false) : this.function(chain, name);
      if (entity !== null) api.declared.push([linkageNameOf(chain) ?? name, entity]);
    });
  }

  private search(scope: Entry, inCode: boolean): void {
    scope.eachChild((child) => {
      const { tag } = child;
      const isLocalVariable = inCode && tag === Tag.Variable && !child.has(Attribute.Location);
      if (tag === Tag.Subprogram || (tag === Tag.Variable && !isLocalVariable)) this.offer(child);
      if (tag === Tag.Namespace || tag === Tag.Module) this.search(child, inCode);
      const holdsLocals = tag === Tag.Subprogram || (inCode && (tag === Tag.LexicalBlock || isRecordTag(tag)));
      if (holdsLocals && this.matcher.wantsLocalEntities) this.search(child, true);
    });
  }

  private offer(entry: Entry): void {
    const chain = this.chainOf(entry);
    const isFunction = entry.tag === Tag.Subprogram;
    const { usesAddresses } = this.matcher;
    const { address, threadLocal } = isFunction
      ? { address: usesAddresses ? this.addresses.ofFunction(entry) : null, threadLocal: false }
      : this.addresses.ofVariable(entry);
    const name = firstString(chain, Attribute.Name);
    const linkageName = linkageNameOf(chain) ?? name;
    if (name === null) return;
    const { api } = this.set;
    if (!isFunction && api?.variableNames.some((wanted) => wanted === name || wanted.endsWith(`::${name}`))) {
      const variable = this.variable(chain, name, threadLocal);
      if (variable !== null) api.declared.push([linkageName ?? name, variable]);
    }
    this.matcher.offer(
      {
        kind: isFunction ? "function" : "variable",
        linkageName,
        address: usesAddresses ? address : null,
        threadLocal,
        external: chain.some((each) => each.flag(Attribute.External)),
        defined: !entry.flag(Attribute.Declaration),
      },
      (asResolver) => {
        if (asResolver) return this.resolvedFunction(chain, name);
        return isFunction ? this.function(chain, name) : this.variable(chain, name, threadLocal);
      },
    );
  }

  private chainOf(entry: Entry): Chain {
    const chain: Chain = [entry];
    for (let last: Entry | null = entry; last !== null; ) {
      if (chain.length > MAX_CHAIN_LENGTH) throw entry.unit.cursor.damaged("an entry completes itself", entry.offset);
      last =
        this.graph.referredEntry(last, Attribute.AbstractOrigin) ??
        this.graph.referredEntry(last, Attribute.Specification);
      if (last) chain.push(last);
    }
    return chain;
  }

  private variable(chain: Chain, name: string, threadLocal: boolean): EntityDraft | null {
    // The definition comes first, and it may give a length to an array that was declared without one.
    const typed = chain.find((each) => each.has(Attribute.Type));
    // Newer clang describes a vtable as a variable of some arbitrary type.
    if (!typed || chain.some((each) => each.flag(Attribute.Artificial))) return null;
    return { kind: "variable", name, type: this.drafter.typeKey(typed), threadLocal, location: placeOf(chain) };
  }

  private function(chain: Chain, name: string): EntityDraft | null {
    // An instance may leave out parameters that were optimised away, so the most abstract entry is the one to read.
    const definition = chain.find((each) => !each.has(Attribute.AbstractOrigin)) ?? chain[0];
    // With type units, gcc repeats a method's declaration without its parameters.
    const source =
      chain.findLast((each) => each.firstChild() !== null && !each.has(Attribute.AbstractOrigin)) ?? definition;
    const parameters = parametersOf(source);
    // A declaration that returns `auto` leaves the real type to the definition.
    const result = chain.find((each) => each.has(Attribute.Type)) ?? source;
    const saysNothing = parameters.stated.length === 0 && parameters.self === null && !result.has(Attribute.Type);
    if (!this.hasPrototype(chain, source, saysNothing)) return null;
    const named = definition === source ? parameters : parametersOf(definition);
    const nameAt = (index: number) =>
      named.stated.length === parameters.stated.length ? (named.stated[index]?.string(Attribute.Name) ?? null) : null;
    return {
      kind: "function",
      name,
      type: this.set.add(draftSignature(source, parameters, this.drafter, result)),
      parameterNames: parameters.stated.map((_, index) => nameAt(index)),
      thisType: parameters.self && this.drafter.typeKey(parameters.self),
      location: placeOf(chain),
    };
  }

  /** Tells a real `void f(void)` from an entry that leaves out its types, as all do with -g1 and -gline-tables-only. */
  private hasPrototype(chain: Chain, source: Entry, saysNothing: boolean): boolean {
    if (chain.some((each) => each.flag(Attribute.Prototyped))) return true;
    // gcc also declares in this way the library functions for which it generates calls itself.
    if (source.flag(Attribute.Declaration) && C_LANGUAGES.has(this.unit.language ?? 0)) return false;
    if (!saysNothing) return true;
    const producer = this.drafter.currentUnit.producer ?? "";
    const level = producer.match(/ -g(gdb)?[1-3](?= |$)/g)?.at(-1);
    const isBuiltIn = source.string(Attribute.Name)?.startsWith("__builtin_");
    return Boolean(placeOf(chain)?.line) && !level?.endsWith("1") && !isBuiltIn;
  }

  /** The resolver of an ifunc returns a pointer to the function. One that returns `void (*)(void)` does not give its type. */
  private resolvedFunction(chain: Chain, name: string): EntityDraft | null {
    const { references } = this.drafter;
    const typed = chain.find((each) => each.has(Attribute.Type));
    const pointer = typed && references.underlyingEntry(typed);
    const target = pointer?.tag === Tag.PointerType ? references.underlyingEntry(pointer) : null;
    if (target?.tag !== Tag.SubroutineType) return null;
    const parameters = parametersOf(target);
    if (parameters.stated.length === 0 && (parameters.variadic || !target.has(Attribute.Type))) return null;
    const type = this.set.add(draftSignature(target, parameters, this.drafter));
    const parameterNames = parameters.stated.map(() => null);
    return { kind: "function", name, type, parameterNames, thisType: null, location: placeOf(chain) };
  }
}

function firstString(chain: Chain, attribute: Attribute): string | null {
  return chain.find((each) => each.has(attribute))?.string(attribute) ?? null;
}

function linkageNameOf(chain: Chain): string | null {
  const name = firstString(chain, Attribute.LinkageName) ?? firstString(chain, Attribute.MipsLinkageName);
  // A mark in front of an asm label tells the assembler to take it as it is.
  return name !== null && (name[0] === "*" || name[0] === "\x01") ? name.slice(1) : name;
}

/** A definition states only those parts of its source location that differ from its declaration's. */
function placeOf(chain: Chain) {
  const inFile = chain.find((each) => each.has(Attribute.DeclFile));
  const location = inFile ? locationOf(inFile) : null;
  const first = (attribute: Attribute) => chain.find((each) => each.has(attribute))?.number(attribute) || null;
  return location && { file: location.file, line: first(Attribute.DeclLine), column: first(Attribute.DeclColumn) };
}
