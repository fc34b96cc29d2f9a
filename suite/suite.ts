// Loads a suite: its config, its targets and its cases.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { userError } from "../core/support/errors.js";
import { decodeText, readIfPresent } from "../core/support/text-file.js";
import type { Warn } from "../core/support/warnings.js";
import { matchTargets } from "../core/targets/target-names.js";
import { DEFAULT_TARGETS, type Target } from "../core/targets/targets.js";
import { Case, INPUT_NAMES, listFolder } from "./case.js";
import { DEFAULT_TIMEOUT_SECONDS, type GlobalConfig, MAX_CONFIG_BYTES, parseGlobalConfig } from "./config.js";

/** What a folder's `config.toml` says. A folder with none has the defaults. */
export interface SuiteSettings {
  folder: string;
  configPath: string;
  config: GlobalConfig;
  /** The suite's own compiler script, as an absolute path. */
  compiler: string | null;
  timeoutSeconds: number;
  targets: Target[];
}

export interface Suite extends SuiteSettings {
  cases: Case[];
  /** Folders in `testfiles/` that have no input. */
  strayFolders: string[];
}

export function loadSettings(folder: string, warn: Warn): SuiteSettings {
  if (!existsSync(join(folder, "/"))) throw userError("file-access", `there is no folder ${folder}.`);
  const configPath = join(folder, "config.toml");
  const bytes = readIfPresent(configPath, MAX_CONFIG_BYTES);
  const config = bytes === null ? {} : parseGlobalConfig(decodeText(bytes), configPath, warn);
  return {
    folder,
    configPath,
    config,
    compiler: config.compiler === undefined ? null : resolve(folder, config.compiler),
    timeoutSeconds: config.timeout ?? DEFAULT_TIMEOUT_SECONDS,
    targets: [...new Set([...DEFAULT_TARGETS, ...(config.extra_targets ?? []).flatMap(matchTargets)])],
  };
}

export function loadSuite(folder: string, warn: Warn): Suite {
  const settings = loadSettings(folder, warn);
  const testfiles = join(folder, "testfiles");
  const cases: Case[] = [];
  const strayFolders: string[] = [];
  for (const name of listFolder(testfiles).filter((entry) => !entry.startsWith("."))) {
    const caseFolder = join(testfiles, name);
    const languages = (["cly", "c"] as const).filter((each) => existsSync(join(caseFolder, INPUT_NAMES[each])));
    if (languages[0] === undefined) strayFolders.push(caseFolder);
    else cases.push(new Case(name, caseFolder, languages[0], warn));
    if (languages.length > 1)
      warn({ code: "two-inputs", text: `${caseFolder} holds both input.txt and input.h. Only input.txt is read.` });
  }
  if (cases.length === 0) {
    const pattern = join(testfiles, "<case>", "input.txt");
    throw userError(
      "no-cases",
      `found no cases: nothing matches ${pattern} or input.h. 'truelayout init' makes a suite.`,
    );
  }
  return { ...settings, cases, strayFolders };
}
