// Completes what a class's own functions say with what it inherits: its whole vtable, and how it is passed.

import { recordOf } from "../../layout/members.js";
import {
  type FunctionType,
  isRecord,
  type MicrosoftResult,
  type Passing,
  type RecordType,
  type Type,
  underlying,
  type VirtualFunction,
  type Vtable,
} from "../../layout/model.js";
import type { ClassDraft, Key, VirtualDraft } from "../drafts.js";
import { constructorName } from "../special-members.js";
import { signatureOf } from "./signature.js";

const DESTRUCTOR = "~()";

export class ClassLinker {
  private readonly waiting: { record: RecordType; draft: ClassDraft }[] = [];
  private readonly dynamic = new Set<RecordType>();

  constructor(
    private readonly typeOf: (key: Key) => Type,
    private readonly keepsTypes: boolean,
    private readonly pointerBits: number | null,
    private readonly isWindows: boolean,
  ) {}

  /** A record is added after its bases and members, and so it is finished after them too. */
  add(record: RecordType, draft: ClassDraft): void {
    this.waiting.push({ record, draft });
  }

  /** This must come last, since a signature can be spelled only when the types behind its pointers are built. */
  finish(): void {
    // The type of a virtual function may bring further records, which this loop then reaches too.
    for (const { record, draft } of this.waiting) {
      const own = draft.virtuals.flatMap((virtual) => {
        const type = this.typeOf(virtual.type);
        return type.kind === "function" ? [this.virtualFunction(record, virtual, type)] : [];
      });
      const inherits = record.bases.some(({ type, virtual }) => virtual || this.isDynamic(type));
      if (own.length > 0 || inherits || hasOwnVtablePointer(record)) this.dynamic.add(record);
      const vtable = this.vtableOf(record, own, draft.abi === "microsoft");
      if (vtable !== undefined) record.vtable = vtable;
      const passing = this.passingOf(record, draft);
      if (passing !== null) record.passing = passing;
      const result = this.isWindows ? microsoftResultWithParts(record, draft) : undefined;
      if (result !== undefined) record.microsoftResult = result;
      if (draft.notPod) record.notPod = true;
      if (draft.hasNonPublicData) record.hasNonPublicData = true;
    }
  }

  private virtualFunction(
    record: RecordType,
    { name, qualifiers, slot, pure }: VirtualDraft,
    type: FunctionType,
  ): VirtualFunction {
    const declaredIn = record.name ?? "(anonymous)";
    return {
      name,
      signature: signatureOf(name, type, qualifiers),
      slot,
      declaredIn,
      ...(pure !== undefined && { pure }),
      type: this.keepsTypes ? type : null,
    };
  }

  private isDynamic(type: Type): boolean {
    const record = recordOf(type);
    return record !== null && this.dynamic.has(record);
  }

  private passingOf(record: RecordType, { passing, passingIsFinal }: ClassDraft): Passing | null {
    if (passingIsFinal) return passing;
    const parts = [passing, ...[...record.bases, ...record.members].map(({ type }) => passingOfPart(type))];
    if (this.dynamic.has(record) || parts.includes("by-address")) return "by-address";
    return parts.includes(null) ? null : "by-value";
  }

  /** Returns undefined when it is unknown whether the class has virtual functions. */
  private vtableOf(record: RecordType, own: VirtualFunction[], isMicrosoft: boolean): Vtable | null | undefined {
    const bases = record.bases.map(({ type }) => recordOf(type));
    const inherited = this.primaryVtable(record, isMicrosoft);
    const ofBases = allBases(record).flatMap(({ vtable }) => vtable?.functions ?? []);
    if (own.length === 0 && ofBases.length === 0) {
      return bases.every((base) => base?.vtable === null) ? null : undefined;
    }
    // Compilers list an implicit destructor only in the units that use it, though every class has its own.
    const baseDestructor = ofBases.find(({ signature }) => signature === DESTRUCTOR);
    const declared = own.find(({ signature }) => signature === DESTRUCTOR);
    const destructor = declared ?? (baseDestructor && implicitDestructor(record, baseDestructor));
    const all = destructor && !declared ? [...own, destructor] : own;
    const functions = (inherited?.functions ?? []).map((each) => {
      const override = all.find(({ signature }) => signature === each.signature);
      return override ? { ...override, slot: each.slot } : each;
    });
    const firstNew = inherited === null ? 0 : (inherited?.slotCount ?? null);
    for (const each of all) {
      const overridden = functions.filter(({ signature }) => signature === each.signature);
      if (isMicrosoft) {
        // An override of another base's function has a slot only in that base's vtable.
        if (!ofBases.some(({ signature }) => signature === each.signature)) functions.push(each);
      } else if (each === destructor) {
        if (overridden.length === 0) functions.push({ ...each, slot: firstFreeSlot(firstNew, all, each) });
      } else if (!overridden.some(({ slot }) => slot === each.slot)) {
        // An override whose covariant result needs adjusting has a new slot, besides the old one.
        functions.push(each);
      }
    }
    functions.sort((a, b) => (a.slot ?? Number.MAX_VALUE) - (b.slot ?? Number.MAX_VALUE));
    const last = functions.at(-1);
    const lastSize = last?.signature === DESTRUCTOR && !isMicrosoft ? 2 : 1;
    // A base that is only declared may have a virtual destructor, for which this class would need slots.
    const mayLackDestructor = !destructor && !isMicrosoft && bases.some((base) => base?.vtable === undefined);
    const isWhole = firstNew !== null && last?.slot !== null && !mayLackDestructor;
    return { functions, slotCount: isWhole ? Math.max(firstNew, last ? (last.slot ?? 0) + lastSize : 0) : null };
  }

  /** The vtable that the class extends. It is null when the class starts its own, and undefined when that is unknown. */
  private primaryVtable(record: RecordType, isMicrosoft: boolean): Vtable | null | undefined {
    if (hasOwnVtablePointer(record)) return null;
    const atStart = record.bases.filter(({ offsetBits }) => offsetBits === 0).map(({ type }) => recordOf(type));
    const primary = atStart.find(
      (base) => base && (isMicrosoft ? base.vtable?.slotCount !== 0 && base.vtable : this.dynamic.has(base)),
    );
    if (primary) return primary.vtable;
    if (atStart.some((base) => base?.vtable === undefined)) return undefined;
    if (isMicrosoft) return null;
    // In the Itanium ABI, a virtual base that holds nothing but a vtable pointer may share that pointer.
    const sharing = virtualBases(record).filter(
      (base) => !base || (this.dynamic.has(base) && base.sizeBits === this.pointerBits),
    );
    const taken = new Set(
      allBases(record)
        .filter((base) => !hasOwnVtablePointer(base))
        .flatMap((base) => virtualBases(base).find((each) => sharing.includes(each))),
    );
    return (sharing.find((base) => !taken.has(base)) ?? sharing[0])?.vtable;
  }
}

function hasOwnVtablePointer({ members }: RecordType): boolean {
  return members.some(({ artificial, name }) => artificial && /^_+vf?ptr/.test(name ?? ""));
}

/** MSVC and clang disagree on an aggregate that holds a class with a constructor, so that is unknown. */
function microsoftResultWithParts(
  { bases, members }: RecordType,
  { microsoftResult }: ClassDraft,
): MicrosoftResult | undefined {
  if (bases.length > 0) return "by-address";
  const holdsClass = members.some((member) => {
    let type = underlying(member.type);
    while (type.kind === "array") type = underlying(type.element);
    return isRecord(type) && type.microsoftResult !== undefined;
  });
  return microsoftResult ?? (holdsClass ? "unknown" : undefined);
}

function passingOfPart(part: Type): Passing | null {
  let type = underlying(part);
  while (type.kind === "array") type = underlying(type.element);
  if (isRecord(type)) return type.passing ?? null;
  return type.kind === "incomplete" && type.tag !== "enum" ? null : "by-value";
}

/** The direct and indirect bases that are defined, each once. */
function allBases(record: RecordType): RecordType[] {
  const found = new Set([record]);
  for (const each of found) for (const { type } of each.bases) found.add(recordOf(type) ?? record);
  return [...found].slice(1);
}

/** The direct and indirect virtual bases, depth first. One that is only declared is null. */
function virtualBases(record: RecordType, visited = new Set<RecordType>()): (RecordType | null)[] {
  visited.add(record);
  return record.bases.flatMap(({ type, virtual }) => {
    const base = recordOf(type);
    return [...(virtual ? [base] : []), ...(base && !visited.has(base) ? virtualBases(base, visited) : [])];
  });
}

function implicitDestructor({ name }: RecordType, ofBase: VirtualFunction): VirtualFunction {
  return {
    ...ofBase,
    ...(ofBase.pure && { pure: false }),
    name: `~${constructorName(name ?? "")}`,
    declaredIn: name ?? "(anonymous)",
  };
}

/** Neither gcc nor clang states a destructor's slots. New slots are given out without gaps, so it has the first gap. */
function firstFreeSlot(firstNew: number | null, all: readonly VirtualFunction[], destructor: VirtualFunction) {
  if (firstNew === null) return null;
  const used = new Set(all.filter((each) => each !== destructor).map(({ slot }) => slot));
  let slot = firstNew;
  while (used.has(slot)) slot++;
  return slot;
}
