// Runs Windows' node.exe under Wine. No compiler for Windows is at hand there, so relay.c takes its place and passes each
// call on to the embedded compiler for Linux.

import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, win32 } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { ZIG } from "../../helpers/binaries.js";
import { writeFiles } from "../../helpers/cli.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const NEEDS = [ZIG, "wine", "x86_64-w64-mingw32-gcc", "$TRUELAYOUT_WINDOWS_NODE"];

/** The path by which Windows programs reach a file outside the drive C:. */
export const onDriveZ = (path) => `Z:${path.replaceAll("/", "\\")}`;

/**
 * `files` and `relays` are placed on the drive C:. Gives each command's result by its name, and the command line of each
 * compiler that was started.
 */
export async function runUnderWine(prefix, { files, relays, cwd, env, commands }) {
  const wineEnv = { WINEPREFIX: prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=", LC_ALL: "C.UTF-8" };
  const wine = (...args) => execa("wine", args, { env: wineEnv, stdio: "ignore" });
  const drive = join(prefix, "drive_c");
  const mailbox = join(drive, "relay");
  const calls = [];
  let timer;
  try {
    // Node refuses to start on the Windows 7 that Wine claims to be.
    await wine("winecfg", "-v", "win10");
    const plan = { cwd, commands, env: { ...env, RELAY: "C:\\relay" } };
    writeFiles(drive, { ...files, "relay/plan.json": JSON.stringify(plan) });
    await execa("x86_64-w64-mingw32-gcc", ["-municode", here("relay.c"), "-o", join(mailbox, "relay.exe")]);
    for (const path of relays) {
      mkdirSync(dirname(join(drive, path)), { recursive: true });
      copyFileSync(join(mailbox, "relay.exe"), join(drive, path));
    }
    timer = setInterval(() => {
      for (const name of readdirSync(mailbox)) if (name.endsWith(".request")) answer(join(mailbox, name), drive, calls);
    }, 10);
    await wine(process.env.TRUELAYOUT_WINDOWS_NODE, onDriveZ(here("driver.cjs")), "C:\\relay\\plan.json");
    return { results: JSON.parse(readFileSync(join(mailbox, "plan.json"), "utf8")), calls };
  } finally {
    clearInterval(timer);
    await execa("wineserver", ["-k"], { env: wineEnv, reject: false });
  }
}

async function answer(request, drive, calls) {
  const [folder, program, ...args] = readFileSync(request, "utf16le").split("\0").slice(0, -1);
  rmSync(request);
  calls.push([program, ...args]);
  const toUnix = (text) =>
    text.replace(
      /([CcZ]):(\\[^"\n]*)/g,
      (_, letter, path) => (letter === "Z" ? "" : drive) + path.replace(/\\+/g, "/"),
    );
  const words = args.map(toUnix);
  const cwd = toUnix(folder);
  const main = words.find((word) => /(^|\/)main(\.\w+)?$/.test(word));
  if (main !== undefined) rewrite(main.startsWith("/") ? main : join(cwd, main), toUnix);
  const isCl = win32.basename(program) === "cl.exe";
  const command = isCl ? ["clang", "--driver-mode=cl", "--target=x86_64-pc-windows-msvc", ...words] : words;
  // The debug info must name files as a compiler on Windows would.
  if (command[0] === "clang" && !isCl) command.push("-fdebug-prefix-map=/=Z:/", `-fdebug-prefix-map=${drive}=C:`);
  const { exitCode, all } = await execa(ZIG, command, { cwd, reject: false, all: true });
  const dependencies = words.includes("-MF") ? words[words.indexOf("-MF") + 1] : "";
  if (existsSync(dependencies))
    rewrite(dependencies, (text) => text.replaceAll(drive, "C:").replace(/(?<!\\) \//g, " Z:/"));
  writeFileSync(request.replace(/request$/, "out"), Buffer.concat([Buffer.of(exitCode ?? 1), Buffer.from(all)]));
  renameSync(request.replace(/request$/, "out"), request.replace(/request$/, "reply"));
}

function rewrite(path, change) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}
