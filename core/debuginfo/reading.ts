import type { LayoutSet, Machine } from "../layout/model.js";
import { reasonOf, userError } from "../support/errors.js";
import { isFolder } from "../support/folders.js";
import { joinMessages, type Message, message, option, wordsFor } from "../support/message.js";
import { plural } from "../support/printable.js";
import type { Warning } from "../support/warnings.js";
import { matchesWildcard } from "../support/wildcard.js";
import { openIfPresent } from "./bytes/open-file.js";
import type { Region } from "./bytes/region.js";
import { type DebugFileSearch, SYSTEM_DEBUG_FOLDER } from "./companions.js";
import { DraftSet, embeddedKeys, type Key, type WantedParts } from "./drafts.js";
import { isUnreadable, NoDebugInfoError, type SkippedPart } from "./errors.js";
import { link } from "./link/link.js";

export interface ReadOptions extends WantedParts {
  /** Folders to search for separate debug files, before `/usr/lib/debug`. */
  debugFolders?: readonly string[];
  /** The names, which may hold `*`, that the caller will select. Split BTF then lists those of its base too. */
  types?: readonly string[];
  /**
   * The caller uses only the types that it selects, and no member's alignment. For a source that can save a compile. The
   * BTF reader leaves out the other types, and only declares the records that are pointed to.
   */
  needsOnlyShown?: boolean;
  /** Type names, which may hold `*`. Reading stops once each has a definition, so later types are left out. */
  stopAfter?: readonly string[];
  /** How many threads read a file on disk. The default follows the number of cores and the size of the debug info. */
  threads?: number;
}

/** What has been gathered so far from one input, and the separate files that are open for it. */
export class Reading {
  /** Says which separate debug files were not found. These become warnings, or the error if nothing else was read. */
  readonly missing: Message[] = [];
  /** Says which archive members and slices were built without debug info. These are reported like `missing`. */
  readonly bare: Message[] = [];
  /** The units and archive members that could not be read. The first is the error if nothing else was read. */
  readonly skipped: SkippedPart[] = [];
  /** The GUIDs of the PDBs that have been read. Many objects of an archive may name the same PDB. */
  readonly alreadyRead = new Set<string>();
  private readonly sets = new Map<string, DraftSet>();
  private readonly closers: (() => void)[] = [];
  private readonly progress = new Map<
    DraftSet,
    { checked: number; unmet: readonly string[]; needsLaterUnits: boolean }
  >();

  constructor(readonly options: ReadOptions) {}

  around(path: string | null): DebugFileSearch {
    return { path, debugFolders: [...(this.options.debugFolders ?? []), SYSTEM_DEBUG_FOLDER] };
  }

  setFor(machine: Machine): DraftSet {
    const key = JSON.stringify(machine);
    const set = this.sets.get(key) ?? new DraftSet(machine, this.options);
    this.sets.set(key, set);
    return set;
  }

  /**
   * Tries each of `paths` in turn. `accept` returns null to reject a file, and its first other result is returned as
   * `found`. That file stays open until the enclosing `scoped` ends. If no file is accepted, `note` is a sentence that
   * names the first rejected one, or is empty.
   */
  find<Found>(paths: readonly string[], accept: (file: Region) => Found | null): { found: Found } | { note: string } {
    let note = "";
    for (const path of new Set(paths)) {
      const file = openIfPresent(path);
      if (!file) continue;
      this.closers.push(file.close);
      const found = accept(file.region);
      if (found !== null) return { found };
      note ||= ` ${path} is from another build.`;
    }
    return { note };
  }

  /** Runs `read` for one part of the input. If the part is unreadable, only what `lost` names is skipped. */
  orSkip(lost: string, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      this.skipped.push({ reason: error, lost });
    }
  }

  /** Closes the files that `work` opens, so that a program with thousands of `.dwo` files holds few at once. */
  scoped<Result>(work: () => Result): Result {
    const before = this.closers.length;
    try {
      return work();
    } finally {
      for (const close of this.closers.splice(before)) close();
    }
  }

  /** True once each name in `stopAfter` has a definition that needs nothing from a later unit. */
  hasEnough(set: DraftSet): boolean {
    const { stopAfter = [] } = this.options;
    if (stopAfter.length === 0 || set.api) return false;
    const progress = this.progress.get(set) ?? { checked: 0, unmet: stopAfter, needsLaterUnits: false };
    this.progress.set(set, progress);
    for (const key of set.roots.slice(progress.checked)) {
      const draft = set.get(key);
      const name = draft && "name" in draft ? (draft.name ?? "") : "";
      // A wildcard does not match a typedef, which is shown only when asked for by name.
      const meets = (pattern: string) =>
        draft?.kind === "typedef" ? pattern === name : matchesWildcard(pattern, name);
      if (!progress.unmet.some(meets)) continue;
      if (holdsDeclaration(set, key)) progress.needsLaterUnits = true;
      progress.unmet = progress.unmet.filter((pattern) => !meets(pattern));
    }
    progress.checked = set.roots.length;
    return progress.unmet.length === 0 && !progress.needsLaterUnits;
  }

  /** Links what was read into the model. It throws, with the reasons, when no type was read. */
  finish(name: string): LayoutSet[] {
    const sets = [...this.sets.values()].map(link);
    const filled = sets.filter(({ types, typedefs, api }) => types.length + typedefs.length > 0 || hasInterface(api));
    const hasDebugInfo = filled.some(({ api }) => api?.hasDebugInfo ?? true);
    const [missing, bare] = [firstFew(this.missing, 5), firstFew(this.bare, 1)];
    filled[0]?.warnings.unshift(...[...missing, ...bare].map((text) => ({ code: "missing-debug-info", text })));
    const [firstSkipped] = this.skipped;
    if (firstSkipped && sets.every(({ types, typedefs }) => types.length + typedefs.length === 0))
      throw firstSkipped.reason;
    if (firstSkipped) filled[0]?.warnings.unshift(skippedWarning(firstSkipped, this.skipped.length - 1));
    // Going on without the debug info would let a mistyped folder turn a real break into a pass.
    const isIncomplete = (!hasDebugInfo || missing.length > 0) && absentFolders(this.options).length > 0;
    if (filled.length > 0 && !isIncomplete) return filled;
    if (filled.length > 0) throw new NoDebugInfoError(missing[0] ?? `${name} has no debug info.`);
    const reasons = [
      ...missing,
      ...(sets.length === 0 ? bare : sets.flatMap(({ warnings }) => warnings.map(({ text }) => text))),
    ];
    if (reasons.length > 0) throw new NoDebugInfoError(joinMessages(reasons, "\n"));
    throw new NoDebugInfoError(
      `${name} has debug info, but it describes no named types. Compile with -g, not -g1 or -gline-tables-only, and add -fno-eliminate-unused-debug-types for types that nothing uses.`,
    );
  }
}

function hasInterface(api: LayoutSet["api"]): boolean {
  return api !== undefined && (api.symbols !== null || api.hasDebugInfo);
}

function skippedWarning({ reason, lost }: SkippedPart, others: number): Warning {
  const more = others > 0 ? ` So ${others > 1 ? "were" : "was"} ${plural(others, "more unreadable part")}.` : "";
  return {
    code: "unreadable-part",
    text: message`${reason.text} ${lost} was skipped, so types may be missing.${more}`,
  };
}

function firstFew(texts: readonly Message[], count: number): Message[] {
  const distinct = [...new Map(texts.map((text) => [wordsFor("library", text), text])).values()];
  const more = distinct.length > count ? ` The same goes for ${plural(distinct.length - count, "more file")}.` : "";
  return distinct.slice(0, count).map((text, index) => (index === count - 1 ? message`${text}${more}` : text));
}

/** True when the type holds, by value, a type that its unit only declares. A later unit may define that one. */
function holdsDeclaration(set: DraftSet, root: Key): boolean {
  const reached = new Set([root]);
  for (const key of reached) {
    const draft = set.get(key);
    if (draft?.kind === "declaration") return true;
    for (const embedded of draft ? embeddedKeys(draft) : []) reached.add(embedded);
  }
  return false;
}

/**
 * Turns a stack overflow into a plain error. The readers recurse only into types that are held by value, and no real
 * program nests those thousands deep.
 */
export function explainOverflow(error: unknown, name: string): unknown {
  if (!(error instanceof RangeError && error.message === overflowMessage())) return error;
  return userError("unsupported", `${name}: its types are nested too deeply to read. The file may be damaged.`);
}

/** A stack overflow has no error code, and its message differs between engines. So this causes one, to get the message. */
function overflowMessage(): string {
  const recurse = (): number => recurse() + 1;
  try {
    return String(recurse());
  } catch (error) {
    return reasonOf(error);
  }
}

function absentFolders({ debugFolders = [] }: ReadOptions): string[] {
  return debugFolders.filter((folder) => !isFolder(folder));
}

/** Adds to an error about missing debug info that a folder in which to look for it does not exist. */
export function blameAbsentFolders(error: unknown, options: ReadOptions): unknown {
  const absent = error instanceof NoDebugInfoError ? absentFolders(options) : [];
  if (!(error instanceof NoDebugInfoError) || absent.length === 0) return error;
  const setting = option("debugFolders", "--debug-dir");
  return new NoDebugInfoError(
    message`${setting} names ${absent.join(" and ")}, but there is no such folder.\n${error.text}`,
  );
}
