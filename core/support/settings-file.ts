// Finds and reads truelayout.toml. Each feature has one table in it, and reads that table with a `SettingsFile`.

import { statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { type TruelayoutError, userError } from "./errors.js";
import { type Message, message } from "./message.js";
import { didYouMean } from "./suggest.js";
import { readText } from "./text-file.js";
import { parseToml, type TomlTable } from "./toml-file.js";
import type { Warn } from "./warnings.js";

const FILE_NAME = "truelayout.toml";
const FEATURES = ["lint", "compare"] as const;
type Feature = (typeof FEATURES)[number];

/**
 * Opens the file that the user named. Without one, it opens the nearest truelayout.toml in or above the input's folder,
 * or else in or above the current folder. Returns null when there is none.
 */
export function openSettings(
  named: string | undefined,
  inputPath: string | undefined,
  warn: Warn,
): SettingsFile | null {
  const path = named ?? nearestFile(dirname(inputPath ?? ".")) ?? nearestFile(".");
  return path === null ? null : new SettingsFile(path, warn);
}

function nearestFile(start: string): string | null {
  for (let folder = resolve(start), below = ""; folder !== below; below = folder, folder = dirname(folder)) {
    const path = join(folder, FILE_NAME);
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile()) return relative(".", path);
    } catch {
      // A folder that cannot be searched has no settings for us, but a folder above it may.
    }
  }
  return null;
}

/** A value of the wrong type is an error, and an unknown key is a warning. Each `key` is a whole dotted path. */
export class SettingsFile {
  private readonly content: TomlTable;

  constructor(
    readonly path: string,
    private readonly warn: Warn,
  ) {
    this.content = parseToml(readText(path), path);
  }

  /** One feature's table. `ownKeys` are its keys, so that one which stands outside the table gets a hint. */
  tableOf(feature: Feature, ownKeys: readonly string[]): TomlTable {
    for (const key of Object.keys(this.content)) {
      if (FEATURES.some((name) => name === key)) continue;
      const hint = ownKeys.includes(key) ? ` It belongs under [${feature}].` : didYouMean(key, FEATURES);
      this.unknownKey(key, hint || ` All of ${feature}'s settings are under [${feature}].`);
    }
    return this.table(feature, this.content[feature] ?? {});
  }

  unknownKey(key: string, hint: Message): void {
    this.warn({ code: "unknown-key", text: message`${this.path}: unknown key '${key}'.${hint}` });
  }

  table(key: string, value: unknown): TomlTable {
    const isTable = typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
    if (isTable) return value as TomlTable;
    throw this.wrongType(key, `a table, as under [${key}]`);
  }

  strings(key: string, value: unknown): string[] {
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
    throw this.wrongType(key, 'a list of strings, like ["a", "b"]');
  }

  wrongType(key: string, wanted: string): TruelayoutError {
    return userError("invalid-config", `${this.path}: '${key}' must be ${wanted}.`);
  }
}
