import { format } from "../../core/cly/format.js";
import type { Declaration } from "../../core/cly/syntax.js";
import type { Family } from "../../core/layout/provenance.js";
import { reductions, slices } from "./reductions.js";
import type { Disagreement, Trial } from "./trial.js";

const CANDIDATES_PER_CALL = 48;

/** Finds as simple a file as it can that still fails for the same kind of reason. */
export async function shrink(trial: Trial, family: Family, start: Disagreement): Promise<Disagreement> {
  const attempt = (from: Disagreement, texts: readonly string[]): Promise<Disagreement | null> =>
    firstFailing(trial, family, texts, from);
  let best = (await attempt(start, simplestFirst(suspectSlices(start), start))) ?? start;
  for (;;) {
    const evaluation = "evaluation" in best.outcome ? best.outcome.evaluation : trial.calculate(best.document, family);
    const next = await attempt(best, simplestFirst(reductions(best.document, evaluation), best));
    if (next === null) return (await attempt(best, [withPlainNames(best.document.source.text)])) ?? best;
    best = next;
  }
}

/** The names of the declarations in which figures differ. */
export function differingNames({ problem }: Disagreement): Set<string> {
  return new Set(problem.differences.map(({ path }) => /^\w*/.exec(path)?.[0] ?? ""));
}

function suspectSlices(disagreement: Disagreement): Declaration[][] {
  const names = differingNames(disagreement);
  return slices(disagreement.document).filter((slice) => names.size === 0 || names.has(slice.at(-1)?.name ?? ""));
}

// Each step of shrinking must give a text that is smaller by this order, so shrinking always ends.
function compareSimplicity(a: string, b: string): number {
  const count = (text: string): number => text.split(/\W+/).length;
  return count(a) - count(b) || a.length - b.length || (a < b ? -1 : Number(a > b));
}

function simplestFirst(candidates: readonly Declaration[][], { document }: Disagreement): string[] {
  const texts = new Set(candidates.filter((one) => one.length > 0).map((one) => format(withoutUnused(one))));
  return [...texts].filter((text) => compareSimplicity(text, document.source.text) < 0).sort(compareSimplicity);
}

/** Keeps the last declaration and those that it mentions, directly or through others. */
function withoutUnused(declarations: readonly Declaration[]): Declaration[] {
  const mentioned = new Set([declarations.at(-1)?.name]);
  const kept = declarations.toReversed().filter((declaration) => {
    if (!mentioned.has(declaration.name)) return false;
    for (const word of format([declaration]).split(/\W+/)) mentioned.add(word);
    return true;
  });
  return kept.reverse();
}

async function firstFailing(
  trial: Trial,
  family: Family,
  texts: readonly string[],
  { problem }: Disagreement,
): Promise<Disagreement | null> {
  for (let start = 0; start < texts.length; start += CANDIDATES_PER_CALL) {
    for (const sample of await trial.compile(texts.slice(start, start + CANDIDATES_PER_CALL))) {
      const rejected = "message" in sample.outcome;
      if (rejected !== (problem.reason === "unreadable")) continue;
      // A compiler is right to reject what is not valid.
      if (rejected && trial.calculate(sample.document, family) === null) continue;
      const disagreement = await trial.check(sample);
      if (disagreement?.problem.reason === problem.reason) return disagreement;
    }
  }
  return null;
}

/** Renames the types and fields to A, B, a, b and so on, so that equal findings read the same and are shown once. */
function withPlainNames(text: string): string {
  const names = new Map<string, string>();
  return text.replace(/\b[TCf]\d+\b/g, (name) => {
    const isField = name.startsWith("f");
    const taken = [...names.keys()].filter((other) => other.startsWith("f") === isField).length;
    const letter = String.fromCharCode((isField ? 0x61 : 0x41) + (taken % 26));
    if (!names.has(name)) names.set(name, letter.repeat(Math.floor(taken / 26) + 1));
    return names.get(name) ?? name;
  });
}
