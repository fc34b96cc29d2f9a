// What the Tab key offers at the prompt.

import { isRecord } from "../../core/layout/model.js";
import { printable } from "../../core/support/printable.js";
import type { QueryNode } from "./build-matcher.js";
import { COMMAND_NAMES } from "./parse.js";
import type { QuerySession } from "./session.js";
import { type Token, tokensOf } from "./tokens.js";
import { CHOICES, isMatcherName, RANGE_KEYS, VOCABULARY } from "./vocabulary.js";

/** A kernel has too many names to list. With more than this, only what they all start with is offered. */
const MAX_OFFERED = 200;

/** The words that may stand at the end of `text`, and the part of such a word that is there already. */
export function complete(text: string, session: QuerySession): [offers: string[], begun: string] {
  const tokens = tokensOf(text);
  const last = tokens.at(-1);
  const isBegun = last?.end === text.length && (last.kind === "name" || last.kind === "open-string");
  const begun = isBegun ? last.word : "";
  const candidates = candidatesAfter(isBegun ? tokens.slice(0, -1) : tokens, /^["'`]?/.exec(begun)?.[0] ?? "", session);
  const offers = [...new Set(candidates)].filter((word) => word.startsWith(begun)).sort();
  return [offers.length > MAX_OFFERED ? [commonStart(offers)].filter((start) => start !== begun) : offers, begun];
}

function candidatesAfter(tokens: readonly Token[], openQuote: string, session: QuerySession): string[] {
  if (tokens.length === 0) return COMMAND_NAMES.map((name) => `${name} `);
  const inside = innermostOpen(tokens);
  if (inside === "{") return RANGE_KEYS.map((key) => `${key}: `);
  const quote = openQuote || '"';
  const [parameter] = isMatcherName(inside) ? [...VOCABULARY[inside].required, VOCABULARY[inside].rest] : [];
  const strings = inside === "named" ? namesIn(session) : parameter && CHOICES[parameter];
  if (strings) return strings.map((each) => `${quote}${each}${quote}`);
  return [...Object.keys(VOCABULARY).map((name) => `${name}(`), ...session.names.keys()];
}

/** The name of the call whose bracket is open, or `{` inside a range. */
function innermostOpen(tokens: readonly Token[]): string {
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

function commonStart(sorted: readonly string[]): string {
  const [first = "", last = ""] = [sorted[0], sorted.at(-1)];
  let length = 0;
  while (length < first.length && first[length] === last[length]) length++;
  return first.slice(0, length);
}
