// The allow files, in which a project accepts breaks that it knows of. One is our own TOML, where each entry has a reason,
// or a suppression file of libabigail's.

import { userError } from "../../core/support/errors.js";
import { didYouMean } from "../../core/support/suggest.js";
import { readText } from "../../core/support/text-file.js";
import { parseToml, type TomlTable } from "../../core/support/toml-file.js";
import type { Warn } from "../../core/support/warnings.js";
import { matchesWildcard } from "../../core/support/wildcard.js";
import { CHANGE_KINDS, type Change } from "./change.js";
import { applySuppressions, type CheckedPair, changesDueTo } from "./suppressions/apply.js";
import { isSuppressionFile } from "./suppressions/ini.js";
import { readSuppressions, type Suppression } from "./suppressions/read-suppressions.js";
import { symbolsOf } from "./surface.js";

const KEYS = ["subject", "kind", "version", "reason"];

interface AllowEntry {
  /** The file and the entry's number, for messages. */
  place: string;
  subject: string;
  kind: string | undefined;
  /** A symbol version. The entry is then for the changes that only the symbols in it lead to. */
  version: string | undefined;
  reason: string;
}

export class AllowList {
  private readonly entries: AllowEntry[] = [];
  private readonly suppressions: Suppression[] = [];
  private readonly used = new Set<AllowEntry>();

  constructor(
    paths: readonly string[],
    private readonly warn: Warn,
  ) {
    for (const path of paths) {
      const text = readText(path);
      if (isSuppressionFile(text)) this.suppressions.push(...readSuppressions(text, path, warn));
      else this.entries.push(...readEntries(text, path));
    }
  }

  /** Marks each break or change to review that is accepted. `checked` is null for a change that is about a whole library. */
  async apply(changes: readonly Change[], checked: CheckedPair | null): Promise<void> {
    for (const entry of this.entries) {
      const { subject, kind, version, reason } = entry;
      const fitting = changes.filter(
        (change) =>
          kindsOf(change).some((each) => matchesWildcard(kind ?? "*", each)) &&
          [change.subject, ...(change.aliases ?? [])].some((name) => matchesWildcard(subject, name)),
      );
      const matched = version === undefined ? fitting : await inVersion(version, fitting, checked);
      for (const change of matched) if (change.breaking || change.review) change.allowed ??= reason;
      if (matched.length > 0) this.used.add(entry);
      // An entry for a version is a standing rule, which is in use as long as the version exists.
      if (version !== undefined && checked?.pair.after.api.versions.some((each) => matchesWildcard(version, each)))
        this.used.add(entry);
    }
    if (checked !== null) await applySuppressions(checked, changes, this.suppressions);
  }

  /** The reason of a suppression for a library that only one side has. */
  reasonForLibrary(name: string, soname: string | null): string | undefined {
    return this.suppressions.find(({ of, matches }) => of === "file" && matches({ libraries: [{ name, soname }] }))
      ?.reason;
  }

  warnOfIdleEntries(): void {
    for (const { place, subject, kind, version } of this.entries.filter((entry) => !this.used.has(entry))) {
      const what = [`'${subject}'`, kind && `of kind ${kind}`, version && `in version ${version}`].filter(Boolean);
      this.warn({
        code: "idle-allow-entry",
        text: `${place} (${what.join(", ")}) matches no change, so it can be removed.`,
      });
    }
  }
}

async function inVersion(pattern: string, changes: readonly Change[], checked: CheckedPair | null): Promise<Change[]> {
  const isIn = ({ version }: { version: string | null }): boolean =>
    version !== null && matchesWildcard(pattern, version);
  const open = changes.filter(({ breaking, review }) => breaking || review);
  return checked !== null && open.length > 0 && symbolsOf(checked.pair.before.api).some(isIn)
    ? changesDueTo(checked, open, isIn)
    : [];
}

/** The entries are tables under `[[allow]]`. A project may also sort them under headings of its own. */
function readEntries(text: string, path: string): AllowEntry[] {
  const isTable = (value: unknown): value is TomlTable =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  const tables = Object.entries(parseToml(text, path)).flatMap(([key, value]) => {
    if (Array.isArray(value) && value.every(isTable)) return value;
    throw userError("invalid-config", `${path}: '${key}' is not a list of entries. Start each entry with [[allow]].`);
  });
  return tables.map((table, index) => readEntry(table, `${path}: entry ${index + 1}`));
}

function readEntry(table: TomlTable, place: string): AllowEntry {
  const refuse = (text: string): never => {
    throw userError("invalid-config", `${place} ${text}`);
  };
  // A misspelt `kind` would otherwise allow every kind.
  const stray = Object.keys(table).find((key) => !KEYS.includes(key));
  if (stray !== undefined) refuse(`has the unknown key '${stray}'. An entry takes ${KEYS.join(", ")}.`);
  const text = (key: string): string => {
    const value = table[key];
    return typeof value === "string" && value.trim() !== "" ? value : refuse(`needs a '${key}', as a string.`);
  };
  const kind = table.kind === undefined ? undefined : text("kind");
  const kinds = Object.keys(CHANGE_KINDS);
  if (kind !== undefined && !kinds.some((each) => matchesWildcard(kind, each))) {
    refuse(`has the unknown kind '${kind}'.${didYouMean(kind, kinds) || " The report shows the kind of each change."}`);
  }
  const version = table.version === undefined ? undefined : text("version");
  const subject = version !== undefined && table.subject === undefined ? "*" : text("subject");
  return { place, subject, kind, version, reason: text("reason") };
}

/** A kind that was split from another still matches the entries that were written for that one. */
function kindsOf({ kind }: Change): string[] {
  return kind === "undeclared-symbol-removed" ? [kind, "symbol-removed"] : [kind];
}
