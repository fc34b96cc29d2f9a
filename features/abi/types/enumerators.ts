// The changes to enumerators that look like breaks and are none: an end marker that moves as enumerators are added, and
// an enumerator whose name lives on with its value, as a macro or in another enum.

import type { Enumerator, EnumType } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { wordsOf } from "../../../core/support/name-words.js";
import type { Change } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import type { Surface } from "../surface.js";

/** These end a marker's name, as in `MODE_MAX`. */
const LAST_WORDS = new Set("max maximum last count cnt num nr nb number end sentinel total limit size top".split(" "));
/** These come before what is counted, as in `NUM_MODES` and `MODE_MAX_VALUE`. */
const FIRST_WORDS = new Set("max last num n nr nb number count total end".split(" "));
/** Beside such a word, the other is a real value: `ALIGN_START` and `ALIGN_END`. */
const OPPOSITES: Readonly<Partial<Record<string, readonly string[]>>> = {
  max: ["min"],
  maximum: ["minimum"],
  last: ["first"],
  end: ["begin", "start", "set"],
  top: ["bottom"],
};

/** The names of the enumerators that only mark the end of the enum, and that have moved up to make room for new ones. */
export function movedEndMarkers(from: EnumType, to: EnumType): Set<string> {
  const [oldValues, newValues] = [valuesOf(from), valuesOf(to)];
  const added = to.enumerators.filter(({ name }) => !oldValues.has(name));
  const markers = new Set<string>();
  // Only what keeps its value, such as an enumerator that forces the enum's size, may come after a marker.
  for (const enumerator of from.enumerators.toReversed()) {
    const now = newValues.get(enumerator.name) ?? enumerator.value;
    if (now === enumerator.value) continue;
    const makesRoom = added.some(({ value }) => value >= enumerator.value && value <= now);
    // Before C99, a dummy came last so that a macro could put a comma after each real enumerator.
    const isDummy = added.length > 0 && wordsOf(enumerator.name).includes("dummy");
    if (!isDummy && !(makesRoom && isNamedAsMarker(enumerator, from))) break;
    markers.add(enumerator.name);
  }
  return markers;
}

function valuesOf({ enumerators }: EnumType): Map<string, bigint> {
  return new Map(enumerators.map(({ name, value }) => [name, value]));
}

function isNamedAsMarker(marker: Enumerator, { enumerators }: EnumType): boolean {
  const words = wordsOf(marker.name);
  const others = enumerators.filter((each) => each !== marker);
  // The first enumerator may have a prefix of its own, as OK has among errors.
  const siblings = [others[0], enumerators[enumerators.indexOf(marker) - 1]].map((each) => wordsOf(each?.name ?? ""));
  const afterPrefixes = siblings.map((sibling) => words.find((word, index) => word !== sibling[index]) ?? "");
  const afterPrefix = afterPrefixes.find((word) => FIRST_WORDS.has(word)) ?? "";
  const last = words.at(-1) ?? "";
  // Words may run together, as in JMSG_LASTMSGCODE.
  if (/^last(one|entry|\w*code|value|item)$/.test(last)) return true;
  const word = LAST_WORDS.has(last) ? last : FIRST_WORDS.has(afterPrefix) ? afterPrefix : null;
  if (word === null) return false;
  const isAlias = (one: Enumerator): boolean => enumerators.some((each) => each !== one && each.value === one.value);
  // A real pair has names that differ only in that word.
  const opposites = (OPPOSITES[word] ?? []).map((other) => words.map((each) => (each === word ? other : each)).join());
  return !others.some((each) => opposites.includes(wordsOf(each.name).join()) && !isAlias(each));
}

interface Namesake {
  name: string;
  value: bigint;
  what: string;
}

/** Rules again on each removed enumerator whose name the new headers give to something else. */
export class EnumeratorSuccessors {
  private namesakes: Map<string, Namesake[]> | undefined;

  constructor(private readonly pair: SurfacePair) {}

  /** `scope` is that of the enum, in which a `constexpr` may take the enumerator's place. */
  revise(change: Change, name: string, scope: string): void {
    this.namesakes ??= this.findNamesakes();
    const [namesake] = this.namesakes.get(name) ?? this.namesakes.get(`${scope}::${name}`) ?? [];
    if (namesake === undefined) return;
    const { value, what } = namesake;
    const old = BigInt(change.from ?? 0);
    // An enumerator of -1 may be stated as 4294967295.
    const isSame = old === value || (old < 0n !== value < 0n && BigInt.asUintN(32, old - value) === 0n);
    change.message = isSame ? `becomes ${what} of the same value` : `becomes ${what}, with the value ${old} → ${value}`;
    change.breaking = !isSame;
    change.to = String(value);
  }

  private findNamesakes(): Map<string, Namesake[]> {
    const { before, after } = this.pair;
    const constants = (after.set.constants ?? []).map(({ name, value, kind }) => ({
      name,
      value,
      what: kind === "macro" ? "a macro" : "a constant",
    }));
    const enumerators = ({ declaredTypes }: Surface): Namesake[] =>
      declaredTypes.flatMap((type) =>
        type.kind === "enum" ? type.enumerators.map((each) => ({ ...each, what: "another enum's enumerator" })) : [],
      );
    // In C++ many enums may have an enumerator of one name, and then none of them is the successor.
    const earlier = groupBy(enumerators(before), ({ name }) => name);
    const moved = enumerators(after).filter(({ name }) => earlier.get(name)?.length === 1);
    return groupBy([...constants, ...moved], ({ name }) => name);
  }
}
