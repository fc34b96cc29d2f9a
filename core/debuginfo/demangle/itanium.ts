// Reads the names that gcc and clang give to C++ functions and variables, by section 5.1 of the Itanium C++ ABI.

import { constructorName } from "../special-members.js";
import {
  ABBREVIATIONS,
  ABOUT_NAMES,
  ABOUT_TYPES,
  BINARY_OPERATORS,
  BUILT_IN_TYPES,
  FULL_FORMS,
  OTHER_OPERATORS,
  UNARY_OPERATORS,
} from "./itanium-codes.js";
import { Expressions, type Grammar } from "./itanium-expressions.js";
import { joined, list, type Node, print } from "./nodes.js";
import { NameReader, NotDemangled, required } from "./reader.js";

const ABI_TAGS = /\[abi:[^\]]*\]/g;
const NUMBER = /n?\d+/y;

/** What a function's <name> implies for the rest of its <encoding>. */
interface NameFacts {
  qualifiers: string;
  /** Only a template's name is followed by a return type. */
  isTemplate: boolean;
  /** Constructors, destructors and conversions have no return type, even as templates. */
  lacksResult: boolean;
}

export function demangleItanium(symbol: string): { name: string; displayName: string } {
  const parser = new Parser(new NameReader(symbol));
  parser.reader.expect("_Z");
  const { name, whole } = parser.encoding();
  // Optimisers add suffixes such as `.cold` to their copies of a function.
  const suffix = parser.reader.match(/\..*/y);
  if (!parser.reader.atEnd) throw new NotDemangled();
  return { name: print(name).replace(ABI_TAGS, ""), displayName: print(whole) + (suffix && ` (${suffix})`) };
}

class Parser implements Grammar {
  private readonly expressions: Expressions;
  private readonly substitutions: Node[] = [];
  /** The template arguments that `T_` and its like stand for. */
  private arguments: Node[] = [];
  private forwards: { index: number; node: Extract<Node, { kind: "forward" }> }[] = [];
  private within: "conversion" | "lambda" | null = null;

  constructor(readonly reader: NameReader) {
    this.expressions = new Expressions(this);
  }

  entity(): Node {
    const outer = this.arguments;
    const { whole } = this.encoding();
    this.arguments = outer;
    return whole;
  }

  encoding(): { name: Node; whole: Node } {
    return this.reader.nested(() => {
      if (!/[GT]/.test(this.reader.peek())) return this.functionOrVariable();
      const whole = this.specialName();
      return { name: whole, whole };
    });
  }

  private functionOrVariable(): { name: Node; whole: Node } {
    const { reader } = this;
    const facts: NameFacts = { qualifiers: "", isTemplate: false, lacksResult: false };
    const name = this.name(facts);
    for (const { index, node } of this.forwards.splice(0)) node.target = required(this.arguments[index]);
    const ended = () => /^[E.Q]?$/.test(reader.peek());
    if (ended()) return { name, whole: name };
    // The return type is left out, as it is where the source calls the function.
    if (facts.isTemplate && !facts.lacksResult) this.type();
    const parameters: Node[] = [];
    while (!ended()) parameters.push(this.type());
    if (reader.accept("Q")) this.expressions.read();
    return { name, whole: joined(name, "(", parameterList(parameters), ")", facts.qualifiers) };
  }

  private specialName(): Node {
    const { reader } = this;
    const code = reader.take(2);
    const aboutType = ABOUT_TYPES.get(code);
    if (aboutType) return joined(`${aboutType} `, this.type());
    const aboutName = ABOUT_NAMES.get(code);
    if (aboutName) {
      const name = this.name(null);
      if (code === "GR") reader.match(/[\dA-Z]*_/y);
      return joined(`${aboutName} `, name);
    }
    if (code === "TC") {
      const derived = this.type();
      reader.match(/n?\d+_/y);
      return joined("construction vtable for ", this.type(), "-in-", derived);
    }
    if (code === "TA") return joined("template parameter object for ", this.templateArgument());
    if (code === "GT" && reader.match(/[tn]/y)) return joined("transaction clone for ", this.entity());
    const kind = required({ Th: "non-virtual", Tv: "virtual", Tc: "covariant return" }[code]);
    reader.match(code === "Tc" ? /([hv](n?\d+_)+){2}/y : /(n?\d+_)+/y);
    return joined(`${kind} thunk to `, this.entity());
  }

  /** `facts` is null for the name of a type. */
  private name(facts: NameFacts | null): Node {
    const { reader } = this;
    if (reader.accept("N")) return this.nestedName(facts);
    if (reader.accept("Z")) return this.localName(facts);
    const isSubstitution = reader.peek() === "S" && reader.peek(2) !== "St";
    const name = isSubstitution
      ? this.substitution()
      : joined(reader.accept("St") ? "std::" : "", this.unqualifiedName("", facts));
    if (reader.peek() !== "I") return name;
    if (!isSubstitution) this.substitutions.push(name);
    if (facts) facts.isTemplate = true;
    return joined(name, this.templateArguments(facts !== null));
  }

  private nestedName(facts: NameFacts | null): Node {
    const { reader } = this;
    const qualifiers = this.qualifiers() + (reader.accept("R") ? " &" : reader.accept("O") ? " &&" : "");
    if (facts) facts.qualifiers = qualifiers;
    reader.accept("H");
    let name: Node = "";
    while (!reader.accept("E")) {
      const next = reader.peek();
      if (facts) facts.isTemplate = next === "I";
      if (next === "S") {
        name = reader.accept("St") ? "std" : this.substitution();
        continue;
      }
      if (next === "I") name = joined(name, this.templateArguments(facts !== null));
      else if (next === "T") name = this.templateParameter();
      else if (reader.match(/D[tT]/y)) name = this.decltype();
      else {
        if (typeof name === "string" && /[CD]/.test(next)) name = FULL_FORMS.get(name) ?? name;
        name = joined(name, name === "" ? "" : "::", this.unqualifiedName(name, facts));
      }
      reader.accept("M");
      if (reader.peek() !== "E") this.substitutions.push(name);
    }
    return name;
  }

  private localName(facts: NameFacts | null): Node {
    const { reader } = this;
    const outer = facts ? this.encoding().whole : this.entity();
    reader.expect("E");
    const isString = reader.accept("s");
    if (!isString) reader.match(/d\d*_/y);
    const inner = isString ? "string literal" : reader.nested(() => this.name(facts));
    reader.match(/__\d+_|_\d/y);
    return joined(outer, "::", inner);
  }

  private unqualifiedName(scope: Node, facts: NameFacts | null): Node {
    const { reader } = this;
    reader.match(/[FL]/y);
    const special = reader.match(/CI?[1-5]|D[0-5]/y);
    if (facts) facts.lacksResult = special !== "" || reader.peek(2) === "cv";
    let name: Node;
    if (special) {
      name = (special[0] === "D" ? "~" : "") + constructorName(print(scope).replace(ABI_TAGS, ""));
      if (special[1] === "I") this.type();
    } else if (/\d/.test(reader.peek())) name = this.sourceName();
    else if (reader.accept("Ut")) name = `'unnamed${reader.match(/\d*_/y).slice(0, -1)}'`;
    else if (reader.accept("Ul")) name = this.lambda();
    else if (reader.accept("DC")) name = joined("[", list(reader.until("E", () => this.sourceName())), "]");
    else name = this.operatorName();
    while (reader.accept("B")) name = joined(name, `[abi:${this.sourceName()}]`);
    return name;
  }

  private lambda(): Node {
    const { reader } = this;
    const parameters = this.inside("lambda", () => {
      while (this.skipParameterDeclaration());
      return reader.until("E", () => this.type());
    });
    return joined(`'lambda${reader.match(/\d*_/y).slice(0, -1)}'(`, parameterList(parameters), ")");
  }

  private inside<Result>(within: Parser["within"], read: () => Result): Result {
    const outer = this.within;
    this.within = within;
    const result = read();
    this.within = outer;
    return result;
  }

  sourceName(): string {
    const length = Number(this.reader.match(/\d+/y));
    if (length === 0) throw new NotDemangled();
    const name = this.reader.take(length);
    return name.startsWith("_GLOBAL__N") ? "(anonymous namespace)" : name;
  }

  operatorName(): Node {
    const code = this.reader.take(2);
    if (code === "cv")
      return joined(
        "operator ",
        this.inside("conversion", () => this.type()),
      );
    if (code === "li") return `operator"" ${this.sourceName()}`;
    const operator = required(BINARY_OPERATORS.get(code) ?? UNARY_OPERATORS.get(code) ?? OTHER_OPERATORS.get(code));
    return /^\w/.test(operator) ? `operator ${operator}` : `operator${operator}`;
  }

  private substitution(): Node {
    const { reader } = this;
    reader.expect("S");
    if (/[a-z]/.test(reader.peek())) return `std::${required(ABBREVIATIONS.get(reader.take()))}`;
    const digits = reader.match(/[\dA-Z]*/y);
    reader.expect("_");
    return required(this.substitutions[digits === "" ? 0 : Number.parseInt(digits, 36) + 1]);
  }

  templateParameter(): Node {
    const { reader } = this;
    reader.expect("T");
    const isOfInnerTemplate = reader.match(/L\d+_/y) !== "";
    const digits = reader.match(/\d*/y);
    reader.expect("_");
    const index = digits === "" ? 0 : Number(digits) + 1;
    if (this.within === "lambda" || isOfInnerTemplate) return "auto";
    if (this.within !== "conversion") return required(this.arguments[index]);
    const node = { kind: "forward" as const, target: "" };
    this.forwards.push({ index, node });
    return node;
  }

  /** With `binds`, these are the arguments that later template parameters stand for. */
  templateArguments(binds = false): Node {
    const { reader } = this;
    reader.expect("I");
    const items = reader.until("E", () => {
      if (!reader.accept("Q")) return this.templateArgument();
      this.inside("lambda", this.expressions.read);
      return "";
    });
    if (binds)
      this.arguments = items.map((item) =>
        typeof item !== "string" && item.kind === "list" ? { kind: "pack", items: item.items } : item,
      );
    return joined("<", list(items), ">");
  }

  templateArgument(): Node {
    const { reader } = this;
    return reader.nested(() => {
      this.inside("lambda", () => this.skipParameterDeclaration());
      if (reader.match(/[JI]/y)) return { kind: "list", items: reader.until("E", () => this.templateArgument()) };
      if (reader.peek() === "L") return this.expressions.read();
      if (!reader.accept("X")) return this.type();
      const expression = this.expressions.read();
      reader.expect("E");
      return expression;
    });
  }

  /** Newer compilers write down a template parameter's declaration where it could distinguish overloads. */
  private skipParameterDeclaration(): boolean {
    const { reader } = this;
    const code = reader.match(/T[ykntp]/y);
    reader.nested(() => {
      if (code === "Tk") this.name(null);
      if (code === "Tn") this.type();
      if (code === "Tp") this.skipParameterDeclaration();
      if (code === "Tt") reader.until("E", () => required(this.skipParameterDeclaration() || undefined));
    });
    return code !== "";
  }

  private qualifiers(): string {
    const codes = this.reader.match(/r?V?K?/y);
    return `${codes.includes("K") ? " const" : ""}${codes.includes("V") ? " volatile" : ""}${codes.includes("r") ? " restrict" : ""}`;
  }

  private decltype(): Node {
    const expression = this.expressions.read();
    this.reader.expect("E");
    return joined("decltype(", expression, ")");
  }

  type(): Node {
    const { reader } = this;
    const code = reader.peek(reader.peek() === "D" ? 2 : 1);
    const builtIn = BUILT_IN_TYPES.get(code);
    if (builtIn && reader.accept(code)) return builtIn;
    const sized = reader.match(/DF\d+[_xb]|D[BU]\d+_/y);
    if (sized) return sizedType(sized);
    const isSubstitution = code === "S" && reader.peek(2) !== "St";
    let type = isSubstitution ? this.substitution() : reader.nested(() => this.compoundType());
    if (isSubstitution && reader.peek() !== "I") return type;
    if (isSubstitution) type = joined(type, this.templateArguments());
    this.substitutions.push(type);
    return type;
  }

  private compoundType(): Node {
    const { reader } = this;
    const qualifiers = this.qualifiers();
    if (/^(F|D[oOwx])/.test(reader.peek(2))) return this.functionType(qualifiers);
    if (qualifiers) return { kind: "qualified", inner: this.type(), qualifiers };
    if (reader.match(/T[sue]/y)) return this.name(null);
    if (reader.peek() === "T") {
      const parameter = this.templateParameter();
      if (reader.peek() !== "I" || this.within === "conversion") return parameter;
      this.substitutions.push(parameter);
      return joined(parameter, this.templateArguments());
    }
    const code = reader.match(/[PROCGAMu]|U(?=\d)|D[ptTv]/y);
    switch (code) {
      case "P":
      case "R":
      case "O":
        return { kind: "pointer", inner: this.type(), mark: { P: "*", R: "&", O: "&&" }[code] };
      case "C":
      case "G":
        return joined(this.type(), code === "C" ? " complex" : " imaginary");
      case "A":
      case "Dv": {
        if (code === "Dv") reader.accept("_");
        const length = reader.match(NUMBER) || (reader.peek() === "_" ? "" : this.expressions.read());
        reader.expect("_");
        return code === "A"
          ? { kind: "array", inner: this.type(), length }
          : joined(this.type(), " vector[", length, "]");
      }
      case "M":
        return { kind: "pointer", mark: joined(this.type(), "::*"), inner: this.type() };
      case "u":
      case "U": {
        const name = joined(this.sourceName(), reader.peek() === "I" ? this.templateArguments() : "");
        return code === "u" ? name : joined(this.type(), " ", name);
      }
      case "Dp":
        return { kind: "expansion", pattern: this.type() };
      case "Dt":
      case "DT":
        return this.decltype();
      default:
        return this.name(null);
    }
  }

  private functionType(stated: string): Node {
    const { reader } = this;
    const exceptions = reader.match(/D[oOw]/y);
    if (exceptions === "DO") this.decltype();
    if (exceptions === "Dw") reader.until("E", () => this.type());
    reader.accept("Dx");
    reader.expect("F");
    reader.accept("Y");
    const returns = this.type();
    const parameters: Node[] = [];
    let end = "";
    for (; end === ""; end = reader.match(/[RO]?E/y)) parameters.push(this.type());
    const reference = end === "RE" ? " &" : end === "OE" ? " &&" : "";
    const qualifiers = stated + reference + (exceptions === "Do" ? " noexcept" : "");
    return { kind: "function", returns, parameters: parameterList(parameters), qualifiers };
  }
}

function parameterList(parameters: Node[]): Node {
  return parameters.length === 1 && parameters[0] === "void" ? "" : list(parameters);
}

function sizedType(code: string): string {
  const bits = code.slice(2, -1);
  if (code[1] !== "F") return `${code[1] === "U" ? "unsigned " : ""}_BitInt(${bits})`;
  return code.endsWith("b") ? `std::bfloat${bits}_t` : `_Float${bits}${code.endsWith("x") ? "x" : ""}`;
}
