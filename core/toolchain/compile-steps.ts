// The commands that turn one of the generator's C files into an object or a PDB.

import { copyFileSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Family } from "../layout/provenance.js";
import { fileError } from "../support/errors.js";
import type { Target } from "../targets/targets.js";
import { type CommandLine, findCompiler, findLldLink } from "./find-compiler.js";

/** What the four variables of the compiler protocol say. */
export interface CompileJob {
  compiler: Family;
  target: Target;
  input: string;
  output: string;
}

export interface CompileSteps {
  /** They run in order, until one fails. */
  commands: CommandLine[];
  cwd: string;
  /** It is called once all have succeeded. */
  finish?: () => void;
}

/** Throws when no compiler is found. Relative paths start from `cwd`. */
export function compileSteps({ compiler, target, input, output }: CompileJob, cwd: string): CompileSteps {
  const { family, command } = findCompiler(target, compiler, cwd);
  const flags = (process.env.TRUELAYOUT_CFLAGS ?? "").split(/\s+/).filter(Boolean);
  if (family === "gcc") {
    // Debian's avr-gcc 5 writes stabs unless it is told otherwise, and cannot write DWARF 5.
    const dwarf = target.architecture === "avr" ? "-gdwarf-4" : "-gdwarf-5";
    return { cwd, commands: [[...command, "-w", dwarf, "-pipe", ...flags, "-c", input, "-o", output]] };
  }
  if (family === "msvc") {
    // cl takes an argument that starts with a slash for a flag, so it runs beside the file and gets bare names.
    const folder = dirname(resolve(cwd, input));
    return {
      cwd: folder,
      commands: [[...command, "-nologo", "-w", "-c", "-Zi", "-Fdtypes.pdb", ...flags, basename(input)]],
      finish: () => move(join(folder, "types.pdb"), resolve(cwd, output)),
    };
  }
  const clang: CommandLine = [...command, "-w", "-ferror-limit=0", ...flags, "-c", input];
  if (compiler !== "msvc") return { cwd, commands: [[...clang, "-gdwarf-5", "-glldb", "-o", output]] };
  const linkFlags = ["-debug", "-dll", "-noentry", "-nodefaultlib", `-out:${output}.dll`, `-pdb:${output}`];
  return {
    cwd,
    commands: [
      [...clang, "-g", "-gcodeview", "-o", `${output}.obj`],
      [...findLldLink(cwd), ...linkFlags, `${output}.obj`],
    ],
  };
}

/** The two paths may be on different file systems, where a rename would fail. */
function move(from: string, to: string): void {
  if (from === to) return;
  try {
    copyFileSync(from, to);
    rmSync(from);
  } catch (error) {
    throw fileError("move", from, error);
  }
}
