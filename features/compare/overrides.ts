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
import { NO_OVERRIDES, type Overrides } from "./diff/context.js";

/** The user's overrides of the verdicts, as they were given. Type names may hold `*`. */
export interface OverrideNames {
  assumeCompatible?: readonly string[];
  /** Types that are only ever used through a pointer. */
  opaque?: readonly string[];
  /** `TYPE.member`, for members that the user's own code converts. */
  customRepack?: readonly string[];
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
} as const satisfies Record<keyof OverrideNames, string>;

type Setting = keyof OverrideNames;
const SETTINGS: readonly Setting[] = ["assumeCompatible", "opaque", "customRepack"];

/** Finds the types that the overrides name. A name that matches nothing is an error, as a typo would change a verdict. */
export function resolveOverrides(request: OverrideRequest, sets: readonly LayoutSet[]): Overrides {
  const { stored } = request;
  if (SETTINGS.every((setting) => !request[setting]?.length && !stored?.names[setting]?.length)) return NO_OVERRIDES;
  const resolver = new Resolver(sets);
  for (const setting of SETTINGS) {
    for (const given of request[setting] ?? []) resolver.add(setting, given, option(setting));
    for (const given of stored?.names[setting] ?? []) {
      try {
        resolver.add(setting, given, `${stored?.path}: ${OVERRIDE_KEYS[setting]}`);
      } catch (error) {
        stored?.warn({ code: "idle-override", text: messageOf(error) });
      }
    }
  }
  return resolver;
}

class Resolver implements Overrides {
  readonly assumed = new Set<Type>();
  readonly opaque = new Set<Type>();
  readonly repacked = new Map<Type, Set<string>>();
  private readonly byName: Map<string, Type[]>;

  constructor(sets: readonly LayoutSet[]) {
    const roots = sets.flatMap(({ types, typedefs, api }) => [
      ...types,
      ...typedefs,
      ...(api?.functions ?? []).map(({ type }) => type),
    ]);
    this.byName = groupBy(reachableTypes(roots), (type) => ("name" in type && type.name) || "");
    this.byName.delete("");
  }

  /** `source` says where the name was given, for an error's message. */
  add(setting: Setting, given: string, source: Message): void {
    if (setting === "customRepack") this.addRepacked(given, source);
    else for (const type of this.find(given, source)) (setting === "opaque" ? this.opaque : this.assumed).add(type);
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
    const { byName } = this;
    const pattern = withoutKeyword(given);
    const found =
      byName.get(pattern) ?? [...byName].flatMap(([name, types]) => (matchesWildcard(pattern, name) ? types : []));
    if (found.length === 0) {
      const hint = didYouMean(pattern, byName.keys());
      throw userError("unknown-type", message`${source}: there is no type '${given}'.${hint}`);
    }
    // Naming a record's typedef overrides the record too. Naming a typedef of `long` must not override every `long`.
    return found.flatMap((type) => (isRecord(underlying(type)) ? [type, underlying(type)] : [type]));
  }
}
