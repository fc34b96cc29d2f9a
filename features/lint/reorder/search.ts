// Proposes member orders. These are only candidates: the caller has the calculator lay each one out.
import type { RecordType } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import type { Placement } from "../api/view.js";
import type { MemberGroup, Segment } from "./member-groups.js";

/** Above this many partial orders, the search fills holes greedily and may miss the best order. */
const MAX_STATES = 4096;

/** A group of members, with its size and alignment under one placement. */
interface SizedGroup {
  group: MemberGroup;
  align: number;
  size: number;
  isBitFieldRun: boolean;
}

/** Sorts by decreasing alignment. That is the best order whenever each size is a multiple of its alignment. */
export function sortByAlignment(segments: readonly Segment[], placements: readonly Placement[]): number[] {
  // Alignments are summed over the targets, so a `long` sorts between the always wider and the always narrower.
  const weight = (group: MemberGroup) => placements.reduce((sum, placement) => sum + alignmentOf(group, placement), 0);
  return segments.flatMap((segment) =>
    segment
      .map((group) => ({ group, weight: weight(group) }))
      .sort((a, b) => b.weight - a.weight)
      .flatMap(({ group }) => group),
  );
}

/** Proposes orders that also fill the holes which over-aligned members, bit-fields and bases leave. */
export function holeFillingOrders(record: RecordType, segments: readonly Segment[], placement: Placement): number[][] {
  const isBitFieldRun = (group: MemberGroup) => group.some((member) => record.members[member]?.bitField);
  // Adjacent runs of bit-fields can share a storage unit.
  const joined = segments.map((segment) => {
    const runs = segment.filter(isBitFieldRun);
    return runs.length > 1 ? [...segment.filter((group) => !isBitFieldRun(group)), runs.flat()] : segment;
  });
  const variants = joined.some((segment, index) => segment !== segments[index]) ? [segments, joined] : [segments];
  return variants.map((variant) => {
    let end = placement.startBits;
    return variant.flatMap((segment) => {
      const items = segment.map((group) => {
        return {
          group,
          align: alignmentOf(group, placement),
          size: placement.endAfter(0, group),
          isBitFieldRun: isBitFieldRun(group),
        };
      });
      const order = arrange(items, end, placement).flatMap(({ group }) => group);
      end = placement.endAfter(end, order);
      return order;
    });
  });
}

function alignmentOf(group: MemberGroup, placement: Placement): number {
  return group.reduce((max, member) => Math.max(max, placement.alignmentOf(member)), 8);
}

function arrange(items: SizedGroup[], start: number, placement: Placement): SizedGroup[] {
  items.sort((a, b) => b.align - a.align);
  const period = items[0]?.align ?? 8;
  // Groups of one equivalence class cause the same padding at any position, so only the order of the classes matters.
  const classOf = ({ group, align, size, isBitFieldRun }: SizedGroup) =>
    isBitFieldRun ? `run ${group[0]}` : `${align} ${size % period}`;
  const classes = [...groupBy(items, classOf).values()];
  const endAfter = (from: number, item: SizedGroup): number =>
    item.isBitFieldRun ? placement.endAfter(from, item.group) : Math.ceil(from / item.align) * item.align + item.size;
  const greedy = greedyOrder(classes, start, endAfter);
  const hasHoles = greedy.reduce(endAfter, start) > items.reduce((end, { size }) => end + size, start);
  const states = classes.reduce((product, { length }) => product * (length + 1), 1);
  return hasHoles && states <= MAX_STATES ? optimalOrder(classes, states, start, endAfter) : greedy;
}

type Step = (from: number, item: SizedGroup) => number;

/** The greedy order: it always places next the group that needs the least padding. */
function greedyOrder(classes: readonly SizedGroup[][], start: number, endAfter: Step): SizedGroup[] {
  const order: SizedGroup[] = [];
  const waiting = classes.map((items) => items.toReversed());
  for (let end = start; ; ) {
    let best: { item: SizedGroup; from: SizedGroup[]; padding: number } | null = null;
    for (const from of waiting) {
      const item = from.at(-1);
      if (item === undefined) continue;
      const padding = endAfter(end, item) - end - item.size;
      if (best === null || padding < best.padding) best = { item, from, padding };
      if (padding <= 0) break;
    }
    if (best === null) return order;
    best.from.pop();
    order.push(best.item);
    end = endAfter(end, best.item);
  }
}

interface PartialOrder {
  end: number;
  last: SizedGroup | null;
  before: PartialOrder | null;
}

/**
 * Finds the order that ends earliest, by dynamic programming. A state counts the groups of each class that are placed.
 * An earlier end is never worse, so each state keeps only its best partial order.
 */
function optimalOrder(classes: readonly SizedGroup[][], states: number, start: number, endAfter: Step): SizedGroup[] {
  const best = new Array<PartialOrder | undefined>(states);
  best[0] = { end: start, last: null, before: null };
  for (let state = 0; state < states; state++) {
    const before = best[state];
    let stride = 1;
    for (const items of classes) {
      const last = items[Math.floor(state / stride) % (items.length + 1)];
      if (before !== undefined && last !== undefined) {
        const end = endAfter(before.end, last);
        if (end < (best[state + stride]?.end ?? Number.POSITIVE_INFINITY)) best[state + stride] = { end, last, before };
      }
      stride *= items.length + 1;
    }
  }
  const order: SizedGroup[] = [];
  for (let partial = best.at(-1) ?? null; partial?.last; partial = partial.before) order.push(partial.last);
  return order.reverse();
}
