// `truelayout completion-server -- WORD...`, which a shell runs on Tab. It follows tabtab's protocol: SHELL names the shell,
// COMP_CWORD is the index of the word under the cursor, and each line of output is a candidate.

import { COMPLETE_FILES } from "../completion-scripts.js";
import { print } from "../output.js";
import { type Candidate, candidatesFor } from "./candidates.js";

export async function serveCompletion(): Promise<void> {
  const { SHELL: shell, COMP_CWORD: index } = process.env;
  const words = process.argv.slice(process.argv.indexOf("--") + 1);
  const cursor = Number(index ?? words.length - 1);
  // bash may split `--target=x` into three words, and the others leave it as one.
  const earlier = words.slice(1, cursor).filter((word) => word !== "=");
  const [, flag, value = ""] = /^(?:(--[\w-]+)?=)?(.*)$/s.exec(words[cursor] ?? "") ?? [];
  const candidates = await candidatesFor(flag === undefined ? earlier : [...earlier, flag], value);
  if (candidates === "files") return print(shell === "bash" ? "" : `${COMPLETE_FILES}\n`);
  const prefix = flag === undefined || shell === "bash" ? "" : `${flag}=`;
  const lines = candidates
    .filter(({ word }) => word.startsWith(value))
    .map((each) => `${prefix}${lineFor(each, shell)}\n`);
  print(lines.join(""));
}

function lineFor({ word, description }: Candidate, shell: string | undefined): string {
  if (description === undefined || shell === "bash") return word;
  return `${word}${shell === "zsh" ? ":" : "\t"}${description}`;
}
