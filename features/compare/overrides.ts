import { flatMembers } from "../../core/layout/members.js";
import { isRecord, type LayoutSet, type Type, underlying } from "../../core/layout/model.js";
import { reachableTypes } from "../../core/layout/reachable.js";
import { withoutKeyword } from "../../core/layout/spelling.js";
import { messageOf, userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { type Message, message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn } from "../../core/support/warnings.js";
import { matchesWildcard } from "../../core/support/wildcard.js";
import { ByteOrderRules, parseRule } from "./byte-orders.js";
import { NO_OVERRIDES, type Overrides } from "./diff/context.js";

/** The user's overrides of the verdicts, as they were given. Type names may hold `*`. */
export interface OverrideNames {
  assumeCompatible?: readonly string[];
  /** Types that are only ever used through a pointer. */
  opaque?: readonly string[];
  /** `TYPE.member`, for members that the user's own code converts. */
  customRepack?: readonly string[];
  /** `NAME=big` or `NAME=little`, for a typedef, a type or a `TYPE.member` that has this byte order on every machine. */
  byteOrder?: readonly string[];
}

/** One file may serve many inputs, so a name in it that fits nothing is a warning and not an error. */
export interface StoredOverrides {
  path: string;
  names: OverrideNames;
  warn: Warn;
}

export interface OverrideRequest extends OverrideNames {
  stored?: StoredOverrides;
}

/** The key in truelayout.toml for each option. */
export const OVERRIDE_KEYS = {
  assumeCompatible: "assume_compatible",
  opaque: "opaque",
  customRepack: "custom_repack",
  byteOrder: "byte_order",
} as const satisfies Record<keyof OverrideNames, string>;

type Setting = keyof OverrideNames;
const SETTINGS: readonly Setting[] = ["assumeCompatible", "opaque", "customRepack"];

/**
 * Finds the types that the overrides name. A name that matches nothing is an error, as a typo would change a verdict.
 * A byte order for a record may replace the types of its members in `sets` with copies.
 */
export function resolveOverrides(request: OverrideRequest, sets: readonly LayoutSet[]): Overrides {
  const { stored } = request;
  const byteOrders = new ByteOrderRules();
  const isGiven = (setting: Setting): boolean => Boolean(request[setting]?.length || stored?.names[setting]?.length);
  const addAll = (resolver: Resolver, setting: Setting): void => {
    // Of two byte orders for one name the later holds, so the file's come first.
    for (const given of stored?.names[setting] ?? []) {
      const source = `${stored?.path}: ${OVERRIDE_KEYS[setting]}`;
      if (setting === "byteOrder") parseRule(given, source);
      try {
        resolver.add(setting, given, source);
      } catch (error) {
        stored?.warn({ code: "idle-override", text: messageOf(error) });
      }
    }
    for (const given of request[setting] ?? []) resolver.add(setting, given, option(setting));
  };
  if (isGiven("byteOrder")) {
    addAll(new Resolver(sets, byteOrders), "byteOrder");
    byteOrders.apply(typesOf(sets));
  }
  if (!SETTINGS.some(isGiven)) return { ...NO_OVERRIDES, byteOrders };
  // This resolver is made afresh, so that it finds those copies too.
  const resolver = new Resolver(sets, byteOrders);
  for (const setting of SETTINGS) addAll(resolver, setting);
  return resolver;
}

function typesOf(sets: readonly LayoutSet[]): Set<Type> {
  return reachableTypes(
    sets.flatMap(({ types, typedefs, api }) => [
      ...types,
      ...typedefs,
      ...(api?.functions ?? []).map(({ type }) => type),
    ]),
  );
}

class Resolver implements Overrides {
  readonly assumed = new Set<Type>();
  readonly opaque = new Set<Type>();
  readonly repacked = new Map<Type, Set<string>>();
  private readonly byName: Map<string, Type[]>;

  constructor(
    sets: readonly LayoutSet[],
    readonly byteOrders: ByteOrderRules,
  ) {
    this.byName = groupBy(typesOf(sets), (type) => ("name" in type && type.name) || "");
    this.byName.delete("");
  }

  /** `source` says where the name was given, for an error's message. */
  add(setting: Setting, given: string, source: Message): void {
    if (setting === "customRepack") this.addRepacked(given, source);
    else if (setting === "byteOrder") this.addByteOrder(given, source);
    else for (const type of this.find(given, source)) (setting === "opaque" ? this.opaque : this.assumed).add(type);
  }

  private addByteOrder(rule: string, source: Message): void {
    if (this.byteOrders.add(rule, source, (pattern) => this.matching(pattern))) return;
    throw this.unknownType(parseRule(rule, source).name.replace(/\..*/s, ""), source);
  }

  private addRepacked(given: string, source: Message): void {
    const [, typeName, member] = /^(.+)\.([^.]+)$/s.exec(given) ?? [];
    if (typeName === undefined || member === undefined) {
      throw userError("invalid-option", message`${source} takes TYPE.member, not '${given}'.`);
    }
    const records = this.find(typeName, source).filter(isRecord);
    const members = records.flatMap(flatMembers).map(({ name }) => name ?? "");
    if (!members.includes(member)) {
      const hint = didYouMean(member, members);
      throw userError("invalid-option", message`${source}: ${typeName} has no member '${member}'.${hint}`);
    }
    for (const record of records)
      this.repacked.set(record, (this.repacked.get(record) ?? new Set<string>()).add(member));
  }

  private find(given: string, source: Message): Type[] {
    const found = this.matching(given);
    if (found.length === 0) throw this.unknownType(given, source);
    // Naming a record's typedef overrides the record too. Naming a typedef of `long` must not override every `long`.
    return found.flatMap((type) => (isRecord(underlying(type)) ? [type, underlying(type)] : [type]));
  }

  private matching(given: string): Type[] {
    const { byName } = this;
    const pattern = withoutKeyword(given);
    return byName.get(pattern) ?? [...byName].flatMap(([name, types]) => (matchesWildcard(pattern, name) ? types : []));
  }

  private unknownType(given: string, source: Message): Error {
    const hint = didYouMean(withoutKeyword(given), this.byName.keys());
    return userError("unknown-type", message`${source}: there is no type '${given}'.${hint}`);
  }
}
