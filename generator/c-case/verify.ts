// Compiles a question's own C, without the case's flags, and compares the result with the header's. The compiler itself thus
// shows whether a description is faithful. A type that it lays out differently is left out, with all that hold it.

import type { LoadedSource } from "../../core/input/loaded.js";
import { loadSource } from "../../core/input/source/load-source.js";
import { isRecord, type Type } from "../../core/layout/model.js";
import { answerFrom, type PositionalFigures } from "../../core/question/answer.js";
import { type DeclaredType, isDeclaredRecord, partsOf } from "../../core/question/question.js";
import { makeQuestion } from "../../core/question/write-c.js";
import type { MeasuredCase } from "../../suite/c-expected-file.js";
import type { Description } from "./describe.js";

const HOLDER_PREFIX = "truelayout_holder_";
const UNFAITHFUL = "its layout depends on an attribute, a pragma or a flag that a question cannot express";

export async function verify(
  { types, originals, leftOut }: Description,
  { target, family }: LoadedSource,
  timeoutSeconds: number,
): Promise<Pick<MeasuredCase, "question" | "answer" | "leftOut">> {
  const draft = makeQuestion(types, target, family);
  // The offset of a member that follows a char is what the protocol calls its alignment.
  const holders = draft.types.map(({ c }, index) => `struct ${HOLDER_PREFIX}${index} { char before; ${c} value; };\n`);
  const source = { name: "question.h", text: draft.c + holders.join("") };
  const options = { targets: [target], compiler: family, language: "c", timeoutSeconds } as const;
  const [compiled] = types.length === 0 ? [] : await loadSource(source, options);
  const byName = new Map(compiled?.layouts.types.map((type) => [type.name, type]));

  const figures = new Map<string, PositionalFigures>();
  const unfaithful = new Set<string>();
  for (const [index, type] of types.entries()) {
    const holder = byName.get(HOLDER_PREFIX + index);
    const member = holder && isRecord(holder) ? holder.members[1] : undefined;
    const original = originals.get(type.name);
    const isFaithful =
      member?.offsetBits &&
      original &&
      haveSameLayout(original, member.type) &&
      !partsOf(type).some((part) => unfaithful.has(part));
    const own = isFaithful ? figuresOf(type, member.type, member.offsetBits ?? 0) : null;
    if (own === null) unfaithful.add(type.name);
    else figures.set(type.name, own);
  }
  const kept = types.filter(({ name }) => !unfaithful.has(name));
  return {
    leftOut: Object.fromEntries([...leftOut, ...[...unfaithful].map((name) => [name, UNFAITHFUL])]),
    question: makeQuestion(kept, target, family),
    answer: answerFrom(kept, ({ name }) => figures.get(name) ?? UNFAITHFUL),
  };
}

function haveSameLayout(one: Type, other: Type): boolean {
  const isMeasured = ({ alignBits, alignInferred }: Type): boolean => alignBits !== null && !alignInferred;
  if (isMeasured(one) && isMeasured(other) && one.alignBits !== other.alignBits) return false;
  return (one.sizeBits ?? 0) === (other.sizeBits ?? 0) && placesIn(one) === placesIn(other);
}

/** The offsets and sizes of a record's members. An anonymous member is compared as the type that the question makes of it. */
function placesIn(type: Type): string {
  return isRecord(type) ? type.members.map(({ offsetBits, sizeBits }) => `${offsetBits}+${sizeBits ?? 0}`).join() : "";
}

/** Null when the debug info lacks a figure. */
function figuresOf(type: DeclaredType, compiled: Type, fieldAlign: number): PositionalFigures | null {
  const size = compiled.sizeBits;
  if (!isDeclaredRecord(type) || !isRecord(compiled)) return { size: size ?? 0, fieldAlign, offsets: null };
  const listed = compiled.members.values();
  // Debug info does not list an unnamed bit-field.
  const offsets = type.members.map(({ name, bits }) =>
    name === null && bits !== undefined ? 0 : (listed.next().value?.offsetBits ?? Number.NaN),
  );
  return size === null || offsets.some(Number.isNaN) ? null : { size, fieldAlign, offsets };
}
