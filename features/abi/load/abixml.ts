// Takes abidw's XML as a side. What the format does not hold is filled in from the other side, so that it cannot look like
// a change, and is named as not checked.

import { openFile } from "../../../core/debuginfo/bytes/open-file.js";
import type { Input, LoadedFile } from "../../../core/input/loaded.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import {
  type FunctionType,
  isRecord,
  type LayoutSet,
  type Member,
  type RecordType,
  type Type,
  underlying,
} from "../../../core/layout/model.js";
import { decodeText, MAX_ANNOTATED_BYTES, readText } from "../../../core/support/text-file.js";
import type { Unchecked } from "../change.js";
import { symbolsOf } from "../surface.js";

const PEEK_BYTES = 4096;
const XML_START = /^\s*<(\?xml|!--|!DOCTYPE|abi-corpus)/;

/** Null for an input that is not XML. */
export async function loadAbiXml(input: Input): Promise<LoadedFile[] | null> {
  const start =
    typeof input === "string"
      ? startOf(input)
      : "text" in input
        ? input.text
        : decodeText(input.bytes.subarray(0, PEEK_BYTES));
  if (!XML_START.test(start)) return null;
  const name = typeof input === "string" ? input : input.name;
  const text =
    typeof input === "string"
      ? readText(input, MAX_ANNOTATED_BYTES)
      : "text" in input
        ? input.text
        : decodeText(input.bytes);
  const { readAbiXml } = await import("../../../core/debuginfo/abixml/read-abixml.js");
  return [{ kind: "binary", name, target: null, layouts: readAbiXml(text, name) }];
}

function startOf(path: string): string {
  const file = openFile(path);
  try {
    return decodeText(file.region.peek(0, PEEK_BYTES));
  } finally {
    file.close();
  }
}

/** abidw can leave out the machine's name, and never states the byte order. */
export function adoptMachine(xml: LayoutSet, { machine: other }: LayoutSet): void {
  const { architecture, pointerBits } = xml.machine;
  if ((architecture ?? other.architecture) !== other.architecture) return;
  xml.machine = { ...other, container: "elf", pointerBits: pointerBits ?? other.pointerBits };
}

/** Changes the types of `xml` in place. Returns what could therefore not be checked. */
export function fillGaps(name: string, xml: LayoutSet, other: LayoutSet): Unchecked[] {
  const filler = new GapFiller();
  if (xml.api?.symbols && other.api) {
    const theirs = symbolsOf(other.api);
    const byName = new Map(theirs.map((symbol) => [`${symbol.name}@${symbol.version}`, symbol]));
    for (const { name, version, displayName, declaration } of xml.api.symbols) {
      const partner = (byName.get(`${name}@${version}`) ?? byName.get(`${name}@null`))?.declaration;
      if (!declaration || !partner) continue;
      declaration.location ??= partner.location;
      declaration.type = filler.filled(declaration.type, partner.type, displayName) as FunctionType;
      if (declaration.kind === "function" && partner.kind === "function" && declaration.thisType && partner.thisType) {
        filler.filled(declaration.thisType, partner.thisType, displayName);
      }
    }
    // abidw lists neither symbols without a type, such as labels in assembly, nor versions without symbols.
    const listed = new Set(xml.api.symbols.map((symbol) => symbol.name));
    xml.api.symbols.push(...theirs.filter(({ kind, name }) => kind === "unknown" && !listed.has(name)));
    const used = new Set(theirs.map(({ version }) => version));
    const own = new Set(xml.api.versions);
    xml.api.versions = [...new Set([...other.api.versions.filter((each) => own.has(each) || !used.has(each)), ...own])];
  }
  filler.finish();
  const reason =
    "abidw's XML holds no alignments, calling conventions, signs of enums or pure virtual functions, nor how classes are passed, nor types that no symbol leads to";
  return [{ subject: name, reason }, ...filler.notChecked];
}

/** Walks the types of both sides in step. */
class GapFiller {
  readonly notChecked: Unchecked[] = [];
  private readonly pending = new Map<Type, [other: Type, subject: string]>();

  /** The type to use in place of `own`. */
  filled<Own extends Type>(own: Own, other: Type, subject: string): Own | Type {
    if (isUnwritable(other) || isUnwritable(own)) {
      this.noteUnwritable(subject);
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
        own.name === other.name &&
        own.sizeBits === other.sizeBits
      ) {
        // The sign of a plain char, and the format of a long double, depend on the machine and on flags.
        Object.assign(own, { encoding: other.encoding, floatFormat: other.floatFormat });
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
    const virtuals = new Map(other.vtable?.functions.map((each) => [each.signature, each]));
    for (const { signature, type } of own.vtable?.functions ?? []) {
      const partner = virtuals.get(signature)?.type;
      if (type && partner) this.filled(type, partner, subject);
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
