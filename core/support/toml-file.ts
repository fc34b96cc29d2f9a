import toml from "toml";
import { reasonOf, userError } from "./errors.js";

export type TomlTable = Readonly<Record<string, unknown>>;

/** A syntax error names `path`, the line and the column. */
export function parseToml(text: string, path: string): TomlTable {
  if (text.trim() === "") return {};
  try {
    return toml.parse(text);
  } catch (error) {
    throw userError("invalid-config", `${path}${placeOf(error)}: not valid TOML: ${reasonOf(error)}`);
  }
}

function placeOf(error: unknown): string {
  const { line, column, location } = error as Partial<TomlPlace> & { location?: { start: TomlPlace } };
  const place = location?.start ?? { line, column };
  return place.line === undefined ? "" : `:${place.line}:${place.column}`;
}

interface TomlPlace {
  line: number;
  column: number;
}
