import { userError } from "../core/support/errors.js";
import { listTargets, type TargetList } from "../core/targets/listing.js";
import { NAMES, type Names } from "./options/values.js";

/** What `truelayout targets --format json` prints. The names may be in any spelling, or be patterns with `*`. */
export function targets(names?: Names): TargetList {
  const list = NAMES.read(names ?? []);
  if (list === undefined) throw userError("invalid-option", "targets' argument takes a name or a list of names.");
  return listTargets(list);
}
