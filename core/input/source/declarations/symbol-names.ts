// The symbol that a declaration stands for, in the spelling of `Declaration.linkageName`.

import type { Directive } from "../../../c-syntax/directives.js";
import {
  asmLabelOf,
  type Entity,
  isConstructorOrDestructor,
  isMember,
  isQualified,
  qualifiedName,
} from "../../../c-syntax/entities.js";
import { componentsOf } from "../../../c-syntax/phrases.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { demangle } from "../../../debuginfo/demangle/demangle.js";
import { microsoftSpecialMember } from "../../../debuginfo/demangle/microsoft.js";
import { signatureOf } from "../../../debuginfo/link/signature.js";
import { type Declaration, isRecord, type Type, underlying } from "../../../layout/model.js";
import type { Target } from "../../../targets/targets.js";

interface SymbolFacts {
  target: Target;
  isCpp: boolean;
  /** From `renamedByPragmas`. */
  renamed: ReadonlyMap<string, string>;
  /** The compiled source. */
  object: Buffer;
}

export class SymbolNames {
  private mentioned: string[] | undefined;

  constructor(private readonly facts: SymbolFacts) {}

  isMangled(symbol: string): boolean {
    return this.facts.isCpp && /^(_Z|\?)/.test(symbol);
  }

  /** `twin` is the function that was declared beside the entity, since clang's debug info has no symbol for some members. Null if it is not found. */
  of(entity: Entity, stated: Declaration, twin: Declaration | undefined): string | null {
    const { target, renamed } = this.facts;
    const [first] = entity;
    const label = asmLabelOf(entity) ?? renamed.get(first.name.text);
    if (label !== undefined) return symbolOfLabel(label, target);
    if (this.isMangled(stated.linkageName))
      return isConstructorOrDestructor(first) ? completeObjectVariant(stated.linkageName) : stated.linkageName;
    if (first.head !== null) return null;
    if (!isMember(first)) return isQualified(first) ? (componentsOf(first.name).at(-1) ?? "") : first.name.text;
    if (twin !== undefined && first.isFunction) return this.ofTwin(first, twin);
    // The twin of a static member tells how the compiler spells its class.
    const name = twin
      ? withoutAbiTags(twin.displayName.replace(/(?<=.*::)[^:]*$/, "")) + first.name.text
      : qualifiedName(first);
    return this.inObject(name, stated);
  }

  /** Finds a member among the mangled names that the object holds, for when its debug info has none. */
  private inObject(name: string, { type }: Declaration): string | null {
    this.mentioned ??= [
      ...new Set(this.facts.object.toString("latin1").match(/_ZN[\w$\x80-\xff]+|\?[\w$]+@[!-~]*@@[0-2][!-~]+/g)),
    ];
    const word = /\w*$/.exec(name)?.[0] ?? "";
    const isOperator = /\boperator\b/.test(name);
    const namesakes = this.mentioned.flatMap((symbol) => {
      const names = isOperator || symbol.includes(word) ? demangle(symbol) : null;
      return names && withoutAbiTags(names.name) === name
        ? { symbol, rest: names.displayName.slice(names.name.length) }
        : [];
    });
    const parameters = type.kind === "function" ? signatureOf("", type, "") : "";
    const overloads = namesakes.length > 1 ? namesakes.filter(({ rest }) => rest.startsWith(parameters)) : namesakes;
    return overloads.length === 1 ? (overloads[0]?.symbol ?? null) : null;
  }

  /** The symbol of a constructor or destructor, from that of a method which has the same parameters. */
  ofTwin({ name }: Declared, twin: Declaration): string {
    const isDestructor = name.text.startsWith("~");
    if (twin.linkageName.startsWith("?"))
      return microsoftSpecialMember(twin.linkageName, {
        isDestructor,
        isVirtual: isDestructor && hasVirtualDestructor(twin),
      });
    const twinName = twin.name.replace(/.*::/, "");
    return twin.linkageName.replace(`${twinName.length}${twinName}`, isDestructor ? "D1" : "C1");
  }
}

function hasVirtualDestructor(method: Declaration): boolean {
  const pointer: Type | null = method.kind === "function" && method.thisType ? underlying(method.thisType) : null;
  const record = pointer?.kind === "pointer" ? underlying(pointer.target) : null;
  return record !== null && isRecord(record) && (record.vtable?.functions.some(({ name }) => name[0] === "~") ?? false);
}

function withoutAbiTags(name: string): string {
  return name.replace(/\[abi:[^\]]*\]/g, "");
}

/** An asm label is the symbol as it is written, with the underscore that some targets put before every C name. */
function symbolOfLabel(label: string, { container, architecture }: Target): string {
  const hasPrefix = container === "macho" || (container === "coff" && architecture === "x86");
  return hasPrefix ? label.replace(/^_/, "") : label;
}

/** Solaris's pragma, which gcc and clang both take, does what an asm label does. */
export function renamedByPragmas(directives: readonly Directive[]): Map<string, string> {
  const pragmas = directives.filter(
    ({ name, operands }) => name === "pragma" && operands[0]?.text === "redefine_extname",
  );
  return new Map(pragmas.map(({ operands: [, from, to] }) => [from?.text ?? "", to?.text ?? ""]));
}

/**
 * gcc's debug info names a constructor by the variant C4, which stands for them all, and a definition may be C2. Programs call C1. The same letters
 * may occur in a name or a template argument, so a change counts only if the result still reads the same.
 */
function completeObjectVariant(given: string): string {
  // In an explicit instantiation, gcc also mangles the destructor's hidden parameter.
  const symbol = given.replace(/D4Ei(PPKv)?$/, "D4Ev");
  const shown = demangle(symbol)?.displayName;
  const changed = [...symbol.matchAll(/(?<=[CD])[024]/g)].map(
    ({ index }) => `${symbol.slice(0, index)}1${symbol.slice(index + 1)}`,
  );
  return changed.find((each) => demangle(each)?.displayName === shown) ?? symbol;
}
