import { type Command, Option } from "commander";
import { calculateText } from "../../core/cly/calculate-text.js";
import { FAMILIES, type Family } from "../../core/layout/provenance.js";
import { printableLines } from "../../core/support/printable.js";
import { decodeKeepingLineEnds, readLimited, STANDARD_INPUT } from "../../core/support/text-file.js";
import { ALL_TARGETS } from "../../core/targets/targets.js";
import { isTerminal, print, STDOUT } from "../output.js";

interface CalcFlags {
  target?: string;
  compiler?: Family;
  printTargets?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[file]", "a cly file, or - for standard input", "-")
    .option("--target <target>", "the target (default: this machine)")
    .addOption(new Option("--compiler <family>", "whose rules to use (default: the target's own)").choices(FAMILIES))
    .option("--print-targets", "list the targets' names")
    .action(calc);
}

function calc(file: string, options: CalcFlags): void {
  if (options.printTargets) {
    print(ALL_TARGETS.map(({ name }) => `${name}\n`).join(""));
    return;
  }
  const output = calculateText(
    () => ({
      name: file === "-" ? "<stdin>" : file,
      text: decodeKeepingLineEnds(readLimited(file === "-" ? STANDARD_INPUT : file)),
    }),
    options,
  );
  // The input's comments may hold control characters. They are escaped only for a terminal, which would obey them.
  print(/[^\n -~]/.test(output) && isTerminal(STDOUT) ? printableLines(output) : output);
}
