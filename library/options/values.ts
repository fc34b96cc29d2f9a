// The kinds of value that an option takes. Callers in plain JavaScript have passed no type checker, so each is checked.

import { didYouMean } from "../../core/support/suggest.js";

/** One name or several. */
export type Names = string | readonly string[];

export interface ValueKind<Value> {
  /** What a right value is, as the end of the sentence "the option 'x' takes ...". */
  expected: string;
  /** Returns the value in the form that the features take, or undefined when it is not of this kind. */
  read(given: unknown): Value | undefined;
  /** Says what is wrong with a refused value, when `expected` alone does not. */
  explain?(given: unknown): string;
  /** Turns a flag's argument into what a library user would give. By default the text is taken as it is. */
  fromText?(text: string): unknown;
  /** Whether the flag may be repeated, and its arguments make one list. */
  isList?: boolean;
  /** All the values that there are, for the help. */
  choices?: readonly string[];
}

export const SWITCH: ValueKind<boolean> = { expected: "true or false", read: Boolean };

export function text(expected = "a string"): ValueKind<string> {
  return { expected, read: (given) => (typeof given === "string" ? given : undefined) };
}

export const PATH = text("a path");

export const LIST: ValueKind<readonly string[]> = {
  expected: "a list of strings",
  read: (given) => (Array.isArray(given) && given.every((item) => typeof item === "string") ? given : undefined),
  isList: true,
};

export const NAMES: ValueKind<readonly string[]> = {
  expected: "a string or a list of strings",
  read: (given) => LIST.read([given].flat()),
  isList: true,
};

export const SECONDS: ValueKind<number> = {
  expected: "a number of seconds above 0",
  read: (given) => (typeof given === "number" && given > 0 ? given : undefined),
  fromText: Number,
};

export function wholeNumber(minimum: number): ValueKind<number> {
  return {
    expected: `a whole number, ${minimum} or more`,
    read: (given) => (typeof given === "number" && Number.isSafeInteger(given) && given >= minimum ? given : undefined),
    fromText: (digits) => (/^\d+$/.test(digits) ? Number(digits) : Number.NaN),
  };
}

export const BYTE_OFFSET: ValueKind<number> = {
  expected: "a number of bytes, in decimal without leading zeros or in hex after 0x",
  read: (given) => (typeof given === "number" && given < 2 ** 49 ? wholeNumber(0).read(given) : undefined),
  // Crash reports print hex as 0000000000000018, which must not be taken for decimal.
  fromText: (digits) => (/^(0|[1-9]\d*|0x[\da-f]+)$/i.test(digits) ? Number(digits) : Number.NaN),
};

/** `noun` says what the choices are, for an error such as "unknown compiler 'icc'". */
export function oneOf<Choice extends string>(noun: string, choices: readonly Choice[]): ValueKind<Choice> {
  return {
    expected: `one of ${choices.join(", ")}`,
    read: (given) => choices.find((choice) => choice === given),
    explain: (given) => `unknown ${noun} '${String(given)}'.`,
    choices,
  };
}

/** Any number of the choices. A flag's argument may hold several, separated by commas. */
export function someOf<Choice extends string>(choices: readonly Choice[]): ValueKind<readonly Choice[]> {
  const isChoice = (name: unknown): name is Choice => choices.some((choice) => choice === name);
  return {
    expected: `some of ${choices.join(", ")}`,
    read(given) {
      const names = [given].flat();
      return names.every(isChoice) ? names : undefined;
    },
    explain(given) {
      const name = String([given].flat().find((each) => !isChoice(each)));
      return `there is no '${name}'.${didYouMean(name, choices)}`;
    },
    fromText: (list) => list.split(",").map((name) => name.trim()),
    isList: true,
  };
}

/** A function of the caller's. Only the library can take one. */
export function callback<Callback>(): ValueKind<Callback> {
  return { expected: "a function", read: (given) => (typeof given === "function" ? (given as Callback) : undefined) };
}
