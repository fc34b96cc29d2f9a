// Compares a stored file's assertions with those that would be written now. Both go through one reader, so the text around them never counts.

import { groupBy } from "../../../core/support/group.js";
import type { TestLanguage } from "../plan.js";
import type { Assertion, AssertionGroup } from "./assertions.js";
import { readCAssertions } from "./read-c.js";
import { readRustAssertions } from "./read-rust.js";

/** Files as this release writes them. */
export interface CurrentOutputs {
  /** The file that the same command would write. */
  wanted: string;
  /** The part of `wanted` whose types and members a stored file must have too. */
  required: string;
  /** A file with every type that can be tested. It costs another compile, so it is made only when it is needed. */
  everything(): Promise<string>;
}

const READERS = { c: readCAssertions, rust: readRustAssertions };

export async function findMismatches(
  language: TestLanguage,
  storedText: string,
  fresh: CurrentOutputs,
): Promise<string[]> {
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
      let currentValues = valuesOf(assertionsFor(target, wanted));
      if (assertions.some((assertion) => !currentValues.has(assertionKey(assertion)))) {
        everything ??= read(await fresh.everything());
        currentValues = new Map([...valuesOf(assertionsFor(target, everything)), ...currentValues]);
      }
      const texts = [
        ...failedAssertions(assertions, currentValues),
        ...missingFrom(assertions, assertionsFor(target, required)),
      ];
      for (const text of new Set(texts)) found.push({ target, text });
    }
  }
  const unrequested = stored.filter(
    (group) => !targets.some((each) => storedGroupsFor(each, wanted, stored).includes(group)),
  );
  return [
    ...unrequested.map((group) => `it covers ${group.targets.join(", ") || "a target"}, which was not asked for`),
    ...[...groupBy(found, ({ text }) => text)].map(([text, where]) =>
      targets.length === 1 ? text : `${text} (${[...new Set(where.map(({ target }) => target))].join(", ")})`,
    ),
  ];
}

/** A stored group is identified by the targets in its comment, or by its condition if the comment is gone. */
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

function memberPathOf({ type, member }: Assertion): string {
  return member === null ? type : `${type}.${member}`;
}

function assertionKey(assertion: Assertion): string {
  return `${memberPathOf(assertion)}: ${assertion.figure}`;
}

function valuesOf(assertions: readonly Assertion[]): Map<string, string> {
  return new Map(assertions.map((assertion) => [assertionKey(assertion), assertion.value]));
}

function failedAssertions(assertions: readonly Assertion[], currentValues: ReadonlyMap<string, string>): string[] {
  return assertions.flatMap((assertion) => {
    const currentValue = currentValues.get(assertionKey(assertion));
    if (currentValue === undefined)
      return `${memberPathOf(assertion)}: it is asserted, and the input no longer has it in that form`;
    return currentValue === assertion.value ? [] : `${assertionKey(assertion)} ${assertion.value} → ${currentValue}`;
  });
}

function missingFrom(assertions: readonly Assertion[], required: readonly Assertion[]): string[] {
  const present = new Set(assertions.map(memberPathOf));
  // A missing type is reported once, and not again for each of its members.
  return required
    .filter((each) => !present.has(memberPathOf(each)) && (each.member === null || present.has(each.type)))
    .map((each) => `${memberPathOf(each)}: it is not asserted`);
}
