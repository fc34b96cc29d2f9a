// The changes to a library as a whole: its name, and how it binds its own references.

import type { ExportedSymbol } from "../../../core/layout/model.js";
import { abridged } from "../../../core/support/abridge.js";
import { type Change, reachOfSymbols, UNREACHED } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { fileNameOf, type Surface } from "../surface.js";
import { isCompilerMade } from "./reliance.js";

export function sonameChanges({ before, after }: SurfacePair): Change[] {
  const [from, to] = [before.api.soname, after.api.soname];
  if (from === to || before.api.symbols === null || after.api.symbols === null) return [];
  const { container } = before.set.machine;
  if (container !== "elf" && !isRenamed(before, after)) return [];
  // Without a SONAME, programs ask for the name of the file, which may well stay.
  const breaking = from !== null && to !== null;
  const title = container === "elf" ? "SONAME" : container === "macho" ? "install name" : "name";
  const meaning = breaking ? `, so old programs do not start: they ask for ${from}` : "";
  const message = `${title} ${from ?? "none"} → ${to ?? "none"}${meaning}`;
  const subject = from ?? to ?? "";
  return [{ kind: "soname-changed", subject, breaking, message, from, to, location: null, reach: UNREACHED }];
}

/**
 * A DLL and a Mach-O library are named after their files unless the build says otherwise, so old.dll and new.dll have
 * different names. There only a number in the name, as in libpng16.dll or libz.1.dylib, makes it a statement.
 */
function isRenamed(before: Surface, after: Surface): boolean {
  const [from, to] = [before.api.soname ?? "", after.api.soname ?? ""];
  if (isStated(before) && isStated(after)) {
    return before.set.machine.container === "macho" || from.toLowerCase() !== to.toLowerCase();
  }
  const unnumbered = (name: string): string => fileNameOf(name).replace(/[-_.]?\d+/g, "");
  return unnumbered(from) === unnumbered(to) && fileNameOf(from) !== fileNameOf(to);
}

/** Whether the library's name is more than the path that it was linked at. A saved file keeps no path. */
function isStated({ name, api: { soname, saved } }: Surface): boolean {
  if (soname?.startsWith("@")) return true;
  if (soname === null || saved !== undefined) return false;
  return soname.startsWith("/")
    ? !soname.endsWith(`/${name.replace(/^\.?\//, "")}`)
    : !soname.includes("/") && soname !== fileNameOf(name);
}

/**
 * An ELF program that uses a library's variable gets its own copy of it, by a copy relocation, and the loader makes the
 * library use that copy too. Android and 64-bit PowerPC do without.
 */
export function isCopiedByPrograms(symbol: ExportedSymbol, { set: { machine }, target }: Surface): boolean {
  const takesCopies =
    machine.container === "elf" && machine.architecture !== "powerpc64" && target?.system !== "android";
  const isCopied = symbol.kind === "variable" && !symbol.threadLocal && symbol.visibility === "default";
  return takesCopies && isCopied && !isCompilerMade(symbol);
}

/** `kept` are the old library's symbols that programs rely on, and that the new one still has. */
export function symbolicChanges({ before, after }: SurfacePair, kept: readonly ExportedSymbol[]): Change[] {
  if (before.api.isSymbolic !== false || after.api.isSymbolic !== true) return [];
  const names = kept.filter((symbol) => isCopiedByPrograms(symbol, before)).map(({ displayName }) => displayName);
  const breaking = names.length > 0;
  const effect = breaking ? `, so it no longer uses the copies that old programs have of ${abridged(names)}` : "";
  return [
    {
      kind: "binding-changed",
      subject: after.api.soname ?? fileNameOf(after.name),
      breaking,
      message: `is now linked with -Bsymbolic${effect}`,
      location: null,
      reach: reachOfSymbols(names),
    },
  ];
}
