// Joins lines into commands. A command ends with its line, unless a bracket is still open.

import { hasUnclosedBracket, tokenize } from "./tokens.js";

/** No matcher has one of these names, so such a line starts a new command even while a bracket is open. */
const COMMAND_START = /^\s*(match|let|help|quit)(\s|$)/;

export class CommandLines {
  private lines: string[] = [];

  /** The lines of the unfinished command. */
  get pending(): string {
    return this.lines.map((line) => `${line}\n`).join("");
  }

  /** Returns the commands that this line ends. An empty line ends any command. */
  add(line: string): string[] {
    const ended = COMMAND_START.test(line) || line.trim() === "" ? this.finish() : [];
    if (this.lines.length > 0 || tokenize(line).length > 0) this.lines.push(line);
    return hasUnclosedBracket(this.pending) ? ended : [...ended, ...this.finish()];
  }

  /** Returns the unfinished command, if there is one. */
  finish(): string[] {
    const commands = this.lines.length > 0 ? [this.lines.join("\n")] : [];
    this.lines = [];
    return commands;
  }
}

export function commandsIn(text: string): string[] {
  const lines = new CommandLines();
  return [...text.split(/\r?\n/).flatMap((line) => lines.add(line)), ...lines.finish()];
}
