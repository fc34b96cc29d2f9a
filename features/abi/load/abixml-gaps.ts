// Fills the gaps in the types from abidw's XML with the facts of the other side, so that a gap cannot look like a change.
// abidw leaves some facts and types out, and it merges C++ types that have one name.

import { canonicalName } from "../../../core/layout/canonical-name.js";
import { flatMembers } from "../../../core/layout/members.js";
import {
  type FunctionType,
  isRecord,
  type LayoutSet,
  type Member,
  type RecordType,
  type Type,
  underlying,
} from "../../../core/layout/model.js";
import { reachableTypes, rootsOf } from "../../../core/layout/reachable.js";
import { groupBy } from "../../../core/support/group.js";
import type { Unchecked } from "../change.js";

const MERGED = "abidw merges the C++ types that have one name, so its XML may hold another type there";

/** Walks the types of both sides in step. */
export class GapFiller {
  readonly notChecked: Unchecked[] = [];
  private readonly pending = new Map<Type, [other: Type, subject: string]>();

  /** The C++ names that stand for several types, as that of an alias template does. */
  private readonly ambiguous: Set<string>;

  constructor(other: LayoutSet) {
    const named = [...reachableTypes(rootsOf(other))].filter((type) => type.kind === "typedef" || isRecord(type));
    const shapeOf = (type: Type): string =>
      isRecord(type) ? `${type.sizeBits} ${flatMembers(type).map(({ name }) => name)}` : outlineOf(type).text;
    const groups = [...groupBy(named, ({ kind, name }) => `${kind === "typedef"} ${name}`).values()];
    const names = groups.flatMap(
      (same) => (same.length > 1 && new Set(same.map(shapeOf)).size > 1 && same[0].name) || [],
    );
    this.ambiguous = new Set(names.filter((name) => name.includes("::")).map(canonicalName));
  }

  /** A mangled name tells which types the parameters have, so where two sides disagree on that, the XML is wrong. */
  fillMangledParameters(own: FunctionType, other: FunctionType, subject: string): void {
    const isAlike = (type: Type, index: number): boolean => {
      const [a, b] = [type, other.parameters[index] ?? type].map(outlineOf);
      return a?.text === b?.text;
    };
    if (own.parameters.length !== other.parameters.length || own.parameters.every(isAlike)) return;
    own.parameters = own.parameters.map((type, index) =>
      isAlike(type, index) ? type : (other.parameters[index] ?? type),
    );
    this.notChecked.push({ subject, reason: MERGED });
  }

  /** The type to use in place of `own`. */
  filled<Own extends Type>(own: Own, other: Type, subject: string): Own | Type {
    if (isUnwritable(other) || isUnwritable(own)) {
      this.noteUnwritable(subject);
      return other;
    }
    const [mine, theirs] = [outlineOf(own), outlineOf(other)];
    const suspects = mine.text === theirs.text ? [theirs.record] : [...mine.typedefs, ...theirs.typedefs];
    const merged = suspects.find((name) => this.ambiguous.has(name));
    if (merged !== undefined) {
      this.notChecked.push({ subject: merged, reason: MERGED });
      return other;
    }
    const [a, b] = [underlying(own), underlying(other)];
    const names = [a, b].map((type) =>
      isRecord(type) || type.kind === "enum" ? canonicalName(type.name ?? "") : type.kind,
    );
    if (names[0] === names[1] && !this.pending.has(a)) this.pending.set(a, [b, ("name" in a && a.name) || subject]);
    for (let link: Type = own; link.kind === "typedef" || link.kind === "qualified"; link = link.target) {
      if (link.sizeBits === other.sizeBits) adoptAlignment(link, other);
      if (link.kind === "typedef" && other.kind === "typedef" && link.name === other.name)
        link.location ??= other.location;
    }
    return own;
  }

  finish(): void {
    for (const [own, [other, subject]] of this.pending) {
      if (own.kind !== "scalar" || own.sizeBits === other.sizeBits) adoptAlignment(own, other);
      if ("location" in own && "location" in other) own.location ??= other.location;
      if (isRecord(own) && isRecord(other)) this.fillRecord(own, other, subject);
      else if (own.kind === "function" && other.kind === "function") this.fillFunction(own, other, subject);
      else if (own.kind === "pointer" && other.kind === "pointer")
        own.target = this.filled(own.target, other.target, subject);
      else if (own.kind === "array" && other.kind === "array") {
        own.element = this.filled(own.element, other.element, subject);
        own.vector = other.vector;
        // abidw writes an array of no elements like a flexible one.
        if (!own.length && !other.length) own.length = other.length;
      } else if (own.kind === "enum" && other.kind === "enum") {
        const values = new Map(other.enumerators.map(({ name, value }) => [name, value]));
        for (const each of own.enumerators) {
          const value = values.get(each.name);
          if (value !== undefined && BigInt.asUintN(own.sizeBits ?? 64, value - each.value) === 0n) each.value = value;
        }
      } else if (
        own.kind === "scalar" &&
        other.kind === "scalar" &&
        canonicalName(`<${own.name}>`) === canonicalName(`<${other.name}>`) &&
        own.sizeBits === other.sizeBits
      ) {
        // The sign of a plain char, and the format of a long double, depend on the machine and on flags.
        Object.assign(own, { name: other.name, encoding: other.encoding, floatFormat: other.floatFormat });
      }
    }
  }

  private fillFunction(own: FunctionType, other: FunctionType, subject: string): void {
    const isLeftOut = own.parameters.length < other.parameters.length;
    for (const [index, type] of isLeftOut ? other.parameters.entries() : []) {
      if (isUnwritable(type) && own.parameters.length < other.parameters.length) own.parameters.splice(index, 0, type);
    }
    own.returns = this.filled(own.returns, other.returns, subject);
    own.parameters = own.parameters.map((type, index) => this.filled(type, other.parameters[index] ?? type, subject));
  }

  private fillRecord(own: RecordType, other: RecordType, subject: string): void {
    own.passing = other.passing;
    own.notPod ??= other.notPod;
    for (const [index, { type }] of own.bases.entries()) this.filled(type, other.bases[index]?.type ?? type, subject);
    // abidw writes `const void` as `void`, and may merge the strings of libstdc++'s two ABIs.
    const keyOf = (signature: string): string =>
      signature.replace(/void( const| volatile)+/g, "void").replaceAll("__cxx11::", "");
    const virtuals = new Map(other.vtable?.functions.map((each) => [keyOf(each.signature), each]));
    for (const virtual of own.vtable?.functions ?? []) {
      const partner = virtuals.get(keyOf(virtual.signature));
      virtual.signature = partner?.signature ?? virtual.signature;
      if (!virtual.type || !partner?.type) continue;
      this.fillMangledParameters(virtual.type, partner.type, `${subject}::${virtual.signature}`);
      this.filled(virtual.type, partner.type, subject);
    }
    const [ownByKey, otherByKey] = [byKey(own.members), byKey(other.members)];
    for (const [key, partner] of otherByKey) {
      const member = ownByKey.get(key);
      const place = `${subject}.${partner.name ?? "(anonymous)"}`;
      if (member?.artificial) Object.assign(member, { name: partner.name, type: partner.type });
      else if (member !== undefined) this.fillMember(member, partner, place);
      else if ((partner.artificial || isUnwritable(partner.type)) && hasRoomFor(partner, own)) {
        if (!partner.artificial) this.noteUnwritable(place);
        const next = own.members.findIndex(({ offsetBits }) => (offsetBits ?? 0) > (partner.offsetBits ?? 0));
        own.members.splice(next < 0 ? own.members.length : next, 0, partner);
      }
    }
    if (own.members.some(({ bitField }) => bitField)) {
      this.notChecked.push({ subject, reason: "abidw's XML does not hold the widths of its bit-fields" });
    }
  }

  private fillMember(member: Member, partner: Member, subject: string): void {
    member.type = this.filled(member.type, partner.type, subject);
    member.alignBits = partner.alignBits;
    if (member.type === partner.type) member.sizeBits = partner.sizeBits;
    const fits = (partner.sizeBits ?? 0) <= (member.sizeBits ?? 0);
    if (partner.bitField && fits && (member.offsetBits === partner.offsetBits || !member.bitField)) {
      Object.assign(member, { bitField: true, sizeBits: partner.sizeBits });
    }
  }

  private noteUnwritable(subject: string): void {
    this.notChecked.push({ subject, reason: "abidw's XML does not hold atomic types, member pointers or nullptr_t" });
  }
}

/** A type down to the first record, enum or function, with the names of the typedefs on the way. */
function outlineOf(given: Type): { text: string; typedefs: string[]; record: string } {
  const outline = { text: "", typedefs: [] as string[], record: "" };
  const seen = new Set<Type>();
  for (let type = given; !seen.has(type); ) {
    seen.add(type);
    if (type.kind === "typedef") outline.typedefs.push(canonicalName(type.name));
    else if (type.kind === "pointer" || type.kind === "array") outline.text += `${type.kind} `;
    else if (type.kind === "scalar") outline.text += `${type.encoding === "float"} ${type.sizeBits}`;
    else if ("name" in type) outline.text += canonicalName(type.name ?? "");
    if (isRecord(type)) outline.record = canonicalName(type.name ?? "");
    type = type.kind === "array" ? type.element : "target" in type ? type.target : type;
  }
  return outline;
}

function adoptAlignment(own: Type, { alignBits, alignInferred }: Type): void {
  Object.assign(own, { alignBits, alignInferred });
}

/** An anonymous member is known by its place among those. */
function byKey(members: readonly Member[]): Map<string, Member> {
  let anonymous = 0;
  return new Map(members.map((member) => [member.artificial ? "#vptr" : (member.name ?? `#${anonymous++}`), member]));
}

/** Whether abidw leaves out what has this type, or writes another type in its place. */
function isUnwritable(given: Type): boolean {
  const seen = new Set<Type>();
  for (let type = given; !seen.has(type); ) {
    seen.add(type);
    if (type.kind === "qualified" && type.qualifier === "_Atomic") return true;
    if (type.kind === "unsupported" || (type.kind === "pointer" && type.style === "member-pointer")) return true;
    if (type.kind === "scalar") return type.name.includes("nullptr");
    type = type.kind === "array" ? type.element : "target" in type ? type.target : type;
  }
  return false;
}

function hasRoomFor({ offsetBits, sizeBits }: Member, record: RecordType): boolean {
  const [start, end] = [offsetBits ?? 0, (offsetBits ?? 0) + (sizeBits ?? 0)];
  const overlaps = (each: Member): boolean =>
    (each.offsetBits ?? 0) < end && start < (each.offsetBits ?? 0) + (each.sizeBits ?? 0);
  return end <= (record.sizeBits ?? 0) && (record.kind === "union" || !record.members.some(overlaps));
}
