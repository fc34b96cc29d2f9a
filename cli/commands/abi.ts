import { type Command, Option } from "commander";
import { plural } from "../../core/support/printable.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { ABI_FORMATS, type AbiFormat, abiReport } from "../../features/abi/report/formats.js";
import { abiOutcome } from "../../features/abi/result.js";
import { checkAbi, saveAbi } from "../../features/abi/run.js";
import { ABI_OPTIONS } from "../../library/abi.js";
import { readOptions } from "../../library/options/table.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { exitWith, note, print, wantsColour, warn, warningsSoFar } from "../output.js";

/** The flags that affect only the output format. The library has no use for them. */
interface ReportFlags {
  format: AbiFormat;
  verbose?: boolean;
}

export function define(command: Command): void {
  defineInputs(
    command,
    "<old> <new>",
    "a library, a header, a folder of headers or libraries, abidw's XML, or a file from --save",
  );
  defineOptions(command, ABI_OPTIONS)
    .addOption(new Option("--format <format>", "what to print").choices(ABI_FORMATS).default("text"))
    .option("--verbose", "list every compatible change, and everything that was not checked")
    .action(abi);
}

async function abi(words: string[], flags: ReportFlags): Promise<void> {
  const settings = readOptions(ABI_OPTIONS, flags);
  const inputs = readInputArguments(words, settings);
  if (settings.save !== undefined) {
    const { symbolCount, targets } = await saveAbi(inputs, settings.save, settings, warn);
    note(`Saved ${plural(symbolCount, "symbol")} for ${plural(targets.length, "target")} in ${settings.save}.`);
    return;
  }
  const result = await checkAbi(inputs, settings, warn);
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  print(
    await abiReport(result, flags.format, { colour: wantsColour(), verbose: flags.verbose ?? false, warn, warnings }),
  );
  exitWith(abiOutcome(result));
}
