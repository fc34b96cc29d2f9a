// Compares two values down through typedefs, arrays and pointers, as far as the first record.

import { fillsWholeBytes } from "../../../core/layout/bit-positions.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import {
  type ArrayType,
  type ByteOrder,
  type EnumType,
  isRecord,
  type PointerType,
  type ScalarType,
  type Type,
  type TypedefType,
  underlying,
} from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { unwrapBindings } from "./bindings.js";
import { type DiffContext, isAmong, isOneArchitecture } from "./context.js";
import type { Difference, Findings, Site } from "./findings.js";
import { kindOf } from "./kinds.js";
import { holdsSameBytes } from "./storage.js";

export interface TypedValue {
  type: Type;
  /** Set where the value's byte order is not the machine's. */
  byteOrder?: ByteOrder;
  /** A bit-field's width, and where it starts. */
  bits?: { width: number | null; offset: number | null };
}

/** Only damaged debug info has a pointer that leads back to itself without passing through a record. */
const MAX_INDIRECTIONS = 100_000;
/** Real code stacks a few typedefs. The limit keeps a very long chain from being walked again for each of its uses. */
const MAX_TYPEDEFS = 32;

export function diffValues(
  from: TypedValue,
  to: TypedValue,
  site: Site,
  context: DiffContext,
  findings: Findings,
): void {
  const walk = new ValueWalk(context, findings, site, [from.byteOrder, to.byteOrder]);
  const start = findings.list.length;
  let pair: [TypedValue, TypedValue] | null = [from, to];
  for (let steps = 0; pair !== null && steps < MAX_INDIRECTIONS; steps++) pair = walk.step(...pair);
  if (!context.withSpellings || findings.list.slice(start).some(({ is }) => is === "difference")) return;
  // The parameters of a callback are compared one by one, each with its own spelling.
  if (findings.list.slice(start).some((each) => each.is === "pair" && each.from.kind === "function")) return;
  const [before, after] = [spell(from.type), spell(to.type)];
  if (before !== after) findings.differ(site, "spelling", before, after);
}

/** Reports two alignments that are both known and that differ. */
export function diffAlignments(
  from: Type,
  to: Type,
  site: Site,
  context: DiffContext,
  findings: Findings,
  of?: Difference["of"],
): void {
  if (from.alignBits === null || to.alignBits === null || from.alignBits === to.alignBits) return;
  // BTF hides `aligned` and `packed`, so what is inferred from it cannot contradict an input that shows them.
  if (hasOneBtfSide(context) && isOneArchitecture(context)) return;
  const inferred = from.alignInferred || to.alignInferred;
  findings.differ(site, "alignment", from.alignBits, to.alignBits, {
    ...(of && { of }),
    ...(inferred && { inferred }),
  });
}

function hasOneBtfSide({ from, to }: DiffContext): boolean {
  return (from.debugFormat === "btf") !== (to.debugFormat === "btf");
}

/** `int[2][3]` as BTF has it, which is `int[6]`. */
function flattened(array: ArrayType): ArrayType {
  const inner = underlying(array.element);
  if (inner.kind !== "array") return array;
  const { element, length } = flattened(inner);
  return { ...array, element, length: array.length === null || length === null ? null : array.length * length };
}

/** Between builds for one machine, a part that is otherwise unchanged seldom changes its alignment. */
export function isAlignmentInDoubt(from: Type, to: Type, context: DiffContext): boolean {
  return (from.alignBits === null || to.alignBits === null) && !isOneArchitecture(context);
}

/** Null where the input does not tell. An enum's sign is the compiler's choice, and it shows only in a bit-field. */
function signOf({ type, bits }: TypedValue): string | null {
  const integer = underlying(type);
  if (integer.kind === "scalar") return integer.encoding === "signed" ? "signed" : "unsigned";
  if (integer.kind !== "enum" || bits === undefined || integer.signed === undefined) return null;
  return integer.signed ? "signed" : "unsigned";
}

/** The typedefs and the enum that `type` is known by, from the outermost to the innermost. */
function namesOf(type: Type): (TypedefType | EnumType)[] {
  const found = [];
  let current = type;
  for (let steps = 0; steps < MAX_TYPEDEFS && (current.kind === "typedef" || current.kind === "qualified"); steps++) {
    if (current.kind === "typedef") found.push(current);
    current = current.target;
  }
  return current.kind === "enum" && current.name !== null ? [...found, current] : found;
}

class ValueWalk {
  /** The byte order that a typedef's name or the user has fixed for the value on each side. */
  private fixedOrders: (ByteOrder | undefined)[];

  constructor(
    private readonly context: DiffContext,
    private readonly findings: Findings,
    private site: Site,
    /** The byte orders of the members that are compared, which hold for their elements too. */
    private readonly ownOrders: readonly (ByteOrder | undefined)[],
  ) {
    const { byteOrders } = context.overrides;
    this.fixedOrders = byteOrders
      ? site.members.map((member) => (member ? byteOrders.ofMember(member) : undefined))
      : [];
  }

  /** Compares one level, and returns the elements or the pointees to go on with. */
  step(fromValue: TypedValue, toValue: TypedValue): [TypedValue, TypedValue] | null {
    const { assumed, byteOrders } = this.context.overrides;
    if (byteOrders) {
      this.fixedOrders = [fromValue, toValue].map(
        ({ type }, side) => this.fixedOrders[side] ?? byteOrders.ofType(type),
      );
    }
    if (isAmong(fromValue.type, assumed) || isAmong(toValue.type, assumed)) return null;
    const [from, to] = this.context.acrossLanguages ? unwrapBindings(fromValue, toValue) : [fromValue, toValue];
    if (this.context.acrossVersions) this.noteTypes(from.type, to.type);
    const a = underlying(from.type);
    const b = underlying(to.type);
    if (a.kind === "incomplete" || a.kind === "unsupported" || b.kind === "incomplete" || b.kind === "unsupported") {
      this.undescribed(a, b);
    } else if (this.context.acrossLanguages && this.isOtherGrouping(from.type, to.type)) return null;
    else if (kindOf(a) !== kindOf(b)) this.findings.differ(this.site, "kind", kindOf(a), kindOf(b));
    else if (a.kind === "array" && b.kind === "array") return this.arrays(from.type, to.type, a, b);
    else if (a.kind === "pointer" && b.kind === "pointer") return this.pointers(a, b);
    else if (isRecord(a)) {
      // _Atomic may pad a record.
      if (from.type.sizeBits !== a.sizeBits || to.type.sizeBits !== b.sizeBits) this.size(from.type, to.type);
      this.findings.pair(this.site, a, b);
    } else if (a.kind === "function") this.findings.pair(this.site, a, b);
    else if (a.kind === "opaque" || kindOf(a) === "other") this.shapeless(a, b);
    else if (a.kind !== "void") {
      if (a.kind === "scalar" && b.kind === "scalar" && kindOf(a) !== "integer") this.floats(a, b);
      else this.integers(from, to);
      if (a.sizeBits === b.sizeBits) this.pointeeAlignment(from.type, to.type);
      if (a.kind === "enum" && b.kind === "enum") this.findings.pair(this.site, a, b);
    }
    return null;
  }

  /** Settles two values of which a binding groups one differently: a union as bytes, or a matrix as a flat array. */
  private isOtherGrouping(from: Type, to: Type): boolean {
    const [a, b] = [underlying(from), underlying(to)];
    if (![a, b].some((type) => type.kind === "array" || isRecord(type))) return false;
    if (isRecord(a) && isRecord(b) && (a.kind === "union") === (b.kind === "union")) return false;
    if (a.kind === "array" && b.kind === "array" && (a.length ?? 0) === (b.length ?? 0)) return false;
    const [c, binding] = this.context.isBindingFirst ? [to, from] : [from, to];
    const array = underlying(c);
    // A flexible array may be given any length. Whether that makes its record larger shows in the record's size.
    if (array.kind === "array" && !array.length) return true;
    if (!holdsSameBytes(c, binding)) return false;
    this.findings.differ(this.site, "regrouped", spell(from), spell(to));
    return true;
  }

  private noteTypes(from: Type, to: Type): void {
    const before = namesOf(from);
    const shared =
      before.length > 0 ? namesOf(to).findLast(({ name }) => before.some((each) => each.name === name)) : undefined;
    const named = shared === undefined ? this.site.named : { type: shared, isPointee: false };
    this.site = { ...this.site, named, types: [from, to] };
  }

  private arrays(from: Type, to: Type, statedA: ArrayType, statedB: ArrayType): [TypedValue, TypedValue] | null {
    const isFlat = this.context.from.debugFormat === "btf" || this.context.to.debugFormat === "btf";
    const [a, b] = isFlat ? [flattened(statedA), flattened(statedB)] : [statedA, statedB];
    // A flexible array has length 0 in some debug info, and none in other.
    if ((a.length ?? 0) !== (b.length ?? 0)) {
      this.findings.differ(this.site, "array-length", a.length, b.length);
      // The elements still matter to whoever accepts a length that was left open.
      if (!this.context.acrossVersions) return null;
    }
    if (a.vector || b.vector) this.pointeeAlignment(from, to);
    if (this.context.acrossVersions) this.site = { ...this.site, isElement: true };
    if (!this.site.behindPointer) this.site = { ...this.site, path: [...this.site.path, { kind: "element" }] };
    return [{ type: a.element }, { type: b.element }];
  }

  /** A member's own alignment shows in its offset and its record's alignment, so only a pointee's is compared. */
  private pointeeAlignment(from: Type, to: Type): void {
    if (!this.site.behindPointer) return;
    diffAlignments(from, to, this.site, this.context, this.findings);
    if (isAlignmentInDoubt(from, to, this.context)) this.findings.unstated(this.site, "alignment");
  }

  /** Returns whether the sizes are known to differ. */
  private size({ sizeBits: from }: Type, { sizeBits: to }: Type, of?: Difference["of"]): boolean {
    if (from === null || to === null) this.findings.unstated(this.site, "size");
    else if (from !== to) this.findings.differ(this.site, "size", from, to, of && { of });
    return from !== null && to !== null && from !== to;
  }

  private byteOrder(of?: Difference["of"], fixed: readonly (ByteOrder | undefined)[] = []): void {
    const [from = this.context.from.machine.byteOrder, to = this.context.to.machine.byteOrder] = [0, 1].map((side) => {
      // Bindings and PDBs drop typedefs, so there the other side's name speaks for both.
      const dropsTypedefs =
        this.context.acrossLanguages || this.context[side ? "to" : "from"].machine.container === "pdb";
      return this.ownOrders[side] ?? fixed[side] ?? (dropsTypedefs ? fixed[1 - side] : undefined);
    });
    if (from !== to) this.findings.differ(this.site, "byte-order", from, to, of && { of });
  }

  private integers(from: TypedValue, to: TypedValue): void {
    const a = from.bits ? from.bits.width : from.type.sizeBits;
    const b = to.bits ? to.bits.width : to.type.sizeBits;
    const isBitField = from.bits !== undefined || to.bits !== undefined;
    if (!isBitField) this.size(from.type, to.type, "integer");
    else if (a === null || b === null) this.findings.unstated(this.site, "width");
    else if (a !== b) this.findings.differ(this.site, "width", a, b, { of: "integer", bitField: true });
    // The two byte orders also fill a byte with bit-fields from opposite ends.
    if (a !== 8 || b !== 8 || [from, to].some(({ bits }) => (bits?.offset ?? 0) % 8 !== 0)) {
      const isWhole = [from, to].every(({ bits }) => !bits || fillsWholeBytes(bits.offset ?? 0, bits.width ?? 0));
      this.byteOrder(undefined, isWhole ? this.fixedOrders : []);
    }
    const [before, after] = [signOf(from), signOf(to)];
    if (before !== null && after !== null && before !== after) {
      this.findings.differ(this.site, "signedness", before, after, isBitField ? { bitField: true } : undefined);
    }
  }

  private floats(a: ScalarType, b: ScalarType): void {
    this.size(a, b);
    this.byteOrder(undefined, this.fixedOrders);
    if (a.encoding === "complex-integer") return;
    const areStated = a.floatFormat !== null && b.floatFormat !== null;
    if (areStated ? a.floatFormat === b.floatFormat : a.sizeBits !== b.sizeBits) return;
    if (!areStated && isOneArchitecture(this.context)) this.findings.unstated(this.site, "float-format");
    else this.findings.differ(this.site, "float-format", a.floatFormat, b.floatFormat);
  }

  private pointers(a: PointerType, b: PointerType): [TypedValue, TypedValue] | null {
    const { opaque } = this.context.overrides;
    const isOpaque = isAmong(a.target, opaque) || isAmong(b.target, opaque);
    const of = a.style === "member-pointer" ? "member-pointer" : isOpaque ? undefined : untypedPointerKind(a, b);
    const sizeDiffers = this.size(a, b, of ?? "pointer");
    // One difference is enough to show that a pointer with nothing known behind it cannot be converted.
    if (of === undefined || !sizeDiffers) this.byteOrder(of);
    if (isOpaque || a.style === "member-pointer") return null;
    this.fixedOrders = [];
    const { named, pointers = 0 } = this.site;
    this.site = { ...this.site, behindPointer: true, named: named && { ...named, isPointee: true } };
    if (this.context.acrossVersions) Object.assign(this.site, { pointers: pointers + 1, isElement: false });
    return [{ type: a.target }, { type: b.target }];
  }

  private shapeless(a: Type, b: Type): void {
    if (a.sizeBits !== b.sizeBits) {
      this.findings.differ(this.site, "size", a.sizeBits ?? 0, b.sizeBits ?? 0, { of: "opaque" });
    } else if ((a.sizeBits ?? 0) > 8) this.byteOrder("opaque");
  }

  /** At least one of the types is only declared, or is of a kind that the reader does not support. */
  private undescribed(a: Type, b: Type): void {
    const couldBeDeclared = (type: Type): boolean =>
      isRecord(type) || type.kind === "enum" || type.kind === "incomplete";
    const [nameA, nameB] = [a, b].map((type) => canonicalName(("name" in type && type.name) || spell(type)));
    if (this.site.behindPointer && couldBeDeclared(a) && couldBeDeclared(b)) this.findings.pair(this.site, a, b);
    else if (nameA !== nameB) this.findings.differ(this.site, "type", spell(a), spell(b));
    else if (!isOneArchitecture(this.context) || (a.sizeBits ?? b.sizeBits) !== (b.sizeBits ?? a.sizeBits)) {
      this.findings.differ(this.site, "undescribed", null, null, { name: spell(a) });
    } else this.findings.unstated(this.site, "definition", spell(a));
  }
}

function untypedPointerKind(a: PointerType, b: PointerType): "void-pointer" | "function-pointer" | undefined {
  for (const { target } of [a, b]) {
    const { kind } = underlying(target);
    if (kind === "void" || kind === "function") return `${kind}-pointer`;
  }
  return undefined;
}
