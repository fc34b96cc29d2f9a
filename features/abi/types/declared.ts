// The types that count even when no symbol leads to them: all that headers define.

import { canonicalName } from "../../../core/layout/canonical-name.js";
import { type EnumType, isRecord, type TypedefType, underlying } from "../../../core/layout/model.js";
import type { NamedType } from "../../../core/layout/selection.js";
import { groupBy } from "../../../core/support/group.js";
import { pairSubjects } from "../../compare/subjects.js";
import { type Change, type Found, UNREACHED } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isHeadersOnly, isOutdated, type Surface } from "../surface.js";
import { EnumeratorSuccessors } from "./enumerators.js";
import type { TypeGraph } from "./graph.js";

export function addDeclaredTypes(pair: SurfacePair, graph: TypeGraph, found: Found): void {
  const { before, after } = pair;
  addTypedefs(before.declaredTypedefs, after.headers ? after.declaredTypedefs : after.set.typedefs, graph);
  const heirs = new EnumeratorSuccessors(pair);
  const wanted = before.declaredTypes;
  // A library without its headers still has, in its debug info, the types that its code uses.
  const isNewComplete = after.headers !== null && (isHeadersOnly(after) || !isHeadersOnly(before));
  const offered = isNewComplete ? after.declaredTypes : [...after.declaredTypes, ...after.set.types];
  const named = (types: readonly NamedType[]): NamedType[] => types.filter(({ name }) => name !== null);
  const { pairs, removed, added } = pairSubjects(
    { set: before.set, subjects: wanted.length > 0 ? named(wanted) : [] },
    { set: after.set, subjects: wanted.length > 0 ? named(offered) : [] },
  );
  const unpaired = new Set<unknown>(removed);
  for (const [from, to] of pairs) {
    if ((from.kind === "enum") === (to.kind === "enum")) graph.addDeclared(from.name ?? "", from, to);
    else unpaired.add(from);
  }
  const offeredByName = groupBy(enumeratorsOf(offered), ({ name }) => name);
  const oldKeys = new Set(enumeratorsOf(wanted).map(({ key }) => key));
  const successors = new Set<NamedType>();
  for (const type of wanted.filter((each) => each.name === null || unpaired.has(each))) {
    const successor = type.kind === "enum" ? successorOf(type, offeredByName, oldKeys) : undefined;
    if (successor !== undefined) {
      for (const each of successor.sources) successors.add(each);
      graph.addDeclared(ownerOf(type), type, successor.merged);
    } else if (type.name === null && isInstance(type)) continue;
    else if (!isNewComplete) {
      found.notChecked.push({
        subject: titleOf(type),
        reason: "the new side was given without headers that define it",
      });
    } else if (type.kind === "enum") found.changes.push(...lostEnumerators(type, heirs));
    else if (!isInstance(type) && listsRecords(after))
      found.changes.push(typeChange("type-removed", type, "is no longer defined in the headers"));
  }
  if (before.headers === null || !isNewComplete || isHeadersOnly(before) !== isHeadersOnly(after)) return;
  const isNew = new Set<unknown>(wanted.length > 0 ? added : offered);
  for (const type of offered.filter(({ kind }) => kind === "enum" || listsRecords(before))) {
    if ((type.name === null || isNew.has(type)) && !successors.has(type) && !isInstance(type)) {
      found.changes.push(typeChange("type-added", type, "is added"));
    }
  }
}

/** The first release that saved a library with its headers kept only their enums. */
function listsRecords(surface: Surface): boolean {
  return isHeadersOnly(surface) || !isOutdated(surface);
}

/** A callback or an integer may go through a void pointer or a variadic function, so that only its typedef shows it. */
export function addTypedefs(before: readonly TypedefType[], after: readonly TypedefType[], graph: TypeGraph): void {
  const successors = groupBy(after, ({ name }) => name);
  for (const [name, [from, ...namesakes]] of groupBy(before, (each) => each.name)) {
    const [to, ...others] = successors.get(name) ?? [];
    if (to === undefined || namesakes.length + others.length > 0 || !isComparedAlone(from)) continue;
    if (underlying(to).kind !== "incomplete") graph.addDeclared(name, from, to);
  }
}

/** A typedef of a record or an enum says nothing new, unless it names an instance of a template. */
export function isComparedAlone(type: TypedefType): boolean {
  const target = underlying(type);
  const isAlias = (isRecord(target) || target.kind === "enum") && !target.name?.includes("<");
  return !isAlias && target.kind !== "incomplete" && target.kind !== "unsupported" && !type.name.includes("<");
}

/** The name that a report puts before an enumerator's. It is empty for an enum with neither a name nor a scope. */
export function ownerOf(type: NamedType): string {
  return type.name ?? (type.kind === "enum" ? type.scope : undefined) ?? "";
}

/** In C++, many classes may each have an enumerator of one name. */
export function enumeratorKey(type: EnumType, name: string): string {
  return `${type.name === null} ${canonicalName(ownerOf(type))} ${name}`;
}

interface HeldEnumerator {
  holder: EnumType;
  name: string;
  key: string;
}

function enumeratorsOf(types: readonly NamedType[]): HeldEnumerator[] {
  return types
    .filter((type) => type.kind === "enum")
    .flatMap((holder) => holder.enumerators.map(({ name }) => ({ holder, name, key: enumeratorKey(holder, name) })));
}

/**
 * An enum without a name, or with a new one, is known by its enumerators. They may have been spread over several enums. One
 * that has left its scope is looked for among the enumerators that are new in theirs.
 */
function successorOf(
  type: EnumType,
  offeredByName: ReadonlyMap<string, readonly HeldEnumerator[]>,
  oldKeys: ReadonlySet<string>,
): { merged: EnumType; sources: EnumType[] } | undefined {
  const homes = enumeratorsOf([type]).flatMap(({ name, key }) => {
    const namesakes = offeredByName.get(name) ?? [];
    const stayed = namesakes.find((each) => each.key === key);
    if (stayed !== undefined || (type.name === null && isInstance(type))) return stayed?.holder ?? [];
    return namesakes.find((each) => !oldKeys.has(each.key))?.holder ?? [];
  });
  const sources = [...new Set(homes)];
  const [first] = sources;
  if (first === undefined) return undefined;
  const enumerators = sources.flatMap((each) => each.enumerators);
  return { merged: sources.length === 1 ? first : { ...first, enumerators }, sources };
}

/** Which instances of a template there are depends on the compiler, and on what the headers' own code happens to use. */
function isInstance(type: NamedType): boolean {
  return ownerOf(type).includes("<");
}

export function titleOf(type: NamedType): string {
  return type.name ?? `enum { ${type.kind === "enum" ? type.enumerators[0]?.name : ""}, … }`;
}

function typeChange(kind: "type-added" | "type-removed", type: NamedType, message: string): Change {
  return { kind, subject: titleOf(type), breaking: false, message, location: type.location, reach: UNREACHED };
}

function lostEnumerators(type: EnumType, heirs: EnumeratorSuccessors): Change[] {
  const { enumerators, location } = type;
  const owner = ownerOf(type);
  return enumerators.map(({ name, value }) => {
    const change: Change = {
      kind: "enumerator-removed",
      subject: owner === "" ? name : `${owner}.${name}`,
      aliases: owner === "" ? [] : [owner],
      breaking: true,
      message: "enumerator removed, with its whole enum",
      from: String(value),
      to: null,
      location,
      reach: UNREACHED,
    };
    heirs.revise(change, name, owner);
    return change;
  });
}
