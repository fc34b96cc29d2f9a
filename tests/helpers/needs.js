import test from "ava";
import { isPresent } from "./presence.js";

/**
 * `test`, for a test that needs programs on the PATH, files (absolute paths) or `$VARIABLES`. When one is missing the
 * test says that it was skipped; under `.ci/run`, which provides them all, it fails.
 */
export function testWith(...needs) {
  const missing = needs.filter((need) => !isPresent(need)).join(", ");
  if (missing === "") return test;
  if (process.env.TRUELAYOUT_NO_SKIP) return (title) => test(title, (t) => t.fail(`needs ${missing}`));
  return (title, body) => test.skip(`${title} (skipped: needs ${missing})`, body);
}
