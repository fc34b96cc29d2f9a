import { promises, rmSync } from "node:fs";
import { resolve } from "node:path";
import { withCleanup } from "./cleanup.js";
import { checkTemporaryRoot, noTemporaryFolder } from "./temporary-root.js";

const REMOVAL = { recursive: true, force: true, maxRetries: 5, retryDelay: 20 };

/** Runs `work` with an empty folder, which is removed afterwards, and on Ctrl-C too. */
export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  checkTemporaryRoot();
  // The package is loaded only after that check, since loading it throws when the root is missing.
  const { dirSync } = await import("tmp-promise");
  // The folder is made inside withCleanup, so that Ctrl-C cannot come between making it and being ready to remove it.
  let folder = "";
  const remove = (): void => {
    if (folder !== "") rmSync(folder, REMOVAL);
  };
  return withCleanup(remove, async () => {
    try {
      folder = resolve(dirSync({ prefix: "truelayout", keep: true }).name);
    } catch (error) {
      throw noTemporaryFolder(error);
    }
    const result = await work(folder);
    // Removing a folder waits for the disk, and other work can go on meanwhile.
    await promises.rm(folder, REMOVAL);
    folder = "";
    return result;
  });
}
