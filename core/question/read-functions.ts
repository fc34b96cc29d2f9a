// Checks the functions of a stored question, and a calculator's answers about where their values go.

import type { Fields } from "../layout/json/fields.js";
import type { Piece, Placement } from "../layout/placement.js";
import { isObject, malformed, refuseUnknownKeys, shown } from "./answer-checks.js";
import type { DeclaredType, FunctionAnswer, QuestionFunction } from "./question.js";
import { QUESTION_SCALARS } from "./scalars.js";

/** The last are keys that `calls` prints, so that its entries can serve as answers. They are ignored. */
const FUNCTION_KEYS = [
  "name",
  "parameters",
  "result",
  "unsupported",
  "linkageName",
  "target",
  "compiler",
  "standInFor",
  "variadic",
];
const PLACEMENT_KEYS = ["byReference", "pieces", "name"];
const PIECE_KEYS = ["offsetBits", "sizeBits", "register", "stackOffset", "index", "type"];

export function readQuestionFunctions(holder: Fields, types: readonly DeclaredType[]): QuestionFunction[] {
  const names = new Set([...QUESTION_SCALARS.keys(), ...types.map(({ name }) => name)]);
  return holder.objects("functions").map((fields) => {
    const [parameters, result] = [fields.strings("parameters"), fields.string("result")];
    if (!parameters.every((each) => names.has(each))) throw fields.wrong("parameters", "a list of the names of types");
    if (result !== "void" && !names.has(result)) throw fields.wrong("result", "'void' or the name of a type");
    return { name: fields.string("name"), parameters, result, ...(fields.flag("variadic") && { variadic: true }) };
  });
}

/** `value` is a list of answers with their names, as `calls` prints it, or else an object with the names as keys. */
export function readFunctionAnswers(value: unknown, asked: readonly QuestionFunction[]): FunctionAnswer[] {
  if (!Array.isArray(value) && !isObject(value)) throw malformed(`"functions" must be a list, not ${shown(value)}.`);
  const nameOf = (entry: unknown, at: number): string => {
    if (isObject(entry) && typeof entry.name === "string") return entry.name;
    throw malformed(`functions[${at}] must be an object that has a "name".`);
  };
  const given = new Map<string, unknown>(
    Array.isArray(value) ? value.map((entry, at) => [nameOf(entry, at), entry]) : Object.entries(value),
  );
  return asked.flatMap((each) =>
    given.get(each.name) === undefined ? [] : readFunctionAnswer(given.get(each.name), each),
  );
}

function readFunctionAnswer(value: unknown, { name, parameters: asked }: QuestionFunction): FunctionAnswer {
  const path = `functions.${name}`;
  const { parameters, result, unsupported } = refuseUnknownKeys(value, path, FUNCTION_KEYS);
  if (typeof unsupported === "string") return { name, unsupported };
  if (unsupported !== undefined) throw malformed(`${path}.unsupported must be a string that gives the reason.`);
  if (parameters !== undefined && !(Array.isArray(parameters) && parameters.length === asked.length))
    throw malformed(`${path}.parameters must be a list of ${asked.length}, one for each parameter.`);
  return {
    name,
    ...(Array.isArray(parameters) && {
      parameters: parameters.map((each, at) => readPlacement(each, `${path}.parameters[${at}]`)),
    }),
    ...(result !== undefined && { result: readPlacement(result, `${path}.result`) }),
  };
}

function readPlacement(value: unknown, path: string): Placement {
  const { byReference = false, pieces } = refuseUnknownKeys(value, path, PLACEMENT_KEYS);
  if (typeof byReference !== "boolean") throw malformed(`${path}.byReference must be true or false.`);
  if (pieces === null) return { byReference, pieces };
  if (!Array.isArray(pieces)) throw malformed(`${path}.pieces must be a list, or null if the place is unknown.`);
  return { byReference, pieces: pieces.map((each, at) => readPiece(each, `${path}.pieces[${at}]`)) };
}

function readPiece(value: unknown, path: string): Piece {
  const piece = refuseUnknownKeys(value, path, PIECE_KEYS);
  const number = (key: string): number => {
    const given = piece[key];
    if (typeof given === "number" && Number.isSafeInteger(given) && given >= 0) return given;
    throw malformed(`${path}.${key} must be a whole number, not ${shown(given)}.`);
  };
  const bits = { offsetBits: number("offsetBits"), sizeBits: number("sizeBits") };
  const { register, stackOffset, index, type } = piece;
  if ([register, stackOffset, index].filter((each) => each !== undefined).length === 1) {
    if (typeof register === "string") return { ...bits, register };
    if (stackOffset !== undefined) return { ...bits, stackOffset: number("stackOffset") };
    if (index !== undefined && typeof type === "string") return { ...bits, index: number("index"), type };
  }
  throw malformed(`${path} must have either a "register", a "stackOffset", or for wasm an "index" and a "type".`);
}
