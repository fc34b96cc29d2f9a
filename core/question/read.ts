// Checks JSON from a user's program or file, and gives it back as the types of a question or as an answer.

import type { Fields } from "../layout/json/fields.js";
import { isObject, malformed, refuseUnknownKeys, shown } from "./answer-checks.js";
import { IDENTIFIER } from "./names.js";
import {
  type DeclaredType,
  isAnonymous,
  isDeclaredRecord,
  type LayoutAnswer,
  type QuestionFunction,
  type QuestionMember,
  type TypeAnswer,
} from "./question.js";
import { readFunctionAnswers } from "./read-functions.js";
import { QUESTION_SCALARS } from "./scalars.js";

const KINDS = ["struct", "union", "array", "enum", "typedef"] as const;
const ANSWER_KEYS = ["sizeBits", "alignBits", "offsetBits", "unsupported"];

/** Reads the list under `types`. Each type must come after those that it uses. Any `c` is ignored. */
export function readDeclaredTypes(holder: Fields): DeclaredType[] {
  const earlier = new Map<string, DeclaredType>();
  for (const fields of holder.objects("types")) {
    const type = readType(fields, earlier);
    if (earlier.has(type.name) || QUESTION_SCALARS.has(type.name))
      throw fields.wrong("name", "a name that no scalar and no other type has");
    earlier.set(type.name, type);
  }
  return [...earlier.values()];
}

function readType(fields: Fields, earlier: ReadonlyMap<string, DeclaredType>): DeclaredType {
  const name = readIdentifier(fields);
  const kind = fields.oneOf("kind", KINDS);
  switch (kind) {
    case "typedef":
      return { name, kind, type: readTypeName(fields, "type", earlier), ...readBytes(fields, "align") };
    case "array":
      return { name, kind, element: readTypeName(fields, "element", earlier), length: fields.count("length") };
    case "enum":
      return { name, kind, ...readAttributes(fields), values: readValues(fields) };
    default: {
      const members = fields.objects("members").map((member) => readMember(member, earlier));
      return { name, kind, ...readBytes(fields, "pack"), ...readAttributes(fields), members };
    }
  }
}

function readMember(fields: Fields, earlier: ReadonlyMap<string, DeclaredType>): QuestionMember {
  const bits = fields.count("bits");
  const member = {
    name: fields.has("name") ? readIdentifier(fields) : null,
    type: readTypeName(fields, "type", earlier),
    ...(bits !== null && { bits }),
    ...readAttributes(fields),
  };
  const type = earlier.get(member.type);
  if (isAnonymous(member) && !(type !== undefined && isDeclaredRecord(type)))
    throw fields.wrong("name", "a string, unless the member is a bit-field, a struct or a union");
  return member;
}

function readIdentifier(fields: Fields): string {
  const name = fields.string("name");
  if (!IDENTIFIER.test(name)) throw fields.wrong("name", "an identifier");
  return name;
}

function readTypeName(fields: Fields, key: string, earlier: ReadonlyMap<string, DeclaredType>): string {
  const name = fields.string(key);
  if (QUESTION_SCALARS.has(name) || earlier.has(name)) return name;
  throw fields.wrong(key, `a scalar or the name of an earlier type, not '${name}'`);
}

export function readValues(fields: Fields): string[] {
  const values = fields.strings("values");
  if (values.every((value) => /^(0|-?[1-9]\d{0,19})$/.test(value))) return values;
  throw fields.wrong("values", "a list of decimal strings, each of at most 64 bits");
}

export function readAttributes(fields: Fields): Pick<QuestionMember, "align" | "packed"> {
  return { ...readBytes(fields, "align"), ...(fields.flag("packed") && { packed: true }) };
}

export function readBytes<Key extends "align" | "pack">(fields: Fields, key: Key): { [K in Key]?: number } {
  const bytes = fields.count(key);
  const result: { [K in Key]?: number } = {};
  if (bytes === null) return result;
  if (bytes > 2 ** 28 || !Number.isInteger(Math.log2(bytes)))
    throw fields.wrong(key, "a number of bytes that is a power of two, at most 2^28");
  result[key] = bytes;
  return result;
}

/**
 * Checks what a calculator gave for `asked`, and ignores its answers for other types. An unknown key or a null is refused,
 * since a misspelt or failed figure would otherwise pass as one that was left out.
 */
export function readAnswer(
  value: unknown,
  asked: readonly DeclaredType[],
  askedFunctions?: readonly QuestionFunction[],
): LayoutAnswer {
  const { types, functions } = isObject(value) ? value : { types: undefined, functions: undefined };
  if (!isObject(types)) throw malformed(`it must be an object that holds an object "types".`);
  const answered = asked.filter(({ name }) => Object.hasOwn(types, name) && types[name] !== undefined);
  return {
    types: Object.fromEntries(answered.map(({ name }) => [name, readTypeAnswer(types[name], `types.${name}`)])),
    ...(askedFunctions && functions !== undefined && { functions: readFunctionAnswers(functions, askedFunctions) }),
  };
}

function readTypeAnswer(value: unknown, path: string): TypeAnswer {
  const { sizeBits, alignBits, offsetBits, unsupported } = refuseUnknownKeys(value, path, ANSWER_KEYS);
  if (typeof unsupported === "string") return { unsupported };
  if (unsupported !== undefined) throw malformed(`${path}.unsupported must be a string that gives the reason.`);
  if (offsetBits !== undefined && !isObject(offsetBits))
    throw malformed(`${path}.offsetBits must be an object with the members' names as keys.`);
  const offsets = Object.entries(offsetBits ?? {}).flatMap(([name, offset]): [string, number][] =>
    offset === undefined ? [] : [[name, readBits(offset, `${path}.offsetBits.${name}`)]],
  );
  return {
    ...(sizeBits !== undefined && { sizeBits: readBits(sizeBits, `${path}.sizeBits`) }),
    ...(alignBits !== undefined && { alignBits: readBits(alignBits, `${path}.alignBits`) }),
    ...(offsetBits !== undefined && { offsetBits: Object.fromEntries(offsets) }),
  };
}

function readBits(value: unknown, path: string): number {
  if (typeof value === "number" && Number.isInteger(value)) return value;
  throw malformed(`${path} must be a whole number of bits, not ${shown(value)}.`);
}
