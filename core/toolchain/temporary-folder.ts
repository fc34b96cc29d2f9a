import { promises, readdirSync, rmSync, unlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { finishingBeforeAbort } from "../support/run-context.js";
import { withCleanup } from "./cleanup.js";
import { IS_WINDOWS } from "./find-program.js";
import { checkTemporaryRoot, noTemporaryFolder } from "./temporary-root.js";

const REMOVAL = { recursive: true, force: true, maxRetries: 5, retryDelay: 20 };

/** Runs `work` with an empty folder, which is removed afterwards, and on Ctrl-C too. */
export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const makeFolder = await folderMaker();
  // The folder is made inside withCleanup, so that Ctrl-C cannot come between making it and being ready to remove it.
  let folder = "";
  const remove = (): void => {
    if (folder !== "") rmSync(folder, REMOVAL);
  };
  return withCleanup(remove, async () => {
    folder = makeFolder();
    const result = await work(folder);
    await removeFolder(folder).catch(() => promises.rm(folder, REMOVAL));
    folder = "";
    return result;
  });
}

/**
 * Like `inTemporaryFolder`, for work that may compute for long without returning to the event loop. A signal handler would
 * make Ctrl-C wait for that. So there is none, and a shell removes the folder once this process has closed its pipe or died.
 */
export async function inLongLivedFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  if (IS_WINDOWS) return inTemporaryFolder(work);
  const [makeFolder, { execa }] = [await folderMaker(), await import("execa")];
  return finishingBeforeAbort(async () => {
    const folder = makeFolder();
    const options = { detached: true, cleanup: false, reject: false, stdout: "ignore", stderr: "ignore" } as const;
    const remover = execa("/bin/sh", ["-c", 'read -r _; rm -rf -- "$0"', folder], options);
    try {
      return await work(folder);
    } finally {
      remover.kill("SIGKILL");
      await promises.rm(folder, REMOVAL);
    }
  });
}

async function folderMaker(): Promise<() => string> {
  checkTemporaryRoot();
  // The package is loaded only after that check, since loading it throws when the root is missing.
  const { dirSync } = await import("tmp-promise");
  return () => {
    try {
      return resolve(dirSync({ prefix: "truelayout", keep: true }).name);
    } catch (error) {
      throw noTemporaryFolder(error);
    }
  };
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
