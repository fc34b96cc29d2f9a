// The package as `npm pack` makes it, from this checkout's build.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { ROOT } from "./cli.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

export function npm(args, options) {
  return execa("npm", args, { ...options, env: { NODE_EXTRA_CA_CERTS: process.env.TRUELAYOUT_NPM_CA_CERTS ?? "" } });
}

/** A temporary folder that lasts until the test file ends. */
export function sharedFolder() {
  const folder = mkdtempSync(join(tmpdir(), "truelayout-test-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Returns the tarball's path. npm would build again first, under the other tests' feet, so it gets a copy with no scripts. */
export async function packBuild() {
  const cwd = sharedFolder();
  for (const name of manifest.files.filter((each) => !each.startsWith("!"))) {
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  }
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return join(cwd, (await npm(["pack", "--silent"], { cwd })).stdout);
}

/** Unpacks the tarball as npm would, and returns the package's folder. It sees only the dependencies that it declares. */
export async function unpackedPackage() {
  const cwd = sharedFolder();
  await execa("tar", ["-xzf", await packBuild()], { cwd });
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    const link = join(cwd, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link);
  }
  return join(cwd, "package");
}
