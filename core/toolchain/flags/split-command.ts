// Windows passes a program one line of text, which the C runtime splits by the rules in Microsoft's "Parsing C
// command-line arguments".

import { isMicrosoftDriver } from "./from-cl.js";

/** Whether a database's entry was written on Windows. A database may be read on another system than its own. */
export function isFromWindows(directory: string, command: string | readonly string[]): boolean {
  if (process.platform === "win32" || /^([A-Za-z]:[\\/]|\\\\)/.test(directory)) return true;
  const [program = ""] = typeof command === "string" ? splitWindowsCommand(command.slice(0, 1024)) : command;
  if (program.startsWith("/")) return false;
  return /^[A-Za-z]:[\\/]|^\\\\|\.(exe|bat|cmd)$/i.test(program) || isMicrosoftDriver(program);
}

/** Only double quotes group words, and backslashes are special only before one. An open quotation ends with its line. */
export function splitWindowsCommand(command: string): string[] {
  const words: string[] = [];
  let word: string | null = null;
  let isQuoted = false;
  const endWord = (): void => {
    if (word !== null) words.push(word);
    word = null;
  };
  for (const [piece, backslashes = "", quotes] of command.matchAll(/(\\*)("+)|\\+|[^\\" \t\r\n]+|./gs)) {
    if (quotes !== undefined) {
      const isEscaped = backslashes.length % 2 === 1;
      word = (word ?? "") + "\\".repeat(backslashes.length >> 1) + (isEscaped ? '"' : "");
      for (let left = quotes.length - Number(isEscaped); left > 0; left--) {
        // Inside a quotation, two quotes stand for one.
        if (isQuoted && left > 1) [word, left] = [`${word}"`, left - 1];
        else isQuoted = !isQuoted;
      }
    } else if (piece === "\r" || piece === "\n") {
      isQuoted = false;
      endWord();
    } else if (!isQuoted && (piece === " " || piece === "\t")) endWord();
    else word = (word ?? "") + piece;
  }
  endWord();
  return words;
}

/** A relative path from Windows, in a spelling that every system understands. */
export function withForwardSlashes(path: string): string {
  return process.platform === "win32" ? path : path.replaceAll("\\", "/");
}
