import type { Command } from "commander";
import { printable } from "../../core/support/printable.js";
import { initSuite } from "../../suite/init.js";
import { note, print, warn } from "../output.js";

export function define(command: Command): void {
  command.argument("[suite]", "the suite's folder", ".").action(init);
}

function init(folder: string): void {
  for (const { path, isNew } of initSuite(folder, warn)) print(`${isNew ? "created" : "kept"} ${printable(path)}\n`);
  note(`Next${folder === "." ? "" : `, in ${folder}`}: 'truelayout generate', then 'truelayout test'.`);
}
