// Asks a cross gcc which C library it comes with.

import { existsSync } from "node:fs";
import { devNull } from "node:os";
import { isAbsolute, join, resolve, win32 } from "node:path";
import { memoized } from "../../support/memoized.js";
import { withoutAbort } from "../../support/run-context.js";
import { readIfPresent } from "../../support/text-file.js";
import { realPath } from "../database/database.js";
import { runProgram } from "../process.js";

export interface OwnLibrary {
  /** Null for a library that we do not recognise. */
  name: string | null;
  /** The flags that select it, if it is not the compiler's default. */
  flags: string[];
  /** Where its headers are. The compiler searches these folders by itself. */
  folders: string[];
}

type Command = readonly [program: string, ...args: string[]];

/** Each library is known by a header. Picolibc has newlib's too, and so comes before it. */
const IDENTIFYING_HEADERS: readonly (readonly [header: string, library: string])[] = [
  ["picolibc.h", "picolibc"],
  ["newlib.h", "newlib"],
  ["avr/io.h", "avr-libc"],
  ["_mingw.h", "MinGW"],
  ["bits/alltypes.h", "musl"],
  ["bits/uClibc_config.h", "uClibc"],
  ["gnu/libc-version.h", "glibc"],
];

/** Debian's cross compilers for Linux fall back on these, which hold this machine's C library. */
const HOST_FOLDER = /^\/usr(\/local)?\/include$/;
/** Paths in these variables would add this machine's headers to every target. */
export const NO_INHERITED_PATHS = { CPATH: "", C_INCLUDE_PATH: "", CPLUS_INCLUDE_PATH: "", SDKROOT: "" };

const cachedOutputOf = memoized((command: string) => {
  const [program, ...args]: Command = JSON.parse(command);
  const options = { timeoutSeconds: 60, env: { LC_ALL: "C", ...NO_INHERITED_PATHS }, purpose: "find gcc's C library" };
  // Other calls share this answer, so aborting the call that asked first must not spoil it.
  return withoutAbort(() => runProgram(program, args, options));
});

/** The path of a file that comes with the compiler, or null when it has none of this name. */
export async function printFileName([program]: Command, name: string): Promise<string | null> {
  const path = (await cachedOutputOf(JSON.stringify([program, `-print-file-name=${name}`]))).stdout.trim();
  // A compiler that has no such file prints the bare name.
  return isAbsolute(path) ? path : null;
}

/**
 * A spec file can make gcc run any program. So one that a database names is used only if it comes with the compiler, as
 * nano.specs does, and then by the compiler's own path. Null for any other.
 */
export async function trustedSpecs(command: Command, named: string): Promise<string | null> {
  const name = win32.basename(named);
  const own = /^\w[\w.-]*\.specs$/.test(name) ? await printFileName(command, name) : null;
  if (own === null || name === named) return own;
  return isAbsolute(named) && readIfPresent(named)?.equals(readIfPresent(own) ?? Buffer.of()) ? own : null;
}

/** Null when the compiler has only its freestanding headers. `command` includes any spec files. */
export async function ownLibraryOf(command: Command): Promise<OwnLibrary | null> {
  const usual = await libraryFoundBy(command, []);
  if (usual !== null) return usual;
  // Debian's gcc for RISC-V has no default library. Its only one is picolibc, which a spec file selects.
  const picolibc = await printFileName(command, "picolibc.specs");
  return picolibc === null ? null : libraryFoundBy(command, [`-specs=${picolibc}`]);
}

async function libraryFoundBy(command: Command, flags: string[]): Promise<OwnLibrary | null> {
  const { stderr } = await cachedOutputOf(JSON.stringify([...command, ...flags, "-E", "-v", "-xc", devNull]));
  const searched = /^#include <\.\.\.>.*\n([\s\S]*?)^End of search list/m.exec(stderr)?.[1] ?? "";
  const folders = searched
    .split("\n")
    .flatMap((line) => (line.trim() === "" ? [] : resolve(line.trim())))
    .filter((folder) => !HOST_FOLDER.test(folder));
  const main = folders.find((folder) => existsSync(join(folder, "stdio.h")));
  if (main === undefined) return null;
  const name = IDENTIFYING_HEADERS.find(([header]) => existsSync(join(main, header)))?.[1] ?? null;
  const isNano = name === "newlib" && folders.some((folder) => folder.endsWith("nano"));
  // gcc names a system header by its real path where that is the shorter one.
  return { name: isNano ? "newlib-nano" : name, flags, folders: [...new Set([...folders, ...folders.map(realPath)])] };
}
