// Groups the targets that agree, so that they share their assertions.
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import type { Target } from "../../core/targets/targets.js";
import type { TypeCheck } from "./checks.js";

export const SCALARS = ["short", "int", "long", "long long", "float", "double", "void *"] as const;

export interface TargetChecks {
  target: Target;
  /** In bytes, in the order of `SCALARS`. */
  scalarSizes: number[];
  checks: TypeCheck[];
}

/** The preprocessor or `cfg` conditions by which a language detects its target. */
export interface TargetConditions {
  /** The terms that are all true on the target. */
  of(target: Target): string[];
  /** Extra terms for targets that have the same terms and different layouts: a predicate, and the term for each outcome. */
  tieBreakers: readonly (readonly [test: (target: Target) => boolean, ifSo: string, ifNot: string])[];
}

/** Targets that have the same byte order, scalar sizes and assertions. */
export interface TargetGroup {
  number: number;
  targets: [Target, ...Target[]];
  scalarSizes: number[];
  /** Alternatives, each of which is a conjunction of terms. */
  conditions: string[][];
}

export interface Block<Text> {
  /** The groups that the block applies to, or null for all of them. */
  groups: TargetGroup[] | null;
  texts: Text[];
}

/** `write` gives a type's assertions. Each distinct text is emitted once, in a block for all the groups that share it. */
export function groupSharedBlocks<Text>(
  all: readonly TargetChecks[],
  conditions: TargetConditions,
  write: (check: TypeCheck) => Text,
): { groups: TargetGroup[]; blocks: Block<Text>[] } {
  const written = all.map(({ target, scalarSizes, checks }) => {
    const texts = new Map(checks.map(write).map((text) => [JSON.stringify(text), text]));
    return { target, scalarSizes, texts, key: JSON.stringify([target.byteOrder, scalarSizes, [...texts.keys()]]) };
  });
  const termsOf = distinctConditions(written, conditions);
  const users = new Map<string, { text: Text; groups: TargetGroup[] }>();
  const groups = [...groupBy(written, ({ key }) => key).values()].map(([first, ...others], index) => {
    const targets: TargetGroup["targets"] = [first.target, ...others.map(({ target }) => target)];
    const distinct = new Map(targets.map((target) => termsOf.get(target) ?? []).map((terms) => [terms.join(), terms]));
    const group = { number: index + 1, targets, scalarSizes: first.scalarSizes, conditions: [...distinct.values()] };
    for (const [key, text] of first.texts) users.set(key, { text, groups: [...(users.get(key)?.groups ?? []), group] });
    return group;
  });
  const shared = groupBy(users.values(), (user) => user.groups.map(({ number }) => number).join());
  const blocks = [...shared.values()].map((same) => ({
    groups: same[0].groups.length === groups.length ? null : same[0].groups,
    texts: same.map(({ text }) => text),
  }));
  return { groups, blocks: blocks.sort((a, b) => Number(a.groups !== null) - Number(b.groups !== null)) };
}

function distinctConditions(
  written: readonly { target: Target; key: string }[],
  conditions: TargetConditions,
): Map<Target, string[]> {
  const termsOf = new Map(written.map(({ target }) => [target, conditions.of(target)]));
  const clashes = () =>
    [...groupBy(written, ({ target }) => termsOf.get(target)?.join()).values()].filter((same) =>
      same.some(({ key }) => key !== same[0].key),
    );
  for (const [test, ifSo, ifNot] of conditions.tieBreakers) {
    for (const same of clashes()) {
      if (new Set(same.map(({ target }) => test(target))).size === 1) continue;
      for (const { target } of same) termsOf.get(target)?.push(test(target) ? ifSo : ifNot);
    }
  }
  const [clash] = clashes();
  if (clash === undefined) return termsOf;
  const other = clash.find(({ key }) => key !== clash[0].key);
  throw userError(
    "unsupported",
    `${clash[0].target.name} and ${other?.target.name} have different layouts, and no condition tells them apart. Emit a file for each.`,
  );
}

/** Lines of a comment that lists the targets. */
export function listTargets(targets: readonly Target[]): string[] {
  const lines: string[] = [];
  for (const { name } of targets) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + name.length < 100) lines[lines.length - 1] = `${last} ${name}`;
    else lines.push(name);
  }
  return lines;
}
