// Where a derived class's members start. In the Itanium ABI they may start in the tail padding of a base, unless that
// base is plain old data (POD). In Microsoft's ABI they do so only in the padding that `alignas` adds.
import { recordOf } from "../../core/layout/members.js";
import { type Base, isRecord, type LayoutSet, type Machine, type RecordType } from "../../core/layout/model.js";
import { baseBits } from "../../core/layout/padding.js";
import { isSurelyNotPod } from "../../core/layout/pod.js";
import { roundUp } from "../../core/targets/scalars.js";

const tailsBySet = new WeakMap<LayoutSet, BaseTails>();

export function baseTailsOf(layouts: LayoutSet): BaseTails {
  const tails = tailsBySet.get(layouts) ?? new BaseTails(layouts);
  tailsBySet.set(layouts, tails);
  return tails;
}

/** The end of the last member of a class or of its bases, in bits. It is 0 for an empty class, and null if unknown. */
export function dataEndOf(type: RecordType): number | null {
  return baseBits({ type, offsetBits: 0, virtual: false });
}

/** The base that a class's own members follow: the last one that is not empty. */
export function lastBaseOf({ bases }: RecordType): Base | undefined {
  const filled = bases.filter((base) => !base.virtual && baseBits(base) !== 0);
  return filled.sort((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0)).at(-1);
}

/** The offset of the first member or non-empty base of `derived` that lies after the start of `base`. */
export function offsetAfter(base: Base, { bases, members }: RecordType): number {
  const parts = [...bases.filter((each) => baseBits(each) !== 0), ...members];
  const later = parts.flatMap(({ offsetBits }) =>
    offsetBits !== null && offsetBits > (base.offsetBits ?? 0) ? offsetBits : [],
  );
  return later.reduce((min, offset) => Math.min(min, offset), Number.POSITIVE_INFINITY);
}

/** A COFF object or a PDB may follow Microsoft's rules or, when it is from MinGW, gcc's. */
export function mayUseMicrosoftAbi({ container }: Machine): boolean {
  return container === "coff" || container === "pdb";
}

/** How much room each class of one input takes as a base. Where the input is ambiguous, an answer lists every possibility. */
export class BaseTails {
  private sizes = new Map<RecordType, readonly number[] | null>();
  private uses: Map<RecordType, { derived: RecordType; base: Base }[]> | undefined;

  constructor(private readonly layouts: LayoutSet) {}

  /** The classes that derive directly from `record`, each with its entry for that base. */
  usesAsBase(record: RecordType): readonly { derived: RecordType; base: Base }[] {
    if (this.uses === undefined) {
      this.uses = new Map();
      for (const derived of this.layouts.types.filter(isRecord)) {
        for (const base of derived.bases) {
          const inner = base.virtual ? null : recordOf(base.type);
          if (inner === null) continue;
          const uses = this.uses.get(inner) ?? [];
          this.uses.set(inner, uses);
          uses.push({ derived, base });
        }
      }
    }
    return this.uses.get(record) ?? [];
  }

  /** Replaces all inferred sizes of classes as bases with those that the compiler measured. */
  setSizesAsBases(measured: ReadonlyMap<RecordType, readonly number[]>): void {
    this.sizes = new Map(measured);
  }

  /** Each offset from which the class's own members may be placed. Null when a base's place or size is unknown. */
  possibleStarts(record: RecordType): number[] | null {
    if (record.bases.some((base) => base.offsetBits === null || baseBits(base) === null)) return null;
    const last = lastBaseOf(record);
    if (last === undefined) return [0];
    const inner = recordOf(last.type);
    const ends = inner && this.sizesAsBase(inner)?.map((size) => (last.offsetBits ?? 0) + size);
    if (!ends) return null;
    // In Microsoft's ABI, members also start no earlier than the last empty base.
    const lastOffset = record.bases.reduce((max, { offsetBits }) => Math.max(max, offsetBits ?? 0), 0);
    const moved = mayUseMicrosoftAbi(this.layouts.machine) ? ends.map((end) => Math.max(end, lastOffset)) : [];
    return [...new Set([...ends, ...moved])];
  }

  private sizesAsBase(record: RecordType): readonly number[] | null {
    let sizes = this.sizes.get(record);
    if (sizes === undefined) {
      // A class that has put something in the tail padding rules out every larger size.
      const limit = this.usesAsBase(record).reduce(
        (min, { derived, base }) => Math.min(min, offsetAfter(base, derived) - (base.offsetBits ?? 0)),
        Number.POSITIVE_INFINITY,
      );
      sizes = this.sizesByRule(record)?.filter((size) => size <= limit) ?? null;
      this.sizes.set(record, sizes);
    }
    return sizes;
  }

  private sizesByRule(record: RecordType): number[] | null {
    const { sizeBits, bases, members } = record;
    const dataEnd = dataEndOf(record);
    if (sizeBits === null || dataEnd === null) return null;
    // With no member after its bases, a class ends where its own members would have started.
    const endsInBase = bases.length > 0 && members.every(({ artificial }) => artificial);
    const ends = endsInBase ? this.possibleStarts(record)?.map((start) => Math.max(start, dataEnd)) : [dataEnd];
    if (ends === undefined) return null;
    const sizes = new Set(ends);
    // An empty base that had to be moved past the data may count as data.
    for (const base of bases) {
      if (baseBits(base) === 0 && (base.offsetBits ?? 0) >= dataEnd) sizes.add((base.offsetBits ?? 0) + 8);
    }
    const { machine } = this.layouts;
    if (mayUseMicrosoftAbi(machine)) {
      for (const end of [...sizes])
        for (let align = 16; sizeBits % align === 0; align *= 2) sizes.add(roundUp(end, align));
    }
    if (mayUseMicrosoftAbi(machine) || !isSurelyNotPod(record, machine)) sizes.add(sizeBits);
    return [...sizes];
  }
}
