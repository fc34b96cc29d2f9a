import type { RecordType } from "../../../core/layout/model.js";
import type { Placement, View } from "../api/view.js";
import { inferredPlacements } from "./inferred-placement.js";

export interface PossiblePlacements {
  /** Any of these may be the compiler's. There are none when the record's present layout cannot be explained. */
  placements: readonly Placement[];
  /** True when no source text confirms that the record's holes are padding, and not unnamed bit-fields. */
  assumesPadding: boolean;
}

/** How the compiler would place the record's members in another order. */
export function placementsOf(record: RecordType, view: View): PossiblePlacements {
  if (view.cly !== null) return { placements: [view.cly.placementOf(record)], assumesPadding: false };
  const hidesMembers = view.hidesMembers(record);
  const assumesPadding = hidesMembers === null;
  return { placements: hidesMembers ? [] : inferredPlacements(record, view, assumesPadding), assumesPadding };
}
