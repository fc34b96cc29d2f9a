// Writes sizes, alignments, offsets and values into the text of a cly file.

import type { TypeFigures } from "../layout/request.js";
import type { Evaluation } from "./evaluate.js";
import { known } from "./shapes.js";
import type { Document, Site } from "./syntax.js";

/** Expected files leave out the pointer alignment, which debug info cannot show. */
export type FigureDetail = "all" | "expected-file";

const piecesByDocument = new WeakMap<Document, string[]>();

/** Returns the file's text with the figures inserted. Any figures that it held before are taken out. */
export function annotate(document: Document, evaluation: Evaluation, detail: FigureDetail): string {
  const pieces = piecesBetweenSites(document);
  const { sites } = document;
  const parts = pieces.slice();
  for (let index = 0; index < sites.length; index++)
    parts[2 * index + 1] = formatFigures(known(sites[index]), evaluation, detail);
  return parts.join("");
}

function formatFigures({ kind, node }: Site, evaluation: Evaluation, detail: FigureDetail): string {
  switch (kind) {
    case "type":
      return formatTypeFigures(known(evaluation.types[node.id]), detail);
    case "field": {
      const { offset, size } = known(evaluation.fields[node.id]);
      return formatFieldFigures(offset, size);
    }
    case "value":
      return `{${known(evaluation.values[node.id])}}`;
  }
}

function formatTypeFigures(
  { size, fieldAlign, pointerAlign, requiredAlign }: TypeFigures,
  detail: FigureDetail,
): string {
  if (requiredAlign === 8 && (pointerAlign === fieldAlign || detail !== "all"))
    return formatSizeAndAlignment(size, fieldAlign);
  const alignment =
    detail === "all" && pointerAlign !== fieldAlign
      ? `field_alignment: ${fieldAlign}, pointer_alignment: ${pointerAlign}`
      : `alignment: ${fieldAlign}`;
  return `{ size: ${size}, ${alignment}${requiredAlign === 8 ? "" : `, required_alignment: ${requiredAlign}`} }`;
}

/** Caches `format` for small figures. They recur all the time, and formatting them is most of the cost of annotating. */
function cachingSmallFigures(
  format: (first: number, second: number) => string,
): (first: number, second: number) => string {
  const cache = new Map<number, string>();
  return (first, second) => {
    if (first >= 4096 || second >= 4096) return format(first, second);
    const key = first * 4096 + second;
    let text = cache.get(key);
    if (text === undefined) {
      text = format(first, second);
      cache.set(key, text);
    }
    return text;
  };
}

const formatFieldFigures = cachingSmallFigures((offset, size) => `{ offset: ${offset}, size: ${size} }`);
const formatSizeAndAlignment = cachingSmallFigures((size, align) => `{ size: ${size}, alignment: ${align} }`);

/** Cuts the text at each site and drops the old figures. An empty string between two pieces holds the site's place. */
function piecesBetweenSites(document: Document): string[] {
  const cached = piecesByDocument.get(document);
  if (cached !== undefined) return cached;
  const { source, sites, oldFigures } = document;
  let position = 0;
  let nextOld = 0;
  const pieces = [...sites.map(({ at }) => at), source.text.length].flatMap((end) => {
    let piece = "";
    for (let old = oldFigures[nextOld]; old !== undefined && old.start < end; old = oldFigures[++nextOld]) {
      piece += source.text.slice(position, old.start);
      position = old.end;
    }
    piece += source.text.slice(position, end);
    position = end;
    return [piece, ""];
  });
  piecesByDocument.set(document, pieces);
  return pieces;
}
