import { promises, readdirSync, rmSync, unlinkSync } from "node:fs";
import { join, resolve } from "node:path";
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
    await removeFolder(folder).catch(() => promises.rm(folder, REMOVAL));
    folder = "";
    return result;
  });
}

/** Node 20's recursive removal makes about three times as many system calls. */
async function removeFolder(folder: string): Promise<void> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) await removeFolder(join(folder, entry.name));
    else unlinkSync(join(folder, entry.name));
  }
  // Removing a folder waits for the disk, and other work can go on meanwhile.
  await promises.rmdir(folder);
}
