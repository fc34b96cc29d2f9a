// BTF has no checksum, and split BTF does not name its base. These checks find damage, and they tell the right base
// from that of another build, with which every id and name would silently mean something else.

import { type BtfFile, type BtfType, Kind } from "./btf-file.js";
import {
  arrayOf,
  isAlias,
  isEnum,
  isRecord,
  MAX_CHAIN_LENGTH,
  membersOf,
  nameOffsetsOf,
  referencesOf,
  underlyingType,
} from "./parts.js";

export interface Fault {
  type: BtfType;
  problem: string;
}

const NOT_TYPES: ReadonlySet<Kind> = new Set([Kind.Function, Kind.Variable, Kind.DataSection, Kind.DeclarationTag]);

/** Checks the references of a file's own types, each type once. */
export class ReferenceChecker {
  /** The length of the longest chain of references that starts at each type, and ends at a record at the latest. */
  private readonly depths: Uint16Array;
  private readonly firstId: number;

  constructor(private readonly file: BtfFile) {
    this.depths = new Uint16Array(file.endId);
    this.firstId = file.firstId;
  }

  /** Returns the first impossible reference from the type, or from the declarators that it leads to. */
  faultOf(id: number, steps = 0): Fault | null {
    const { file, depths, firstId } = this;
    const type = id < firstId || depths[id] !== 0 ? undefined : file.type(id);
    if (!type) return null;
    let deepest = 0;
    for (const next of referencesOf(type)) {
      if (next >= depths.length) return { type, problem: `there is no type ${next}` };
      const target = file.type(next);
      const kind = target?.kind;
      const fits = type.kind === Kind.Function ? kind === Kind.Prototype : kind === undefined || !NOT_TYPES.has(kind);
      if (!fits) return { type, problem: `a reference leads to ${next}, which is of the wrong kind` };
      if (!target || next < firstId || isRecord(target) || isRecord(type)) continue;
      const fault = steps < MAX_CHAIN_LENGTH ? this.faultOf(next, steps + 1) : null;
      if (fault) return fault;
      deepest = Math.max(deepest, depths[next] || MAX_CHAIN_LENGTH);
    }
    if (deepest >= MAX_CHAIN_LENGTH) return { type, problem: "a type contains itself" };
    depths[id] = deepest + 1;
    return null;
  }
}

/** Returns the first of the file's own types that refers to something impossible. */
export function findInvalidReference(file: BtfFile): Fault | null {
  const checker = new ReferenceChecker(file);
  let fault: Fault | null = null;
  for (let id = file.firstId, { endId } = file; id < endId && !fault; id++) fault = checker.faultOf(id);
  return fault;
}

/** True when the base that has been set on split BTF can be the one that it was made from. */
export function fitsBase(file: BtfFile): boolean {
  const offsets = file.ownTypes().flatMap(nameOffsetsOf);
  const own = offsets.filter((offset) => offset >= file.firstStringOffset);
  // The first of the file's own strings is in use, so its offset gives the exact length of the base's strings.
  const startsRight = own.includes(file.firstStringOffset) || !file.startsString(file.firstStringOffset);
  return (
    (startsRight || file.string(file.firstStringOffset) === "") &&
    offsets.every((offset) => file.startsString(offset)) &&
    findInvalidReference(file) === null &&
    file.ownTypes(Kind.Struct, Kind.Union).every(membersFit)
  );
}

function membersFit(record: BtfType): boolean {
  const members = membersOf(record);
  return members.every(({ typeId, offsetBits, width }, index) => {
    const type = underlyingType(record.file, typeId);
    if (!type || type.kind === Kind.Prototype) return false;
    // Rust's members are not listed in the order of their offsets.
    const next = members[index + 1]?.offsetBits ?? 0;
    const limit = next > offsetBits ? next : record.sizeOrType * 8;
    const mayBeOldBitField = !record.flag && type.kind === Kind.Integer;
    return offsetBits + (width ?? (mayBeOldBitField ? 1 : leastBits(record.file, type))) <= limit;
  });
}

/** A pointer's size is not known yet, so it counts as 32 bits. */
function leastBits(file: BtfFile, type: BtfType | undefined): number {
  if (!type) return 0;
  if (isAlias(type)) return leastBits(file, file.type(type.sizeOrType));
  if (type.kind === Kind.Pointer) return 32;
  if (type.kind === Kind.Array) return arrayOf(type).length * leastBits(file, file.type(arrayOf(type).elementId));
  const isSized = isRecord(type) || isEnum(type) || type.kind === Kind.Integer || type.kind === Kind.Float;
  return isSized ? type.sizeOrType * 8 : 0;
}
