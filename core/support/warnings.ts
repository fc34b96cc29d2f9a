import { type Audience, type Message, wordsFor } from "./message.js";

/** Something that the user should know, though the run goes on. */
export interface Warning {
  /** A stable name for this kind of warning, in lower case with dashes. Programs match on it, never on the text. */
  code: string;
  text: Message;
  /** The names of the types whose figures are in doubt, when the warning is about some types and not the whole input. */
  types?: readonly string[];
}

/** Where a feature sends its warnings. The command line prints them at once, and the library returns them. */
export type Warn = (warning: Warning) => void;

/** A warning as the library returns it, and as JSON holds it. */
export interface JsonWarning {
  code: string;
  message: string;
  types?: string[];
}

export function toJsonWarning({ code, text, types }: Warning, audience: Audience): JsonWarning {
  return { code, message: wordsFor(audience, text), ...(types && { types: [...types] }) };
}

/** Leaves out repeats, which come when one input is loaded for several targets. */
export function distinctWarnings(warnings: Iterable<Warning>): Warning[] {
  return [...new Map([...warnings].map((warning) => [wordsFor("library", warning.text), warning])).values()];
}
