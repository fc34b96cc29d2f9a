import { safeJson } from "./safe-json.js";

/** Writes a document as JSON with each item of its lists on a line of its own, so that a committed copy diffs well. */
export function* jsonByLines(document: object): Generator<string> {
  let separator = "{";
  for (const [key, value] of Object.entries(document)) {
    yield `${separator}\n"${key}": `;
    separator = ",";
    if (!Array.isArray(value) || value.length === 0) {
      yield safeJson(value);
      continue;
    }
    for (const [index, item] of value.entries()) yield `${index === 0 ? "[" : ","}\n  ${safeJson(item)}`;
    yield "\n]";
  }
  yield "\n}\n";
}
