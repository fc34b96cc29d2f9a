// The option `pair`, which pairs types of different names, such as a Rust struct and the C struct that it stands for.

import { isRecord, type Type, underlying } from "../../core/layout/model.js";
import { withoutKeyword } from "../../core/layout/spelling.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import { wildcardCaptures } from "../../core/support/wildcard.js";
import { bareName, looseName } from "./diff/binding-names.js";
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
  const counterpartsOf = counterpartFinder(candidatesOf(to));
  const wanted = new Set<Type>([...from.subjects, ...to.subjects]);
  const paired = new Set<Type>();
  return patterns.flatMap((pattern) =>
    candidatesOf(from).flatMap((a): NamedPairing[] => {
      const [b] = paired.has(underlying(a)) ? [] : counterpartsOf(pattern, a.name ?? "");
      const stands = b === undefined ? [] : [a, b, underlying(a), underlying(b)];
      if (b === undefined || !stands.some((type) => wanted.has(type))) return [];
      paired.add(underlying(a));
      return [{ pattern, from: a, to: b, stands }];
    }),
  );
}

/** Makes a function that gives the candidates which a pattern makes of a name on the first side. */
export function counterpartFinder<Named extends { name: string | null }>(
  candidates: readonly Named[],
): (pattern: NamePair, fromName: string) => Named[] {
  // Fortran's debug info has all names in lower case, and Go capitalises those that it exports.
  const byBareName = groupBy(candidates, ({ name }) => looseName(bareName(name ?? "")));
  return (pattern, fromName) => {
    const captures = wildcardCaptures(pattern.from, fromName);
    if (captures === null) return [];
    const wanted = pattern.to.replaceAll("*", () => captures.shift() ?? "");
    const bare = bareName(wanted);
    const scope = looseName(wanted.slice(0, wanted.length - bare.length));
    const tests: ((name: string) => boolean)[] = [
      (name) => name === wanted,
      (name) => looseName(name) === looseName(wanted),
      // A crate keeps its types in private modules and exports them from its root, so `shapes::*` covers those too.
      (name) => looseName(name).startsWith(scope) && bareName(name) === bare,
      (name) => looseName(name).startsWith(scope),
    ];
    const namesakes = byBareName.get(looseName(bare)) ?? [];
    const matches = tests.map((test) => namesakes.filter(({ name }) => test(name ?? "")));
    return matches.find(({ length }) => length > 0) ?? [];
  };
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
    const bare = bareName(name ?? "");
    const scope = name?.slice(0, name.length - bare.length) ?? "";
    return { scope, bare: looseName(bare) };
  };
  const after = groupBy(candidatesOf(to).map(split), ({ bare }) => bare);
  const patterns = from.subjects.map(split).flatMap(({ scope, bare }) => {
    const [counterpart] = after.get(bare) ?? [];
    return counterpart === undefined ? [] : [`${scope}*=${counterpart.scope.replace(/::.*/s, "::")}*`];
  });
  const [commonest] = [...groupBy(patterns, (pattern) => pattern).values()].sort((a, b) => b.length - a.length);
  return commonest?.[0] ?? null;
}
