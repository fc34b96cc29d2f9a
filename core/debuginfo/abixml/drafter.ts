// Turns the type elements of abidw's XML into drafts. Elements refer to each other by `id`, and a class may be written
// several times, each time with some of its members.

import type { SourceLocation } from "../../layout/model.js";
import { userError } from "../../support/errors.js";
import { groupBy } from "../../support/group.js";
import {
  type ClassDraft,
  type Draft,
  type DraftSet,
  type FunctionTypeDraft,
  type Key,
  type MemberDraft,
  VOID,
} from "../drafts.js";
import type { EntityDraft } from "../exports/api-drafts.js";
import { childrenOf, countIn, descendantsOf, type Element, isSet } from "./document.js";
import { scalarDraft } from "./scalars.js";

const SCOPES = new Set(["namespace-decl", "class-decl", "union-decl"]);
const QUALIFIERS = ["restrict", "volatile", "const"] as const;

export class XmlDrafter {
  private readonly copies: Map<string | undefined, [Element, ...Element[]]>;
  private readonly keys = new Map<string, Key>();

  constructor(
    root: Element,
    private readonly set: DraftSet,
    private readonly file: string,
  ) {
    const types = [...descendantsOf(root)].filter(({ tag, attributes }) => attributes.id && tag !== "subrange");
    this.copies = groupBy(types, ({ attributes }) => attributes.id);
    for (const [id = "", [{ tag, attributes }]] of this.copies) {
      this.keys.set(id, tag === "type-decl" && attributes.name === "void" ? VOID : set.newKey());
    }
    for (const [id = "", copies] of this.copies) {
      const key = this.keys.get(id) ?? VOID;
      if (key === VOID) continue;
      const draft = this.draftOf(copies);
      set.drafts[key] = draft;
      if (draft.kind === "typedef" || ("tagged" in draft && (draft.name !== null || draft.kind === "enum")))
        set.roots.push(key);
    }
  }

  /** For a `function-decl` or a `var-decl`. */
  entityOf(element: Element): EntityDraft {
    const common = { name: element.attributes.name ?? "", location: locationOf(element) };
    if (element.tag === "var-decl")
      return { kind: "variable", ...common, type: this.typeOf(element), threadLocal: false };
    const [first] = childrenOf(element, "parameter");
    const hasThis = element.parent?.tag === "member-function" && first && isSet(first, "is-artificial");
    return {
      ...{ kind: "function", ...common },
      type: this.set.add(this.functionType(element)),
      parameterNames: writtenParameters(element).map(({ attributes }) => attributes.name ?? null),
      thisType: hasThis ? this.typeOf(first) : null,
    };
  }

  private typeOf({ tag, attributes }: Element): Key {
    const key = this.keys.get(attributes["type-id"] ?? "");
    if (key !== undefined) return key;
    if (attributes["type-id"] === undefined) throw userError("damaged", `${this.file}: a <${tag}> has no type-id.`);
    // Some releases of abidw refer to types that they do not write.
    return this.set.add({ kind: "unsupported", name: attributes["type-id"], sizeBits: null, warning: null });
  }

  private elementOf(user: Element | undefined): Element | undefined {
    return this.copies.get(user?.attributes["type-id"])?.[0];
  }

  private draftOf(copies: readonly [Element, ...Element[]]): Draft {
    const [element] = copies;
    const { name = "", kind } = element.attributes;
    const sizeBits = countIn(element, "size-in-bits");
    switch (element.tag) {
      case "type-decl":
        return scalarDraft(name, sizeBits, this.set.machine);
      case "typedef-decl":
        return {
          kind: "typedef",
          name: qualifiedName(element),
          target: this.typeOf(element),
          alignBits: null,
          location: locationOf(element),
        };
      case "pointer-type-def":
      case "reference-type-def": {
        const style =
          element.tag === "pointer-type-def" ? "pointer" : kind === "rvalue" ? "rvalue-reference" : "reference";
        return {
          kind: "pointer",
          style,
          target: this.typeOf(element),
          sizeBits: sizeBits || this.set.machine.pointerBits,
        };
      }
      case "qualified-type-def":
        return this.qualified(element);
      case "array-type-def": {
        const lengths = childrenOf(element, "subrange").map((each) => countIn(each, "length") ?? ("flexible" as const));
        return {
          kind: "array",
          element: this.typeOf(element),
          lengths: lengths.length > 0 ? lengths : ["flexible"],
          vector: false,
          sizeBits: null,
          alignBits: null,
        };
      }
      case "function-type":
        return this.functionType(element);
      case "enum-decl":
        return this.enumeration(copies.find((each) => !isSet(each, "is-declaration-only")) ?? element);
      case "class-decl":
      case "union-decl":
        return this.record(copies);
      default:
        return { kind: "unsupported", name: element.tag, sizeBits, warning: null };
    }
  }

  private qualified(element: Element): Draft {
    // abidw writes a reference as const. A draft needs some qualifier, and `restrict` changes nothing.
    const isReference = this.elementOf(element)?.tag === "reference-type-def";
    const [outermost = "restrict", ...inner] = QUALIFIERS.filter((each) => !isReference && isSet(element, each));
    const wrap = (target: Key, qualifier: (typeof QUALIFIERS)[number]): Draft => ({
      kind: "qualified",
      qualifier,
      target,
      dialect: "other",
    });
    return wrap(
      inner.reduce((target, qualifier) => this.set.add(wrap(target, qualifier)), this.typeOf(element)),
      outermost,
    );
  }

  private functionType(element: Element): FunctionTypeDraft {
    const [result] = childrenOf(element, "return");
    return {
      kind: "function",
      returns: result ? this.typeOf(result) : VOID,
      parameters: writtenParameters(element).map((parameter) => this.typeOf(parameter)),
      variadic: childrenOf(element, "parameter").some((parameter) => isSet(parameter, "is-variadic")),
    };
  }

  private enumeration(element: Element): Draft {
    const integer = this.elementOf(childrenOf(element, "underlying-type")[0]);
    const sizeBits = (integer && countIn(integer, "size-in-bits")) || null;
    if (isSet(element, "is-declaration-only"))
      return { kind: "declaration", name: qualifiedName(element), tag: "enum", sizeBits };
    const enumerators = childrenOf(element, "enumerator").map(({ attributes: { name = "", value = "" } }) => {
      if (!/^-?\d{1,40}$/.test(value)) throw userError("damaged", `${this.file}: the enumerator ${name} has no value.`);
      return { name, value: BigInt(value) };
    });
    const definition = definitionOf(element);
    const scope = definition.name === null ? scopeOf(element) : "";
    return { kind: "enum", ...definition, sizeBits, enumerators, ...(scope !== "" && { scope }) };
  }

  private record(copies: readonly [Element, ...Element[]]): Draft {
    const fieldsOf = (copy: Element): Element[] =>
      childrenOf(copy, "data-member").filter((each) => !isSet(each, "static"));
    const [element] = copies
      .filter((copy) => !isSet(copy, "is-declaration-only"))
      .sort((a, b) => fieldsOf(b).length - fieldsOf(a).length);
    const kind =
      copies[0].tag === "union-decl" ? "union" : isSet(element ?? copies[0], "is-struct") ? "struct" : "class";
    if (element === undefined)
      return { kind: "declaration", name: qualifiedName(copies[0]), tag: kind, sizeBits: null };
    const members = fieldsOf(element).flatMap((field) =>
      childrenOf(field, "var-decl").map(
        (variable): MemberDraft => ({
          name: variable.attributes.name || null,
          type: this.typeOf(variable),
          offsetBits: kind === "union" ? 0 : countIn(field, "layout-offset-in-bits"),
          ...{ sizeBits: null, bitField: false, alignBits: null, artificial: false },
          location: locationOf(variable),
        }),
      ),
    );
    const bases = childrenOf(element, "base-class").map((base) => {
      const virtual = isSet(base, "is-virtual");
      return { type: this.typeOf(base), virtual, offsetBits: virtual ? null : countIn(base, "layout-offset-in-bits") };
    });
    const sizeBits = countIn(element, "size-in-bits") ?? 0;
    if (this.hasOwnVtablePointer(copies, element)) members.unshift(this.vtablePointer(element));
    const classAbi = this.classAbiOf(copies.flatMap((copy) => childrenOf(copy, "member-function")));
    return { kind, ...definitionOf(element), sizeBits, alignmentIsFinal: false, bases, members, classAbi };
  }

  /** A dynamic class shares the pointer of a dynamic base: any that is not virtual, or else one that holds nothing more. */
  private hasOwnVtablePointer(copies: readonly Element[], definition: Element): boolean {
    const mayShare = (base: Element): boolean => {
      const bases = this.copiesBehind(base);
      const defined = bases.find((copy) => !isSet(copy, "is-declaration-only"));
      if (defined === undefined) return countIn(base, "layout-offset-in-bits") === 0;
      const isNearlyEmpty = countIn(defined, "size-in-bits") === this.set.machine.pointerBits;
      return this.isDynamic(bases) && (!isSet(base, "is-virtual") || isNearlyEmpty);
    };
    return this.isDynamic(copies) && !childrenOf(definition, "base-class").some(mayShare);
  }

  private isDynamic(copies: readonly Element[], visited = new Set<Element>()): boolean {
    return copies.some(
      (copy) =>
        !visited.has(copy) &&
        visited.add(copy) &&
        (childrenOf(copy, "member-function").some(({ attributes }) => attributes["vtable-offset"] !== undefined) ||
          childrenOf(copy, "base-class").some(
            (base) => isSet(base, "is-virtual") || this.isDynamic(this.copiesBehind(base), visited),
          )),
    );
  }

  private copiesBehind({ attributes }: Element): readonly Element[] {
    return this.copies.get(attributes["type-id"]) ?? [];
  }

  private vtablePointer({ attributes }: Element): MemberDraft {
    const type = this.set.add({
      kind: "pointer",
      style: "pointer",
      target: VOID,
      sizeBits: this.set.machine.pointerBits,
    });
    const unstated = { sizeBits: null, bitField: false, alignBits: null, location: null };
    return { name: `_vptr.${attributes.name}`, type, offsetBits: 0, artificial: true, ...unstated };
  }

  private classAbiOf(methods: readonly Element[]): ClassDraft {
    const virtuals = methods.flatMap((method) =>
      method.attributes["vtable-offset"] === undefined
        ? []
        : childrenOf(method, "function-decl").map((declaration) => {
            const { name = "", "mangled-name": symbol = "" } = declaration.attributes;
            const [, marks = ""] = /^_ZN([VKRO]*)/.exec(symbol) ?? [];
            const words = [
              (isSet(method, "const") || marks.includes("K")) && "const",
              marks.includes("V") && "volatile",
              marks.includes("R") && "&",
              marks.includes("O") && "&&",
            ];
            const slot = name.startsWith("~") ? null : countIn(method, "vtable-offset");
            return {
              name,
              type: this.set.add(this.functionType(declaration)),
              qualifiers: words.filter(Boolean).join(" "),
              slot,
            };
          }),
    );
    // A destructor is listed once for each of its symbols, and any function once in each copy of the class.
    const distinct = [...groupBy(virtuals, ({ name, slot }) => `${slot} ${name}`).values()].map(([first]) => first);
    // A constructor or destructor is listed when it has code, which a POD's does not.
    const notPod = methods.some((method) => isSet(method, "constructor") || isSet(method, "destructor"));
    return { virtuals: distinct, abi: "itanium", passing: null, passingIsFinal: true, notPod };
  }
}

function writtenParameters(element: Element): Element[] {
  return childrenOf(element, "parameter").filter(
    (each) => !isSet(each, "is-artificial") && !isSet(each, "is-variadic"),
  );
}

function definitionOf(element: Element) {
  const isAnonymous = isSet(element, "is-anonymous") || /^(__anonymous_|$)/.test(element.attributes.name ?? "");
  return {
    name: isAnonymous ? null : qualifiedName(element),
    tagged: !isAnonymous && element.attributes["naming-typedef-id"] === undefined,
    ...{ local: false, alignBits: null, location: locationOf(element), unit: null },
  };
}

function scopeOf(element: Element): string {
  const names: string[] = [];
  for (let scope = element.parent; scope !== null; scope = scope.parent) {
    if (!SCOPES.has(scope.tag)) continue;
    const isAnonymous = /^(__anonymous_|$)/.test(scope.attributes.name ?? "");
    names.unshift(
      isAnonymous ? `(anonymous${scope.tag === "namespace-decl" ? " namespace" : ""})` : (scope.attributes.name ?? ""),
    );
  }
  return names.join("::");
}

function qualifiedName(element: Element): string {
  return [scopeOf(element), element.attributes.name].filter(Boolean).join("::");
}

function locationOf(element: Element): SourceLocation | null {
  const file = element.attributes.filepath;
  return file ? { file, line: countIn(element, "line"), column: null } : null;
}
