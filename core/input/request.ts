// The one path from a user's inputs and options to what `loadInput` takes. The command line and the library both use it.

import type { Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { editMessage, message, option, variants } from "../support/message.js";
import type { Warn } from "../support/warnings.js";
import { namedDatabase } from "../toolchain/database/database-path.js";
import type { Input, Language, LoadOptions } from "./loaded.js";
import { resolveInputTargets } from "./targets.js";

/** The flags of every command that takes inputs, in camel case. */
export interface InputSettings {
  type?: readonly string[];
  target?: readonly string[];
  compiler?: Family;
  language?: Language;
  /** What follows `--` on the command line. */
  flags?: readonly string[];
  buildDir?: string;
  withIncludes?: boolean;
  within?: readonly string[];
  systemTypes?: boolean;
  keepGoing?: boolean;
  debugDir?: readonly string[];
  /** In seconds. */
  timeout?: number;
}

/** What a feature needs in order to load its inputs. */
export interface InputRequest<Kind extends Input = Input> {
  inputs: [Kind | string, ...(Kind | string)[]];
  options: LoadOptions;
}

/** With no input, the input is the whole project of `buildDir`. */
export function inputRequest<Kind extends Input>(
  inputs: readonly Kind[],
  settings: InputSettings,
  warn: Warn,
): InputRequest<Kind> {
  const { buildDir } = settings;
  const [first = buildDir === undefined ? undefined : namedDatabase(buildDir), ...others] = inputs;
  if (first === undefined) {
    const advice = variants({ library: "", commandLine: " Inputs go before '--', and flags after it." });
    const project = option("buildDir", "-p FOLDER");
    throw userError(
      "invalid-option",
      message`no input is named. Name a file, or a whole project with ${project}.${advice}`,
    );
  }
  if (inputs.filter((input) => input === "-").length > 1) {
    throw userError("invalid-option", "standard input can be read only once, and '-' is named twice.");
  }
  if (settings.within?.includes("")) throw userError("invalid-option", message`${option("within")} takes a path.`);
  const inputFiles = inputs.flatMap((input) => (typeof input === "string" ? input : []));
  return { inputs: [first, ...others], options: { ...loadOptionsFor(settings, warn), inputFiles } };
}

function loadOptionsFor(settings: InputSettings, warn: Warn): LoadOptions {
  return {
    targets: resolveInputTargets(settings.target ?? []),
    compiler: settings.compiler,
    language: settings.language,
    flags: settings.flags,
    buildFolder: settings.buildDir,
    types: settings.type,
    withIncludes: settings.withIncludes,
    within: settings.within,
    systemTypes: settings.systemTypes,
    debugFolders: settings.debugDir,
    timeoutSeconds: settings.timeout,
    onFailedTarget: settings.keepGoing ? leaveOutWithWarning(warn) : undefined,
  };
}

function leaveOutWithWarning(warn: Warn): LoadOptions["onFailedTarget"] {
  return ({ text }) => {
    const summary = editMessage(text, (words) => words.split("\n", 2).join(" "));
    warn({ code: "target-left-out", text: message`left out: ${summary}` });
  };
}
