import { type Command, Option } from "commander";
import { annotate } from "../../cly/annotate.js";
import { calculateFigures } from "../../cly/calculate.js";
import { parse } from "../../cly/parse.js";
import { FAMILIES, type Family } from "../../layout/provenance.js";
import { printableLines } from "../../support/printable.js";
import { decodeKeepingLineEnds, readLimited, STANDARD_INPUT } from "../../support/text-file.js";
import { hostTarget, resolveTarget } from "../../targets/target-names.js";
import { ALL_TARGETS, abiOf } from "../../targets/targets.js";
import { isTerminal, print, STDOUT } from "../output.js";

interface Options {
  target?: string;
  compiler?: Family;
  printTargets?: boolean;
}

export function define(command: Command): void {
  command
    .description("print cly with its layouts, worked out by rule")
    .argument("[file]", "a cly file, or - for standard input", "-")
    .option("--target <target>", "the target (default: this machine)")
    .addOption(new Option("--compiler <family>", "whose rules to use (default: the target's own)").choices(FAMILIES))
    .option("--print-targets", "list the targets' names")
    .action(calc);
}

function calc(file: string, options: Options): void {
  if (options.printTargets) {
    print(ALL_TARGETS.map(({ name }) => `${name}\n`).join(""));
    return;
  }
  const target = options.target === undefined ? hostTarget() : resolveTarget(options.target);
  // Refuse an unknown pairing before waiting on standard input.
  abiOf(target, options.compiler);
  const text = decodeKeepingLineEnds(readLimited(file === "-" ? STANDARD_INPUT : file));
  const document = parse({ name: file === "-" ? "<stdin>" : file, text });
  const output = annotate(document, calculateFigures(document, target, options.compiler), "all");
  // Comments can hold anything, and only a terminal would act on it.
  print(/[^\n -~]/.test(output) && isTerminal(STDOUT) ? printableLines(output) : output);
}
