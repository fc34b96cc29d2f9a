// The options and the result that emit and repack share.

import type { Destination, FileCheck } from "../core/render/generated-file.js";
import { userError } from "../core/support/errors.js";
import type { JsonWarning } from "../core/support/warnings.js";

export interface GeneratedFile {
  text: string;
  warnings: JsonWarning[];
  /** Only with the option `check`. */
  check?: FileCheck;
}

export function checkGeneratorOptions(options: Destination & { lang: string }, languages: readonly string[]): void {
  if (!languages.includes(options?.lang)) {
    throw userError("invalid-option", `the option 'lang' is one of ${languages.join(", ")}.`);
  }
  if (typeof (options.output ?? "") !== "string")
    throw userError("invalid-option", "the option 'output' takes a path.");
}
