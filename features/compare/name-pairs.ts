// The option `pair`, which pairs types of different names, such as a Rust struct and the C struct that it stands for.

import { isRecord, type Type, underlying } from "../../core/layout/model.js";
import { withoutKeyword } from "../../core/layout/spelling.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import { wildcardCaptures } from "../../core/support/wildcard.js";
import { looseName } from "./diff/bindings.js";
import type { Side, Subject } from "./side.js";

/** Each `*` in `to` stands for the text that the `*` in the same place of `from` has matched. */
export interface NamePair {
  from: string;
  to: string;
}

export interface NamedPairing {
  pattern: NamePair;
  from: Subject;
  to: Subject;
  /** The types that this pairing accounts for: its own two, and those behind them if they are typedefs. */
  stands: Type[];
}

export function parseNamePair(given: string): NamePair {
  const [from, to, ...more] = given.split("=").map((name) => withoutKeyword(name.trim()));
  if (!from || !to || more.length > 0) {
    throw userError("invalid-option", message`${option("pair")} takes FROM=TO, as in 'geo::*=*', not '${given}'.`);
  }
  if (to.split("*").length > from.split("*").length) {
    throw userError("invalid-option", message`${option("pair")}: in '${given}', TO has more stars than FROM.`);
  }
  return { from, to };
}

/** A type goes by the first pattern that finds it a counterpart. */
export function pairByPatterns(from: Side, to: Side, patterns: readonly NamePair[]): NamedPairing[] {
  if (patterns.length === 0) return [];
  const candidates = candidatesOf(to);
  const byName = groupBy(candidates, ({ name }) => name);
  // Fortran's debug info has all names in lower case, and Go capitalises those that it exports.
  const byLooseName = groupBy(candidates, ({ name }) => looseName(name ?? ""));
  const wanted = new Set<Type>([...from.subjects, ...to.subjects]);
  const paired = new Set<Type>();
  return patterns.flatMap((pattern) =>
    candidatesOf(from).flatMap((a): NamedPairing[] => {
      const captures = wildcardCaptures(pattern.from, a.name ?? "");
      if (captures === null || paired.has(underlying(a))) return [];
      const name = pattern.to.replaceAll("*", () => captures.shift() ?? "");
      const [b] = byName.get(name) ?? byLooseName.get(looseName(name)) ?? [];
      const stands = b === undefined ? [] : [a, b, underlying(a), underlying(b)];
      if (b === undefined || !stands.some((type) => wanted.has(type))) return [];
      paired.add(underlying(a));
      return [{ pattern, from: a, to: b, stands }];
    }),
  );
}

/** The option `type` names a type on one side only, so the counterpart is looked for among all types. */
function candidatesOf({ set, subjects }: Side): Subject[] {
  const aliases = set.typedefs.filter(
    (typedef) => isRecord(underlying(typedef)) || underlying(typedef).kind === "enum",
  );
  return [...new Set([...subjects, ...set.types, ...aliases])];
}

/** A pattern that pairs nothing is an error, since a typo would leave types unchecked. */
export function checkPatternsMatch(sides: readonly { from: Side; to: Side }[], patterns: readonly NamePair[]): void {
  const idle = patterns.find((each) => sides.every(({ from, to }) => pairByPatterns(from, to, [each]).length === 0));
  if (idle === undefined) return;
  const namesOn = (end: "from" | "to"): string[] =>
    sides.flatMap((pair) => candidatesOf(pair[end]).map(({ name }) => name ?? ""));
  const matched = namesOn("from").filter((name) => wildcardCaptures(idle.from, name) !== null);
  const why =
    matched.length === 0
      ? `the first side has no type '${idle.from}'.${didYouMean(idle.from, namesOn("from"))}`
      : `the second side has no counterpart of ${matched[0]}.${didYouMean(idle.to, namesOn("to"))}`;
  const suggestion = sides[0] && suggestPattern(sides[0].from, sides[0].to);
  const advice = suggestion ? ` '${suggestion}' would pair some.` : "";
  throw userError("unknown-type", message`${option("pair")} '${idle.from}=${idle.to}' pairs nothing: ${why}${advice}`);
}

/** The pattern that would pair the most types whose names differ only in their module and their case, if any would. */
export function suggestPattern(from: Side, to: Side): string | null {
  const split = ({ name }: Subject): { scope: string; bare: string } => {
    const [, scope = "", bare = ""] = /^(.*(?:::|\.))?(.*)$/s.exec(name ?? "") ?? [];
    return { scope, bare: looseName(bare) };
  };
  const after = groupBy(candidatesOf(to).map(split), ({ bare }) => bare);
  const patterns = from.subjects.map(split).flatMap(({ scope, bare }) => {
    const [counterpart] = after.get(bare) ?? [];
    return counterpart === undefined ? [] : [`${scope}*=${counterpart.scope}*`];
  });
  const [commonest] = [...groupBy(patterns, (pattern) => pattern).values()].sort((a, b) => b.length - a.length);
  return commonest?.[0] ?? null;
}
