// The suppression properties that accept only some changes of a type: members inserted within given ranges of offsets, and
// given enumerators with new values.

import { isRecord, type RecordType, type Type } from "../../../core/layout/model.js";
import { listIn } from "./ini.js";

export type TypeTest = (from: Type, to: Type) => boolean;

/** An offset in bits in the old record. It is null when the record has no such member. */
type Boundary = (record: RecordType) => number | null;

const END = Number.POSITIVE_INFINITY;

/** For `8`, `{8, end}` or `{{8, 31}, {offset_of(a), end}}`. Null when the value is none of those. */
export function insertionTest(value: string, isRange: boolean): TypeTest | null {
  const words = listIn(value.replace(/[{}]/g, ""));
  const boundaries = (isRange ? words : [...words, "end"]).map(boundaryOf);
  if (boundaries.length === 0 || boundaries.length % 2 === 1 || boundaries.includes(null)) return null;
  return (from, to) => {
    if (!isRecord(from) || !isRecord(to) || (to.sizeBits ?? 0) < (from.sizeBits ?? 0)) return false;
    const [before, after] = [from, to].map(({ members }) => new Set(members.map(({ name }) => name)));
    const inserted = to.members.filter(({ name }) => !before?.has(name));
    if (inserted.length === 0 || from.members.some(({ name }) => !after?.has(name))) return false;
    const limits = boundaries.map((boundary) => boundary?.(from) ?? Number.NaN);
    const last = from.members.at(-1)?.offsetBits ?? -1;
    const isWithin = (offset: number): boolean =>
      limits.some(
        (start, index) =>
          index % 2 === 0 && (start === END ? offset > last : offset >= start && offset <= (limits[index + 1] ?? 0)),
      );
    return inserted.every(({ offsetBits }) => offsetBits !== null && isWithin(offsetBits));
  };
}

function boundaryOf(word: string): Boundary | null {
  if (word === "end") return () => END;
  if (/^\d+$/.test(word)) return () => Number(word);
  const [, relation, name] = /^offset_(of|after)\s*\(\s*(\w+)\s*\)$/.exec(word) ?? [];
  if (name === undefined) return null;
  return ({ members }) => {
    const index = members.findIndex((each) => each.name === name);
    const { offsetBits = null, sizeBits = null } = members[index] ?? {};
    if (relation === "of" || offsetBits === null) return offsetBits;
    return members[index + 1]?.offsetBits ?? offsetBits + (sizeBits ?? 0);
  };
}

/** Enumerators may be added too, but none may go, and the enum must keep its size. */
export function enumeratorTest(value: string): TypeTest {
  const mayChange = new Set(listIn(value));
  return (from, to) => {
    if (from.kind !== "enum" || to.kind !== "enum" || from.sizeBits !== to.sizeBits) return false;
    const values = new Map(to.enumerators.map(({ name, value }) => [name, value]));
    return from.enumerators.every(
      ({ name, value }) => values.get(name) === value || (values.has(name) && mayChange.has(name)),
    );
  };
}
