import test from "ava";
import { isPresent } from "./presence.js";

/** Under `.ci/run`, these needs may be missing. It has said which, and why. */
const EXCUSED = (process.env.TRUELAYOUT_MAY_SKIP ?? "").split(" ").map((name) => `$${name}`);

/**
 * `test`, for a test that needs programs on the PATH, files (absolute paths) or `$VARIABLES`. When one is missing the
 * test says that it was skipped; under `.ci/run`, which provides them, it fails.
 */
export function testWith(...needs) {
  const absent = needs.filter((need) => !isPresent(need));
  if (absent.length === 0) return test;
  const missing = absent.join(", ");
  const isExcused = absent.every((need) => EXCUSED.includes(need));
  if (process.env.TRUELAYOUT_NO_SKIP && !isExcused) return (title) => test(title, (t) => t.fail(`needs ${missing}`));
  return (title, body) => test.skip(`${title} (skipped: needs ${missing})`, body);
}
