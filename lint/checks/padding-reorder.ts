import type { RecordType } from "../../layout/model.js";
import { groupBy } from "../../support/group.js";
import { defineCheck, type Match, type Report } from "../api/check.js";
import { kind, record, unless } from "../api/matchers.js";
import { bestOrder, type Candidate, leastSize } from "../reorder/best-order.js";
import { inferredPlacements } from "../reorder/inferred-placement.js";
import { bytes, firstOf, memberLabel } from "../wording.js";

type Sighting = Candidate & { match: Match<RecordType>; assumesPadding: boolean };

export const paddingReorder = defineCheck({
  name: "padding-reorder",
  description: "another member order is smaller",
  help: "Padding takes room that another order would save. A new order changes the ABI, so keep one that others depend on.",
  options: { min_bytes: 1 },
  matcher: record(unless(kind("union"))),
  runAcrossTargets(matches, { options, report }) {
    const leastSaving = Math.max(options.min_bytes, 1) * 8;
    if (matches.every(({ type }) => (type.sizeBits ?? 0) - leastSize(type) < leastSaving)) return;
    // With #ifdef, each target can have members of its own.
    const variants = groupBy(matches, ({ type }) => type.members.map(memberLabel).join());
    for (const [first, ...others] of variants.values()) {
      const finding = suggest([sightingOf(first), ...others.map(sightingOf)], leastSaving, matches.length > 1);
      if (finding !== null) report(finding);
    }
  },
});

function sightingOf(match: Match<RecordType>): Sighting {
  const { type, view, machine } = match;
  if (view.cly !== null)
    return { match, record: type, placements: [view.cly.placementOf(type)], assumesPadding: false };
  const hides = view.hidesMembers(type);
  const placements = hides ? [] : inferredPlacements(type, machine, hides === null);
  return { match, record: type, placements, assumesPadding: hides === null };
}

function suggest(sightings: [Sighting, ...Sighting[]], leastSaving: number, namesTargets: boolean): Report | null {
  const better = bestOrder(sightings);
  if (better === null) return null;
  const savings = sightings.flatMap(({ match: { target, type } }, index) => {
    const [sizeBits, newSizeBits] = [type.sizeBits ?? 0, better.sizes[index] ?? 0];
    return newSizeBits < sizeBits ? [{ target, sizeBits, newSizeBits, savedBits: sizeBits - newSizeBits }] : [];
  });
  const [largest] = savings.toSorted((a, b) => b.savedBits - a.savedBits);
  if (largest === undefined || largest.savedBits < leastSaving) return null;
  const amounts = [...groupBy(savings, (each) => `${each.sizeBits} ${each.newSizeBits}`).values()].map((group) => {
    const [{ sizeBits, newSizeBits, savedBits }] = group;
    const where = namesTargets ? ` on ${firstOf(group.map(({ target }) => target))}` : "";
    return `${bytes(savedBits)} (${sizeBits / 8} to ${newSizeBits / 8})${where}`;
  });
  const [{ match, record: type }] = sightings;
  const order = better.order.flatMap((index) => type.members[index] ?? []);
  const written = order.filter(({ artificial }) => !artificial);
  const assumesPadding = sightings.some((sighting) => sighting.assumesPadding);
  const { sizeBits, newSizeBits, savedBits } = largest;
  return {
    message: `'${match.name}' would save ${amounts.join(", and ")} in the order: ${written.map(memberLabel).join(", ")}`,
    at: type,
    notes: assumesPadding ? ["if its holes are padding: debug info omits unnamed bit-fields and some attributes"] : [],
    targets: savings.map(({ target }) => target),
    fix: { record: type, order },
    details: {
      order: written.map(({ name }) => name),
      orderIndexes: better.order,
      ...{ sizeBits, newSizeBits, savedBits, savings, assumesPadding },
    },
  };
}
