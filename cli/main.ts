// The entry points of the bundle that bin/ starts. Each loads its code only when it is called.

import { type CommandModule, run } from "./run.js";

const COMMANDS: Readonly<Record<string, () => Promise<CommandModule>>> = {
  generate: () => import("./commands/generate.js"),
  test: () => import("./commands/test.js"),
  calc: () => import("./commands/calc.js"),
  fuzz: () => import("./commands/fuzz.js"),
  init: () => import("./commands/init.js"),
  targets: () => import("./commands/targets.js"),
  doctor: () => import("./commands/doctor.js"),
  inspect: () => import("./commands/inspect.js"),
  compare: () => import("./commands/compare.js"),
  abi: () => import("./commands/abi.js"),
  emit: () => import("./commands/emit.js"),
  repack: () => import("./commands/repack.js"),
  lint: () => import("./commands/lint.js"),
  query: () => import("./commands/query.js"),
};

export async function main(): Promise<void> {
  const [, , first = ""] = process.argv;
  if (first === "compiler-script") return (await import("./compiler-script.js")).serveCompilerScript();
  // Only help and suggestions need every command.
  const names = Object.hasOwn(COMMANDS, first)
    ? [first]
    : first === "--version" || first === "-V"
      ? []
      : Object.keys(COMMANDS);
  const modules = new Map<string, CommandModule>();
  for (const [name, load] of Object.entries(COMMANDS)) if (names.includes(name)) modules.set(name, await load());
  await run(modules);
}

export async function readDwarfShare(): Promise<void> {
  await import("../debuginfo/dwarf/worker.js");
}
