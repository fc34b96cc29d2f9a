// Tells whether a stored repacking file still does what a new one would. Comments and layout of the text do not count.

import { withoutComments } from "../../core/c-syntax/lexer.js";
import { tight } from "../emit/stored/assertions.js";

const STRING = /"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`/.source;
const PYTHON_COMMENT = new RegExp(`"""[\\s\\S]*?"""|(${STRING})|#.*`, "g");

/** The file's statements, without what a formatter may change. In Python a line's indentation is part of it. */
function statementsOf(text: string, isPython: boolean): string[] {
  // The TypeScript that we write has C's comments, and no string in it holds the start of one.
  const code = isPython ? text.replace(PYTHON_COMMENT, (_, string?: string) => string ?? " ") : withoutComments(text);
  const withoutLastCommas = (statement: string): string => tight(statement).replace(/,([)\]}])/g, "$1");
  if (!isPython) return withoutLastCommas(code.replaceAll("\\\n", " ")).split(/(?<=[;{}])/);
  const statements: string[] = [];
  let depth = 0;
  for (const line of code.split("\n").filter((each) => each.trim() !== "")) {
    statements.push(depth > 0 ? `${statements.pop()} ${line}` : line);
    const marks = line.replace(new RegExp(STRING, "g"), "");
    depth += (marks.match(/[([{]/g)?.length ?? 0) - (marks.match(/[)\]}]/g)?.length ?? 0);
  }
  return statements.map((statement) => statement.replace(/\S[\s\S]*/, withoutLastCommas));
}

export function findCodeMismatches(stored: string, wanted: string, isPython: boolean): string[] {
  const [before, after] = [statementsOf(stored, isPython), statementsOf(wanted, isPython)];
  const index = after.findIndex((statement, at) => statement !== before[at]);
  if (index < 0) return before.length === after.length ? [] : ["it has code at its end that would not be written"];
  return [`the first statement that differs should be: ${after[index]?.trim().slice(0, 160)}`];
}
