// MSVC accepts two constructs that clang rejects: an array whose elements are aligned beyond their size, and a bool bit-field of
// more than one bit. So that one such type does not fail the whole header, clang gets a copy in which it is changed. The
// figures of that type are then not MSVC's, and a warning says so.

import { basename } from "node:path";
import { isRecord, type SourceLocation, type Type } from "../../../layout/model.js";
import type { Doubt } from "../doubt.js";

/** Matches an error's location and text, and the source line that clang prints under it. */
const ERROR = /^(.*?):(\d+):\d+: error: (.*)\r?\n *\d+ \| (.*)/gm;
const OVERALIGNED_ELEMENT = /^size of array element of type '(?:const |volatile )*(\w+)' \(aka '([\w ]+\**)'\)/;
const WIDE_BOOL =
  /^width of (?:bit-field '(\w+)'|anonymous bit-field) \((\d+) bits\) exceeds the width of its type \(1 bit\)/;

export interface LineChange {
  /** The line, with its white space reduced to single spaces. */
  before: string;
  change(line: string): string;
  place: Pick<SourceLocation, "file" | "line">;
  /** What clang cannot do, as the rest of a sentence. */
  lack: string;
}

function collapseWhitespace(line: string): string {
  return line.trim().replace(/\s+/g, " ");
}

/** The changes that would get past the errors in clang's messages. */
export function changesForErrors(said: string): LineChange[] {
  return [...said.matchAll(ERROR)].flatMap(([, file = "", line, text = "", shown = ""]): LineChange[] => {
    const common = { before: collapseWhitespace(shown), place: { file, line: Number(line) } };
    const [, element, plainType = ""] = OVERALIGNED_ELEMENT.exec(text) ?? [];
    const [isWideBool, name = ""] = WIDE_BOOL.exec(text) ?? [];
    const found = element
      ? {
          change: (each: string) => each.replace(new RegExp(`\\b${element}\\b(?=[^;]*\\[)`, "g"), plainType),
          lack: "lay out an array of elements that are aligned beyond their size",
        }
      : isWideBool && {
          change: (each: string) => each.replace(new RegExp(`(\\b${name}\\s*:)[^;,]+`), "$1 1"),
          lack: "lay out a bool bit-field of more than one bit",
        };
    return found && collapseWhitespace(found.change(shown)) !== common.before ? [{ ...common, ...found }] : [];
  });
}

export function withChangedLines(text: string, changes: readonly LineChange[]): string {
  if (changes.length === 0) return text;
  const apply = (line: string): string => {
    // A line may need a second change, which was found after the first had been made.
    const changed = (now: string, { before, change }: LineChange, index: number): string => {
      const isOfThisRound = changes
        .slice(0, index)
        .some((earlier) => earlier.before === before && before === collapseWhitespace(line));
      return collapseWhitespace(now) === before || isOfThisRound ? change(now) : now;
    };
    return changes.reduce(changed, line);
  };
  return text.replace(/[^\r\n]+/g, apply);
}

export function doubtsAboutChanges(changes: readonly LineChange[], held: readonly Type[]): Doubt[] {
  return changes.flatMap(({ place, lack }) => {
    const isThere = ({ location }: { location: SourceLocation | null }): boolean =>
      location?.line === place.line && basename(location.file) === basename(place.file);
    // An unnamed bit-field is not listed as a member, so the record is found by the lines that it spans.
    const spans = (type: Type): boolean =>
      isRecord(type) &&
      basename(type.location?.file ?? "") === basename(place.file) &&
      (type.location?.line ?? 0) <= (place.line ?? 0);
    const exact = held.filter((type) =>
      isRecord(type) ? type.members.some(isThere) : type.kind === "typedef" && isThere(type),
    );
    const lineOf = (type: Type): number => ("location" in type && type.location?.line) || 0;
    const types =
      exact.length > 0
        ? exact
        : held
            .filter(spans)
            .sort((a, b) => lineOf(b) - lineOf(a))
            .slice(0, 1);
    const reason = `clang stands in for MSVC, and cannot ${lack}. These are the figures without that.`;
    return types.map((type) => ({ type, code: "stand-in-differs", reason }));
  });
}
