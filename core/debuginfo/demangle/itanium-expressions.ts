// The expressions that a mangled name holds in template arguments, array lengths and `decltype`.

import {
  BINARY_OPERATORS,
  CASTS,
  LITERAL_SUFFIXES,
  OPERATORS_ON_TYPES,
  OPERATORS_ON_VALUES,
  UNARY_OPERATORS,
} from "./itanium-codes.js";
import { joined, list, type Node } from "./nodes.js";
import { type NameReader, required } from "./reader.js";

/** The parts of the grammar that an expression may contain. */
export interface Grammar {
  readonly reader: NameReader;
  type(): Node;
  templateParameter(): Node;
  templateArgument(): Node;
  templateArguments(): Node;
  sourceName(): string;
  operatorName(): Node;
  /** A whole mangled name after its `_Z`. */
  entity(): Node;
}

export class Expressions {
  private readonly reader: NameReader;

  constructor(private readonly grammar: Grammar) {
    this.reader = grammar.reader;
  }

  read = (): Node => this.reader.nested(() => this.expression());

  private expression(): Node {
    const { reader, grammar, read } = this;
    if (reader.accept("L")) return this.literal();
    if (reader.peek() === "T") return grammar.templateParameter();
    if (reader.accept("fpT")) return "this";
    if (reader.match(/fp[rVK]*|fL\d+p[rVK]*/y)) return `fp${reader.match(/\d*_/y).slice(0, -1)}`;
    if (reader.accept("gs")) return joined("::", read());
    if (/^(\d|sr|on|dn)/.test(reader.peek(2))) return this.unresolvedName();
    if (reader.accept("u"))
      return joined(grammar.sourceName(), "(", list(reader.until("E", () => grammar.templateArgument())), ")");
    const code = reader.take(2);
    const binary = BINARY_OPERATORS.get(code);
    if (binary) return joined(this.operand(), ` ${binary} `, this.operand());
    const unary = UNARY_OPERATORS.get(code);
    if (unary)
      return (code === "pp" || code === "mm") && !reader.accept("_")
        ? joined(this.operand(), unary)
        : joined(unary, this.operand());
    const cast = CASTS.get(code);
    if (cast) return joined(cast, "<", grammar.type(), ">(", read(), ")");
    const onType = OPERATORS_ON_TYPES.get(code);
    if (onType) return joined(onType, " (", grammar.type(), ")");
    return this.otherExpression(code);
  }

  private otherExpression(code: string): Node {
    const { reader, grammar, read } = this;
    const rest = () => list(reader.until("E", read));
    switch (code) {
      case "cl":
        return joined(read(), "(", rest(), ")");
      case "cv":
        return joined("(", grammar.type(), ")(", reader.accept("_") ? rest() : read(), ")");
      case "tl":
        return joined(grammar.type(), "{", rest(), "}");
      case "il":
        return joined("{", rest(), "}");
      case "di":
        return joined(".", grammar.sourceName(), " = ", read());
      case "dt":
      case "pt":
        return joined(this.operand(), code === "dt" ? "." : "->", read());
      case "ix":
        return joined(this.operand(), "[", read(), "]");
      case "qu":
        return joined(this.operand(), " ? ", this.operand(), " : ", this.operand());
      case "sp":
        return { kind: "expansion", pattern: read() };
      case "sP":
        return joined("sizeof... (", list(reader.until("E", () => grammar.templateArgument())), ")");
      case "tr":
        return "throw";
      case "nw":
      case "na": {
        const [placement, type] = [list(reader.until("_", read)), grammar.type()];
        if (!reader.accept("pi") && reader.peek() !== "E") return joined("new (", placement, ") ", type, read());
        return joined("new (", placement, ") ", type, "(", rest(), ")");
      }
      case "fl":
      case "fr":
      case "fL":
      case "fR": {
        const operator = required(BINARY_OPERATORS.get(reader.take(2)));
        if (code === "fl") return joined(`(... ${operator} `, read(), ")");
        return joined("(", read(), ` ${operator} ...`, code === "fr" ? "" : joined(` ${operator} `, read()), ")");
      }
      default:
        return joined(required(OPERATORS_ON_VALUES.get(code)), " (", read(), ")");
    }
  }

  private operand(): Node {
    const code = this.reader.peek(2);
    return BINARY_OPERATORS.has(code) || code === "qu" ? joined("(", this.read(), ")") : this.read();
  }

  private literal(): Node {
    const { reader, grammar } = this;
    if (reader.match(/_?Z/y)) {
      const entity = grammar.entity();
      reader.expect("E");
      return entity;
    }
    const code = reader.peek();
    const type = grammar.type();
    const value = reader.match(/[^E]*/y).replace(/^n/, "-");
    reader.expect("E");
    if (type === "bool") return value === "0" ? "false" : "true";
    if (type === "std::nullptr_t") return "nullptr";
    const suffix = LITERAL_SUFFIXES.get(code);
    return suffix === undefined ? joined("(", type, ")", value) : value + suffix;
  }

  private unresolvedName(): Node {
    const { reader, grammar } = this;
    if (!reader.accept("sr")) return this.simpleName();
    // Older compilers write a whole type here, which reads the same as a type and the qualifiers after it.
    if (!/\d/.test(reader.peek())) return joined(grammar.type(), "::", this.simpleName());
    const start = reader.position;
    const scopes: Node[] = [];
    while (/\d/.test(reader.peek())) scopes.push(this.simpleName(), "::");
    if (reader.match(/E(?=\d|on|dn)/y)) return joined(...scopes, this.simpleName());
    reader.position = start;
    return joined(grammar.type(), "::", this.simpleName());
  }

  private simpleName(): Node {
    const { reader, grammar } = this;
    if (reader.accept("dn")) return joined("~", /\d/.test(reader.peek()) ? this.simpleName() : grammar.type());
    const name = reader.accept("on") ? grammar.operatorName() : grammar.sourceName();
    return reader.peek() === "I" ? joined(name, grammar.templateArguments()) : name;
  }
}
