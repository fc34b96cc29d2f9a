// Pairs the types, functions and constants of some bindings with those of the header, for one target.

import { recordOf } from "../../../core/layout/members.js";
import { underlying } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { bareName, looseName, sharedAffixRemover, wordsOf } from "../../compare/diff/binding-names.js";
import type { NamePair } from "../../compare/name-pairs.js";
import type { Bindings, BoundConstant, BoundFunction, BoundType } from "../model.js";
import { majorityAffixes, stemsOf, TYPE_AFFIXES } from "./affixes.js";
import type { Header, HeaderConstant, HeaderFunction, HeaderType } from "./header.js";
import { NamePairing, type NameRules } from "./names.js";

export interface Partners {
  types: Map<BoundType, HeaderType>;
  functions: Map<BoundFunction, HeaderFunction>;
  constants: Map<BoundConstant, HeaderConstant>;
}

const NO_AFFIXES: ReadonlySet<string> = new Set();

export function pairDeclarations(
  header: Header,
  bindings: Bindings,
  patterns: readonly NamePair[],
  usedPatterns: Set<NamePair>,
): Partners {
  const common = { patterns, usedPatterns, libraryPrefixes: libraryPrefixesOf(header), conventional: NO_AFFIXES };
  const typeRules: NameRules<{ name: string }> = {
    ...common,
    conventional: TYPE_AFFIXES,
    namesOf: ({ name }) => ({ names: [bareName(name)] }),
  };
  const types = new NamePairing<HeaderType, BoundType>(header.types, bindings.types, typeRules);
  const functions = new NamePairing(header.functions, bindings.functions, {
    ...common,
    namesOf: ({ name, symbols }) => ({ names: symbols.length > 0 ? symbols : [bareName(name)] }),
  });
  // The C library's constants have names that bindings use for their own, such as `ERROR` in <windows.h>.
  const ownConstants = header.constants.filter(({ isIncidental }) => !isIncidental);
  const constants = new NamePairing(ownConstants, bindings.constants, { ...common, namesOf: namesOfConstant });
  pairWithinEnums(header, bindings.constants, typeRules, constants.byPatterns().partners);
  const asked = [...types.byPatterns().partners.keys()];
  return {
    types: withoutRivals(types.byNames().partners, new Set(asked)),
    functions: functions.byPatterns().byNames().partners,
    constants: withCaseVariants(constants.byNames().partners, ownConstants),
  };
}

/**
 * Beside the binding of a record there may be a wrapper or a helper with a like name, such as `FileHandle` beside
 * `fileHandle`. Of those, only one with C's exact name keeps its partner, or else the one that is most like C's record.
 */
function withoutRivals(partners: Partners["types"], asked: ReadonlySet<BoundType>): Partners["types"] {
  for (const rivals of groupBy(partners, ([, { identity }]) => identity).values()) {
    const distance = ([bound, { name, type }]: [BoundType, HeaderType]): number => {
      const [c, own] = [recordOf(type), recordOf(bound.type)];
      if (c === null || asked.has(bound) || bareName(bound.name) === name) return -1;
      return own === null
        ? Infinity
        : Math.abs(own.members.length - c.members.length) + Number(own.sizeBits !== c.sizeBits);
    };
    const least = Math.min(...rivals.map(distance));
    const kept = rivals.filter((rival) => distance(rival) === least).map(([bound]) => bound);
    const isKept = ({ name, type }: BoundType): boolean =>
      kept.some((each) => bareName(each.name) === bareName(name) || underlying(each.type) === underlying(type));
    for (const [bound] of rivals) if (!isKept(bound)) partners.delete(bound);
  }
  return partners;
}

/** C has both `SYS_seccomp` and `SYS_SECCOMP`. A binding that writes all in capitals may mean either. */
function withCaseVariants(partners: Partners["constants"], all: readonly HeaderConstant[]): Partners["constants"] {
  const byCapitals = groupBy(all, ({ name }) => name.toUpperCase());
  const taken = new Set(partners.values());
  for (const [bound, { name, value }] of partners) {
    const variants = value === bound.value ? [] : (byCapitals.get(name) ?? []);
    const meant = variants.find((variant) => variant.value === bound.value && !taken.has(variant));
    if (meant !== undefined) partners.set(bound, meant);
  }
  return partners;
}

function libraryPrefixesOf({ types, functions, constants }: Header): Map<string, number> {
  const own = [...types, ...functions, ...constants].filter(({ isIncidental }) => !isIncidental);
  const affixes = majorityAffixes(own.map(({ name }) => stemsOf(name, NO_AFFIXES)));
  return new Map([...affixes].filter(([affix]) => affix.endsWith("-")));
}

/** One word, as in `Mode.NONE`, says too little outside its enum. */
function namesOfConstant({ name, enumName }: BoundConstant): { names: string[]; exactNames?: string[] } {
  const bare = bareName(name);
  if (enumName === null) return { names: [bare] };
  return { names: [`${bareName(enumName)}_${bare}`, ...(wordsOf(bare).length > 1 ? [bare] : [])], exactNames: [bare] };
}

/** `Color.RED` is `GFX_COLOR_RED` when `Color` is the enum `gfx_color`, whose enumerators share that prefix. */
function pairWithinEnums(
  header: Header,
  constants: readonly BoundConstant[],
  typeRules: NameRules<{ name: string }>,
  partners: Map<BoundConstant, HeaderConstant>,
): void {
  const scopes = [...groupBy(constants, ({ enumName }) => enumName)].flatMap(([name, members]) =>
    name === null ? [] : { name, members },
  );
  const enums = header.types.filter(({ type }) => underlying(type).kind === "enum");
  const byEnum = groupBy(header.constants, ({ enumType }): object | null => enumType);
  const pairing = new NamePairing<HeaderType, (typeof scopes)[number]>(enums, scopes, typeRules);
  for (const [{ members }, { identity }] of pairing.byPatterns().byNames().partners) {
    const enumerators = byEnum.get(identity) ?? [];
    const inC = sharedAffixRemover(enumerators.map(({ name }) => name));
    const inBinding = sharedAffixRemover(members.map(({ name }) => bareName(name)));
    const keys = [
      [String, String],
      [looseName, looseName],
      [inC, looseName],
      [inC, inBinding],
    ] as const;
    for (const [keyInC, keyInBinding] of keys) {
      const taken = new Set(members.map((member) => partners.get(member)));
      const byKey = groupBy(
        enumerators.filter((each) => !taken.has(each)),
        ({ name }) => keyInC(name),
      );
      for (const member of members.filter((each) => !partners.has(each))) {
        const [only, ...others] = byKey.get(keyInBinding(bareName(member.name))) ?? [];
        if (only !== undefined && others.length === 0) partners.set(member, only);
      }
    }
  }
}
