// Gathers the types of several inputs or targets for the page, so that each type is listed once, with its distinct layouts.

import { flatMembers } from "../../core/layout/members.js";
import { isRecord, type Member } from "../../core/layout/model.js";
import type { Listing, NamedType } from "../../core/layout/selection.js";
import { groupBy } from "../../core/support/group.js";

export interface PageListing extends Listing {
  /** A short name that tells it from the others, such as its target. Default: the title. */
  label?: string;
}

/** One layout of a type, and the labels of the listings that have it. */
export interface SharedLayout {
  type: NamedType;
  labels: string[];
}

export interface Entry {
  /** The type as the first listing has it. */
  type: NamedType;
  layouts: SharedLayout[];
  /** The labels of the listings that lack the type. */
  absentFrom: string[];
}

/** When a listing has several definitions of one name, its second goes with the others' second. */
export function entriesOf(listings: readonly PageListing[]): Entry[] {
  const labels = listings.map(({ label, title }) => label ?? title);
  const instances = listings.flatMap(({ types }, listing) => {
    const counts = new Map<string | null, number>();
    return types.map((type) => {
      const count = (counts.get(type.name) ?? 0) + 1;
      counts.set(type.name, count);
      return { type, listing, key: `${count} ${type.name}` };
    });
  });
  return [...groupBy(instances, ({ key }) => key).values()].flatMap((same) => {
    const alike = same.length === 1 ? [same] : [...groupBy(same, ({ type }) => layoutKey(type)).values()];
    const layouts = alike.flatMap((group) =>
      group[0] ? { type: group[0].type, labels: group.map(({ listing }) => labels[listing] ?? "") } : [],
    );
    const present = new Set(same.map(({ listing }) => listing));
    const absentFrom = labels.filter((_, listing) => !present.has(listing));
    return same[0] ? { type: same[0].type, layouts, absentFrom } : [];
  });
}

/** The spelling of a member's type does not count, since compilers differ in it: `long int` and `long`. */
function layoutKey(type: NamedType): string {
  const parts = isRecord(type)
    ? [
        type.bases.map(({ offsetBits }) => offsetBits),
        membersWithin(type, 0).map((member) => [member.name, placeOf(member)]),
      ]
    : type.enumerators.map(({ name, value }) => `${name}=${value}`);
  return JSON.stringify([type.kind, type.sizeBits, type.alignBits, parts]);
}

/** The record's members, and those of the unnamed records among them, which the page's table shows too. */
function membersWithin(type: Member["type"], depth: number): Member[] {
  if (!isRecord(type) || (depth > 0 && type.name !== null)) return [];
  return type.members.flatMap((member) => [member, ...membersWithin(member.type, depth + 1)]);
}

function placeOf({ offsetBits, sizeBits }: Member): string {
  return `${offsetBits} ${sizeBits}`;
}

/** The names of the members whose offset or size is not the same in all the layouts. */
export function differingMembers(layouts: readonly SharedLayout[]): Set<string> {
  const members = layouts.flatMap(({ type }) => (isRecord(type) ? flatMembers(type) : []));
  const differing = [...groupBy(members, ({ name }) => name ?? "")].filter(
    ([, same]) => same.length < layouts.length || new Set(same.map(placeOf)).size > 1,
  );
  return new Set(differing.map(([name]) => name));
}
