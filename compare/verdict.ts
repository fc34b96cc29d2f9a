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

/** Something said of a place in a type. The path, like `.limits[].max`, follows the type's name. */
export interface Remark {
  path: string;
  text: string;
}

export interface Difference extends Remark {
  verdict: Verdict;
}

/** In bytes, or in bits when either figure is not whole bytes. */
export function change(what: string, fromBits: number, toBits: number, inBits = false): string {
  if (inBits || fromBits % 8 !== 0 || toBits % 8 !== 0) return `${what} ${fromBits} → ${toBits} bits`;
  return `${what} ${fromBits / 8} → ${toBits / 8}`;
}
