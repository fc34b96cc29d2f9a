import { join } from "node:path";
import { bindings } from "../../dist/index.js";
import { scratch } from "./cli.js";

export const LINUX = "x86_64-unknown-linux-gnu";
export const WINDOWS = "x86_64-pc-windows-msvc";
export const ARM = "arm-unknown-linux-gnueabihf";

/** Checks the bindings at `path` against api.h, which are both among `files`. */
export function checkFiles(t, files, path, options = {}) {
  const folder = scratch(t, files);
  return bindings(join(folder, "api.h"), join(folder, path), { target: LINUX, ...options });
}

/** A line for each mismatch. It names the targets unless the mismatch is on all of them. */
export function summaryOf({ mismatches, targets: all }) {
  return mismatches.map(({ subject, part, kind, targets }) =>
    [subject, part, kind, targets.length < all.length && `on ${targets}`].filter(Boolean).join(" "),
  );
}
