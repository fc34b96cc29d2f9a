// Restates a finding inside a nested record as a finding about the record that holds it or points to it.

import type { Difference, Site } from "./findings.js";
import { joinPaths, type Path } from "./steps.js";

/** A place in a type, and whether what is said of it is about its pointee. */
export interface TypePath {
  path: Path;
  behindPointer: boolean;
}

/** A difference at a place that may be many records away. */
export interface PlacedDifference extends TypePath {
  difference: Difference;
  /** The record whose start an offset counts from is behind a pointer, so outer records no longer add to the offset. */
  isAnchored?: boolean;
}

export function placeThrough(outer: TypePath, inner: TypePath): TypePath {
  const staysAtPointee = outer.behindPointer && inner.path.length === 0;
  return {
    path: joinPaths(outer.path, outer.behindPointer && !staysAtPointee ? [{ kind: "pointee" }] : [], inner.path),
    behindPointer: inner.behindPointer || staysAtPointee,
  };
}

/** Where a nested record is in an outer one. An array stands for its first element. */
export type Nesting = Pick<Site, "path" | "behindPointer" | "offsets">;

/**
 * An offset that is printed with a path counts from the start of that path, or from the last pointer in it. Where that
 * sum is not known, or would hide the difference, the offset stays within the inner record, and says so.
 */
export function differenceThrough(outer: Nesting, inner: PlacedDifference, innerName: string): PlacedDifference {
  const { difference, isAnchored } = inner;
  const placed = { ...placeThrough(outer, inner), difference, isAnchored: isAnchored || outer.behindPointer };
  if (difference.kind !== "offset" || placed.isAnchored || difference.within !== undefined) return placed;
  const [fromStart, toStart] = outer.offsets;
  const [from, to] = [Number(difference.from) + (fromStart ?? 0), Number(difference.to) + (toStart ?? 0)];
  const showsChange = fromStart !== null && toStart !== null && from !== to;
  return { ...placed, difference: showsChange ? { ...difference, from, to } : { ...difference, within: innerName } };
}
