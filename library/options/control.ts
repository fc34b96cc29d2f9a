// The options with which a caller watches and stops the programs that a function runs. `libraryCall` acts on them, so a
// function only has to put `CONTROL_OPTIONS` in its table. Its command then has --show-commands too.

import type { ExternalCommand } from "../../core/support/run-context.js";
import type { OptionTable } from "./table.js";
import { callback, type ValueKind } from "./values.js";

export interface ControlOptions {
  /** Aborting it kills the call's compilers, removes its temporary files, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called before each compiler or calculator starts, with what `--show-commands` prints. */
  onCommand?: (command: ExternalCommand) => void;
}

const ABORT_SIGNAL: ValueKind<AbortSignal> = {
  expected: "an AbortSignal",
  // A signal from another realm, as in a test runner's sandbox, is no instance of our AbortSignal.
  read: (given) => (typeof Object(given).throwIfAborted === "function" ? (given as AbortSignal) : undefined),
};

export const CONTROL_OPTIONS = {
  signal: { kind: ABORT_SIGNAL },
  onCommand: { kind: callback<(command: ExternalCommand) => void>() },
} satisfies OptionTable<ControlOptions>;
