// Completes a list of declared types to a question, by writing them as plain C.

import type { Family } from "../layout/provenance.js";
import type { Target } from "../targets/targets.js";
import { NameScope } from "./names.js";
import {
  type DeclaredRecord,
  type DeclaredType,
  isAnonymous,
  isDeclaredRecord,
  type LayoutQuestion,
  partsOf,
  type QuestionMember,
} from "./question.js";
import { scalarInPlainC } from "./scalars.js";

const MIN_INT64 = "-9223372036854775808";

export function makeQuestion(types: readonly DeclaredType[], target: Target, compiler: Family): LayoutQuestion {
  const writer = new DeclarationWriter(types, target.platform.clang.int, compiler === "msvc");
  return {
    target: target.name,
    compiler,
    c: types.map((type) => `${writer.declaration(type)}\n`).join("\n"),
    types: types.map((type) => ({ ...type, c: spellingOf(type) })),
  };
}

function spellingOf({ kind, name }: DeclaredType): string {
  return kind === "array" || kind === "typedef" ? name : `${kind} ${name}`;
}

class DeclarationWriter {
  private readonly byName: Map<string, DeclaredType>;
  private readonly enumerators: NameScope;
  private readonly flexibleArrays: Set<string>;

  constructor(
    types: readonly DeclaredType[],
    private readonly intBits: number,
    private readonly isForCl: boolean,
  ) {
    this.byName = new Map(types.map((type) => [type.name, type]));
    this.enumerators = new NameScope(new Set(this.byName.keys()), "types");
    this.flexibleArrays = usedOnlyAsLastMember(types);
  }

  declaration(type: DeclaredType): string {
    const { name } = type;
    switch (type.kind) {
      case "typedef":
        return `typedef ${this.withAttributes(this.declarator(type.type, name), type)};`;
      case "array": {
        // C allows `[]` only at the end of a struct. Elsewhere gcc and clang take `[0]` to mean the same.
        const length = type.length ?? (this.isForCl || this.flexibleArrays.has(name) ? "" : 0);
        return `typedef ${this.declarator(type.element, name)}[${length}];`;
      }
      case "enum": {
        const items = type.values.map((value, index) => {
          return `${this.enumerators.invent(`${name}_${index}`)} = ${literal(value)}`;
        });
        return `${words("enum", this.attributes(type), name)} { ${items.join(", ")} };`;
      }
      default:
        return underPack(`${this.record(type, name)};`, type.pack, undefined);
    }
  }

  private record(record: DeclaredRecord, tag: string): string {
    const members = record.members.map((member) => this.member(member, record));
    return `${words(record.kind, this.attributes(record), tag)} { ${words(...members, "}")}`;
  }

  private member(member: QuestionMember, holder: DeclaredRecord): string {
    const inner = isAnonymous(member) ? this.byName.get(member.type) : undefined;
    if (inner === undefined || !isDeclaredRecord(inner)) {
      const declarator = (member.name ?? "") + (member.bits === undefined ? "" : `:${member.bits}`);
      return `${this.withAttributes(this.declarator(member.type, declarator), member)};`;
    }
    // gcc ignores an attribute in front of an anonymous member, but heeds _Alignas there.
    const alignment = member.align === undefined ? "" : `_Alignas(${member.align})`;
    const text = `${words(alignment, this.attributes({ packed: member.packed }), this.record(inner, ""))};`;
    return inner.pack === holder.pack ? text : `\n${underPack(text, inner.pack, holder.pack)}\n`;
  }

  private declarator(typeName: string, name: string): string {
    const type = this.byName.get(typeName);
    const spelling = type === undefined ? scalarInPlainC(typeName, this.intBits) : spellingOf(type);
    return spelling.endsWith("*") ? spelling + name : words(spelling, name);
  }

  private withAttributes(declaration: string, annotated: Pick<QuestionMember, "align" | "packed">): string {
    const attributes = this.attributes(annotated);
    return this.isForCl ? words(attributes, declaration) : words(declaration, attributes);
  }

  private attributes({ align, packed }: Pick<QuestionMember, "align" | "packed">): string {
    if (this.isForCl && !packed) return align === undefined ? "" : `__declspec(align(${align}))`;
    const list = [...(packed ? ["packed"] : []), ...(align === undefined ? [] : [`aligned(${align})`])];
    return list.length === 0 ? "" : `__attribute__((${list.join(", ")}))`;
  }
}

/** The types whose every use is as the last member of a struct that has another named member. */
function usedOnlyAsLastMember(types: readonly DeclaredType[]): Set<string> {
  const asLast = new Set<string>();
  const elsewhere = new Set<string>();
  for (const type of types) {
    const parts = partsOf(type);
    const mayEndFlexibly = type.kind === "struct" && type.members.slice(0, -1).some(({ name }) => name !== null);
    if (mayEndFlexibly) asLast.add(parts.pop() ?? "");
    for (const part of parts) elsewhere.add(part);
  }
  return new Set([...asLast].filter((name) => !elsewhere.has(name)));
}

function underPack(text: string, pack: number | undefined, outerPack: number | undefined): string {
  return pack === outerPack ? text : `#pragma pack(${pack ?? ""})\n${text}\n#pragma pack(${outerPack ?? ""})`;
}

function literal(value: string): string {
  // A minus sign is an operator, and this number without it fits no signed type.
  if (value === MIN_INT64) return "-9223372036854775807 - 1";
  return value.length >= 19 && BigInt(value) >= 2n ** 63n ? `${value}ULL` : value;
}

function words(...parts: string[]): string {
  return parts.filter((part) => part !== "").join(" ");
}
