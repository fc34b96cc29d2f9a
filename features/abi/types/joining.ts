// Joins the changes of one type that are one event, so that a report tells it once: what is added with the growth that it
// causes, and an inserted enumerator or virtual function with those that it moves.

import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import { plural } from "../../../core/support/printable.js";
import { describePath } from "../../compare/diff/steps.js";
import type { ChangeKind } from "../change.js";
import type { NodeChange } from "./changes.js";

type Run = [NodeChange, ...NodeChange[]];

/** Things that are numbered in their order, so that one which comes or goes moves those after it. */
interface Sequence {
  noun: string;
  moved: ChangeKind;
  added: ChangeKind;
  removed: ChangeKind;
  /** All insertions are one event, as they are for an enum, which is then simply renumbered. */
  isOneEvent: boolean;
}

const ENUMERATORS: Sequence = {
  noun: "enumerator",
  moved: "enumerator-changed",
  added: "enumerator-added",
  removed: "enumerator-removed",
  isOneEvent: true,
};
const VIRTUALS: Sequence = {
  noun: "virtual function",
  moved: "virtual-moved",
  added: "virtual-added",
  removed: "virtual-removed",
  isOneEvent: false,
};

export function joinRelated(all: readonly NodeChange[]): void {
  if (all.length < 2) return;
  joinShifts(all, ENUMERATORS);
  const [shift] = joinShifts(all, VIRTUALS);
  const vtableSize = joinGains(all, "vtable-size-changed", ["virtual-added"]);
  if (shift !== undefined && vtableSize !== undefined) join(shift, [vtableSize]);
  joinGains(all, "size-changed", ["member-added", "base-added"]);
  for (const run of runsOf(all, "member-moved")) joinRun(run);
}

export function join(head: NodeChange, parts: readonly NodeChange[]): void {
  for (const { change } of parts) [change.follows, change.isPart] = [head.change, true];
}

function namesOf(changes: readonly NodeChange[]): string {
  return abridged(changes.map(({ site }) => describePath(site.path)));
}

/** Joins what is added to the growth of the whole. Returns the change of the whole when nothing explains it yet. */
function joinGains(all: readonly NodeChange[], kind: ChangeKind, added: readonly ChangeKind[]): NodeChange | undefined {
  const whole = all.find(({ change, site }) => change.kind === kind && site.path.length === 0);
  if (whole === undefined || whole.change.follows) return undefined;
  const parts = all.filter(({ change }) => added.includes(change.kind) && !change.breaking && !change.follows);
  if (parts.length === 0 || distanceOf(whole) < 0n) return whole;
  join(whole, parts);
  whole.change.message += `, as it gains ${namesOf(parts)}`;
  return undefined;
}

/** Returns the changes that now tell of something inserted or removed. */
function joinShifts(all: readonly NodeChange[], { noun, moved, added, removed, isOneEvent }: Sequence): NodeChange[] {
  const byNumber = (kind: ChangeKind, side: "from" | "to") =>
    groupBy(
      all.filter(({ change }) => change.kind === kind && !change.follows && change[side] !== null),
      ({ change }) => BigInt(change[side] ?? 0),
    );
  const [arrivals, departures] = [byNumber(added, "to"), byNumber(removed, "from")];
  const effectOf = (run: readonly NodeChange[]): string => `which moves ${plural(run.length, noun)}: ${namesOf(run)}`;
  const insertions: { run: Run; inserted: NodeChange[] }[] = [];
  const heads: NodeChange[] = [];
  // An end marker that moves alone is no break, and leaves the new enumerators to be told on their own.
  for (const run of runsOf(all, moved).filter(([{ change }]) => change.breaking)) {
    const { from, to, follows } = run[0].change;
    const inserted = follows ? [] : justBefore(to, arrivals);
    const gone = follows ? undefined : justBefore(from, departures).find(({ change }) => change.breaking);
    const [earlier] = isOneEvent ? insertions : [];
    if (inserted.length > 0 && earlier !== undefined) {
      earlier.run.push(...run);
      earlier.inserted.push(...inserted);
    } else if (inserted.length > 0) insertions.push({ run, inserted });
    else if (gone === undefined) joinRun(run);
    else {
      join(gone, run);
      gone.change.message += `, ${effectOf(run)}`;
      heads.push(gone);
    }
  }
  for (const { run, inserted } of insertions) {
    const [first, ...others] = run;
    join(first, [...others, ...inserted]);
    const cause = `${namesOf(inserted)} ${inserted.length === 1 ? "is" : "are"} inserted`;
    first.change.message += others.length === 0 ? `, as ${cause} before it` : `, as ${cause}, ${effectOf(run)}`;
    heads.push(first);
  }
  return heads;
}

/** The changes whose numbers lead up to `number` without a gap. A virtual destructor may take two numbers. */
function justBefore(number: unknown, byNumber: Map<bigint, NodeChange[]>): NodeChange[] {
  const found: NodeChange[] = [];
  for (let at = BigInt(String(number)) - 1n; ; at--) {
    if (!byNumber.has(at) && byNumber.get(at - 1n)?.[0]?.site.virtual?.signature === "~()") at--;
    const here = byNumber.get(at);
    if (here === undefined) return found.reverse();
    byNumber.delete(at);
    found.push(...here);
  }
}

function joinRun([first, ...others]: Run): void {
  if (others.length === 0) return;
  join(first, others);
  first.change.message += `; ${namesOf(others)} ${others.length === 1 ? "moves" : "move"} with it`;
}

function distanceOf({ change: { from, to } }: NodeChange): bigint {
  return BigInt(to ?? 0) - BigInt(from ?? 0);
}

/** The things of one kind that move, in runs that move by the same distance and for the same reason. */
function runsOf(all: readonly NodeChange[], kind: ChangeKind): Run[] {
  const runs: Run[] = [];
  let previous = "";
  for (const each of all.filter(({ change }) => change.kind === kind)) {
    const key = `${distanceOf(each)} ${each.change.follows !== undefined}`;
    const run = runs.at(-1);
    if (run === undefined || key !== previous || (each.change.breaking && !run[0].change.breaking)) runs.push([each]);
    else run.push(each);
    previous = key;
  }
  return runs;
}
