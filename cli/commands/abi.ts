import { type Command, Option } from "commander";
import { plural } from "../../core/support/printable.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { ABI_FORMATS, type AbiFormat, abiReport } from "../../features/abi/report/formats.js";
import { type AbiRequest, checkAbi, saveAbi } from "../../features/abi/run.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_FOUND, note, print, wantsColour, warn, warningsSoFar } from "../output.js";

interface Options extends InputFlags, AbiRequest {
  format: AbiFormat;
  save?: string;
  verbose?: boolean;
}

export function define(command: Command): void {
  defineInputs(command, "<old> <new>", "a library, a header, a folder of headers, or a file from --save")
    .option("--old-headers <path>", "the old library's public headers, a file or a folder; repeatable", repeatable)
    .option("--new-headers <path>", "the new library's public headers; repeatable", repeatable)
    .option("--allow <file>", "accept the breaks that this TOML file lists")
    .option("--save <file>", "take one input, and save what it offers for later checks")
    .addOption(new Option("--format <format>", "what to print").choices(ABI_FORMATS).default("text"))
    .option("--verbose", "list every compatible change, and everything that was not checked")
    .action(abi);
}

async function abi(words: string[], flags: Options): Promise<void> {
  const inputs = readInputArguments(words, flags);
  if (flags.save !== undefined) {
    const { symbolCount, targets } = await saveAbi(inputs, flags.save, flags, warn);
    note(`Saved ${plural(symbolCount, "symbol")} for ${plural(targets.length, "target")} in ${flags.save}.`);
    return;
  }
  const result = await checkAbi(inputs, flags, warn);
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  print(
    await abiReport(result, flags.format, { colour: wantsColour(), verbose: flags.verbose ?? false, warn, warnings }),
  );
  if (result.verdict === "breaking") process.exitCode = EXIT_FOUND;
}
