// What --show-commands prints on standard error: a comment that says why, and a line that a POSIX shell can run.

import { printable } from "../core/support/printable.js";
import type { ExternalCommand } from "../core/support/run-context.js";
import { note } from "./output.js";

export function showCommand({ words, shell, cwd, env, purpose, retry }: ExternalCommand): void {
  const why = [purpose, retry && `again [${retry.remedy}], because ${retry.reason}`].filter(Boolean).join("; ");
  const assignments = Object.entries(env).map(([name, value]) => `${name}=${quoted(value)}`);
  const command = [...assignments, ...(shell ? ["sh", "-c", ...words] : words).map(quoted)].join(" ");
  if (why !== "") note(`# ${printable(why)}`);
  note(printable(cwd === null ? command : `(cd ${quoted(cwd)} && ${command})`));
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
