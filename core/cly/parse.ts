// The entry point of the recursive-descent parser for cly.

import { didYouMean } from "../support/suggest.js";
import { orderDeclarations } from "./order.js";
import { parseValue } from "./parse-expression.js";
import { ParseState } from "./parse-state.js";
import { parseType } from "./parse-type.js";
import type { Declaration, Document, Source } from "./syntax.js";
import { takeName } from "./words.js";

/** Parses a file and resolves its names. It throws a `ClyError` at the first mistake. */
export function parse(source: Source): Document {
  const state = new ParseState(source, parseType);
  const declarations: Declaration[] = [];
  while (state.lexer.kind !== "end") declarations.push(parseDeclaration(state));
  const { sites, oldFigures, nodeCount } = state;
  sites.sort((a, b) => a.at - b.at);
  return { source, declarations, order: orderDeclarations(source, declarations), sites, oldFigures, nodeCount };
}

function parseDeclaration(state: ParseState): Declaration {
  const { lexer } = state;
  const { start } = lexer;
  const isConstant = lexer.accept("const");
  const name = takeName(lexer, isConstant ? "a name" : "a declaration, such as 'Name = type'");
  if (!lexer.accept("=")) throw lexer.unexpected("'='", didYouMean(name, ["const"]));
  state.references = [];
  const { references } = state;
  return isConstant
    ? { kind: "constant", name, value: parseValue(state), references, start, end: lexer.previousEnd }
    : { kind: "type", name, type: parseType(state), references, start, end: lexer.previousEnd };
}
