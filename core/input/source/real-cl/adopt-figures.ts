// Puts cl's figures into the types that clang has described. Those keep their typedefs and places, which CodeView lacks.

import { addOffsets, anonymousRecord } from "../../../layout/members.js";
import { isRecord, type Member, type RecordType, type Type, underlying } from "../../../layout/model.js";

export interface ClAnswer {
  /** The type as cl's debug info has it. */
  described: Type;
  sizeBits: number;
  alignBits: number;
}

/** `types` has each type after its parts. Returns the records whose members cl has not confirmed. */
export function adoptFigures(types: readonly Type[], answers: ReadonlyMap<Type, ClAnswer>): RecordType[] {
  const counterparts = pairRecords(answers);
  const resized = new Set<Type>();
  for (const type of types) {
    const before = `${type.sizeBits} ${type.alignBits}`;
    const counterpart = isRecord(type) ? counterparts.get(type) : undefined;
    if (isRecord(type) && counterpart) adoptRecord(type, counterpart);
    const inner =
      type.kind === "array" ? type.element : type.kind === "qualified" || type.kind === "typedef" ? type.target : null;
    if (inner !== null && resized.has(inner)) {
      const count = type.kind === "array" ? type.length : 1;
      type.sizeBits = count === null || inner.sizeBits === null ? type.sizeBits : inner.sizeBits * count;
      [type.alignBits, type.alignInferred] = [inner.alignBits, inner.alignInferred];
    }
    const answer = answers.get(type);
    if (answer) Object.assign(type, { sizeBits: answer.sizeBits, alignBits: answer.alignBits, alignInferred: false });
    if (before !== `${type.sizeBits} ${type.alignBits}`) resized.add(type);
  }
  // CodeView lists the members of an anonymous record with those of its holder, so they are confirmed there.
  const anonymous = new Set(types.flatMap((type) => (isRecord(type) ? type.members.map(anonymousRecord) : [])));
  return types.filter(isRecord).filter((record) => !counterparts.has(record) && !anonymous.has(record));
}

/** A record that has no name is found through the members that lead to it. */
function pairRecords(answers: ReadonlyMap<Type, ClAnswer>): Map<RecordType, RecordType> {
  const pairs = new Map<RecordType, RecordType>();
  const pair = (given: Type, described: Type): void => {
    const [ours, theirs] = [underlying(given), underlying(described)];
    if (ours.kind === "array" && theirs.kind === "array") pair(ours.element, theirs.element);
    else if (ours.kind === "pointer" && theirs.kind === "pointer") pair(ours.target, theirs.target);
    else if (isRecord(ours) && isRecord(theirs) && !pairs.has(ours)) pairs.set(ours, theirs);
  };
  for (const [type, { described }] of answers) pair(type, described);
  for (const [ours, theirs] of pairs) {
    const byName = new Map(flatMembers(theirs).map((member) => [member.name, member]));
    for (const { name, type } of flatMembers(ours)) {
      const other = byName.get(name);
      if (other) pair(type, other.type);
    }
    for (const [index, { type }] of ours.bases.entries()) pair(type, theirs.bases[index]?.type ?? type);
  }
  for (const [ours, theirs] of pairs) if (ours === theirs) pairs.delete(ours);
  return pairs;
}

/** The members that the source names, with offsets from the start of `record`. */
function flatMembers(record: RecordType, start: number | null = 0): Member[] {
  return record.members.flatMap((member) => {
    const offsetBits = addOffsets(start, member.offsetBits);
    const inner = anonymousRecord(member);
    if (inner !== null) return flatMembers(inner, offsetBits);
    return member.name === null || member.artificial ? [] : [{ ...member, offsetBits }];
  });
}

function sizeOf({ bitField, sizeBits, type }: Member): number {
  return (bitField ? sizeBits : type.sizeBits) ?? 0;
}

function adoptRecord(record: RecordType, theirs: RecordType): void {
  const ours = flatMembers(record);
  const outline = (members: readonly Member[]): string =>
    members.map((member) => `${member.name} ${member.offsetBits} ${sizeOf(member)}`).join();
  const isResized = ours.some((member) => (member.sizeBits ?? 0) !== sizeOf(member));
  if (isResized || record.sizeBits !== theirs.sizeBits || outline(ours) !== outline(flatMembers(theirs))) {
    const byName = new Map(ours.map((member) => [member.name, member]));
    record.members = theirs.members.map((member) => {
      const own = byName.get(member.name);
      return own && sizeOf(own) === sizeOf(member)
        ? { ...own, offsetBits: member.offsetBits, sizeBits: member.sizeBits }
        : member;
    });
    Object.assign(record, { sizeBits: theirs.sizeBits, alignBits: theirs.alignBits, alignInferred: true });
  }
  const direct = (bases: RecordType["bases"]) => bases.filter(({ virtual }) => !virtual);
  const theirBases = direct(theirs.bases);
  if (theirBases.length !== direct(record.bases).length) record.bases = theirs.bases;
  else
    for (const [index, base] of direct(record.bases).entries()) base.offsetBits = theirBases[index]?.offsetBits ?? null;
}
