import { realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { reasonOf, type TruelayoutError, userError } from "../support/errors.js";
import { withCleanup } from "./cleanup.js";

/** Runs `work` with an empty folder, which is removed afterwards, and on Ctrl-C too. */
export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  checkTemporaryRoot();
  // Loading it throws when there is no such root.
  const { dirSync } = await import("tmp-promise");
  // Made only once Ctrl-C is being listened for.
  let folder = "";
  const remove = (): void => {
    if (folder !== "") rmSync(folder, { recursive: true, force: true, maxRetries: 5, retryDelay: 20 });
  };
  return withCleanup(remove, () => {
    try {
      folder = resolve(dirSync({ prefix: "truelayout", keep: true }).name);
    } catch (error) {
      throw noFolder(error);
    }
    return work(folder);
  });
}

function checkTemporaryRoot(): void {
  try {
    realpathSync(tmpdir());
  } catch (error) {
    throw noFolder(error);
  }
}

function noFolder(error: unknown): TruelayoutError {
  const message = `cannot make a temporary folder in ${tmpdir()}: ${reasonOf(error)}. TMPDIR names another place.`;
  return userError("file-access", message, error);
}
