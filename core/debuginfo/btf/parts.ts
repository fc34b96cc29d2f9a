// What follows the common part of a BTF type, for each kind that has more.

import type { Enumerator } from "../../layout/model.js";
import { type BtfFile, type BtfType, Kind } from "./btf-file.js";

export interface BtfMember {
  nameOffset: number;
  typeId: number;
  offsetBits: number;
  /** Null unless it is a bit-field. */
  width: number | null;
}

export function nameOf({ file, nameOffset }: BtfType): string | null {
  return (nameOffset > 0 && file.string(nameOffset)) || null;
}

export function isRecord({ kind }: BtfType): boolean {
  return kind === Kind.Struct || kind === Kind.Union;
}

export function isEnum({ kind }: BtfType): boolean {
  return kind === Kind.Enum || kind === Kind.Enum64;
}

/** True for the kinds that have the layout of the type that they refer to. */
export function isAlias({ kind }: BtfType): boolean {
  return (kind >= Kind.Typedef && kind <= Kind.Restrict) || kind === Kind.TypeTag;
}

/** No real declarator is this deep, and the limit keeps every walk along one short. */
export const MAX_CHAIN_LENGTH = 512;

/** Follows typedefs and qualifiers. In a damaged file, where they form a cycle, it stops at one of them. */
export function underlyingType(file: BtfFile, id: number): BtfType | undefined {
  let type = file.type(id);
  for (let steps = 0; type && isAlias(type) && steps < MAX_CHAIN_LENGTH; steps++) type = file.type(type.sizeOrType);
  return type;
}

export function integerOf(type: BtfType): { signed: boolean; bool: boolean; shift: number; bits: number } {
  const word = type.file.details(type).u32();
  return {
    signed: (word & 0x1000000) !== 0,
    bool: (word & 0x4000000) !== 0,
    shift: (word >> 16) & 0xff,
    bits: word & 0xff,
  };
}

export function arrayOf(type: BtfType): { elementId: number; length: number } {
  const cursor = type.file.details(type);
  const elementId = cursor.u32();
  // The type of the index says nothing about the layout.
  cursor.skip(4);
  return { elementId, length: cursor.u32() };
}

function itemsOf<Item>(type: BtfType, read: (next: () => number) => Item): Item[] {
  const cursor = type.file.details(type);
  const next = () => cursor.u32();
  const items: Item[] = [];
  while (items.length < type.count) items.push(read(next));
  return items;
}

/** A record's `kind_flag` says that the top byte of each member's offset is its width as a bit-field. */
export function membersOf(record: BtfType): BtfMember[] {
  return itemsOf(record, (next) => {
    const nameOffset = next();
    const typeId = next();
    const place = next();
    return record.flag
      ? { nameOffset, typeId, offsetBits: place & 0xffffff, width: place >>> 24 || null }
      : { nameOffset, typeId, offsetBits: place, width: null };
  });
}

/** A last parameter of the type `void` stands for `...`. */
export function parametersOf(prototype: BtfType): { nameOffset: number; typeId: number }[] {
  return itemsOf(prototype, (next) => ({ nameOffset: next(), typeId: next() }));
}

/** An enum's `kind_flag` says that its values are signed. */
export function enumeratorsOf(type: BtfType): Enumerator[] {
  return itemsOf(type, (next) => {
    const name = type.file.string(next());
    const low = next();
    if (type.kind === Kind.Enum) return { name, value: BigInt(type.flag ? low | 0 : low) };
    const value = BigInt(low) | (BigInt(next()) << 32n);
    return { name, value: type.flag ? BigInt.asIntN(64, value) : value };
  });
}

/** Lists the ids of the types that a type refers to. */
export function referencesOf(type: BtfType): number[] {
  if (isRecord(type)) return itemWords(type, 1, []);
  if (type.kind === Kind.Array) return [arrayOf(type).elementId];
  if (type.kind === Kind.Prototype) return itemWords(type, 1, [type.sizeOrType]);
  const { kind } = type;
  return isAlias(type) || kind === Kind.Pointer || kind === Kind.Function || kind === Kind.Variable
    ? [type.sizeOrType]
    : [];
}

/** Lists the offsets of all the strings that a type uses. */
export function nameOffsetsOf(type: BtfType): number[] {
  const hasNamedItems = isRecord(type) || isEnum(type) || type.kind === Kind.Prototype;
  return hasNamedItems ? itemWords(type, 0, [type.nameOffset]) : [type.nameOffset];
}

/** Appends to `words` the word at `index` of each member, enumerator or parameter. */
function itemWords(type: BtfType, index: number, words: number[]): number[] {
  const cursor = type.file.details(type);
  const start = cursor.position + 4 * index;
  const itemSize = isRecord(type) || type.kind === Kind.Enum64 ? 12 : 8;
  for (let item = 0; item < type.count; item++) words.push(cursor.seek(start + item * itemSize).u32());
  return words;
}
