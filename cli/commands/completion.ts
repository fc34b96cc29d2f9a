import { Argument, type Command } from "commander";
import { completionScript, SHELLS, type Shell } from "../completion-scripts.js";
import { print } from "../output.js";

export function define(command: Command): void {
  command
    .addArgument(new Argument("<shell>", "the shell to print a script for").choices(SHELLS))
    .action(async (shell: Shell) => print(await completionScript(shell)));
}
