import { flatMembers } from "../layout/members.js";
import { isRecord, type LayoutSet, type Type, underlying } from "../layout/model.js";
import { reachableTypes } from "../layout/reachable.js";
import { withoutKeyword } from "../layout/spelling.js";
import { userError } from "../support/errors.js";
import { groupBy } from "../support/group.js";
import { message, option } from "../support/message.js";
import { didYouMean } from "../support/suggest.js";
import { matchesWildcard } from "../support/wildcard.js";

/** What the user knows better. Type names may hold `*`. */
export interface OverrideNames {
  assumeCompatible?: readonly string[];
  /** Types that are only ever used through a pointer. */
  opaque?: readonly string[];
  /** `TYPE.member`, for members that the user's own code converts. */
  customRepack?: readonly string[];
}

export interface Overrides {
  assumed: ReadonlySet<Type>;
  opaque: ReadonlySet<Type>;
  repacked: ReadonlyMap<Type, ReadonlySet<string>>;
}

export const NO_OVERRIDES: Overrides = { assumed: new Set(), opaque: new Set(), repacked: new Map() };

/** A name that matches nothing is an error, since a slip would quietly change a verdict. */
export function resolveOverrides(names: OverrideNames, sets: readonly LayoutSet[]): Overrides {
  const { assumeCompatible = [], opaque = [], customRepack = [] } = names;
  if (assumeCompatible.length + opaque.length + customRepack.length === 0) return NO_OVERRIDES;
  const all = reachableTypes(sets.flatMap((set) => [...set.types, ...set.typedefs]));
  const byName = groupBy(all, (type) => ("name" in type && type.name) || "");
  byName.delete("");

  const find = (setting: string, given: string): Type[] => {
    const pattern = withoutKeyword(given);
    const found =
      byName.get(pattern) ?? [...byName].flatMap(([name, types]) => (matchesWildcard(pattern, name) ? types : []));
    if (found.length === 0) {
      throw userError(
        "unknown-type",
        message`${option(setting)}: there is no type '${given}'.${didYouMean(pattern, byName.keys())}`,
      );
    }
    // A typedef stands for its record too, but not for every other use of `long`.
    return found.flatMap((type) => (isRecord(underlying(type)) ? [type, underlying(type)] : [type]));
  };

  const repacked = new Map<Type, Set<string>>();
  for (const given of customRepack) {
    const [, typeName, member] = /^(.+)\.([^.]+)$/s.exec(given) ?? [];
    if (typeName === undefined || member === undefined) {
      throw userError("invalid-option", message`${option("customRepack")} takes TYPE.member, not '${given}'.`);
    }
    const records = find("customRepack", typeName).filter(isRecord);
    const members = records.flatMap(flatMembers).map(({ name }) => name ?? "");
    if (!members.includes(member)) {
      throw userError(
        "invalid-option",
        message`${option("customRepack")}: ${typeName} has no member '${member}'.${didYouMean(member, members)}`,
      );
    }
    for (const record of records) repacked.set(record, (repacked.get(record) ?? new Set<string>()).add(member));
  }
  return {
    assumed: new Set(assumeCompatible.flatMap((name) => find("assumeCompatible", name))),
    opaque: new Set(opaque.flatMap((name) => find("opaque", name))),
    repacked,
  };
}

/** Whether the type, or one that it is a typedef of, is in the set. */
export function isAmong(type: Type, set: ReadonlySet<Type>): boolean {
  if (set.size === 0) return false;
  let current = type;
  while (!set.has(current) && (current.kind === "typedef" || current.kind === "qualified")) current = current.target;
  return set.has(current);
}
