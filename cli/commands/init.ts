import { join } from "node:path";
import type { Command } from "commander";
import { writeNewFile } from "../../suite/new-files.js";
import { printable } from "../../support/printable.js";
import { readIfPresent } from "../../support/text-file.js";
import { note, print, warn } from "../output.js";

const IGNORED = "*.actual.txt";

const FILES: Readonly<Record<string, string>> = {
  "config.toml": `# Every key is optional.

# A command to test in place of the built-in calculator. It reads $INPUT and writes $OUTPUT.
# calculator = "./my-calculator"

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

export function define(command: Command): void {
  command
    .description("make a suite with one example case, overwriting nothing")
    .argument("[suite]", "the suite's folder", ".")
    .action(init);
}

function init(folder: string): void {
  for (const [name, content] of Object.entries(FILES)) {
    const path = join(folder, name);
    print(`${writeNewFile(path, content) ? "created" : "kept"} ${printable(path)}\n`);
  }
  const ignoreFile = join(folder, ".gitignore");
  if (!readIfPresent(ignoreFile)?.includes(IGNORED))
    warn({ code: "actual-files-not-ignored", text: `add the line '${IGNORED}' to ${ignoreFile}.` });
  note(`Next${folder === "." ? "" : `, in ${folder}`}: 'truelayout generate', then 'truelayout test'.`);
}
