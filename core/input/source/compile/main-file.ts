// The file that the compiler is given. It includes the user's source, and our probes follow.

import { PROBE_FILE } from "../../../toolchain/compiler-messages.js";

// Firmware has been known to define `double` as `float`.
const KEYWORDS_RESTORED = ["char", "short", "int", "long", "float", "double"].map((keyword) => `#undef ${keyword}`);

/** What follows `#include` for a header on the include path, or else for the file at `path`. */
export function includeOperand(header: string | null, path: string): string {
  return header !== null || path.includes('"') ? `<${header ?? path}>` : `"${path}"`;
}

/** Each probe takes one line, so the line number in a diagnostic tells which probe the compiler rejected. */
export function mainText(include: string, preamble: readonly string[], probes: readonly string[]): string {
  return [`#include ${include}`, ...KEYWORDS_RESTORED, ...preamble, `#line 1 "${PROBE_FILE}"`, ...probes, ""].join(
    "\n",
  );
}
