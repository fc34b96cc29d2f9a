// The allow file, in which a project accepts breaks that it knows of, each with a reason.

import { userError } from "../../core/support/errors.js";
import { didYouMean } from "../../core/support/suggest.js";
import { readText } from "../../core/support/text-file.js";
import { parseToml, type TomlTable } from "../../core/support/toml-file.js";
import type { Warn } from "../../core/support/warnings.js";
import { matchesWildcard } from "../../core/support/wildcard.js";
import { CHANGE_KINDS, type Change } from "./change.js";

const KEYS = ["subject", "kind", "reason"];

export interface AllowEntry {
  /** The file and the entry's number, for messages. */
  place: string;
  subject: string;
  kind: string | undefined;
  reason: string;
}

/** The entries are tables under `[[allow]]`. A project may also sort them under headings of its own. */
export function readAllowFile(path: string): AllowEntry[] {
  const isTable = (value: unknown): value is TomlTable =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  const tables = Object.entries(parseToml(readText(path), path)).flatMap(([key, value]) => {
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
  return { place, subject: text("subject"), kind, reason: text("reason") };
}

/** Marks each break or change to review that an entry matches as allowed, and warns of the entries that match no change. */
export function applyAllowEntries(changes: readonly Change[], entries: readonly AllowEntry[], warn: Warn): void {
  for (const { place, subject, kind, reason } of entries) {
    const matched = changes.filter(
      (change) =>
        kindsOf(change).some((each) => matchesWildcard(kind ?? "*", each)) &&
        [change.subject, ...(change.aliases ?? [])].some((name) => matchesWildcard(subject, name)),
    );
    for (const change of matched) if (change.breaking || change.review) change.allowed ??= reason;
    if (matched.length > 0) continue;
    const what = kind === undefined ? `'${subject}'` : `'${subject}', of kind ${kind}`;
    warn({ code: "idle-allow-entry", text: `${place} (${what}) matches no change, so it can be removed.` });
  }
}

/** A kind that was split from another still matches the entries that were written for that one. */
function kindsOf({ kind }: Change): string[] {
  return kind === "undeclared-symbol-removed" ? [kind, "symbol-removed"] : [kind];
}
