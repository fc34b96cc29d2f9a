/** From best to worst. */
export const VERDICTS = ["compatible", "repackable", "incompatible"] as const;
export type Verdict = (typeof VERDICTS)[number];

export function severity(verdict: Verdict): number {
  return VERDICTS.indexOf(verdict);
}

export function worst(verdicts: Iterable<Verdict>): Verdict {
  let found: Verdict = "compatible";
  for (const verdict of verdicts) if (severity(verdict) > severity(found)) found = verdict;
  return found;
}
