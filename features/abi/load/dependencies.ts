// A symbol need not be in the library itself. A Mach-O library offers all that it re-exports, and the ELF loader also looks
// in the libraries that one needs. Those are looked for beside the library, and among the others of its folder tree.

import { basename, dirname, join } from "node:path";
import { loadInput, machineOf } from "../../../core/input/load.js";
import type { Loaded, LoadOptions } from "../../../core/input/loaded.js";
import { fileIdentity } from "../../../core/input/source/compile/own-files.js";
import type { Dependency, ExportedSymbol } from "../../../core/layout/model.js";
import { type Change, type Found, UNREACHED } from "../change.js";
import { symbolsOf } from "../surface.js";
import { type LibraryFile, readLibraryFile } from "./library-files.js";

/** No library's symbols move to these. */
const RUNTIME_LIBRARY = /^(lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|c\+\+(abi)?)\.so|ld-)/;

export interface DependencyOptions extends LoadOptions {
  /** The libraries of the folder tree that the library is in. */
  neighbours?: readonly LibraryFile[];
}

/** Adds the symbols of the re-exported libraries. Those that are not found stay listed as dependencies. */
export async function addReexports(library: Loaded, options: DependencyOptions): Promise<void> {
  const { api } = library.layouts;
  if (library.kind !== "binary" || !api?.dependencies?.some(({ isReexported }) => isReexported)) return;
  const { found, missing } = closureOf(library, options);
  const own = new Set(symbolsOf(api).map(({ name }) => name));
  for (const file of found) {
    for (const symbol of await symbolsIn(file, library, options)) {
      if (!own.has(symbol.name) && own.add(symbol.name)) api.symbols?.push(symbol);
    }
  }
  api.dependencies = missing;
}

/** Adds to the new library the symbols that it has lost to its dependencies, and tells of those and of what was not found. */
export async function followMovedSymbols(before: Loaded, after: Loaded, options: DependencyOptions): Promise<Found> {
  const [old, now] = [before.layouts.api, after.layouts.api];
  const result: Found = { changes: [], notChecked: [] };
  if (!old || !now?.symbols) return result;
  const nameOf = ({ name }: Dependency): string => basename(name);
  const reexported = (all: readonly Dependency[] = []): string[] =>
    all.filter(({ isReexported }) => isReexported).map(nameOf);
  for (const subject of new Set([...reexported(old.dependencies), ...reexported(now.dependencies)])) {
    result.notChecked.push({ subject, reason: "it is re-exported, but is not beside the library" });
  }
  const keyOf = ({ name, version }: Pick<ExportedSymbol, "name" | "version">): string => `${name}@${version}`;
  const names = new Set(now.symbols.map(({ name }) => name));
  // The loader refuses a program that asks this library for a version that it no longer defines.
  const lost = symbolsOf(old).filter(
    ({ name, version }) => !names.has(name) && (version === null || now.versions.includes(version)),
  );
  if (lost.length === 0 || after.kind !== "binary" || after.layouts.machine.container !== "elf") return result;
  const wanted = new Set(lost.map(keyOf));
  const take = (symbol: ExportedSymbol): boolean =>
    wanted.delete(keyOf(symbol)) || (symbol.isDefaultVersion && wanted.delete(keyOf({ ...symbol, version: null })));
  const { found, missing } = closureOf(after, options);
  for (const file of found) {
    if (
      !file.table.symbols.some(
        ({ name, version }) => wanted.has(keyOf({ name, version })) || wanted.has(keyOf({ name, version: null })),
      )
    )
      continue;
    for (const symbol of (await symbolsIn(file, after, options)).filter(take)) {
      now.symbols.push(symbol);
      result.changes.push(movedTo(file.name, symbol));
    }
  }
  const neededBefore = new Set(old.dependencies?.map(nameOf) ?? missing.map(nameOf));
  for (const subject of wanted.size > 0 ? missing.map(nameOf) : []) {
    const reason = "the new library needs it, and it may have the removed symbols, but it is not beside the library";
    if (!neededBefore.has(subject) && !RUNTIME_LIBRARY.test(subject)) result.notChecked.push({ subject, reason });
  }
  return result;
}

function movedTo(library: string, { name, displayName, declaration }: ExportedSymbol): Change {
  const message = `moves to ${library}, which the library needs, so it still resolves`;
  const location = declaration?.location ?? null;
  return {
    kind: "symbol-moved",
    subject: displayName,
    aliases: [name],
    breaking: false,
    message,
    to: library,
    location,
    reach: UNREACHED,
  };
}

/** The direct and indirect dependencies, in the order in which the loader searches them. */
function closureOf(
  library: Loaded,
  { neighbours = [] }: DependencyOptions,
): { found: LibraryFile[]; missing: Dependency[] } {
  const found = new Map<string, LibraryFile>();
  const missing: Dependency[] = [];
  const pending = (library.layouts.api?.dependencies ?? []).map((dependency) => ({ dependency, user: library.name }));
  for (const { dependency, user } of pending) {
    const name = basename(dependency.name);
    if (found.has(name)) continue;
    const relative = dependency.name.replace(/^@\w+\//, "");
    const beside = [user, fileIdentity(user)].flatMap((path) =>
      [...(relative === dependency.name ? [] : [relative]), name].map((each) => join(dirname(path), each)),
    );
    const file =
      beside.reduce<LibraryFile | null>((first, path) => first ?? readLibraryFile(path), null) ??
      neighbours.find((each) => each.name === name);
    if (file === undefined) missing.push(dependency);
    else {
      found.set(name, file);
      pending.push(...(file.table.dependencies ?? []).map((inner) => ({ dependency: inner, user: file.path })));
    }
  }
  return { found: [...found.values()], missing };
}

async function symbolsIn({ path }: LibraryFile, user: Loaded, options: LoadOptions): Promise<ExportedSymbol[]> {
  const loaded = await loadInput(path, { debugFolders: options.debugFolders, withFunctions: true });
  return loaded.find((each) => machineOf(each) === machineOf(user))?.layouts.api?.symbols ?? [];
}
