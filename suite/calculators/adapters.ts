// Finds the interpreter for one of the programs in adapters/calculators/, and checks that its library is installed.

import { userError } from "../../core/support/errors.js";
import { packagePath } from "../../core/support/package-root.js";
import { findProgram, IS_WINDOWS } from "../../core/toolchain/find-program.js";
import { excerptOf, runProgram } from "../../core/toolchain/process.js";
import type { Adapter } from "./names.js";

interface AdapterRow {
  file: string;
  /** The first of these that is on the PATH runs the file. */
  interpreters: readonly string[];
  /** What to do when there is none. */
  getInterpreter: string;
  /** What to do when the interpreter cannot load the library. */
  getLibrary: string;
}

const VERSION_TIMEOUT_SECONDS = 60;
// On Windows, python3.exe is often only a link to the Microsoft Store.
const PYTHON = {
  interpreters: IS_WINDOWS ? ["python", "py"] : ["python3", "python"],
  getInterpreter: "Install Python 3.",
};

const ADAPTER_ROWS: Readonly<Record<Adapter, AdapterRow>> = {
  ctypes: { ...PYTHON, file: "ctypes_adapter.py", getLibrary: "Install a Python 3 that was built with ctypes." },
  cffi: {
    ...PYTHON,
    file: "cffi_adapter.py",
    getLibrary: "Install cffi with 'python3 -m pip install cffi', or with 'apt install python3-cffi' on Debian.",
  },
  luajit: {
    file: "luajit_adapter.lua",
    interpreters: ["luajit"],
    getInterpreter: "Install LuaJIT, as with 'apt install luajit' or 'brew install luajit'.",
    getLibrary: "Install a LuaJIT that was built with its FFI.",
  },
  koffi: {
    file: "koffi_adapter.mjs",
    interpreters: [process.execPath],
    getInterpreter: "Install Node.",
    getLibrary: "Run 'npm install koffi' in the suite's folder, or in a folder above it.",
  },
};

/** Gives the command line, and the library's name and version in the adapter's own words. */
export async function findAdapter(name: Adapter, cwd: string): Promise<{ words: [string, string]; library: string }> {
  const { file, interpreters, getInterpreter, getLibrary } = ADAPTER_ROWS[name];
  const interpreter = interpreters.map((each) => findProgram(each)).find((path) => path !== null);
  if (interpreter === undefined)
    throw userError("no-adapter", `the ${name} adapter needs ${interpreters[0]} on the PATH. ${getInterpreter}`);
  const path = packagePath("adapters", "calculators", file);
  const options = { cwd, timeoutSeconds: VERSION_TIMEOUT_SECONDS, purpose: `find the version of ${name}` };
  const { outcome, ending, stdout, stderr } = await runProgram(interpreter, [path, "--version"], options);
  if (outcome === "ok") return { words: [interpreter, path], library: stdout.trim() };
  const lastLine = excerptOf(stderr.trim().split("\n").at(-1) ?? "");
  throw userError(
    "no-adapter",
    `the ${name} adapter cannot load its library. ${getLibrary}\n${interpreter} ${ending}: ${lastLine}`,
  );
}
