// Makes an answer out of figures that list a record's offsets by position, as compilers and our own rules do.

import { type DeclaredType, isAnonymous, isDeclaredRecord, type LayoutAnswer, type TypeAnswer } from "./question.js";

/** In bits. `offsets` has an entry for each member of a record, and that of an unnamed bit-field is not read. */
export interface PositionalFigures {
  size: number;
  fieldAlign: number;
  offsets: readonly number[] | null;
}

/** `figuresOf` is called for each type in order. It gives a string for a type that has no layout, which says why. */
export function answerFrom(
  types: readonly DeclaredType[],
  figuresOf: (type: DeclaredType) => PositionalFigures | string,
): LayoutAnswer {
  const answers = new Map<string, TypeAnswer>();
  for (const type of types) {
    const figures = figuresOf(type);
    if (typeof figures === "string") {
      answers.set(type.name, { unsupported: figures });
      continue;
    }
    const answer: TypeAnswer = { sizeBits: figures.size, alignBits: figures.fieldAlign };
    answers.set(type.name, answer);
    if (!isDeclaredRecord(type)) continue;
    const offsets = type.members.flatMap((member, index): [string, number][] => {
      const offset = figures.offsets?.[index] ?? Number.NaN;
      if (member.name !== null) return [[member.name, offset]];
      const inner = isAnonymous(member) ? answers.get(member.type)?.offsetBits : undefined;
      return Object.entries(inner ?? {}).map(([name, innerOffset]) => [name, offset + innerOffset]);
    });
    answer.offsetBits = Object.fromEntries(offsets);
  }
  return { types: Object.fromEntries(answers) };
}

/** Looks a key up in a user's object. A type or a member may be called `constructor`, which every object inherits. */
export function ownValue<Value>(table: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return table !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
}
