import type { Loaded } from "../input/loaded.js";
import { wordsFor } from "../support/message.js";
import { commentLines } from "./source-text.js";

/** The lines of a comment for each type whose layout may be wrong, by the type's name. */
export type Doubts = ReadonlyMap<string, readonly string[]>;

/** A generated file outlives the run that printed the warnings, so it repeats each one beside the type that it is about. */
export function doubtsIn(loaded: readonly Loaded[]): Doubts {
  const sentences = new Map<string, Set<string>>();
  for (const { text, types = [] } of loaded.flatMap(({ layouts }) => layouts.warnings)) {
    const sentence = `Warning: ${wordsFor("commandLine", text)}`;
    for (const name of types) sentences.set(name, (sentences.get(name) ?? new Set<string>()).add(sentence));
  }
  return new Map([...sentences].map(([name, each]) => [name, [...each].flatMap((text) => commentLines(text))]));
}
