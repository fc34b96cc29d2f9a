// The comments that silence a finding. They are spelt as clang-tidy's, so that a C file needs only one kind.

const MARK = /\bNOLINT(NEXTLINE)?\b(?:\(([^)]*)(\)?))?/g;
const STRING = /"(?:[^"\\]|\\.)*"/g;

/** The name patterns of the checks that are silenced on a line. Lines count from 1. */
export function silencedPatterns(lines: readonly string[], line: number): string[] {
  return [...patternsIn(lines[line - 1], false), ...patternsIn(lines[line - 2], true)];
}

function patternsIn(text: string | undefined, forNextLine: boolean): string[] {
  const start = text?.replace(STRING, (literal) => " ".repeat(literal.length)).search(/\/[/*]|^\s*\*/) ?? -1;
  if (text === undefined || start < 0) return [];
  return [...text.slice(start).matchAll(MARK)].flatMap(([, nextLine, list, closed]) => {
    if ((nextLine !== undefined) !== forNextLine) return [];
    if (list === undefined) return ["*"];
    return closed ? list.split(",").map((name) => name.trim()) : [];
  });
}
