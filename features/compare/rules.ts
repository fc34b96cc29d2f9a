// compare's verdict on each difference that the engine finds. docs/compare.md has the same rules as a table.

import type { Difference, DifferenceKind, Site } from "./diff/findings.js";
import type { Verdict } from "./verdict.js";

/** A `note` leaves the verdict alone, but the user hears of it. What is `ignored` is not reported. */
type Ruling = Exclude<Verdict, "compatible"> | "note" | "ignored";

const RULINGS: Readonly<Record<DifferenceKind, Ruling>> = {
  size: "repackable",
  alignment: "repackable",
  offset: "repackable",
  width: "repackable",
  "byte-order": "repackable",
  "float-format": "repackable",
  "virtual-base-order": "repackable",
  "custom-repack": "repackable",
  "array-length": "incompatible",
  kind: "incompatible",
  type: "incompatible",
  discriminant: "incompatible",
  undescribed: "incompatible",
  "member-added": "incompatible",
  "member-removed": "incompatible",
  "member-renamed": "incompatible",
  "base-added": "incompatible",
  "base-removed": "incompatible",
  "base-virtuality": "incompatible",
  "vtable-size": "incompatible",
  "virtual-slot": "incompatible",
  "virtual-added": "incompatible",
  "virtual-removed": "incompatible",
  "virtual-signature": "incompatible",
  "parameter-count": "incompatible",
  variadic: "incompatible",
  "calling-convention": "note",
  passing: "note",
  signedness: "note",
  "virtual-purity": "note",
  regrouped: "note",
  "reserved-used": "note",
  "alias-added": "note",
  "alias-removed": "note",
  "enumerator-value": "note",
  "enumerator-removed": "note",
  "enumerator-renamed": "note",
  "enumerator-added": "ignored",
  spelling: "ignored",
};

/** Nothing is known of what these hold or point to, so a copy cannot convert them. */
const UNCONVERTIBLE = new Set<Difference["of"]>(["void-pointer", "function-pointer", "member-pointer", "opaque"]);

export function rulingOn({ kind, of, bitField }: Difference, { behindPointer }: Site): Ruling {
  // A whole integer keeps its bits when it is copied. A bit-field is widened as it is read, so its sign shows.
  if (kind === "signedness" && !bitField) return "ignored";
  const ruling = RULINGS[kind];
  // A copy cannot convert what is behind a pointer.
  return ruling === "repackable" && (behindPointer || UNCONVERTIBLE.has(of)) ? "incompatible" : ruling;
}
