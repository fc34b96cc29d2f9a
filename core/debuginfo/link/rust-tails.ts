// The last field of a Rust struct may be unsized: a slice, a `str`, a trait object, or another such struct. rustc
// describes a slice there as one of its elements, and gives the struct the size that it has when the slice is empty.
// Nothing marks such a struct. It shows in the wide pointers to it, or in a last field that does not fit.

import { type DraftSet, isRecordDraft, type Key, type RecordDraft } from "../drafts.js";

/** The start of a wide pointer's name, in DWARF's spelling and in CodeView's. The name of what it points to follows. */
const POINTER_PREFIX = /^(&(mut )?|\*(const|mut) |alloc::boxed::Box<|(ref|ref_mut|ptr_const|ptr_mut)\$<)/;
const SLICE = /^(\[|slice2?\$<|str\b(?!::))/;
const TRAIT_OBJECT = /^\(?dyn[ $]/;

type Tail = "slice" | "trait object";

/** Makes unknown the figures that depend on an unsized tail, and turns a slice into an array of unknown length. */
export function markUnsizedTails(set: DraftSet): void {
  const records = set.drafts.filter((draft): draft is RecordDraft => draft?.kind === "struct");
  const finder = new TailFinder(set);
  for (const record of records) finder.notePointer(record);
  for (const record of records) if (record.language === "rust") finder.tailOf(record);
  finder.apply();
}

class TailFinder {
  private readonly tails = new Map<RecordDraft, Tail | null>();

  constructor(private readonly set: DraftSet) {}

  /** Notes the struct that `record` points to, if `record` is a wide pointer. */
  notePointer({ name, members }: RecordDraft): void {
    const [address, metadata] = members;
    const prefix = members.length === 2 && POINTER_PREFIX.exec(name ?? "")?.[0];
    if (!name || !prefix || !address || !metadata || SLICE.test(name.slice(prefix.length))) return;
    const pointer = this.set.get(address.type);
    const target = pointer?.kind === "pointer" ? this.record(pointer.target) : null;
    if (target && address.name === "data_ptr" && metadata.name === "length") this.note(target, "slice");
    if (target && address.name === "pointer" && metadata.name === "vtable") this.note(target, "trait object");
  }

  /** Returns null for a struct that shows no sign of being unsized. */
  tailOf(record: RecordDraft): Tail | null {
    const known = this.tails.get(record);
    if (known !== undefined) return known;
    this.tails.set(record, null);
    const last = record.members.at(-1);
    const inner = last && !last.variant ? this.record(last.type) : null;
    const nested = inner && this.tailOf(inner);
    const tail = TRAIT_OBJECT.test(record.name ?? "")
      ? "trait object"
      : (nested ?? (this.overflows(record) ? "slice" : null));
    if (tail) this.note(record, tail);
    return tail;
  }

  apply(): void {
    const unsized = [...this.tails].filter(([, tail]) => tail !== null);
    for (const [record, tail] of unsized) {
      const last = record.members.at(-1);
      const inner = last && this.record(last.type);
      if (tail === "trait object") {
        // The value's alignment is known only at run time, and it decides the offset.
        if (last?.offsetBits) last.offsetBits = null;
        record.alignBits = null;
        if (last) last.alignBits = null;
      } else if (last && !(inner && this.tails.get(inner))) {
        const unstated = { vector: false, sizeBits: null, alignBits: null };
        last.type = this.set.add({ kind: "array", element: last.type, lengths: ["unknown"], ...unstated });
      }
      record.sizeBits = null;
    }
  }

  private note(record: RecordDraft, tail: Tail): void {
    if (this.tails.get(record)) return;
    this.tails.set(record, tail);
    const last = record.members.at(-1);
    const inner = last && this.record(last.type);
    if (!inner) return;
    // The last field is either a slice of `inner`, or `inner` is itself unsized. An empty slice would add no size.
    const addsSize = (record.sizeBits ?? 0) - (last.offsetBits ?? 0) >= (record.alignBits ?? Number.POSITIVE_INFINITY);
    if (tail === "trait object" || addsSize || this.tailOf(inner)) this.note(inner, tail);
  }

  private overflows({ members, sizeBits }: RecordDraft): boolean {
    const last = members.at(-1);
    const type = last && this.set.get(last.type);
    if (!last || !type || sizeBits === null) return false;
    return (last.offsetBits ?? 0) + this.leastBits(last.type) > sizeBits;
  }

  private leastBits(key: Key): number {
    const draft = this.set.get(key);
    if (draft?.kind !== "array") return (draft && "sizeBits" in draft && draft.sizeBits) || 0;
    return draft.lengths.reduce<number>((bits, length) => bits * (Number(length) || 0), this.leastBits(draft.element));
  }

  private record(key: Key): RecordDraft | null {
    const draft = this.set.get(key);
    return draft && isRecordDraft(draft) ? draft : null;
  }
}
