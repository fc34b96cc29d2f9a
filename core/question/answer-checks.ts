// What the readers of a calculator's answer share.

import { userError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";

/** Gives the value as an object, which has no other keys than `keys`. */
export function refuseUnknownKeys(value: unknown, path: string, keys: readonly string[]): Record<string, unknown> {
  if (!isObject(value)) throw malformed(`${path} must be an object, not ${shown(value)}.`);
  const unknownKey = Object.keys(value).find((key) => !keys.includes(key));
  if (unknownKey === undefined) return value;
  const hint = didYouMean(unknownKey, keys, 1) || ` The keys are ${keys.join(", ")}.`;
  throw malformed(`${path} has the unknown key '${unknownKey}'.${hint}`);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

export function shown(value: unknown): string {
  if (typeof value === "string") return `the string "${value.slice(0, 40)}"`;
  if (typeof value === "number" || typeof value === "boolean" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : `a value of type ${typeof value}`;
}

export function malformed(problem: string): Error {
  return userError("other", `the answer is malformed: ${problem}`);
}
