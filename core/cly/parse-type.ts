// Parses cly's types, fields and annotations.

import { didYouMean } from "../support/suggest.js";
import type { Lexer } from "./lexer.js";
import { parseExpression, parseValue } from "./parse-expression.js";
import type { ParseState } from "./parse-state.js";
import {
  type Annotation,
  type Expression,
  type Field,
  OPAQUE_KEYS,
  type OpaqueKey,
  type TypeNode,
  type TypeShape,
  type Value,
} from "./syntax.js";
import { ANNOTATION_WORDS, SCALAR_WORDS, TYPE_WORDS, takeName } from "./words.js";

const ANNOTATABLE = new Set(["typedef", "struct", "union", "enum"]);
const SIGNABLE = new Set(["char", "short", "int", "long"]);

export function parseType(state: ParseState): TypeNode {
  const { lexer } = state;
  state.enter();
  const at = lexer.start;
  const stated = state.takeFigures("type");
  const { start } = lexer;
  const annotations = parseAnnotations(state);
  const [annotation] = annotations;
  if (annotation !== undefined && !ANNOTATABLE.has(lexer.text)) {
    const hint = didYouMean(lexer.text, ANNOTATABLE, 1) || " Put 'typedef' before the type.";
    throw lexer.error(`only a typedef, struct, union, enum or field takes annotations.${hint}`, annotation);
  }
  const node = Object.assign(parseShape(state), { id: state.nodeCount++, annotations, start, end: lexer.previousEnd });
  state.addSite({ kind: "type", at, stated, node });
  state.leave();
  return node;
}

function parseShape(state: ParseState): TypeShape {
  const { lexer } = state;
  const { text, start, end } = lexer;
  switch (text) {
    case "typedef":
      lexer.advance();
      return { kind: "typedef", inner: parseType(state) };
    case "[": {
      lexer.advance();
      const length = lexer.at("]") ? null : parseValue(state);
      lexer.expect("]");
      return { kind: "array", length, element: parseType(state) };
    }
    case "enum": {
      lexer.advance();
      const values: Value[] = [];
      state.braced(() => values.push(parseValue(state)));
      return { kind: "enum", values };
    }
    case "struct":
    case "union":
      lexer.advance();
      return { kind: text, fields: parseFields(state) };
    case "opaque":
      return state.withoutSites(() => parseOpaque(state));
  }
  if (TYPE_WORDS.includes(text)) return parseScalar(lexer);
  const name = takeName(lexer, "a type");
  // A type's name is never followed by a brace or by another type, so such a name may be a misspelt keyword.
  const meant = lexer.at("{") || TYPE_WORDS.includes(lexer.text) ? didYouMean(name, TYPE_WORDS, 1) : "";
  if (meant !== "") throw lexer.error(`unknown word '${name}'.${meant}`, { start, end });
  state.references.push({ name, as: "type", start, end });
  return { kind: "name", name };
}

function parseScalar(lexer: Lexer): TypeShape {
  const sign = lexer.accept("signed") ? "signed" : lexer.accept("unsigned") ? "unsigned" : null;
  const word = SCALAR_WORDS.find((candidate) => lexer.at(candidate));
  if (word === undefined) return { kind: "scalar", scalar: "int", sign };
  if (sign !== null && !SIGNABLE.has(word)) throw lexer.error(`'${word}' cannot be ${sign}.`);
  lexer.advance();
  const scalar = word === "long" && lexer.accept("long") ? "long long" : word;
  if (lexer.at("int") && SIGNABLE.has(word)) throw lexer.error(`write '${scalar}' without 'int'.`);
  if (lexer.at("double") && word === "long") throw lexer.error("cly has no 'long double'. Describe it with 'opaque'.");
  return { kind: "scalar", scalar, sign };
}

function parseAnnotations(state: ParseState): Annotation[] {
  const { lexer } = state;
  const annotations: Annotation[] = [];
  let packSeen = false;
  while (lexer.at("@")) {
    const { start } = lexer;
    lexer.advance();
    const name = ANNOTATION_WORDS.find((word) => lexer.at(word));
    if (name === undefined) {
      const meant = ANNOTATION_WORDS.find((word) => word.endsWith(`_${lexer.text}`)) ?? lexer.text;
      throw lexer.unexpected("align, attr_packed or pragma_pack", didYouMean(meant, ANNOTATION_WORDS, 1));
    }
    if (name === "pragma_pack" && packSeen) throw lexer.error("@pragma_pack may stand only once on a type.");
    packSeen ||= name === "pragma_pack";
    lexer.advance();
    let argument: Value | null = null;
    if (name === "pragma_pack" || (name === "align" && lexer.at("("))) {
      lexer.expect("(");
      argument = parseValue(state);
      lexer.expect(")");
    }
    annotations.push({ name, argument, start, end: lexer.previousEnd });
  }
  return annotations;
}

function parseFields(state: ParseState): Field[] {
  const fields: Field[] = [];
  const names = new Set<string>();
  state.braced(() => fields.push(parseField(state, names)));
  return fields;
}

function parseField(state: ParseState, names: Set<string>): Field {
  const { lexer } = state;
  const at = lexer.start;
  const stated = state.takeFigures("field");
  const { start } = lexer;
  const annotations = parseAnnotations(state);
  const pack = annotations.find(({ name }) => name === "pragma_pack");
  if (pack !== undefined) throw lexer.error("a field cannot take @pragma_pack. Put it on the record.", pack);
  if (names.has(lexer.text)) throw lexer.error(`this record already has a field '${lexer.text}'.`);
  if (TYPE_WORDS.includes(lexer.text)) {
    throw lexer.unexpected("a field name", " That word is reserved, and a field's name comes before its type.");
  }
  const name = lexer.accept("_") ? null : takeName(lexer, "a field name");
  if (name !== null) names.add(name);
  const type = parseType(state);
  const width = lexer.accept(":") ? parseValue(state) : null;
  const node = { id: state.nodeCount++, name, annotations, type, width, start, end: lexer.previousEnd };
  if (name !== null) state.addSite({ kind: "field", at, stated, node });
  else if (width === null) throw lexer.error("only a bit-field may be unnamed. Give it a name or a width.", node);
  return node;
}

function parseOpaque(state: ParseState): TypeShape {
  const { lexer } = state;
  const span = { start: lexer.start, end: lexer.end };
  const entries: Partial<Record<OpaqueKey, Expression>> = {};
  lexer.advance();
  state.braced(() => {
    const key = state.takeKey(OPAQUE_KEYS, (seen) => seen in entries);
    entries[key] = parseExpression(state);
  });
  if (entries.size === undefined) throw lexer.error("'opaque' needs a 'size'.", span);
  const separate = Number("field_alignment" in entries) + Number("pointer_alignment" in entries);
  if (separate !== ("alignment" in entries ? 0 : 2)) {
    throw lexer.error("'opaque' needs either 'alignment', or both 'field_alignment' and 'pointer_alignment'.", span);
  }
  return { kind: "opaque", entries };
}
