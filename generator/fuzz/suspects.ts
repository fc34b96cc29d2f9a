// Chooses which disagreements are worth shrinking. Most of a run's disagreements share a few causes, so it prefers types
// that are wrong by themselves, that are small, and that use different parts of the language.

import { format } from "../../core/cly/format.js";
import type { Document } from "../../core/cly/syntax.js";
import { groupBy } from "../../core/support/group.js";
import { withDependencies } from "../../suite/judge/isolate.js";
import type { Judgement, Problem } from "../../suite/judge/judgement.js";
import { compareSimplicity, featuresOf, withPlainNames } from "./simplicity.js";

/** What must stay true of an example while it is shrunk, so that it does not turn into an example of another fault. */
export interface Symptom {
  reason: Problem["reason"];
  /** For a mismatch: the figure that differs. */
  figure?: string;
}

export interface Suspect {
  /** One declaration with those that it uses, or else the whole file. */
  text: string;
  symptom: Symptom;
  /** The random file, and its problem. They serve when `text` does not show the fault by itself. */
  file: { text: string; problem: Problem };
}

/** A wrong size makes the most telling example, and a wrong offset the least. */
const FIGURES = ["size", "alignment", "offset"];

export function shows({ reason, figure }: Symptom, problem: Problem | null): boolean {
  if (problem?.reason !== reason) return false;
  return figure === undefined || problem.differences.some((difference) => difference.figure === figure);
}

export class Suspects {
  private readonly byFeatures = new Map<string, Suspect[]>();

  constructor(private readonly limit: number) {}

  add(document: Document, judgement: Judgement): void {
    for (const suspect of suspectsIn(document, judgement)) {
      const key = `${suspect.symptom.reason} ${suspect.symptom.figure} ${featuresOf(suspect.text)}`;
      const group = [...(this.byFeatures.get(key) ?? []), suspect];
      this.byFeatures.set(key, group.sort(compareSuspects).slice(0, this.limit));
    }
  }

  /** The simplest of each group comes before the second of any. The order in which files were added does not matter. */
  chosen(): Suspect[] {
    const ranked = [...this.byFeatures.values()].flatMap((group) => group.map((suspect, rank) => ({ suspect, rank })));
    ranked.sort((a, b) => a.rank - b.rank || compareSuspects(a.suspect, b.suspect));
    return ranked.slice(0, this.limit).map(({ suspect }) => suspect);
  }
}

function compareSuspects(one: Suspect, other: Suspect): number {
  return compareSimplicity(one.text, other.text) || Number(one.file.text > other.file.text) * 2 - 1;
}

function suspectsIn(document: Document, { types, problem }: Judgement): Suspect[] {
  if (problem === null) return [];
  const file = { text: document.source.text, problem };
  const wrong = groupBy(
    types.filter(({ status, failure }) => status === "disagreed" || failure !== undefined),
    ({ declaration }) => declaration,
  );
  const suspects = document.order.flatMap((declaration): Suspect[] => {
    const verdicts = wrong.get(declaration.name);
    if (verdicts === undefined) return [];
    const slice = withDependencies(document, [declaration]);
    if (slice.slice(0, -1).some(({ name }) => wrong.has(name))) return [];
    const differences = verdicts.flatMap((verdict) => verdict.differences);
    const symptom = symptomOf(verdicts[0].failure ?? { reason: "mismatch", differences });
    return [{ text: withPlainNames(format(slice)), symptom, file }];
  });
  const explainsProblem = suspects.some(({ symptom }) => symptom.reason === problem.reason);
  return explainsProblem ? suspects : [...suspects, { text: file.text, symptom: symptomOf(problem), file }];
}

function symptomOf({ reason, differences }: Pick<Problem, "reason" | "differences">): Symptom {
  if (reason !== "mismatch") return { reason };
  const figure = FIGURES.find((name) => differences.some((difference) => difference.figure === name));
  return { reason, figure: figure ?? differences[0]?.figure };
}
