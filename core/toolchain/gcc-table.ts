// Reads gcc/targets.tsv, which the scripts in gcc/ read too.

import { machine } from "node:os";
import { packagePath } from "../support/package-root.js";
import { readText } from "../support/text-file.js";

export interface GccRow {
  /** Each stands for the program TRIPLE-gcc. They are in order of preference. */
  triples: string[];
  debianPackage: string;
  /** The flags that make that gcc build for the target. */
  flags: string[];
}

let rows: Map<string, GccRow> | undefined;

/** Undefined for a target that no gcc is known to build for. */
export function gccRowOf(targetName: string): GccRow | undefined {
  rows ??= readRows();
  return rows.get(targetName);
}

function readRows(): Map<string, GccRow> {
  const lines = readText(packagePath("gcc", "targets.tsv")).split("\n");
  return new Map(
    lines
      .filter((line) => line !== "" && !line.startsWith("#"))
      .map((line) => {
        const [name = "", triples = "", debianPackage = "", flags = ""] = line.split("\t");
        return [name, { triples: triples.split(","), debianPackage, flags: flags.split(" ").filter(Boolean) }];
      }),
  );
}

/** The command that installs Debian's cross gcc for the targets. `gcc/install --print` prints the same. */
export function gccInstallCommand(targetNames: readonly string[]): string {
  // Debian names the compiler for the machine itself plain "gcc".
  const native = `gcc-${machine().replaceAll("_", "-")}-linux-gnu`;
  const packages = [...new Set(targetNames.flatMap((name) => gccRowOf(name)?.debianPackage ?? []))].sort();
  const sudo = process.getuid?.() === 0 ? "" : "sudo ";
  return `${sudo}apt-get install -y --no-install-recommends ${packages.map((name) => (name === native ? "gcc" : name)).join(" ")}`;
}
