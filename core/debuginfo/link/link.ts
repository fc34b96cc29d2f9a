import { recordOf } from "../../layout/members.js";
import {
  type ArrayType,
  type EnumType,
  type FunctionType,
  isRecord,
  type LayoutSet,
  type Member,
  type PointerType,
  type RecordType,
  type ShapelessType,
  type Type,
  type TypedefType,
  underlying,
} from "../../layout/model.js";
import { heldPointer, refitPointerHolders, withPointerWidth } from "../../layout/pointer-width.js";
import { reachableTypes } from "../../layout/reachable.js";
import { type Draft, type DraftSet, isRecordDraft, type Key, type RecordDraft } from "../drafts.js";
import { alignRecord, atomicAlignment, scalarAlignment, vectorAlignment } from "./alignment.js";
import { linkApi } from "./api.js";
import { markByteOrder } from "./byte-order.js";
import { byteWidthWarnings } from "./byte-width.js";
import { CanonicalKeys } from "./canonical-keys.js";
import { ClassLinker } from "./classes.js";
import { alignGoRecord, goScalarAlignment } from "./go-alignment.js";
import { demangleTypeNames } from "./mangled-names.js";
import { markUnsizedTails } from "./rust-tails.js";
import { nameUntaggedTypes } from "./typedef-names.js";
import { markPureFunctions } from "./vtable-purity.js";

/** Turns drafts into the model: each definition once, declarations resolved, sizes and alignments filled in. */
export function link(set: DraftSet): LayoutSet {
  nameUntaggedTypes(set);
  demangleTypeNames(set);
  markUnsizedTails(set);
  const linker = new Linker(set);
  const types = new Set<RecordType | EnumType>();
  const typedefs = new Set<TypedefType>();
  for (const key of set.roots) {
    const type = linker.complete(key);
    if (isRecord(type) || type.kind === "enum") types.add(type);
    if (type.kind === "typedef") typedefs.add(type);
  }
  const api = set.api && linkApi(set.api, (key) => linker.complete(key), set.roots.length > 0);
  linker.classes.finish();
  markPureFunctions(types, set.api?.symbols ?? []);
  linker.forgetSizesOfNarrowPointers([...types, ...typedefs]);
  // A variant's record overlays its enum, so on its own it would show the discriminant as a hole.
  for (const variant of linker.variantRecords) types.delete(variant);
  const { machine, producer } = set;
  const warnings = [...new Set([...set.warnings, ...linker.warnings])].map((each) =>
    typeof each === "string" ? { code: "unread-type", text: each } : each,
  );
  return {
    machine,
    producer,
    provenance: null,
    ...(set.hasBtf && { debugFormat: "btf" }),
    types: [...types],
    typedefs: [...typedefs],
    warnings: [...byteWidthWarnings(set), ...warnings],
    ...(api && { api }),
  };
}

function shapeless(kind: ShapelessType["kind"], name: string, sizeBits: number | null = null): ShapelessType {
  return { kind, name, sizeBits, alignBits: null, alignInferred: false };
}

function mayBeEmpty(type: Type): boolean {
  const record = recordOf(type);
  return record ? record.members.every((member) => mayBeEmpty(member.type)) : type.sizeBits === null;
}

function lacksLength(type: Type): boolean {
  const inner = underlying(type);
  return inner.kind === "array" && (inner.length === null || lacksLength(inner.element));
}

type DraftOf<Kind extends Draft["kind"]> = Extract<Draft, { kind: Kind }>;

class Linker {
  readonly warnings: string[] = [];
  readonly variantRecords = new Set<RecordType>();
  readonly classes: ClassLinker;
  private readonly keys: CanonicalKeys;
  private readonly built: (Type | undefined)[];
  private readonly voidType = shapeless("void", "void");
  /** What is behind a pointer is built later, so that recursion only follows what is held by value. */
  private readonly deferred: (() => void)[] = [];
  private hasByteOrders = false;
  private readonly assumedPointers = new Set<Type | undefined>();
  /** The members that are too small for a pointer of the assumed size, each with its record. */
  private readonly narrow: [Member, RecordType][] = [];

  constructor(private readonly set: DraftSet) {
    this.keys = new CanonicalKeys(set);
    const isWindows = set.machine.container === "coff" || set.machine.container === "pdb";
    this.classes = new ClassLinker((key) => this.complete(key), set.api !== null, set.machine.pointerBits, isWindows);
    this.built = set.drafts.map(() => undefined);
  }

  complete(key: Key): Type {
    const type = this.build(key);
    for (let next = this.deferred.pop(); next; next = this.deferred.pop()) next();
    return type;
  }

  /**
   * Makes the size of a pointer unknown where its record has no room for the size that was assumed. This must come
   * last, since a pointer can be copied only once its target is built.
   */
  forgetSizesOfNarrowPointers(roots: readonly Type[]): void {
    if (this.narrow.length === 0) return;
    const unknown = { sizeBits: null, alignBits: null, alignInferred: false };
    for (const [member] of this.narrow) member.type = withPointerWidth(member.type, unknown);
    refitPointerHolders(reachableTypes(roots));
    for (const [, record] of this.narrow) {
      if (record.alignInferred) alignRecord(record, null, false, this.set.machine);
    }
  }

  private findNarrowPointers(record: RecordType): void {
    for (const [index, member] of record.members.entries()) {
      const { type, offsetBits } = member;
      if (offsetBits === null || !this.assumedPointers.has(heldPointer(type)?.pointer)) continue;
      const next = record.members[index + 1];
      // An empty record may lie anywhere, even inside a pointer.
      const follows = next && (next.offsetBits ?? 0) > offsetBits && !next.variant && !mayBeEmpty(next.type);
      const limit = follows ? next.offsetBits : record.sizeBits;
      if (limit !== null && offsetBits + (type.sizeBits ?? 0) > limit) this.narrow.push([member, record]);
    }
  }

  private build(stated: Key): Type {
    const key = this.keys.of(stated);
    let type = this.built[key];
    if (type) return type;
    const draft = this.set.get(key);
    if (!draft) return this.voidType;
    // This placeholder is used only if the type holds itself by value. That happens when a declaration was resolved to
    // this type but really meant another of the same name.
    if (draft.kind !== "pointer" && draft.kind !== "function") {
      this.built[key] = shapeless("incomplete", ("name" in draft && draft.name) || "(anonymous)");
    }
    type = this.convert(draft);
    this.built[key] = type;
    return type;
  }

  private convert(draft: Draft): Type {
    if (isRecordDraft(draft)) return this.record(draft);
    switch (draft.kind) {
      case "scalar": {
        const { name, encoding, floatFormat, byteOrder, sizeBits } = draft;
        const partBits = sizeBits !== null && encoding.startsWith("complex") ? sizeBits / 2 : sizeBits;
        // _BitInt has rules of its own, which ABIs are still changing.
        const inferFrom = name.includes("_BitInt") ? null : partBits;
        const aligned =
          draft.language === "go"
            ? goScalarAlignment(partBits, this.set.machine)
            : this.aligned(draft.alignBits, inferFrom);
        if (byteOrder) this.hasByteOrders = true;
        return { kind: "scalar", name, encoding, floatFormat, sizeBits, ...aligned, ...(byteOrder && { byteOrder }) };
      }
      case "enum": {
        const { name, tagged, enumerators, location, unit, sizeBits, alignBits } = draft;
        return {
          kind: "enum",
          name,
          tagged,
          enumerators,
          location,
          unit,
          sizeBits,
          ...this.aligned(alignBits, sizeBits),
          ...(draft.shortName !== undefined && { shortName: draft.shortName }),
          ...(draft.scope !== undefined && { scope: draft.scope }),
          ...(draft.signed !== undefined && { signed: draft.signed }),
        };
      }
      case "declaration":
        return { ...shapeless("incomplete", draft.name, draft.sizeBits), tag: draft.tag };
      case "unsupported":
        if (draft.warning !== null) this.warnings.push(draft.warning);
        return shapeless("unsupported", draft.name, draft.sizeBits);
      case "typedef": {
        const target = this.build(draft.target);
        const { name, location } = draft;
        const alignBits = draft.alignBits ?? target.alignBits;
        const alignInferred = draft.alignBits === null && target.alignInferred;
        return { kind: "typedef", name, target, location, sizeBits: target.sizeBits, alignBits, alignInferred };
      }
      case "qualified":
        return this.qualified(draft);
      case "array":
        return this.array(draft);
      case "pointer":
        return this.pointer(draft);
      case "function":
        return this.functionType(draft);
    }
  }

  private aligned(stated: number | null, sizeBits: number | null): Pick<Type, "alignBits" | "alignInferred"> {
    const alignBits = stated ?? scalarAlignment(sizeBits, this.set.machine);
    return { alignBits, alignInferred: stated === null && alignBits !== null };
  }

  private pointer({ style, memberOf, sizeBits, sizeAssumed, target }: DraftOf<"pointer">): PointerType {
    const unitBits = style === "member-pointer" ? this.memberPointerUnit(sizeBits) : sizeBits;
    const { alignBits, alignInferred } = this.aligned(null, unitBits);
    const pointer: PointerType = { kind: "pointer", style, target: this.voidType, sizeBits, alignBits, alignInferred };
    if (memberOf !== undefined) pointer.memberOf = memberOf;
    if (sizeAssumed) this.assumedPointers.add(pointer);
    this.deferred.push(() => {
      pointer.target = this.build(target);
    });
    return pointer;
  }

  /** In the Itanium ABI a member pointer is one or two words. Microsoft's mix words with 4-byte offsets. */
  private memberPointerUnit(sizeBits: number | null): number | null {
    const { container, pointerBits } = this.set.machine;
    if (container === "coff" || container === "pdb") return sizeBits === 32 ? 32 : null;
    return pointerBits;
  }

  private functionType({ returns, parameters, variadic, convention }: DraftOf<"function">): FunctionType {
    const type: FunctionType = {
      kind: "function",
      returns: this.voidType,
      parameters: [],
      variadic,
      sizeBits: null,
      alignBits: null,
      alignInferred: false,
    };
    if (convention !== undefined) type.convention = convention;
    this.deferred.push(() => {
      type.returns = this.build(returns);
      type.parameters = parameters.map((parameter) => this.build(parameter));
    });
    return type;
  }

  private qualified({ qualifier, dialect, target: key }: DraftOf<"qualified">): Type {
    const target = this.build(key);
    let { sizeBits, alignBits, alignInferred } = target;
    if (qualifier === "_Atomic") {
      // clang pads a small atomic to a power of two, up to a limit that the debug info does not give. gcc never does.
      if (dialect !== "gcc" && sizeBits !== null && sizeBits < 128 && !Number.isInteger(Math.log2(sizeBits)))
        sizeBits = null;
      alignBits = atomicAlignment(target, this.set.machine);
      alignInferred = alignBits !== null;
    }
    return { kind: "qualified", qualifier, target, sizeBits, alignBits, alignInferred };
  }

  private array(draft: DraftOf<"array">): Type {
    const { vector } = draft;
    let element = this.build(draft.element);
    for (const [index, stated] of [...draft.lengths.entries()].reverse()) {
      const statedBits = index === 0 ? draft.sizeBits : null;
      const fitting = statedBits !== null && element.sizeBits ? statedBits / element.sizeBits : Number.NaN;
      const length =
        typeof stated === "number" ? stated : stated === "unknown" && Number.isInteger(fitting) ? fitting : null;
      const product =
        stated === "flexible" || length === 0 ? 0 : (length ?? Number.NaN) * (element.sizeBits ?? Number.NaN);
      const sizeBits = statedBits ?? (Number.isSafeInteger(product) ? product : null);
      const statedAlignment = index === 0 ? draft.alignBits : null;
      const alignBits = statedAlignment ?? (vector ? vectorAlignment(sizeBits, this.set.machine) : element.alignBits);
      const alignInferred = statedAlignment === null && alignBits !== null && (vector || element.alignInferred);
      const array: ArrayType = { kind: "array", element, length, vector, sizeBits, alignBits, alignInferred };
      element = array;
    }
    return element;
  }

  private record(draft: RecordDraft): RecordType {
    const { kind, name, tagged, sizeBits, location, unit } = draft;
    const bases = draft.bases.map(({ type, offsetBits, virtual }) => ({ type: this.build(type), offsetBits, virtual }));
    const members = draft.members.map((member) => {
      const type = this.build(member.type);
      if (member.variant && isRecord(type)) this.variantRecords.add(type);
      const { name, offsetBits, bitField, alignBits, artificial, location, variant } = member;
      // A size that does not fit in the record is wrong. It belongs to another type of the same name, or to a pointer that
      // is narrower than the debug info says.
      const fits = (offsetBits ?? 0) + (type.sizeBits ?? 0) <= (draft.sizeBits ?? Number.POSITIVE_INFINITY);
      // Optimised code may leave out the bounds of a variable-length array, which then looks like a flexible one.
      const isVariable = draft.sizeBits === null && lacksLength(type);
      const sizeBits = bitField ? member.sizeBits : fits && !isVariable ? type.sizeBits : null;
      const linked: Member = { name, type, offsetBits, sizeBits, bitField, alignBits, artificial, location };
      if (variant) linked.variant = variant;
      return linked;
    });
    if (this.hasByteOrders) markByteOrder(members);
    const record: RecordType = {
      kind,
      name,
      tagged,
      bases,
      members,
      location,
      unit,
      sizeBits,
      alignBits: null,
      alignInferred: false,
    };
    if (draft.shortName !== undefined) record.shortName = draft.shortName;
    if (this.assumedPointers.size > 0) this.findNarrowPointers(record);
    if (draft.language === "go") alignGoRecord(record);
    else alignRecord(record, draft.alignBits, draft.alignmentIsFinal, this.set.machine);
    if (draft.classAbi) this.classes.add(record, draft.classAbi);
    return record;
  }
}
