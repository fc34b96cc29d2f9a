// How bindings respell C's names. They change the case and the underscores, put the name into a module, and drop a
// prefix that many names share: `struct geo_point { int pt_x; }` becomes `geo.Point { X int32 }`.

import { groupBy } from "../../../core/support/group.js";
import { isReservedName } from "./reserved.js";

/** `sType`, `s_type`, `SType` and `stype` are one name, and so are `type` and `type_`. */
export function looseName(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

/** The last part of `shapes::geometry::point`, `main.Point` or `Kernel32$POINT`. Generic arguments stay as they are. */
export function bareName(name: string): string {
  const [head = ""] = name.split(/[<[(]/, 1);
  return name.slice(Math.max(head.lastIndexOf(":"), head.lastIndexOf("."), head.lastIndexOf("$")) + 1);
}

/** The words of `SDL_AudioCVT` are `sdl`, `audio` and `cvt`. Digits stay with the word before them. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([^\p{Lu}])(\p{Lu})/gu, "$1_$2").replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1_$2");
  return spaced.toLowerCase().split("_").filter(Boolean);
}

/**
 * Go, cgo and bindgen have names of their own for padding, and people call it `pad0`, `_1` or `reserved`. With a word in
 * front, as in `f_spare`, it must be an array or private, since `bytes_reserved` is a real member.
 */
export function isPaddingName(name: string, isArray = false): boolean {
  const own = name.replace(/#\d+$/, "").replace(/^X_/, "_");
  if (/^(_+\d*|Pad_cgo_\d+|_*bindgen_(union_)?align)$/.test(own) || isReservedName(own)) return true;
  return (isArray || own.startsWith("_")) && /^_*[a-z]+_+(pad|padding|spare|reserved|unused|zero)_?\d*$/i.test(own);
}

/**
 * Makes a function that takes off a name the words that most of `names` start with, and those that most end with. It
 * always leaves a word, and gives a loose name.
 */
export function sharedAffixRemover(names: readonly string[]): (name: string) => string {
  const all = names.map(wordsOf);
  const prefix = sharedStart(all);
  const suffix = sharedStart(all.map((words) => words.toReversed()));
  return (name) =>
    withoutStart(withoutStart(wordsOf(name), prefix).toReversed(), suffix)
      .toReversed()
      .join("");
}

function sharedStart(all: readonly (readonly string[])[]): string[] {
  const start: string[] = [];
  for (let sharing = all; ; ) {
    const longer = sharing.filter((words) => words.length > start.length + 1);
    const groups = [...groupBy(longer, (words) => words[start.length] ?? "")];
    const [word, group = []] = groups.sort((a, b) => b[1].length - a[1].length)[0] ?? [];
    // After the first word, a further one counts only if all those names have it too.
    const isShared = start.length === 0 ? group.length * 2 > all.length : group.length === sharing.length;
    if (word === undefined || !isShared) return start;
    start.push(word);
    sharing = group;
  }
}

function withoutStart(words: readonly string[], start: readonly string[]): readonly string[] {
  const hasStart = words.length > start.length && start.every((word, index) => words[index] === word);
  return hasStart ? words.slice(start.length) : words;
}
