import { distance } from "fastest-levenshtein";

/** Returns the candidates of which `word` could be a misspelling, the nearest first. */
export function nearNames(word: string, candidates: Iterable<string>, most = 3): string[] {
  const wanted = word.toLowerCase();
  const reach = Math.max(1, Math.floor((word.length + 1) / 3));
  const near: { name: string; edits: number }[] = [];
  for (const name of new Set(candidates)) {
    if (Math.abs(name.length - word.length) > reach) continue;
    const edits = editDistance(wanted, name.toLowerCase());
    if (edits <= reach) near.push({ name, edits });
  }
  near.sort((a, b) => a.edits - b.edits);
  return near.slice(0, most).map(({ name }) => name);
}

// Two swapped letters count as one typing mistake, though their edit distance is two.
function editDistance(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join("") === [...b].sort().join("") ? 1 : edits;
}

/** Returns a sentence to append to a message, with its leading space. It is empty when no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>, most = 3): string {
  const near = nearNames(word, candidates, most);
  return near.length === 0 ? "" : ` Did you mean ${near.map((name) => `'${name}'`).join(" or ")}?`;
}
