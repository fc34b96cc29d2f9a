import type { Command } from "commander";
import { failedIf } from "../../core/support/outcome.js";
import { countWithoutCompiler, describeTargetCompilers, findTargetCompilers } from "../../generator/doctor.js";
import { loadSettings } from "../../suite/suite.js";
import { exitWith, print, warn } from "../output.js";

export function define(command: Command): void {
  command.argument("[suite]", "a folder whose config.toml names the compiler and extra targets", ".").action(doctor);
}

async function doctor(folder: string): Promise<void> {
  const survey = await findTargetCompilers(loadSettings(folder, warn));
  print(describeTargetCompilers(survey));
  exitWith(failedIf(countWithoutCompiler(survey) > 0));
}
