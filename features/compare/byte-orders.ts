// Some values have one byte order on every machine: Linux's `__be16` and its like, and whatever the user names, as in
// `--byte-order frame.length=big`. The compiler knows nothing of this, so the model does not hold it.
//
// The most specific rule wins: a member's, then its typedef's, then its record's, and last an enclosing record's.

import { anonymousRecord, recordOf } from "../../core/layout/members.js";
import {
  type ByteOrder,
  isRecord,
  type Member,
  type RecordType,
  type Type,
  underlying,
} from "../../core/layout/model.js";
import { userError } from "../../core/support/errors.js";
import { type Message, message } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import { matchesWildcard } from "../../core/support/wildcard.js";
import type { FixedByteOrders } from "./diff/context.js";

/** `__sum16` is the type of an Internet checksum, which is stored as it travels. */
const LINUX_TYPEDEF = /^__(?:(be|le)(?:16|32|64|128)|sum16)$/;

/** Finds the types of a name or a pattern. It gives none when nothing matches. */
type TypeFinder = (pattern: string) => Type[];

function innerTypeOf(type: Type): Type | null {
  if (type.kind === "array") return type.element;
  return type.kind === "typedef" || type.kind === "qualified" ? type.target : null;
}

export class ByteOrderRules implements FixedByteOrders {
  private readonly ofTypes = new Map<Type, ByteOrder>();
  /** The answers of `ofType`. Walking a long chain of arrays or typedefs from each link would take quadratic time. */
  private readonly resolved = new Map<Type, ByteOrder | undefined>();
  private readonly namedMembers = new Map<Member, ByteOrder>();
  private readonly ofMembers = new Map<Member, ByteOrder>();
  /** The records whose members have a rule, or that have one themselves. */
  private readonly affected = new Set<RecordType>();
  private readonly copies = { big: new Map<RecordType, RecordType>(), little: new Map<RecordType, RecordType>() };
  private readonly copyOrders = new Map<RecordType, ByteOrder>();

  ofMember(member: Member): ByteOrder | undefined {
    return this.ofMembers.get(member);
  }

  ofType(type: Type): ByteOrder | undefined {
    const chain: Type[] = [];
    let order: ByteOrder | undefined;
    for (let current: Type | null = type; current !== null && order === undefined; current = innerTypeOf(current)) {
      if (this.resolved.has(current)) {
        order = this.resolved.get(current);
        break;
      }
      chain.push(current);
      const linux = current.kind === "typedef" ? LINUX_TYPEDEF.exec(current.name) : null;
      order = this.ofTypes.get(current) ?? (linux ? (linux[1] === "le" ? "little" : "big") : undefined);
    }
    for (const each of chain) this.resolved.set(each, order);
    return order;
  }

  orderOfCopy(record: RecordType): ByteOrder | undefined {
    return this.copyOrders.get(record);
  }

  /** Takes one `NAME=ORDER`. Returns false when no type has the name. `source` says where the rule was given. */
  add(rule: string, source: Message, find: TypeFinder): boolean {
    const { name, order } = parseRule(rule, source);
    const types = find(name).filter((type) => isMeantBy(name, type));
    if (types.length > 0) {
      if (!types.some(canHaveByteOrder)) throw noByteOrder(name, source);
      for (const type of types) this.addType(type, order);
      return true;
    }
    // The name of a type from Go has a dot too.
    for (const { index } of name.matchAll(/\./g)) {
      const records = new Set(find(name.slice(0, index)).flatMap((type) => recordOf(type) ?? []));
      if (records.size === 0) continue;
      this.addMembers([...records], name.slice(0, index), name.slice(index + 1), order, source);
      return true;
    }
    return false;
  }

  /**
   * Passes each record's order down to its members. A record that is held in one with an order is replaced there by a
   * copy, since the same record may be used elsewhere in the machine's order. Call it once, after the last `add`.
   */
  apply(allTypes: Iterable<Type>): void {
    const records = this.ofTypes.size > 0 ? [...allTypes].filter(isRecord) : this.affected;
    for (const record of records) this.passDown(record, this.ofTypes.get(record));
  }

  private addType(type: Type, order: ByteOrder): void {
    this.ofTypes.set(recordOf(type) ?? type, order);
    this.resolved.clear();
  }

  private addMembers(records: RecordType[], owner: string, path: string, order: ByteOrder, source: Message): void {
    const seen: string[] = [];
    const found = records.flatMap((record) => this.findMembers(record, path.split("."), seen));
    if (found.length === 0) {
      const hint = path.includes(".") ? " A member of a named type is written as TYPE.member." : didYouMean(path, seen);
      throw userError("invalid-option", message`${source}: ${owner} has no member '${path}'.${hint}`);
    }
    if (!found.some(({ type }) => canHaveByteOrder(type))) throw noByteOrder(`${owner}.${path}`, source);
    for (const member of found) this.namedMembers.set(member, order);
  }

  /** Follows a path through members of unnamed types. `seen` collects the names that were tried. */
  private findMembers(record: RecordType, [step = "", ...rest]: readonly string[], seen: string[]): Member[] {
    const found = record.members.flatMap((member) => {
      const isAnonymous = anonymousRecord(member) !== null;
      if (member.name !== null) seen.push(member.name);
      if (!isAnonymous && !matchesWildcard(step, member.name ?? "")) return [];
      if (!isAnonymous && rest.length === 0) return [member];
      const inner = elementOf(member.type);
      if (!isRecord(inner) || (inner.name !== null && !isAnonymous)) return [];
      // Other members may have the same unnamed type.
      const own = this.copyOf(inner);
      const inside = this.findMembers(own, isAnonymous ? [step, ...rest] : rest, seen);
      if (inside.length > 0) member.type = withElement(member.type, own);
      return inside;
    });
    if (found.length > 0) this.affected.add(record);
    return found;
  }

  private passDown(record: RecordType, recordOrder: ByteOrder | undefined): void {
    for (const member of record.members) {
      const named = this.namedMembers.get(member);
      const order = named ?? this.ofType(member.type) ?? recordOrder;
      if (order === undefined) continue;
      if (isRecord(elementOf(member.type))) member.type = this.inOrder(member.type, order, named !== undefined);
      else this.ofMembers.set(member, order);
    }
    if (recordOrder === undefined) return;
    for (const base of record.bases) base.type = this.inOrder(base.type, recordOrder, false);
  }

  /** The type, with its record replaced by a copy in that order. A record's own rule stands unless `overrules`. */
  private inOrder(type: Type, order: ByteOrder, overrules: boolean): Type {
    const record = elementOf(type);
    if (!isRecord(record) || !this.dependsOnOrder(record)) return type;
    const own = this.ofTypes.get(record) ?? this.copyOrders.get(record);
    if (own === order || (this.ofTypes.has(record) && !overrules)) return type;
    let copy = this.copies[order].get(record);
    if (copy === undefined) {
      copy = this.copyOf(record);
      this.copies[order].set(record, copy);
      this.copyOrders.set(copy, order);
      this.passDown(copy, order);
    }
    return withElement(type, copy);
  }

  private readonly dependence = new Map<RecordType, boolean>();

  /** Whether the record holds a value of several bytes that has no rule of its own. */
  private dependsOnOrder(record: RecordType): boolean {
    let depends = this.dependence.get(record);
    if (depends === undefined) {
      const members = record.members.filter((member) => !this.namedMembers.has(member));
      depends = [...record.bases, ...members].some(({ type }) => {
        const element = elementOf(type);
        if (this.ofType(type) !== undefined) return false;
        return isRecord(element) ? this.dependsOnOrder(element) : canHaveByteOrder(element) && element.sizeBits !== 8;
      });
      this.dependence.set(record, depends);
    }
    return depends;
  }

  private copyOf(record: RecordType): RecordType {
    const members = record.members.map((member) => {
      const copy = { ...member };
      const order = this.namedMembers.get(member);
      if (order !== undefined) this.namedMembers.set(copy, order);
      return copy;
    });
    const copy = { ...record, members, bases: record.bases.map((base) => ({ ...base })) };
    if (this.affected.has(record)) this.affected.add(copy);
    return copy;
  }
}

export function parseRule(rule: string, source: Message): { name: string; order: ByteOrder } {
  const [, name, order] = /^\s*(.*\S)\s*=\s*(big|little)\s*$/s.exec(rule) ?? [];
  if (name !== undefined) return { name, order: order === "big" ? "big" : "little" };
  throw userError("invalid-option", message`${source} takes NAME=big or NAME=little, not '${rule}'.`);
}

/** A lone `*` means every record, and no pattern overrules Linux's typedefs. */
function isMeantBy(pattern: string, type: Type): boolean {
  if (pattern === "*") return isRecord(type);
  return !(pattern.includes("*") && type.kind === "typedef" && LINUX_TYPEDEF.test(type.name));
}

function canHaveByteOrder(type: Type): boolean {
  const element = elementOf(type);
  return isRecord(element) || element.kind === "scalar" || element.kind === "enum";
}

function noByteOrder(name: string, source: Message): Error {
  return userError(
    "invalid-option",
    message`${source}: ${name} holds no integer or float. A pointer always has its machine's byte order.`,
  );
}

/** What is behind a type's typedefs, qualifiers and array dimensions. */
function elementOf(type: Type): Type {
  let inner = underlying(type);
  while (inner.kind === "array") inner = underlying(inner.element);
  return inner;
}

function withElement(type: Type, element: RecordType): Type {
  if (type.kind === "array") return { ...type, element: withElement(type.element, element) };
  if (type.kind === "typedef" || type.kind === "qualified")
    return { ...type, target: withElement(type.target, element) };
  return element;
}
