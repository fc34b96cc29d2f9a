// Makes one result of the verdicts on all targets.

import { recordOf } from "../../core/layout/members.js";
import { isRecord } from "../../core/layout/model.js";
import { groupBy } from "../../core/support/group.js";
import type { Target } from "../../core/targets/targets.js";
import { bareName } from "../compare/diff/binding-names.js";
import { firstElement } from "../compare/diff/bindings.js";
import { describePath } from "../compare/diff/steps.js";
import type { TargetVerdicts } from "./judge/target.js";
import { type Bindings, CATEGORIES, type Category, type Declared } from "./model.js";
import type { Header, HeaderEntry } from "./pairing/header.js";
import type { Partners } from "./pairing/pair.js";
import {
  type BindingFinding,
  type BindingsResult,
  type Counts,
  isMismatchKind,
  type MismatchKind,
  type NotChecked,
  type NoteKind,
} from "./result.js";
import { rightTypeFor } from "./right-type.js";

export interface TargetRun extends TargetVerdicts {
  target: Target;
  header: Header;
  bindings: Bindings;
  partners: Partners;
}

export function mergeFindings(runs: readonly TargetRun[]): Pick<BindingsResult, "mismatches" | "notes"> {
  const all = runs.flatMap(({ target, observations, bindings }) =>
    observations.map((observation) => {
      const key = keyOf(bindings, observation.category, observation.binding);
      return { observation, key, target: target.name, language: bindings.language };
    }),
  );
  // One value may be wrong in its size on one target, and in its kind on another.
  const groups = groupBy(all, ({ key, observation: { kind, mendable, category, name, path } }) =>
    JSON.stringify([mendable ?? kind, category, name, key, path]),
  );
  const findings = [...groups.values()].map((same): BindingFinding => {
    const [{ observation, language }] = same;
    const { kind, category, name, binding, path, headerLocation, bindingLocation } = observation;
    const targetsOf = (some: typeof all): string[] => [...new Set(some.map(({ target }) => target))];
    const byText = groupBy(same, (each) => each.observation.text);
    const details = [...byText].map(([text, some]) => ({ text, targets: targetsOf(some) }));
    const rightType = rightTypeFor(observation, runs, language);
    const about = {
      kind,
      category,
      subject: name,
      part: describePath(path) || null,
      binding: withoutOverload(binding),
    };
    return { ...about, details, targets: targetsOf(same), headerLocation, bindingLocation, rightType };
  });
  const rank = ({ category }: BindingFinding): number => CATEGORIES.indexOf(category);
  findings.sort((a, b) => rank(a) - rank(b) || Number(a.subject > b.subject) - Number(a.subject < b.subject));
  return {
    mismatches: findings.filter((each): each is BindingFinding<MismatchKind> => isMismatchKind(each.kind)),
    notes: findings.filter((each): each is BindingFinding<NoteKind> => !isMismatchKind(each.kind)),
  };
}

/** A reader numbers the overloads of a function, as in `Kernel32#2.ReadFile`. The report takes them as one. */
function withoutOverload(name: string): string {
  return name.replace(/#\d+/, "");
}

const keys = new WeakMap<Bindings[Category], Map<string, string>>();

/** What tells a declaration on every target. Its module does not, since each target may have its own. */
function keyOf(bindings: Bindings, category: Category, name: string): string {
  let known = keys.get(bindings[category]);
  if (known === undefined) {
    const namesakes = groupBy(new Set(bindings[category].map((each) => withoutOverload(each.name))), bareName);
    known = new Map([...namesakes].flatMap(([bare, all]) => all.map((each, index) => [each, `${bare} ${index}`])));
    keys.set(bindings[category], known);
  }
  return known.get(withoutOverload(name)) ?? name;
}

export function mergeNotChecked(runs: readonly TargetRun[], more: readonly NotChecked[]): NotChecked[] {
  const neverImported = (runs[0]?.bindings.forOtherTargets ?? [])
    .filter((name) => runs.every(({ bindings }) => bindings.forOtherTargets.includes(name)))
    .map((subject) => ({
      subject,
      reason: "the bindings use it only on other targets, or under a condition that is false",
    }));
  const all = runs.flatMap(({ target, bindings, judged }) => {
    const unread = bindings.unread.map(({ name, reason }) => ({ subject: name, reason }));
    const own = [...unread, ...neverImported, ...judged.flatMap(({ doubt }) => doubt ?? [])];
    return own.map((each) => ({ ...each, targets: [target.name] }));
  });
  const groups = groupBy([...more, ...all], ({ subject, reason }) => `${subject}\n${reason}`);
  return [...groups.values()].map((same) => ({
    ...same[0],
    targets: [...new Set(same.flatMap(({ targets }) => targets))],
  }));
}

/** A declaration counts once, by the worst that any target says of it. */
export function tally(runs: readonly TargetRun[], category: Category): { counts: Counts; unpaired: string[] } {
  const keyed = <Item extends { name: string }>(itemsOf: (run: TargetRun) => readonly Item[]) =>
    runs.flatMap((run) => itemsOf(run).map((item) => ({ ...item, key: keyOf(run.bindings, category, item.name) })));
  const judged = groupBy(
    keyed((run) => run.judged.filter((each) => each.category === category)),
    ({ key }) => key,
  );
  const counts = { agree: 0, mismatch: 0, notChecked: 0 };
  for (const same of judged.values()) {
    const worst = (["mismatch", "notChecked"] as const).find((status) => same.some((each) => each.status === status));
    counts[worst ?? "agree"]++;
  }
  const paired = keyed<Declared>(({ partners }) => [...partners[category].keys()]);
  const parts = category === "types" ? keyed(partsOfPairedTypes) : [];
  const settled = new Set([...judged.keys(), ...[...paired, ...parts].map(({ key }) => key)]);
  const declared = groupBy(
    keyed<Declared>(({ bindings }) => bindings[category]),
    ({ key }) => key,
  );
  const unpaired = [...declared].flatMap(([key, [{ name }]]) => (settled.has(key) ? [] : withoutOverload(name)));
  return {
    counts: { ...counts, onlyInBindings: unpaired.length, onlyInHeader: countUnbound(runs, category) },
    unpaired,
  };
}

/** The records that were judged as parts of others, such as the named class that stands for an anonymous union. */
function partsOfPairedTypes({ bindings, partners }: TargetRun): Declared[] {
  const records = new Set([...partners.types.keys()].flatMap(({ type }) => recordOf(type) ?? []));
  for (const record of records) {
    for (const inner of record.members.flatMap(({ type }) => recordOf(firstElement(type)) ?? [])) records.add(inner);
  }
  return bindings.types.filter(({ type }) => isRecord(type) && records.has(type));
}

/** A tag and its typedefs count as one. */
function countUnbound(runs: readonly TargetRun[], category: Category): number {
  const [bound, all] = [new Set<string>(), new Set<string>()];
  for (const { header, partners } of runs) {
    const taken = new Set([...partners[category].values()].map(({ identity }) => identity));
    const own = (header[category] as HeaderEntry[]).filter((entry) => !entry.isIncidental && entry.location !== null);
    for (const [identity, [{ name }]] of groupBy(own, (entry) => entry.identity))
      (taken.has(identity) ? bound : all).add(name);
  }
  return [...all].filter((name) => !bound.has(name)).length;
}
