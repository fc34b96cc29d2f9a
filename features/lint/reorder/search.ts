// Proposes member orders. These are only guesses: the caller has each one laid out in full.
import type { RecordType } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import type { Placement } from "../api/view.js";
import type { MemberGroup, Stretch } from "./units.js";

/** Above this many partial orders, the search fills holes greedily and may miss the best order. */
const MAX_STATES = 4096;

/** A unit, with its figures under one placement. */
interface Piece {
  unit: MemberGroup;
  align: number;
  size: number;
  isRun: boolean;
}

/** Sorts by falling alignment. That is the best order whenever each size is a multiple of its alignment. */
export function byAlignment(stretches: readonly Stretch[], placements: readonly Placement[]): number[] {
  // Alignments are summed over the targets, so a `long` sorts between the always wider and the always narrower.
  const weight = (unit: MemberGroup) => placements.reduce((sum, placement) => sum + alignmentOf(unit, placement), 0);
  return stretches.flatMap((stretch) =>
    stretch
      .map((unit) => ({ unit, weight: weight(unit) }))
      .sort((a, b) => b.weight - a.weight)
      .flatMap(({ unit }) => unit),
  );
}

/** Proposes orders that also fill the holes which over-aligned members, bit-fields and bases leave. */
export function holeFilling(record: RecordType, stretches: readonly Stretch[], placement: Placement): number[][] {
  const isRun = (unit: MemberGroup) => unit.some((member) => record.members[member]?.bitField);
  // Runs that stand side by side can share a storage unit.
  const joined = stretches.map((stretch) => {
    const runs = stretch.filter(isRun);
    return runs.length > 1 ? [...stretch.filter((unit) => !isRun(unit)), runs.flat()] : stretch;
  });
  const variants = joined.some((stretch, index) => stretch !== stretches[index]) ? [stretches, joined] : [stretches];
  return variants.map((variant) => {
    let end = placement.startBits;
    return variant.flatMap((stretch) => {
      const pieces = stretch.map((unit) => {
        return { unit, align: alignmentOf(unit, placement), size: placement.endAfter(0, unit), isRun: isRun(unit) };
      });
      const order = arrange(pieces, end, placement).flatMap(({ unit }) => unit);
      end = placement.endAfter(end, order);
      return order;
    });
  });
}

function alignmentOf(unit: MemberGroup, placement: Placement): number {
  return unit.reduce((most, member) => Math.max(most, placement.alignmentOf(member)), 8);
}

function arrange(pieces: Piece[], start: number, placement: Placement): Piece[] {
  pieces.sort((a, b) => b.align - a.align);
  const period = pieces[0]?.align ?? 8;
  // Pieces of one kind cause the same padding wherever they stand, so only the order of the kinds matters.
  const kindOf = ({ unit, align, size, isRun }: Piece) => (isRun ? `run ${unit[0]}` : `${align} ${size % period}`);
  const kinds = [...groupBy(pieces, kindOf).values()];
  const endAfter = (from: number, piece: Piece): number =>
    piece.isRun ? placement.endAfter(from, piece.unit) : Math.ceil(from / piece.align) * piece.align + piece.size;
  const greedy = leastPaddingNext(kinds, start, endAfter);
  const hasHoles = greedy.reduce(endAfter, start) > pieces.reduce((end, { size }) => end + size, start);
  const states = kinds.reduce((product, { length }) => product * (length + 1), 1);
  return hasHoles && states <= MAX_STATES ? earliestEnd(kinds, states, start, endAfter) : greedy;
}

type Step = (from: number, piece: Piece) => number;

/** The greedy order: it always places next the piece that needs the least padding. */
function leastPaddingNext(kinds: readonly Piece[][], start: number, endAfter: Step): Piece[] {
  const order: Piece[] = [];
  const waiting = kinds.map((pieces) => pieces.toReversed());
  for (let end = start; ; ) {
    let best: { piece: Piece; from: Piece[]; padding: number } | null = null;
    for (const from of waiting) {
      const piece = from.at(-1);
      if (piece === undefined) continue;
      const padding = endAfter(end, piece) - end - piece.size;
      if (best === null || padding < best.padding) best = { piece, from, padding };
      if (padding <= 0) break;
    }
    if (best === null) return order;
    best.from.pop();
    order.push(best.piece);
    end = endAfter(end, best.piece);
  }
}

interface PartialOrder {
  end: number;
  last: Piece | null;
  before: PartialOrder | null;
}

/**
 * Finds the order that ends earliest, by dynamic programming. A state counts the pieces of each kind that are placed.
 * An earlier end is never worse, so each state keeps only its best partial order.
 */
function earliestEnd(kinds: readonly Piece[][], states: number, start: number, endAfter: Step): Piece[] {
  const best = new Array<PartialOrder | undefined>(states);
  best[0] = { end: start, last: null, before: null };
  for (let state = 0; state < states; state++) {
    const before = best[state];
    let stride = 1;
    for (const pieces of kinds) {
      const last = pieces[Math.floor(state / stride) % (pieces.length + 1)];
      if (before !== undefined && last !== undefined) {
        const end = endAfter(before.end, last);
        if (end < (best[state + stride]?.end ?? Number.POSITIVE_INFINITY)) best[state + stride] = { end, last, before };
      }
      stride *= pieces.length + 1;
    }
  }
  const order: Piece[] = [];
  for (let partial = best.at(-1) ?? null; partial?.last; partial = partial.before) order.push(partial.last);
  return order.reverse();
}
