import type { Command } from "commander";
import { calculateText } from "../../core/cly/calculate-text.js";
import { printableLines } from "../../core/support/printable.js";
import { decodeKeepingLineEnds, readLimited, STANDARD_INPUT } from "../../core/support/text-file.js";
import { ALL_TARGETS } from "../../core/targets/targets.js";
import { CALCULATE_OPTIONS } from "../../library/calculate.js";
import { readOptions } from "../../library/options/table.js";
import { defineOptions } from "../options.js";
import { isTerminal, print, STDOUT } from "../output.js";

export function define(command: Command): void {
  defineOptions(command, CALCULATE_OPTIONS)
    .argument("[file]", "a cly file, or - for standard input", "-")
    .option("--print-targets", "list the targets' names")
    .action(calc);
}

function calc(file: string, flags: { printTargets?: boolean }): void {
  if (flags.printTargets) {
    print(ALL_TARGETS.map(({ name }) => `${name}\n`).join(""));
    return;
  }
  const output = calculateText(
    () => ({
      name: file === "-" ? "<stdin>" : file,
      text: decodeKeepingLineEnds(readLimited(file === "-" ? STANDARD_INPUT : file)),
    }),
    readOptions(CALCULATE_OPTIONS, flags),
  );
  // The input's comments may hold control characters. They are escaped only for a terminal, which would obey them.
  print(/[^\n -~]/.test(output) && isTerminal(STDOUT) ? printableLines(output) : output);
}
