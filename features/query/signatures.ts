// The parameters of each of lint's matchers, and the kind of node that it matches. A plug-in has TypeScript to check this, and a query has this table.

import type { Type } from "../../core/layout/model.js";
import type * as matchers from "../lint/api/matchers.js";
import type { Annotation } from "../lint/api/view.js";

/** What a matcher can be applied to. */
export type NodeKind = "type" | "member" | "either";

/** "same" is a matcher for the node that the call itself is applied to. */
export type Parameter = "type" | "member" | "same" | "string" | "kind" | "annotation" | "range";

export interface Signature {
  appliesTo: NodeKind;
  required: readonly Parameter[];
  /** Any number of these may follow. */
  rest?: Parameter;
  usage: string;
  summary: string;
}

export type MatcherName = Exclude<keyof typeof matchers, "where">;

// biome-ignore format: a row for each matcher is easier to read
export const MATCHER_SIGNATURES: Readonly<Record<MatcherName, Signature>> = {
  type: { appliesTo: "type", required: [], rest: "type", usage: "...all", summary: "any type" },
  record: { appliesTo: "type", required: [], rest: "type", usage: "...all", summary: "a struct, class or union" },
  member: { appliesTo: "member", required: [], rest: "member", usage: "...all", summary: "a member" },
  kind: { appliesTo: "type", required: ["kind"], rest: "kind", usage: '"union", ...', summary: "a type of one of these kinds" },
  named: { appliesTo: "either", required: ["string"], rest: "string", usage: '"sk_*", ...', summary: "a type or member, by its name" },
  sizeBits: { appliesTo: "either", required: ["range"], usage: "{ atLeast: 64 * 8 }", summary: "by size: a number, or atLeast and atMost" },
  annotated: { appliesTo: "either", required: [], rest: "annotation", usage: '"align", ...', summary: "by annotation, in cly only" },
  bitField: { appliesTo: "member", required: [], usage: "", summary: "a member that is a bit-field" },
  hasMember: { appliesTo: "type", required: ["member"], usage: "m", summary: "a record with such a member, once" },
  eachMember: { appliesTo: "type", required: ["member"], usage: "m", summary: "the same, once for each such member" },
  hasType: { appliesTo: "member", required: ["type"], usage: "m", summary: "a member of such a type, through typedefs" },
  hasElement: { appliesTo: "type", required: ["type"], usage: "m", summary: "an array of such elements" },
  allOf: { appliesTo: "either", required: [], rest: "same", usage: "...ms", summary: "what all of them match" },
  anyOf: { appliesTo: "either", required: [], rest: "same", usage: "...ms", summary: "what any of them matches" },
  unless: { appliesTo: "either", required: ["same"], usage: "m", summary: "what m does not match" },
  bind: { appliesTo: "either", required: ["string", "same"], usage: '"name", m', summary: "what m matches, shown under that name" },
};

export function isMatcherName(name: string): name is MatcherName {
  return Object.hasOwn(MATCHER_SIGNATURES, name);
}

const KINDS: readonly Type["kind"][] = [
  ...(["struct", "class", "union", "enum", "typedef", "array", "pointer", "scalar", "qualified", "function"] as const),
  ...(["void", "incomplete", "opaque", "unsupported"] as const),
];
const ANNOTATIONS: readonly Annotation["name"][] = ["align", "attr_packed", "pragma_pack"];

/** The parameters that take one of a few strings. */
export const CHOICES: Partial<Record<Parameter, readonly string[]>> = { kind: KINDS, annotation: ANNOTATIONS };

export const RANGE_KEYS = ["atLeast", "atMost"];

export function helpText(): string {
  const row = (usage: string, summary: string): string => `  ${usage.padEnd(32)}${summary}\n`;
  return [
    "Commands:\n",
    row("match MATCHER", "show the types, or the members, that it matches"),
    row("let NAME MATCHER", "name a matcher or a value, for later commands"),
    row("help", "show this text"),
    row("quit", "leave"),
    "\nMatchers:\n",
    ...Object.entries(MATCHER_SIGNATURES).map(([name, { usage, summary }]) => row(`${name}(${usage})`, summary)),
    '\nFor example:\n  match record(hasMember(bind("field", hasType(kind("pointer")))))\n',
  ].join("");
}
