// The `init` command: writes a starter suite.

import { join } from "node:path";
import { readIfPresent } from "../core/support/text-file.js";
import type { Warn } from "../core/support/warnings.js";
import { writeNewFile } from "./new-files.js";

const IGNORED = "*.actual.txt";

const FILES: Readonly<Record<string, string>> = {
  "config.toml": `# Every key is optional.

# A command to test in place of the built-in calculator. It answers each line of JSON with a line of JSON.
# calculator = "./my-calculator"
# protocol = "json"

# Or a library that is installed here: "ctypes", "cffi", "luajit" or "koffi".
# adapter = "ctypes"

# Targets beyond the 124 default ones; 'truelayout targets' lists them.
# extra_targets = ["loongarch64-unknown-linux-gnu"]

# Pairs that the calculator is known to get wrong, as "case" or "case/target".
# known_failures = ["example/*-windows-*"]
`,
  ".gitignore": `${IGNORED}\n`,
  "testfiles/example/input.txt": `// The size of this struct, and the place of each field, depend on the target.
Packet = struct {
    tag char,
    urgent int:1,
    stamp long long,
    length long,
    next ptr,
}
`,
};

export interface StarterFile {
  path: string;
  /** False when a file was there already, and was left as it was. */
  isNew: boolean;
}

/** Makes a suite with one example case in `folder`. It overwrites nothing. */
export function initSuite(folder: string, warn: Warn): StarterFile[] {
  const files = Object.entries(FILES).map(([name, content]) => {
    const path = join(folder, name);
    return { path, isNew: writeNewFile(path, content) };
  });
  const ignoreFile = join(folder, ".gitignore");
  if (!readIfPresent(ignoreFile)?.includes(IGNORED))
    warn({ code: "actual-files-not-ignored", text: `add the line '${IGNORED}' to ${ignoreFile}.` });
  return files;
}
