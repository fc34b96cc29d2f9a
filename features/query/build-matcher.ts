// Turns a parsed expression into one of lint's matchers, and checks each argument on the way.

import type { Member, Type } from "../../core/layout/model.js";
import { plural } from "../../core/support/printable.js";
import { didYouMean } from "../../core/support/suggest.js";
import * as matchers from "../lint/api/matchers.js";
import { type Expression, MAX_DEPTH } from "./parse.js";
import { queryError } from "./query-error.js";
import { CHOICES, isMatcherName, MATCHER_SIGNATURES, type NodeKind, type Parameter, RANGE_KEYS } from "./signatures.js";

export type QueryNode = Type | Member;

export interface BuiltMatcher {
  matcher: matchers.Matcher<QueryNode, Record<string, QueryNode>>;
  appliesTo: NodeKind;
  /** The nesting depth, including that of the matchers which its `let` names refer to. */
  depth: number;
}

export type QueryValue = BuiltMatcher | string | number | { range: Record<string, number> };

/** The values that `let` has named. */
export type LetBindings = ReadonlyMap<string, QueryValue>;

type Call = Extract<Expression, { kind: "call" }>;

export function evaluate(expression: Expression, names: LetBindings): QueryValue {
  switch (expression.kind) {
    case "call":
      return buildCall(expression, names);
    case "name":
      return names.get(expression.name) ?? throwUnknownName(expression, names);
    case "object": {
      const bounds = expression.entries.map(({ key, value }): [string, number] => {
        if (!RANGE_KEYS.includes(key.word)) throw queryError(key, "a range has the keys atLeast and atMost.");
        const bound = evaluate(value, names);
        if (typeof bound !== "number") throw queryError(value, "expected a number here.");
        return [key.word, bound];
      });
      return { range: Object.fromEntries(bounds) };
    }
    default:
      return expression.value;
  }
}

export function buildMatcher(expression: Expression, names: LetBindings): BuiltMatcher {
  const value = evaluate(expression, names);
  if (typeof value === "object" && "matcher" in value) return value;
  const advice = typeof value === "string" ? ` To match by name, write named(${JSON.stringify(value)}).` : "";
  throw queryError(expression, `expected a matcher here.${advice}`);
}

function throwUnknownName(expression: Extract<Expression, { kind: "name" }>, names: LetBindings): never {
  const { name } = expression;
  if (isMatcherName(name)) throw queryError(expression, `a matcher needs parentheses, as in ${name}().`);
  const advice = didYouMean(name, names.keys()) || " A string needs quotes.";
  throw queryError(expression, `nothing is called '${name}'.${advice}`);
}

function buildCall(call: Call, names: LetBindings): BuiltMatcher {
  const { word: name } = call.callee;
  if (!isMatcherName(name)) {
    const advice = names.has(name)
      ? " A name from 'let' takes no parentheses."
      : didYouMean(name, Object.keys(MATCHER_SIGNATURES));
    throw queryError(call.callee, `no matcher is called '${name}'.${advice || " 'help' lists them."}`);
  }
  const { required, rest, usage } = MATCHER_SIGNATURES[name];
  const arityMessage = `${name} takes ${rest ? "at least " : ""}${plural(required.length, "argument")}, as in ${name}(${usage}).`;
  if (call.args.length < required.length) throw queryError(call, arityMessage);
  let { appliesTo } = MATCHER_SIGNATURES[name];
  let depth = 0;
  const args = call.args.map((argument, index) => {
    const parameter = required[index] ?? rest;
    if (parameter === undefined) throw queryError(argument, arityMessage);
    if (parameter !== "type" && parameter !== "member" && parameter !== "same") {
      return literalFor(parameter, argument, names);
    }
    const inner = buildMatcher(argument, names);
    const wanted = parameter === "same" ? appliesTo : parameter;
    if (wanted !== "either" && inner.appliesTo !== "either" && inner.appliesTo !== wanted) {
      const wrapper = wanted === "type" ? "hasMember" : "hasType";
      throw queryError(
        argument,
        `this matches a ${inner.appliesTo}, but a ${wanted} is matched here. Put it in ${wrapper}().`,
      );
    }
    if (parameter === "same" && appliesTo === "either") appliesTo = inner.appliesTo;
    depth = Math.max(depth, inner.depth + 1);
    return inner.matcher;
  });
  if (depth > MAX_DEPTH) throw queryError(call, `matchers may nest only ${MAX_DEPTH} deep.`);
  // The arguments have been checked against the table, which stands in for each function's own signature.
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: a query can name every matcher
  const make = matchers[name] as unknown as (...args: unknown[]) => BuiltMatcher["matcher"];
  return { matcher: make(...args), appliesTo, depth };
}

function literalFor(parameter: Parameter, argument: Expression, names: LetBindings): unknown {
  const value = evaluate(argument, names);
  if (parameter === "range") {
    if (typeof value === "number") return value;
    if (typeof value === "object" && "range" in value) return value.range;
    throw queryError(argument, "expected a number here, or a range such as { atLeast: 64 }.");
  }
  if (typeof value !== "string") throw queryError(argument, "expected a string here.");
  const choices = CHOICES[parameter];
  if (choices === undefined || choices.includes(value)) return value;
  const advice = didYouMean(value, choices) || ` They are: ${choices.join(", ")}.`;
  throw queryError(argument, `no ${parameter} is called '${value}'.${advice}`);
}
