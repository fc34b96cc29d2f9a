import { isRecord, type PointerType, type Type } from "./model.js";

/** A declaration reads `specifier prefix NAME suffix`, as in `int`, `(*`, `handler`, `)(void)`. */
export interface Declarator {
  specifier: string;
  prefix: string;
  suffix: string;
}

const POINTER_MARKS: Readonly<Record<PointerType["style"], string>> = {
  pointer: "*",
  reference: "&",
  "rvalue-reference": "&&",
  "member-pointer": "::*",
};

/** Function types that take each other can double in length at each level. */
const MAX_PARAMETER_LIST_LENGTH = 2 ** 14;
const declarators = new WeakMap<Type, Declarator>();

/** Spells a type as a C cast does, such as `const char *` or `int (*)[4]`. An unnamed record is `struct {...}`. */
export function spell(type: Type): string {
  return declare(type, "");
}

export function declare(type: Type, name: string): string {
  const { specifier, prefix, suffix } = declaratorOf(type);
  const left = (prefix + name).trimEnd();
  return left === "" && !suffix.startsWith("(") ? specifier + suffix : `${specifier} ${left}${suffix}`;
}

export function declaratorOf(type: Type): Declarator {
  // Spelling a named type is faster than looking it up in a WeakMap.
  if ("name" in type) return build(type);
  let declarator = declarators.get(type);
  if (!declarator) {
    declarator = build(type);
    declarators.set(type, declarator);
  }
  return declarator;
}

function plain(specifier: string): Declarator {
  return { specifier, prefix: "", suffix: "" };
}

function build(type: Type): Declarator {
  if (isRecord(type) || type.kind === "enum") {
    if (type.name === null) return plain(`${type.kind} {...}`);
    return plain(type.tagged === false ? type.name : `${type.kind} ${type.name}`);
  }
  switch (type.kind) {
    case "pointer": {
      const { specifier, prefix, suffix } = declaratorOf(type.target);
      const mark = (type.memberOf ?? "") + POINTER_MARKS[type.style];
      const bindsTighter = suffix.startsWith("[") || suffix.startsWith("(");
      if (bindsTighter) return { specifier, prefix: `${prefix}(${mark}`, suffix: `)${suffix}` };
      return { specifier, prefix: prefix + mark, suffix };
    }
    case "array": {
      const { specifier, prefix, suffix } = declaratorOf(type.element);
      if (!type.vector) return { specifier, prefix, suffix: `[${type.length ?? ""}]${suffix}` };
      const bytes = type.sizeBits === null ? "?" : type.sizeBits / 8;
      return { specifier: `${specifier} __attribute__((vector_size(${bytes})))`, prefix, suffix };
    }
    case "qualified": {
      const { specifier, prefix, suffix } = declaratorOf(type.target);
      // gcc qualifies both an array and its element.
      const qualified =
        prefix === "" ? specifier.startsWith(`${type.qualifier} `) : prefix.endsWith(`${type.qualifier} `);
      if (qualified) return { specifier, prefix, suffix };
      if (prefix === "") return { specifier: `${type.qualifier} ${specifier}`, prefix, suffix };
      return { specifier, prefix: `${prefix}${type.qualifier} `, suffix };
    }
    case "function": {
      const { specifier, prefix, suffix } = declaratorOf(type.returns);
      const parameters = type.parameters.map(spell);
      // With no parameter before it, the ellipsis is how debug info writes an unprototyped function.
      if (type.variadic && parameters.length > 0) parameters.push("...");
      const length = parameters.reduce((total, parameter) => total + parameter.length, 0);
      const list =
        length > MAX_PARAMETER_LIST_LENGTH ? "/* many */" : parameters.join(", ") || (type.variadic ? "" : "void");
      return { specifier, prefix, suffix: `(${list})${suffix}` };
    }
    case "incomplete":
      return plain(type.tag ? `${type.tag} ${type.name}` : type.name);
    default:
      return plain(type.name);
  }
}

/** Turns `struct node`, as people type it, into `node`, as the model has it. */
export function withoutKeyword(name: string): string {
  return name.replace(/^(struct|class|union|enum) +/, "");
}
