// Finds the prefixes and suffixes that can be set aside when names are paired: `geo_point_t` in C is `Point` in Go.

import { groupBy } from "../../../core/support/group.js";
import { bareName, wordsOf } from "../../compare/diff/binding-names.js";

/** These only say what kind of type a name belongs to. A prefix ends with a dash, and a suffix starts with one. */
export const TYPE_AFFIXES: ReadonlySet<string> = new Set(
  "struct- union- enum- tag- c- raw- -t -s -e -u -st -struct -union -enum".split(" "),
);

/** A name without some of its first and last words. */
export interface Stem {
  text: string;
  /** What was taken off, apart from the affixes that are always set aside. */
  affixes: string[];
}

/** All the ways to take up to two words off the front and one off the end, besides the `conventional` affixes. */
export function stemsOf(name: string, conventional: ReadonlySet<string>): Stem[] {
  const all = wordsOf(bareName(name));
  const starts = all.length > 1 && conventional.has(`${all[0]}-`) ? [0, 1] : [0];
  const ends = all.length > 1 && conventional.has(`-${all.at(-1)}`) ? [all.length, all.length - 1] : [all.length];
  const stems: Stem[] = [];
  for (const words of starts.flatMap((start) => ends.map((end) => all.slice(start, end)))) {
    for (let front = 0; front <= 2; front++) {
      for (let back = 0; back <= 1 && front + back < words.length; back++) {
        const affixes = [
          ...(front ? [`${words.slice(0, front).join(" ")}-`] : []),
          ...(back ? [`-${words.at(-1)}`] : []),
        ];
        stems.push({ text: words.slice(front, words.length - back).join(""), affixes });
      }
    }
  }
  return stems;
}

/** The affixes that at least half of the names have, each with their number. One name alone can share only a prefix. */
export function majorityAffixes(stems: readonly (readonly Stem[])[]): Map<string, number> {
  const uses = groupBy(
    stems.flatMap((own) => [...new Set(own.flatMap(({ affixes }) => affixes))]),
    (affix) => affix,
  );
  const isShared = (affix: string, count: number): boolean =>
    count * 2 >= stems.length && (count > 1 || affix.endsWith("-"));
  return new Map([...uses].flatMap(([affix, { length }]) => (isShared(affix, length) ? [[affix, length]] : [])));
}

/** The affixes without which at least `least` of the `own` names become one of the `other` names. */
export function explainingAffixes(
  own: readonly (readonly Stem[])[],
  other: readonly (readonly Stem[])[],
  least: number,
): Map<string, number> {
  const whole = new Set(other.flatMap((stems) => stems.flatMap(({ text, affixes }) => (affixes.length ? [] : text))));
  const votes = groupBy(
    own.flatMap((stems) => stems.filter(({ text, affixes }) => affixes.length === 1 && whole.has(text))),
    ({ affixes }) => affixes.join(),
  );
  const counts = [...votes].map(([affix, stems]) => [affix, new Set(stems.map(({ text }) => text)).size] as const);
  return new Map(counts.filter(([, count]) => count >= least));
}
