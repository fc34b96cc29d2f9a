import { isRecord, type Member, type RecordType, type Type, underlying } from "./model.js";

/** The record behind a type's typedefs and qualifiers, if it is one. */
export function recordOf(type: Type): RecordType | null {
  const found = underlying(type);
  return isRecord(found) ? found : null;
}

/** The record of an anonymous struct or union member, whose members belong to the outer record. */
export function anonymousRecord(member: Member): RecordType | null {
  return member.name === null && !member.bitField ? recordOf(member.type) : null;
}

export function addOffsets(outer: number | null, inner: number | null): number | null {
  return outer === null || inner === null ? null : outer + inner;
}

/**
 * The members as C code names them: those of anonymous members in their place, with offsets from the start of `record`.
 * CodeView stores records this way, so it is the form in which to compare a PDB with DWARF.
 */
export function flatMembers(record: RecordType): Member[] {
  return record.members.flatMap((member) => {
    const inner = anonymousRecord(member);
    if (!inner) return [member];
    return flatMembers(inner).map((each) => ({ ...each, offsetBits: addOffsets(member.offsetBits, each.offsetBits) }));
  });
}

const virtualBases = new WeakMap<RecordType, boolean>();

/** Whether the class or any of its bases has a virtual base. A base that is only declared counts as having one. */
export function mayHaveVirtualBases(record: RecordType): boolean {
  if (record.bases.length === 0) return false;
  let known = virtualBases.get(record);
  if (known === undefined) {
    known = record.bases.some((base) => {
      const inner = recordOf(base.type);
      return base.virtual || inner === null || mayHaveVirtualBases(inner);
    });
    virtualBases.set(record, known);
  }
  return known;
}

/** Each compiler gives C's own `max_align_t` members of its own choosing, which no program uses. */
export function hasPrivateMembers({ name }: RecordType): boolean {
  return name === "max_align_t";
}
