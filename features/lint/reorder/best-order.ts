import type { RecordType } from "../../../core/layout/model.js";
import type { Placement } from "../api/view.js";
import { segmentsOf } from "./member-groups.js";
import { holeFillingOrders, sortByAlignment } from "./search.js";

/** A record on one target. Where there are several placements, any of them may be the true one. */
export interface Candidate {
  record: RecordType;
  placements: readonly Placement[];
}

export interface BetterOrder {
  /** The members' present indexes, in the new order. */
  order: number[];
  /** The new size of each candidate, in bits. */
  sizes: number[];
}

/** Finds the order that saves most in total and is larger on no target. The candidates must have the same members. */
export function bestOrder(candidates: readonly [Candidate, ...Candidate[]]): BetterOrder | null {
  const segments = commonSegments(candidates);
  if (segments === null) return null;
  let best: BetterOrder | null = null;
  let bestTotal = sum(candidates.map(({ record }) => record.sizeBits ?? 0));
  const consider = (order: number[]): void => {
    const sizes = sizesOf(order, candidates);
    if (sizes === null || sum(sizes) >= bestTotal) return;
    best = { order, sizes };
    bestTotal = sum(sizes);
  };
  const minTotal = sum(candidates.map(({ record }) => minimumSize(record)));
  const everyPlacement = candidates.flatMap(({ placements }) => placements);
  consider(sortByAlignment(segments, everyPlacement));
  // Among equally small orders the first and simplest wins, so the search stops once no smaller one can exist.
  const searched = new Set<Placement>();
  for (const { record, placements } of candidates) {
    for (const placement of placements) {
      if (bestTotal <= minTotal) return best;
      if (searched.has(placement)) continue;
      searched.add(placement);
      consider(sortByAlignment(segments, [placement]));
      for (const order of holeFillingOrders(record, segments, placement)) consider(order);
    }
  }
  return best;
}

/** No order is smaller than the members' sizes together, rounded up to the record's alignment. */
export function minimumSize({ members, alignBits, sizeBits }: RecordType): number {
  // With MSVC a size need not be a multiple of the alignment.
  const step = alignBits !== null && (sizeBits ?? 0) % alignBits === 0 ? alignBits : 8;
  return Math.ceil(sum(members.map((member) => member.sizeBits ?? 0)) / step) * step;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

// An array's length, and so whether it may move, can depend on the target.
function commonSegments([first, ...others]: readonly [Candidate, ...Candidate[]]) {
  const segments = segmentsOf(first.record);
  const shape = others.length === 0 ? "" : JSON.stringify(segments);
  return others.every(({ record }) => JSON.stringify(segmentsOf(record)) === shape) ? segments : null;
}

/** The order's size for each candidate. Returns null if it is larger on a target, or its size there is ambiguous. */
function sizesOf(order: readonly number[], candidates: readonly Candidate[]): number[] | null {
  const sizes: number[] = [];
  for (const { record, placements } of candidates) {
    const [size = null, ...others] = new Set(placements.map((placement) => placement.sizeOf(order)));
    if (size === null || others.length > 0 || size > (record.sizeBits ?? 0)) return null;
    sizes.push(size);
  }
  return sizes;
}
