import { listTargets, type TargetList } from "../core/targets/listing.js";
import type { Names } from "./options.js";
import { checkedNames } from "./suite-options.js";

/** What `truelayout targets --format json` prints. The names may be in any spelling, or be patterns with `*`. */
export function targets(names?: Names): TargetList {
  return listTargets(checkedNames("targets' argument", names) ?? []);
}
