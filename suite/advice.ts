import { type Message, variants } from "../core/support/message.js";

/** Names a run of `generate` with one setting turned on, as a command or as a call of the library. */
export function generateWith(setting: "force" | "prune"): Message {
  return variants({
    library: `generate() with the option '${setting}'`,
    commandLine: `'truelayout generate --${setting}'`,
  });
}
