/** From best to worst. */
export const VERDICTS = ["compatible", "repackable", "incompatible"] as const;
export type Verdict = (typeof VERDICTS)[number];

export function severity(verdict: Verdict): number {
  return VERDICTS.indexOf(verdict);
}
