// Explicit instantiations of class templates, such as `extern template class Box<int>;`. A program leaves the members
// of such a class to the library, so each is a symbol that it needs.
//
// The members of the template are marked like any others. The compiler then describes them once for each class that it
// instantiates, and a probe tells how it spells the class that was asked for.

import {
  type Entity,
  functionInitializer,
  hasAttribute,
  hasLinkage,
  hasSymbol,
  isMember,
  mayBeMethod,
} from "../../../c-syntax/entities.js";
import { componentsOf, withoutArguments } from "../../../c-syntax/phrases.js";
import type { Declared, ScanResult } from "../../../c-syntax/scan.js";
import type { Item } from "../../../c-syntax/tree.js";
import { demangle } from "../../../debuginfo/demangle/demangle.js";
import { groupBy } from "../../../support/group.js";
import { type DescribedEntity, type Descriptions, isTwin, type Matches } from "./described-entities.js";
import type { Probe } from "./probe-plan.js";
import type { SymbolNames } from "./symbol-names.js";

export function instantiationProbes({ declarations, classInstantiations }: ScanResult): Probe[] {
  const wanted = new Set(classInstantiations.flatMap(({ name }) => templateNamesIn(name)));
  const members = declarations.filter((each) => {
    const { template } = each.scope;
    if (template === null || !templateNamesIn(template).some((name) => wanted.has(name))) return false;
    return isMember(each) && hasLinkage(each, true) && !mayBeMethod(each) && hasSymbol([each]);
  });
  const common = { hasTwin: false, isForInstantiation: true };
  return [
    ...classInstantiations.map((each): Probe => ({ entity: [each], techniques: ["instantiate"], ...common })),
    ...members.map((each): Probe => ({ entity: [each], techniques: ["name"], ...common })),
  ];
}

/** The last name, and each that has arguments: `Box` and `Lid`, for `ns::Box<int>::Lid`. */
function templateNamesIn(name: Item): string[] {
  return componentsOf(name)
    .filter((each, index, all) => index === all.length - 1 || each.includes("<"))
    .map(withoutArguments);
}

export function matchInstantiations(
  probes: ReadonlyMap<number, Probe>,
  descriptions: Descriptions,
  symbols: SymbolNames,
): Matches {
  const own = [...probes]
    .filter(([, probe]) => probe.isForInstantiation)
    .map(([line, { entity }]) => ({ line, member: entity[0] }));
  // A template and each of its partial specializations have their own bodies, of which an instantiation takes one.
  const bodies = groupBy(
    own.filter(({ member }) => member.scope.template !== null),
    ({ member }) => member.scope.template,
  );
  const matches: Matches = { found: [], unread: [] };
  for (const { line, member: instantiation } of own.filter(({ member }) => member.scope.template === null)) {
    const className = classTakenBy(descriptions.get(line)?.[0]?.linkageName ?? "");
    const names = templateNamesIn(instantiation.name);
    const candidates = [...bodies].filter(
      ([template]) => template && templateNamesIn(template).some((each) => names.includes(each)),
    );
    const answers = candidates.map(([, members]) =>
      members.map(({ line, member }) => ({
        member,
        found: describedMember(instantiation, member, line, `${className}::`, descriptions, symbols),
      })),
    );
    const chosen = answers.filter((members) => members.some(({ found }) => found !== null));
    if (chosen.length === 0 && candidates.length > 0)
      matches.unread.push(`the members of ${className ?? instantiation.name.text}`);
    for (const { member, found } of chosen.flat()) {
      if (found !== null) matches.found.push(found);
      else if (linkageIn(instantiation, member) === "external")
        matches.unread.push(`${className}::${member.name.text}`);
    }
  }
  return matches;
}

/** The class of the probe `void probe(Class *, char (*)[N])`. */
function classTakenBy(symbol: string): string | null {
  const names = demangle(symbol);
  return (
    (names && /^\((.*?) ?\*, ?char ?\(\*\) ?\[\d+\]\)$/.exec(names.displayName.slice(names.name.length))?.[1]) ?? null
  );
}

function describedMember(
  instantiation: Declared,
  member: Declared,
  line: number,
  prefix: string,
  descriptions: Descriptions,
  symbols: SymbolNames,
): DescribedEntity | null {
  const described = descriptions.get(line) ?? [];
  const inClass = described.filter(({ linkageName }) => demangle(linkageName)?.displayName.startsWith(prefix));
  const twin = inClass.find((each) => isTwin(each, line));
  const own = inClass.find((each) => !isTwin(each, line));
  // A twin has the type of the constructor that it stands for.
  const stated = own ?? twin;
  if (stated === undefined) return null;
  const entity: Entity = [{ ...member, attributes: [...member.attributes, ...instantiation.attributes] }];
  const symbol = own ? symbols.of(entity, own, undefined) : symbols.ofTwin(member, stated);
  return symbol === null ? null : { entity, stated, symbol, linkage: linkageIn(instantiation, member) };
}

function linkageIn(instantiation: Declared, member: Declared): "external" | "inline" {
  const isElsewhere = instantiation.head?.kind === "extern-instantiation" || hasAttribute(instantiation, "dllimport");
  const isOwnCopy =
    functionInitializer(member) === "default" ||
    (!member.isFunction && member.suffix.length > 0) ||
    ["always_inline", "exclude_from_explicit_instantiation"].some((name) => hasAttribute(member, name));
  return isElsewhere && !isOwnCopy ? "external" : "inline";
}
