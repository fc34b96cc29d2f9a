// Tab completion for the prompt.

import { isRecord } from "../../core/layout/model.js";
import { printable } from "../../core/support/printable.js";
import type { QueryNode } from "./build-matcher.js";
import { COMMAND_NAMES } from "./parse.js";
import type { QuerySession } from "./session.js";
import { CHOICES, isMatcherName, MATCHER_SIGNATURES, RANGE_KEYS } from "./signatures.js";
import { type Token, tokenize } from "./tokens.js";

/** A kernel has too many names to list. With more than this, only their common prefix is offered. */
const MAX_COMPLETIONS = 200;

/** The completions for the end of `text`, and the prefix of them that has been typed. */
export function complete(text: string, session: QuerySession): [completions: string[], prefix: string] {
  const tokens = tokenize(text);
  const last = tokens.at(-1);
  const isPartial = last?.end === text.length && (last.kind === "name" || last.kind === "unterminated-string");
  const prefix = isPartial ? last.word : "";
  const candidates = candidatesAfter(
    isPartial ? tokens.slice(0, -1) : tokens,
    /^["'`]?/.exec(prefix)?.[0] ?? "",
    session,
  );
  const completions = [...new Set(candidates)].filter((word) => word.startsWith(prefix)).sort();
  return [
    completions.length > MAX_COMPLETIONS
      ? [commonPrefix(completions)].filter((start) => start !== prefix)
      : completions,
    prefix,
  ];
}

function candidatesAfter(tokens: readonly Token[], openQuote: string, session: QuerySession): string[] {
  if (tokens.length === 0) return COMMAND_NAMES.map((name) => `${name} `);
  const inside = enclosingCall(tokens);
  if (inside === "{") return RANGE_KEYS.map((key) => `${key}: `);
  const quote = openQuote || '"';
  const [parameter] = isMatcherName(inside)
    ? [...MATCHER_SIGNATURES[inside].required, MATCHER_SIGNATURES[inside].rest]
    : [];
  const strings = inside === "named" ? namesIn(session) : parameter && CHOICES[parameter];
  if (strings) return strings.map((each) => `${quote}${each}${quote}`);
  return [...Object.keys(MATCHER_SIGNATURES).map((name) => `${name}(`), ...session.names.keys()];
}

/** The name of the call whose bracket is open, or `{` inside a range. */
function enclosingCall(tokens: readonly Token[]): string {
  const open: string[] = [];
  for (const [index, { word }] of tokens.entries()) {
    if (word === "(") open.push(tokens[index - 1]?.word ?? "");
    else if (word === "{") open.push(word);
    else if (word === ")" || word === "}") open.pop();
  }
  return open.at(-1) ?? "";
}

/** The names of the inputs' types and members, except for those that are not safe to put on a terminal. */
function namesIn({ inputs }: QuerySession): string[] {
  const types = inputs.flatMap(({ subjects }) => subjects.flatMap(({ instances }) => instances[0]?.type ?? []));
  const nodes = types.flatMap((type): QueryNode[] => (isRecord(type) ? [type, ...type.members] : [type]));
  return nodes.flatMap((node) => ("name" in node && node.name && printable(node.name) === node.name ? node.name : []));
}

function commonPrefix(sorted: readonly string[]): string {
  const [first = "", last = ""] = [sorted[0], sorted.at(-1)];
  let length = 0;
  while (length < first.length && first[length] === last[length]) length++;
  return first.slice(0, length);
}
