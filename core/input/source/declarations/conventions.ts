// gcc's debug info never gives a calling convention, and clang's leaves out `regparm`. For a source they are read from
// the attributes of each declaration.

import { parse } from "node:path";
import { type Attribute, readAttributes } from "../../../c-syntax/attributes.js";
import { type Declarator, parametersIn, readDeclarator } from "../../../c-syntax/declarator.js";
import { functionInitializer, isMember, qualifiedName } from "../../../c-syntax/entities.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { constructorName } from "../../../debuginfo/special-members.js";
import { type FunctionType, isRecord, type SourceLocation, type Type } from "../../../layout/model.js";
import type { Target } from "../../../targets/targets.js";

/** The conventions that a declarator asks for: of its own function type, and of those among its parameters. */
interface DeclaredConventions {
  own: string | null;
  parameters: (DeclaredConventions | null)[];
}

export const CALLING_CONVENTION_KEYWORD = /stdcall|fastcall|thiscall|regparm|ms_abi|sysv_abi|pcs|cdecl/;

export class Conventions {
  constructor(
    private readonly source: string,
    private readonly target: Target,
    private readonly isCpp: boolean,
  ) {}

  /** Returns `type`, or a copy with the conventions that one of the declarations asks for. */
  applied<Given extends Type>(type: Given, declarations: readonly Declared[]): Given {
    return declarations.reduce((result, each) => withConventions(result, this.declaredBy(each)), type);
  }

  /** Gives typedefs, members and virtual functions what their declarations ask for, and all other functions the default. */
  applyToAll(types: ReadonlySet<Type>, declarations: readonly Declared[]): void {
    for (const type of types) if (type.kind === "function") type.convention ??= "default";
    const byPlace = new Map<string, Declared>();
    const methods = new Map<string, Declared[]>();
    for (const each of declarations) {
      if (each.parameters === null) continue;
      byPlace.set(placeKey(each.name.text, { file: each.name.file.path, line: each.name.line }), each);
      if (each.isFunction && isMember(each))
        methods.set(qualifiedName(each), [...(methods.get(qualifiedName(each)) ?? []), each]);
    }
    const at = (name: string | null, location: SourceLocation | null): Declared[] => {
      const found = name !== null && location !== null && byPlace.get(placeKey(name.replace(/.*::/, ""), location));
      return found ? [found] : [];
    };
    for (const type of types) {
      if (type.kind === "typedef") type.target = this.applied(type.target, at(type.name, type.location));
      if (!isRecord(type)) continue;
      for (const member of type.members) member.type = this.applied(member.type, at(member.name, member.location));
      // clang goes by the rule for parameters, by which a small class with a destructor stays in a register. As a result,
      // Microsoft's ABI passes it by address.
      const destructors = methods.get(`${type.name}::~${constructorName(type.name ?? "")}`) ?? [];
      const hasDestructor = destructors.some((each) => functionInitializer(each) !== "default");
      if (hasDestructor && this.target.systemCompiler === "msvc") type.passing = "by-address";
      for (const virtual of type.vtable?.functions ?? []) {
        const overloads = (methods.get(`${virtual.declaredIn}::${virtual.name}`) ?? []).filter(
          ({ parameters }) => parametersIn(parameters, true).length === virtual.type?.parameters.length,
        );
        const pure = new Set(overloads.map((each) => functionInitializer(each) === "0"));
        if (pure.size === 1) virtual.pure ??= pure.has(true);
        if (overloads.length === 1) virtual.type &&= this.applied(virtual.type, overloads);
      }
    }
  }

  private declaredBy(declared: Declared): DeclaredConventions | null {
    const text = this.source.slice(declared.statement[0]?.start, declared.end.start);
    const isMethod =
      declared.isFunction &&
      isMember(declared) &&
      !declared.keywords.has("static") &&
      !declared.keywords.has("typedef");
    return CALLING_CONVENTION_KEYWORD.test(text) ? this.conventionsOf(declared, isMethod) : null;
  }

  private conventionsOf(declarator: Declarator, isMethod: boolean): DeclaredConventions | null {
    if (declarator.parameters === null) return null;
    const { isCpp } = this;
    const parameters = parametersIn(declarator.parameters, isCpp).map((phrases) =>
      this.conventionsOf(readDeclarator(phrases, { isCpp }), false),
    );
    return { own: this.conventionIn(readAttributes(declarator.attributes), isMethod), parameters };
  }

  /** A compiler ignores the attributes that mean nothing on its target, and those that name the default. */
  private conventionIn(attributes: readonly Attribute[], isMethod: boolean): string | null {
    const words = attributes.map(({ name }) => name);
    const { architecture, container } = this.target;
    const isWindows = container === "coff";
    const argumentOf = (word: string) => attributes[words.indexOf(word)]?.argument?.[0]?.text;
    const oneOf = (...names: string[]) => names.find((name) => words.includes(name)) ?? null;
    if (architecture === "x86_64") return oneOf(isWindows ? "sysv_abi" : "ms_abi");
    if (architecture === "arm") return words.includes("pcs") ? `pcs(${argumentOf("pcs")})` : null;
    if (architecture === "aarch64") return oneOf("aarch64_vector_pcs", "aarch64_sve_pcs");
    if (architecture !== "x86") return null;
    const named = oneOf("stdcall", "fastcall", isMethod && isWindows ? "cdecl" : "thiscall");
    const registers =
      words.includes("regparm") && argumentOf("regparm") !== "0" ? `regparm(${argumentOf("regparm")})` : null;
    return [named, registers].filter((part) => part !== null).join(" ") || null;
  }
}

function placeKey(name: string, { file, line }: Pick<SourceLocation, "file" | "line">): string {
  return `${name} ${parse(file).base} ${line}`;
}

/** Function types that are alike are one object, so the types that lead to the function are copied. */
function withConventions<Given extends Type>(type: Given, declared: DeclaredConventions | null): Given {
  if (declared === null) return type;
  if (type.kind === "pointer" || type.kind === "qualified")
    return { ...type, target: withConventions(type.target, declared) };
  if (type.kind === "array") return { ...type, element: withConventions(type.element, declared) };
  if (type.kind !== "function") return type;
  const changes: Partial<FunctionType> = {
    parameters: type.parameters.map((parameter, index) =>
      withConventions(parameter, declared.parameters[index] ?? null),
    ),
    convention: declared.own ?? type.convention,
  };
  return { ...type, ...changes };
}
