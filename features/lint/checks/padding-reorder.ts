import type { RecordType } from "../../../core/layout/model.js";
import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import { defineCheck, type Match, type Report } from "../api/check.js";
import { kind, record, unless } from "../api/matchers.js";
import { bestOrder, minimumSize } from "../reorder/best-order.js";
import { type TailPaddingUser, tailPaddingUsers } from "../reorder/derived-classes.js";
import { type PossiblePlacements, placementsOf } from "../reorder/placements.js";
import { abbreviatedList, bytes, memberLabel } from "../wording.js";

/** The record on one target. */
interface Instance extends PossiblePlacements {
  match: Match<RecordType>;
  record: RecordType;
}

const PADDING_NOTE = "if its holes are padding: debug info omits unnamed bit-fields and some attributes";

export const paddingReorder = defineCheck({
  name: "padding-reorder",
  description: "another member order is smaller",
  help: "Padding takes room that another order would save. A new order changes the ABI, so keep one that others depend on.",
  options: { min_bytes: 1 },
  matcher: record(unless(kind("union"))),
  runAcrossTargets(matches, { options, report }) {
    const minSavingBits = Math.max(options.min_bytes, 1) * 8;
    if (matches.every(({ type }) => (type.sizeBits ?? 0) - minimumSize(type) < minSavingBits)) return;
    // With #ifdef, each target can have members of its own.
    const variants = groupBy(matches, ({ type }) => type.members.map(memberLabel).join());
    for (const [first, ...others] of variants.values()) {
      const finding = suggest([instanceOf(first), ...others.map(instanceOf)], minSavingBits, matches.length > 1);
      if (finding !== null) report(finding);
    }
  },
});

function instanceOf(match: Match<RecordType>): Instance {
  return { match, record: match.type, ...placementsOf(match.type, match.view) };
}

function suggest(instances: [Instance, ...Instance[]], minSavingBits: number, namesTargets: boolean): Report | null {
  const better = bestOrder(instances);
  if (better === null) return null;
  const savings = instances.flatMap(({ match: { target, type } }, index) => {
    const [sizeBits, newSizeBits] = [type.sizeBits ?? 0, better.sizes[index] ?? 0];
    return newSizeBits < sizeBits ? [{ target, sizeBits, newSizeBits, savedBits: sizeBits - newSizeBits }] : [];
  });
  const [largest] = savings.toSorted((a, b) => b.savedBits - a.savedBits);
  if (largest === undefined || largest.savedBits < minSavingBits) return null;
  const where = (group: readonly { target: string }[]): string =>
    namesTargets ? ` on ${abbreviatedList([...new Set(group.map(({ target }) => target))])}` : "";
  const amounts = [...groupBy(savings, (each) => `${each.sizeBits} ${each.newSizeBits}`).values()].map((group) => {
    const [{ sizeBits, newSizeBits, savedBits }] = group;
    return `${bytes(savedBits)} (${sizeBits / 8} to ${newSizeBits / 8})${where(group)}`;
  });
  const derived = instances.flatMap(({ match: { target, view }, record: own, placements }, index) => {
    const savedBits = (own.sizeBits ?? 0) - (better.sizes[index] ?? 0);
    const users = savedBits > 0 ? tailPaddingUsers(own, placements, better.order, view) : [];
    const savesLess = ({ sizeBits, newSizeBits }: TailPaddingUser) =>
      newSizeBits === null || (sizeBits ?? 0) - newSizeBits < savedBits;
    return users.filter(savesLess).map((user) => ({ target, ...user }));
  });
  const effects = [...groupBy(derived, describeEffect)].map(([effect, group]) => effect + where(group));
  const [{ match, record: type }] = instances;
  const order = better.order.flatMap((index) => type.members[index] ?? []);
  const written = order.filter(({ artificial }) => !artificial);
  const assumesPadding = instances.some((instance) => instance.assumesPadding);
  const { sizeBits, newSizeBits, savedBits } = largest;
  return {
    message: `'${match.name}' would save ${amounts.join(", and ")} in the order: ${written.map(memberLabel).join(", ")}`,
    at: type,
    notes: [
      ...(assumesPadding ? [PADDING_NOTE] : []),
      ...(effects.length > 0 ? [`derived classes already use its tail padding: ${abridged(effects)}`] : []),
    ],
    targets: savings.map(({ target }) => target),
    fix: { record: type, order },
    details: {
      order: written.map(({ name }) => name),
      orderIndexes: better.order,
      ...{ sizeBits, newSizeBits, savedBits, savings, assumesPadding },
      ...(derived.length > 0 && { derived }),
    },
  };
}

function describeEffect({ type, sizeBits, newSizeBits }: TailPaddingUser): string {
  if (sizeBits === null || newSizeBits === null) return `'${type}' may save less or nothing`;
  if (newSizeBits === sizeBits) return `'${type}' would stay at ${bytes(sizeBits)}`;
  return `'${type}' would save only ${bytes(sizeBits - newSizeBits)}`;
}
