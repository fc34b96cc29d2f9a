/**
 * Whether a run passed. The command exits with 0, 1 and 2 for these. A run is `incomplete` when a part of it could not
 * be done, so that finding nothing proves nothing.
 */
export type Outcome = "passed" | "failed" | "incomplete";

export function failedIf(hasFailed: boolean): Outcome {
  return hasFailed ? "failed" : "passed";
}
