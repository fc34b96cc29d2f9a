import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

/** `need` is a program on the PATH, an absolute path, or a `$VARIABLE`. */
export function isPresent(need) {
  if (need.startsWith("$")) return Boolean(process.env[need.slice(1)]);
  // With this, only what npm has installed counts.
  if (process.env.TRUELAYOUT_ONLY_NODE && !need.includes("node_modules")) return false;
  if (isAbsolute(need)) return existsSync(need);
  return process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, need)));
}
