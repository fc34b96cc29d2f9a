// Compares two types down through arrays and pointers, as far as the first record.

import { canonicalName } from "../layout/canonical-name.js";
import {
  type ByteOrder,
  isRecord,
  type Machine,
  type PointerType,
  type RecordType,
  type ScalarType,
  type Type,
  underlying,
} from "../layout/model.js";
import { spell } from "../layout/spelling.js";
import { isAmong, type Overrides } from "./overrides.js";
import { change, type Verdict } from "./verdict.js";

export interface Context {
  from: Machine;
  to: Machine;
  overrides: Overrides;
}

/** Takes what is found. */
export interface Sink {
  differ(path: string, text: string, verdict: Verdict): void;
  /** Something that could not be checked. */
  doubt(path: string, text: string): void;
  meet(path: string, from: RecordType, to: RecordType, behindPointer: boolean): void;
}

export interface Value {
  type: Type;
  /** Where it is not the machine's. */
  byteOrder?: ByteOrder;
  /** A bit-field's width, and where it starts. */
  bits?: { width: number | null; offset: number | null };
}

/** Only damaged debug info has a pointer that leads to itself through no record. */
const MOST_INDIRECTIONS = 100_000;

function kindOf(type: ReturnType<typeof underlying>): string {
  if (isRecord(type)) return "record";
  if (type.kind === "enum") return "integer";
  if (type.kind === "pointer" && type.style === "member-pointer") return "member pointer";
  if (type.kind !== "scalar") return type.kind;
  return type.encoding === "signed" || type.encoding === "unsigned" || type.encoding === "bool"
    ? "integer"
    : type.encoding;
}

export function alignmentChange(from: Type, to: Type): string | null {
  if (from.alignBits === null || to.alignBits === null || from.alignBits === to.alignBits) return null;
  return (
    change("alignment", from.alignBits, to.alignBits) + (from.alignInferred || to.alignInferred ? " (inferred)" : "")
  );
}

function isOneArchitecture({ from, to }: Context): boolean {
  return (
    from.architecture === to.architecture && from.pointerBits === to.pointerBits && from.byteOrder === to.byteOrder
  );
}

/** Between builds for one machine, a part that is otherwise unchanged seldom changes its alignment. */
export function isAlignmentInDoubt(from: Type, to: Type, context: Context): boolean {
  return (from.alignBits === null || to.alignBits === null) && !isOneArchitecture(context);
}

export const UNSTATED_ALIGNMENT = "its alignment is not stated";

export class ValueComparison {
  private behindPointer = false;
  /** Those of the members that are compared, which hold for their elements too. */
  private ownOrders: (ByteOrder | undefined)[] = [];

  constructor(
    private readonly context: Context,
    private readonly sink: Sink,
    private path: string,
  ) {}

  run(from: Value, to: Value): void {
    this.ownOrders = [from.byteOrder, to.byteOrder];
    let pair: [Value, Value] | null = [from, to];
    for (let steps = 0; pair !== null && steps < MOST_INDIRECTIONS; steps++) pair = this.step(...pair);
  }

  /** A copy cannot convert what is behind a pointer, so there every difference needs a person. */
  private differ(text: string, verdict: Verdict): null {
    if (this.behindPointer) this.sink.differ(this.path, `pointee ${text}`, "incompatible");
    else this.sink.differ(this.path, text, verdict);
    return null;
  }

  /** Returns the pair to go on with. */
  private step(from: Value, to: Value): [Value, Value] | null {
    const { assumed } = this.context.overrides;
    if (isAmong(from.type, assumed) || isAmong(to.type, assumed)) return null;
    const a = underlying(from.type);
    const b = underlying(to.type);
    if ([a.kind, b.kind].some((kind) => kind === "incomplete" || kind === "unsupported")) return this.unknown(a, b);
    if (kindOf(a) !== kindOf(b)) return this.differ(`changes kind, ${kindOf(a)} → ${kindOf(b)}`, "incompatible");
    if (isRecord(a) && isRecord(b)) {
      // _Atomic may pad a record.
      if (from.type.sizeBits !== a.sizeBits || to.type.sizeBits !== b.sizeBits) this.size(from.type, to.type);
      this.sink.meet(this.path, a, b, this.behindPointer);
      return null;
    }
    if (a.kind === "array" && b.kind === "array") {
      // A flexible array has length 0 in some debug info, and none in other.
      if ((a.length ?? 0) !== (b.length ?? 0)) {
        return this.differ(`array length ${a.length ?? "flexible"} → ${b.length ?? "flexible"}`, "incompatible");
      }
      if (a.vector || b.vector) this.pointeeAlignment(from.type, to.type);
      if (!this.behindPointer) this.path += "[]";
      return [{ type: a.element }, { type: b.element }];
    }
    if (a.kind === "pointer" && b.kind === "pointer") return this.pointers(a, b);
    if (a.kind === "void" || a.kind === "function") return null;
    if (a.kind === "opaque" || kindOf(a) === "other") return this.shapeless(a, b);
    if (a.kind === "scalar" && b.kind === "scalar" && kindOf(a) !== "integer") this.floats(a, b);
    else this.integers(from, to);
    if (a.sizeBits === b.sizeBits) this.pointeeAlignment(from.type, to.type);
    return null;
  }

  /** A member's own alignment shows in its offset and its record's alignment, or else does not matter. */
  private pointeeAlignment(from: Type, to: Type): void {
    if (!this.behindPointer) return;
    const text = alignmentChange(from, to);
    if (text !== null) this.differ(text, "repackable");
    else if (isAlignmentInDoubt(from, to, this.context))
      this.sink.doubt(this.path, "its pointee's alignment is not stated");
  }

  private size(from: Type, to: Type, remark = ""): void {
    if (from.sizeBits === null || to.sizeBits === null) this.sink.doubt(this.path, "its size is not stated");
    else if (from.sizeBits !== to.sizeBits)
      this.differ(change("size", from.sizeBits, to.sizeBits) + remark, "repackable");
  }

  private byteOrderChange(): string | null {
    const [from = this.context.from.byteOrder, to = this.context.to.byteOrder] = this.ownOrders;
    return from === to ? null : `byte order ${from} → ${to}`;
  }

  private byteOrder(): void {
    const text = this.byteOrderChange();
    if (text !== null) this.differ(text, "repackable");
  }

  private integers(from: Value, to: Value): void {
    const a = from.bits ? from.bits.width : from.type.sizeBits;
    const b = to.bits ? to.bits.width : to.type.sizeBits;
    const remark = (b ?? 0) < (a ?? 0) ? " (narrows)" : "";
    if (!from.bits && !to.bits) this.size(from.type, to.type, remark);
    else if (a === null || b === null) this.sink.doubt(this.path, "its width is not stated");
    else if (a !== b) this.differ(change("width", a, b, true) + remark, "repackable");
    // The two orders also fill a byte with bit-fields from opposite ends.
    if (a !== 8 || b !== 8 || [from, to].some(({ bits }) => (bits?.offset ?? 0) % 8 !== 0)) this.byteOrder();
  }

  private floats(a: ScalarType, b: ScalarType): void {
    this.size(a, b);
    this.byteOrder();
    if (a.encoding === "complex-integer") return;
    if (a.floatFormat !== null && b.floatFormat !== null) {
      if (a.floatFormat !== b.floatFormat)
        this.differ(`float format ${a.floatFormat} → ${b.floatFormat}`, "repackable");
    } else if (a.sizeBits === b.sizeBits) {
      if (isOneArchitecture(this.context)) this.sink.doubt(this.path, "its float format is not stated");
      else
        this.differ(`float format ${a.floatFormat ?? "not stated"} → ${b.floatFormat ?? "not stated"}`, "repackable");
    }
  }

  private pointers(a: PointerType, b: PointerType): [Value, Value] | null {
    const { opaque } = this.context.overrides;
    const targets = [underlying(a.target), underlying(b.target)];
    const isOpaque = isAmong(a.target, opaque) || isAmong(b.target, opaque);
    const untyped = isOpaque ? undefined : targets.find(({ kind }) => kind === "void" || kind === "function");
    const what =
      a.style === "member-pointer"
        ? "a member pointer"
        : untyped && (untyped.kind === "void" ? "a void pointer" : "a function pointer");
    const width = a.sizeBits && b.sizeBits && a.sizeBits !== b.sizeBits ? change("size", a.sizeBits, b.sizeBits) : null;
    if (a.sizeBits === null || b.sizeBits === null) this.sink.doubt(this.path, "its size is not stated");
    if (what !== undefined) {
      const text = width ?? this.byteOrderChange();
      if (text !== null) this.differ(`${text}, in ${what}`, "incompatible");
    } else {
      if (width !== null) this.differ(`pointer ${width}`, "repackable");
      this.byteOrder();
    }
    if (isOpaque || a.style === "member-pointer") return null;
    this.behindPointer = true;
    return [{ type: a.target }, { type: b.target }];
  }

  /** With no members to copy, any difference needs a person. */
  private shapeless(a: Type, b: Type): null {
    const size = a.sizeBits !== b.sizeBits ? change("size", a.sizeBits ?? 0, b.sizeBits ?? 0) : null;
    const text = size ?? ((a.sizeBits ?? 0) > 8 ? this.byteOrderChange() : null);
    return text === null ? null : this.differ(`${text}, in a type whose contents are not known`, "incompatible");
  }

  private unknown(a: Type, b: Type): null {
    const couldBeDeclared = (type: Type): boolean =>
      isRecord(type) || type.kind === "enum" || type.kind === "incomplete";
    if (this.behindPointer && couldBeDeclared(a) && couldBeDeclared(b)) return null;
    const [nameA, nameB] = [a, b].map((type) => canonicalName(("name" in type && type.name) || spell(type)));
    if (nameA !== nameB) return this.differ(`changes type, ${spell(a)} → ${spell(b)}`, "incompatible");
    if (!isOneArchitecture(this.context) || (a.sizeBits ?? b.sizeBits) !== (b.sizeBits ?? a.sizeBits)) {
      return this.differ(`cannot be compared: the debug info does not describe ${spell(a)}`, "incompatible");
    }
    this.sink.doubt(this.path, `the debug info does not describe ${spell(a)}`);
    return null;
  }
}
