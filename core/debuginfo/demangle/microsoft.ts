// Reads the names that MSVC, and clang for its targets, give to C++ functions and variables. Microsoft publishes no
// grammar for them. The result is worded like that of an Itanium name, so that a report reads alike for every target.

import { constructorName } from "../special-members.js";
import { BUILT_IN_TYPES, OPERATORS, SPECIAL_DATA, SPECIAL_FUNCTIONS } from "./microsoft-codes.js";
import { joined, list, type Node, print } from "./nodes.js";
import { NameReader, NotDemangled, required } from "./reader.js";

const MAX_BACK_REFERENCES = 10;
const QUALIFIERS = ["", " const", " volatile", " const volatile"];

export function demangleMicrosoft(symbol: string): { name: string; displayName: string } {
  const parser = new Parser(new NameReader(symbol));
  const { name, whole } = parser.symbol();
  return { name: print(name), displayName: print(whole) };
}

/** Turns the symbol of a method that returns void into that of the constructor or destructor with its parameters. */
export function microsoftSpecialMember(method: string, member: { isDestructor: boolean; isVirtual: boolean }): string {
  const parser = new Parser(new NameReader(method));
  try {
    parser.symbol();
  } catch (error) {
    if (error instanceof NotDemangled) return method;
    throw error;
  }
  const characters = method.split("");
  // The method's name took the first back-reference, and a constructor has no name.
  for (const at of parser.nameReferences) characters[at] = String(Number(characters[at]) - 1);
  characters[parser.resultAt] = "@";
  if (member.isVirtual) characters[parser.accessAt] = String.fromCharCode(method.charCodeAt(parser.accessAt) + 4);
  return `??${member.isDestructor ? 1 : 0}${characters.slice(method.indexOf("@") + 1).join("")}`;
}

class Parser {
  /** Where the outermost symbol refers back to a name, gives its access, and gives its result. */
  readonly nameReferences: number[] = [];
  accessAt = 0;
  resultAt = 0;
  /** A digit is a back-reference to one of the first ten names or parameter types. Each template has its own tables. */
  private names: string[] = [];
  private types: Node[] = [];
  private templateDepth = 0;

  constructor(private readonly reader: NameReader) {}

  symbol(): { name: Node; whole: Node } {
    const { reader } = this;
    reader.expect("?");
    const data = SPECIAL_DATA.get(reader.match(/\?(_[78]|_R[234]|_S)/y));
    if (data) {
      const owner = this.scopes().join("::");
      const base = reader.match(/[67][AB](?!@)/y) ? ` (${this.scopes().join("::")})` : "";
      return { name: `${data} ${owner}`, whole: `${data} ${owner}${base}` };
    }
    if (reader.accept("?_R0")) {
      const whole = joined("typeinfo for ", this.result());
      return { name: whole, whole };
    }
    const own = this.ownName();
    const scopes = this.scopes();
    const className = constructorName(scopes.at(-1) ?? "");
    const named = (last: Node) => joined(...scopes.map((scope) => `${scope}::`), last);
    if (reader.match(/[0-4]/y)) {
      this.type();
      reader.match(/[EIF]*[A-D]/y);
      return { name: named(own), whole: named(own) };
    }
    if (reader.accept("9")) return { name: named(own), whole: named(own) };
    const { prefix, hasThis } = this.access();
    const { returns, parameters, qualifiers } = this.functionType(hasThis, true);
    const [, code, rest = ""] = /^\?([01B])(.*)/.exec(own) ?? [];
    const name = named(
      code === undefined
        ? own
        : code === "B"
          ? joined("operator ", returns)
          : `${code === "1" ? "~" : ""}${className}${rest}`,
    );
    return { name, whole: joined(prefix, name, "(", parameters, ")", qualifiers) };
  }

  private access(): { prefix: string; hasThis: boolean } {
    const { reader } = this;
    reader.match(/\$\$J\d/y);
    this.accessAt = reader.position;
    const code = required(reader.match(/[A-Z]|\$R?[0-5]/y) || undefined);
    const adjustments = code.length > 1 ? 2 * (code.length - 1) : Number("GHOPWX".includes(code));
    for (let count = 0; count < adjustments; count++) this.number();
    return { prefix: adjustments > 0 ? "thunk to " : "", hasThis: !"CDKLSTYZ".includes(code) };
  }

  /** Constructors, destructors and conversions are returned as their codes, since their names come from later parts. */
  private ownName(): string {
    const { reader } = this;
    if (reader.accept("?$")) return this.template();
    if (reader.accept("?__K")) return `operator"" ${this.identifier()}`;
    const code = reader.match(/\?_{0,2}[\dA-Z]/y);
    if (code === "") return this.name();
    if (/^\?[01B]$/.test(code)) return code;
    return SPECIAL_FUNCTIONS.get(code) ?? `operator${required(OPERATORS.get(code))}`;
  }

  /** The outermost comes first in the result, and last in the symbol. */
  private scopes(): string[] {
    return this.reader.until("@", () => this.name()).reverse();
  }

  private name(): string {
    const { reader } = this;
    if (/\d/.test(reader.peek())) {
      if (this.templateDepth === 0) this.nameReferences.push(reader.position);
      return required(this.names[Number(reader.take())]);
    }
    if (reader.accept("?$")) return this.remember(this.template());
    if (reader.match(/\?(\d|[A-P]*@)\?(?=\?)/y)) return print(reader.nested(() => this.symbol()).whole);
    const name = this.identifier();
    return this.remember(name.startsWith("?A") ? "(anonymous namespace)" : name);
  }

  private identifier(): string {
    return required(this.reader.match(/[^@]+@/y) || undefined).slice(0, -1);
  }

  private remember(name: string): string {
    if (this.names.length < MAX_BACK_REFERENCES && !this.names.includes(name)) this.names.push(name);
    return name;
  }

  private template(): string {
    const { reader, names, types } = this;
    [this.names, this.types] = [[], []];
    this.templateDepth++;
    const whole = reader.nested(() =>
      joined(this.ownName(), "<", list(reader.until("@", () => this.templateArgument())), ">"),
    );
    this.templateDepth--;
    [this.names, this.types] = [names, types];
    return print(whole);
  }

  private templateArgument(): Node {
    const { reader } = this;
    if (reader.match(/\$S|\$\$\$?V|\$\$Z/y)) return "";
    if (reader.accept("$M")) {
      this.type();
      reader.expect("0");
      return this.number();
    }
    if (reader.accept("$0")) return this.number();
    if (reader.match(/\$[1E]/y)) return joined("&", reader.nested(() => this.symbol()).name);
    return reader.accept("$$Y") ? this.scopes().join("::") : this.type();
  }

  private number(): string {
    const { reader } = this;
    const sign = reader.accept("?") ? "-" : "";
    const digit = reader.match(/\d/y);
    if (digit) return sign + (Number(digit) + 1);
    const letters = [...required(reader.match(/[A-P]{0,16}@/y) || undefined).slice(0, -1)];
    return sign + letters.reduce((value, letter) => value * 16n + BigInt(letter.charCodeAt(0) - 65), 0n);
  }

  private qualified(read: () => Node): Node {
    const qualifiers = required(QUALIFIERS["ABCD".indexOf(this.reader.take())]);
    return qualifiers ? { kind: "qualified", inner: read(), qualifiers } : read();
  }

  private result(): Node {
    return this.reader.accept("?") ? this.qualified(() => this.type()) : this.type();
  }

  private type(): Node {
    const { reader } = this;
    const builtIn = reader.match(/[C-KM-OX]|_[A-Z]|\$\$T/y);
    return builtIn ? required(BUILT_IN_TYPES.get(builtIn)) : reader.nested(() => this.compoundType());
  }

  private compoundType(): Node {
    const { reader } = this;
    if (reader.match(/[TUV]|W\d/y)) return this.scopes().join("::");
    // A result that is deduced is written as a type called `<auto>`.
    if (reader.accept("?")) return this.scopes().join("::");
    if (reader.accept("$$C")) return this.qualified(() => this.type());
    if (reader.accept("$$B")) return this.type();
    if (reader.accept("$$A6")) return this.functionType(false);
    if (reader.accept("$$A8@@")) return this.functionType(true);
    if (reader.accept("Y")) {
      const lengths = Array.from({ length: Math.min(Number(this.number()), reader.text.length) }, () => this.number());
      return lengths.reduceRight(
        (inner: Node, length) => ({ kind: "array", inner, length: length === "0" ? "" : length }),
        this.type(),
      );
    }
    const code = required(reader.match(/[PQRSAB]|\$\$[QR]/y) || undefined);
    const pointer = this.pointer(code.length > 1 ? "&&" : "AB".includes(code) ? "&" : "*");
    const qualifiers = QUALIFIERS["PQRS".indexOf(code)];
    return qualifiers ? { kind: "qualified", inner: pointer, qualifiers } : pointer;
  }

  private pointer(mark: string): Node {
    const { reader } = this;
    if (reader.accept("6")) return { kind: "pointer", mark, inner: this.functionType(false) };
    if (reader.accept("8"))
      return { kind: "pointer", mark: `${this.scopes().join("::")}::*`, inner: this.functionType(true) };
    reader.match(/[EIF]*/y);
    const member = reader.match(/[Q-T]/y);
    if (!member) return { kind: "pointer", mark, inner: this.qualified(() => this.type()) };
    const owner = `${this.scopes().join("::")}::*`;
    return { kind: "pointer", mark: owner, inner: joined(this.type(), QUALIFIERS["QRST".indexOf(member)] ?? "") };
  }

  private functionType(hasThis: boolean, isOutermost = false): Extract<Node, { kind: "function" }> {
    const { reader } = this;
    const modifiers = hasThis ? reader.match(/[EIF]*[GH]?/y) : "";
    const reference = modifiers.endsWith("G") ? " &" : modifiers.endsWith("H") ? " &&" : "";
    const qualifiers = hasThis ? required(QUALIFIERS["ABCD".indexOf(reader.take())]) + reference : "";
    // The calling convention is not shown, as it is not in an Itanium name.
    reader.take();
    if (isOutermost) this.resultAt = reader.position;
    const returns = reader.accept("@") ? "" : this.result();
    const parameters = reader.accept("X") ? [] : this.parameters();
    const exceptions = reader.match(/Z|_E/y) === "_E" ? " noexcept" : "";
    return { kind: "function", returns, parameters: list(parameters), qualifiers: qualifiers + exceptions };
  }

  private parameters(): Node[] {
    const { reader, types } = this;
    const parameters: Node[] = [];
    while (!reader.accept("@")) {
      if (reader.accept("Z")) return [...parameters, "..."];
      const start = reader.position;
      const type = /\d/.test(reader.peek()) ? required(types[Number(reader.take())]) : this.type();
      if (reader.position - start > 1 && types.length < MAX_BACK_REFERENCES) types.push(type);
      parameters.push(type);
    }
    return parameters;
  }
}
