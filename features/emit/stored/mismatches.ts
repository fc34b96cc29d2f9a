// Compares a stored file's assertions with today's. Both go through one reader, so the text around them never counts.

import { groupBy } from "../../../core/support/group.js";
import type { TestLanguage } from "../plan.js";
import type { Assertion, AssertionGroup } from "./assertions.js";
import { readCAssertions } from "./read-c.js";
import { readRustAssertions } from "./read-rust.js";

/** Files as this release writes them. */
export interface FreshTexts {
  /** The file that the same command would write. */
  wanted: string;
  /** The part of `wanted` whose types and members a stored file must have too. */
  required: string;
  /** A file with every type that can be tested. It costs another compile, so it is made only when it is needed. */
  everything(): Promise<string>;
}

const READERS = { c: readCAssertions, rust: readRustAssertions };

export async function findMismatches(language: TestLanguage, storedText: string, fresh: FreshTexts): Promise<string[]> {
  const read = READERS[language];
  const stored = read(storedText);
  if (stored.length === 0) return ["it holds no layout tests"];
  const [wanted, required] = [read(fresh.wanted), read(fresh.required)];
  const targets = wanted.flatMap((group) => group.targets);
  let everything: AssertionGroup[] | undefined;
  const found: { target: string; text: string }[] = [];
  for (const target of targets) {
    const counterparts = storedGroupsFor(target, wanted, stored);
    if (counterparts.length === 0) found.push({ target, text: "the target is not covered" });
    for (const { assertions } of counterparts) {
      let truths = valuesOf(assertionsFor(target, wanted));
      if (assertions.some((assertion) => !truths.has(subjectOf(assertion)))) {
        everything ??= read(await fresh.everything());
        truths = new Map([...valuesOf(assertionsFor(target, everything)), ...truths]);
      }
      const texts = [...falsehoodsIn(assertions, truths), ...missingFrom(assertions, assertionsFor(target, required))];
      for (const text of new Set(texts)) found.push({ target, text });
    }
  }
  const unasked = stored.filter(
    (group) => !targets.some((each) => storedGroupsFor(each, wanted, stored).includes(group)),
  );
  return [
    ...unasked.map((group) => `it covers ${group.targets.join(", ") || "a target"}, which was not asked for`),
    ...[...groupBy(found, ({ text }) => text)].map(([text, where]) =>
      targets.length === 1 ? text : `${text} (${[...new Set(where.map(({ target }) => target))].join(", ")})`,
    ),
  ];
}

/** A stored group is known by the targets in its comment. If the comment is gone, it is known by its condition. */
function storedGroupsFor(target: string, wanted: readonly AssertionGroup[], stored: readonly AssertionGroup[]) {
  const named = stored.filter(({ targets }) => targets.includes(target));
  if (named.length > 0) return named;
  const { conditions = [] } = wanted.find(({ targets }) => targets.includes(target)) ?? {};
  const covering = stored.filter((group) => group.conditions.some((each) => conditions.includes(each)));
  return conditions.every((each) => covering.some((group) => group.conditions.includes(each))) ? covering : [];
}

function assertionsFor(target: string, groups: readonly AssertionGroup[]): Assertion[] {
  return groups.find(({ targets }) => targets.includes(target))?.assertions ?? [];
}

function placeOf({ type, member }: Assertion): string {
  return member === null ? type : `${type}.${member}`;
}

function subjectOf(assertion: Assertion): string {
  return `${placeOf(assertion)}: ${assertion.figure}`;
}

function valuesOf(assertions: readonly Assertion[]): Map<string, string> {
  return new Map(assertions.map((assertion) => [subjectOf(assertion), assertion.value]));
}

function falsehoodsIn(assertions: readonly Assertion[], truths: ReadonlyMap<string, string>): string[] {
  return assertions.flatMap((assertion) => {
    const truth = truths.get(subjectOf(assertion));
    if (truth === undefined)
      return `${placeOf(assertion)}: it is asserted, and the input no longer has it in that form`;
    return truth === assertion.value ? [] : `${subjectOf(assertion)} ${assertion.value} → ${truth}`;
  });
}

function missingFrom(assertions: readonly Assertion[], required: readonly Assertion[]): string[] {
  const present = new Set(assertions.map(placeOf));
  // A missing type is told once, and not again for each of its members.
  return required
    .filter((each) => !present.has(placeOf(each)) && (each.member === null || present.has(each.type)))
    .map((each) => `${placeOf(each)}: it is not asserted`);
}
