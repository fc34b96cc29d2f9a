// Compiles a library's headers, given as files and folders, into one set of declarations for each target.

import { looksLikeCpp } from "../../../core/c-syntax/cpp-signs.js";
import { languageOfName } from "../../../core/c-syntax/language.js";
import { loadInput } from "../../../core/input/load.js";
import type { Loaded, LoadOptions } from "../../../core/input/loaded.js";
import { pathInside } from "../../../core/input/source/compile/shown-paths.js";
import { mergedApi } from "../../../core/layout/merged-api.js";
import type { NamedType } from "../../../core/layout/selection.js";
import { TruelayoutError, userError } from "../../../core/support/errors.js";
import { groupBy } from "../../../core/support/group.js";
import { message } from "../../../core/support/message.js";
import { readText } from "../../../core/support/text-file.js";
import { findHeaderFiles, type HeaderFiles } from "./header-files.js";

/** These warnings are about which types a listing shows, and `abi` makes that choice itself. */
const LISTING_ADVICE = new Set(["types-in-includes", "types-from-includes", "nothing-within"]);

export async function loadHeaders(paths: readonly string[], options: LoadOptions): Promise<Loaded[]> {
  const files = findHeaderFiles(paths);
  const name = paths.join(", ");
  const loaded = await compile(name, files, {
    ...options,
    // What a header includes from its own folder is part of the library too.
    within: options.within?.length ? options.within : files.homes,
    flags: [...files.includeFolders.map((folder) => `-I${folder}`), ...(options.flags ?? [])],
  });
  const isAdvice = (code: string): boolean => LISTING_ADVICE.has(code) && !options.within?.length;
  return loaded.map((each) => {
    const warnings = each.layouts.warnings.filter(({ code }) => !isAdvice(code));
    return { ...each, name, layouts: { ...each.layouts, warnings } };
  });
}

async function compile(name: string, { all, outermost }: HeaderFiles, options: LoadOptions): Promise<Loaded[]> {
  const hasCpp = outermost.some((file) => languageOfName(file) === "c++");
  const alone = (file: string, language = options.language): Promise<Loaded[]> =>
    loadInput(pathInside(".", file) ?? file, { ...options, language });
  const [first = ""] = outermost;
  if (all.length === 1) return alone(first);
  const text = outermost.map((file) => `#include "${file.replaceAll("\\", "/")}"\n`).join("");
  const mayBeCpp = !hasCpp && all.some((file) => looksLikeCpp(readText(file)));
  const languages = options.language ? [options.language] : hasCpp ? ["c++" as const] : ["c" as const];
  if (mayBeCpp && !options.language) languages.push("c++");
  for (const language of languages) {
    try {
      return await loadInput({ name, text, language }, options);
    } catch (error) {
      if (!(error instanceof TruelayoutError) || error.code !== "compile-failed") throw error;
    }
  }
  // Headers that clash when they are included together may each compile alone. If one does not, its error is the one to show.
  const parts: Loaded[] = [];
  for (const file of outermost) parts.push(...(await alone(file, languages.at(-1)).catch(withAdvice)));
  return [...groupBy(parts, ({ target }) => target?.name).values()].map(merged);
}

function withAdvice(error: unknown): never {
  if (!(error instanceof TruelayoutError) || error.code !== "compile-failed") throw error;
  const advice =
    "If programs do not use that header, write one beside it that includes those they do, and give only that.";
  throw userError("compile-failed", message`${error.text}\n${advice}`, error);
}

function merged(parts: readonly [Loaded, ...Loaded[]]): Loaded {
  const sets = parts.map(({ layouts }) => layouts);
  const distinct = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] =>
    [...groupBy(items, keyOf).values()].map(([item]) => item);
  const placeOf = ({ name, location }: Pick<NamedType, "name" | "location">) =>
    `${name} ${location?.file}:${location?.line}`;
  const { layouts } = parts[0];
  const api = layouts.api && mergedApi(layouts.api, sets);
  const types = distinct(
    sets.flatMap((set) => set.types),
    placeOf,
  );
  const typedefs = distinct(
    sets.flatMap((set) => set.typedefs),
    placeOf,
  );
  return { ...parts[0], layouts: { ...layouts, types, typedefs, api, warnings: sets.flatMap((set) => set.warnings) } };
}
