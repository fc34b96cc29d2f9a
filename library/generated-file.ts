// The options and the result that emit and repack share.

import type { Delivery, Destination, FileCheck } from "../core/render/generated-file.js";
import type { Outcome } from "../core/support/outcome.js";
import type { JsonWarning } from "../core/support/warnings.js";
import type { OptionTable } from "./options/table.js";
import { PATH, SWITCH } from "./options/values.js";

export const DESTINATION_OPTIONS = {
  output: { kind: PATH, flag: "-o, --output <file>", help: "where to write (default: standard output)" },
  check: {
    kind: SWITCH,
    flag: "--check",
    help: "write nothing, and exit with 1 if the file no longer matches the input",
  },
} satisfies OptionTable<Destination>;

export interface GeneratedFile {
  text: string;
  outcome: Outcome;
  warnings: JsonWarning[];
  /** Only with the option `check`. */
  check?: FileCheck;
}

export function toGeneratedFile({ text, outcome, check }: Delivery, warnings: JsonWarning[]): GeneratedFile {
  return { text, outcome, warnings, ...(check && { check }) };
}
