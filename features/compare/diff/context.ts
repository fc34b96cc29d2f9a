import type { ByteOrder, LayoutSet, Member, RecordType, Type } from "../../../core/layout/model.js";

/** The values that have one byte order on every machine, such as those of Linux's type `__be16`. */
export interface FixedByteOrders {
  /** The order of the integers and floats in a member. It comes before the order of the member's type. */
  ofMember(member: Member): ByteOrder | undefined;
  ofType(type: Type): ByteOrder | undefined;
  /** Set for a record that was copied so that it could take the order of a record that holds it. */
  orderOfCopy(record: RecordType): ByteOrder | undefined;
}

/** What the user knows better than the inputs. */
export interface Overrides {
  assumed: ReadonlySet<Type>;
  opaque: ReadonlySet<Type>;
  /** For each record, the names of the members that the user's own code converts. */
  repacked: ReadonlyMap<Type, ReadonlySet<string>>;
  /** Without it, a typedef's name says nothing about byte order. */
  byteOrders?: FixedByteOrders;
}

export const NO_OVERRIDES: Overrides = { assumed: new Set(), opaque: new Set(), repacked: new Map() };

/** The two sides, and how the engine matches what is in them. */
export interface DiffContext {
  from: LayoutSet;
  to: LayoutSet;
  overrides: Overrides;
  /**
   * The sides are two versions of one library. A member or an enumerator with a new name in an old place then counts as
   * renamed, and each finding tells the typedef that it came through.
   */
  acrossVersions?: boolean;
  /**
   * Members that do not correspond one to one are compared by their leaves. Where those agree, one `regrouped` or
   * `reserved-used` difference takes the place of the members' own.
   */
  byLeaves?: boolean;
  /** A value whose type is only written differently gets a `spelling` difference. */
  withSpellings?: boolean;
  /** The sides may be in different languages, so the habits of bindings are allowed for. bindings.ts lists them. */
  acrossLanguages?: boolean;
  /** Across languages, the first side is the binding and the second is C. By default it is the other way round. */
  isBindingFirst?: boolean;
}

/** Whether the type, or one that it is a typedef of, is in the set. */
export function isAmong(type: Type, set: ReadonlySet<Type>): boolean {
  if (set.size === 0) return false;
  let current = type;
  while (!set.has(current) && (current.kind === "typedef" || current.kind === "qualified")) current = current.target;
  return set.has(current);
}

export function isOneArchitecture({ from: { machine: a }, to: { machine: b } }: DiffContext): boolean {
  return a.architecture === b.architecture && a.pointerBits === b.pointerBits && a.byteOrder === b.byteOrder;
}
