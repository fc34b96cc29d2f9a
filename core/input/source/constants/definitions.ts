import type { SourceLocation } from "../../../layout/model.js";

export function macroDefinitionsIn(text: string): { name: string; isObjectLike: boolean; location: SourceLocation }[] {
  const found = [];
  let [file, line] = ["", 1];
  for (const each of text.split("\n")) {
    const marker = /^# (\d+) "(.*)"/.exec(each);
    const definition = /^#define ([^\s(]+)( +\S)?/.exec(each);
    if (definition)
      found.push({ name: definition[1] ?? "", isObjectLike: !!definition[2], location: { file, line, column: null } });
    [file, line] = marker ? [(marker[2] ?? "").replace(/\\(.)/g, "$1"), Number(marker[1])] : [file, line + 1];
  }
  return found;
}
