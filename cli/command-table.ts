import type { Command } from "commander";

/** What each file in `commands/` exports. An action reports findings through `exitWith`. */
interface CommandModule {
  define(command: Command): void;
}

/** The summaries are here so that listing the commands loads none of them. */
export const COMMANDS: Readonly<Record<string, { summary: string; load(): Promise<CommandModule> }>> = {
  generate: {
    summary: "compile a suite's cases for every target, and write the expected files",
    load: () => import("./commands/generate.js"),
  },
  test: { summary: "check a calculator against a suite's expected files", load: () => import("./commands/test.js") },
  calc: { summary: "print cly with its layouts, worked out by rule", load: () => import("./commands/calc.js") },
  fuzz: {
    summary: "compare a calculator with real compilers on random types",
    load: () => import("./commands/fuzz.js"),
  },
  init: {
    summary: "make a suite with one example case, overwriting nothing",
    load: () => import("./commands/init.js"),
  },
  targets: {
    summary: "list the targets, with their compilers, pointer sizes and byte orders",
    load: () => import("./commands/targets.js"),
  },
  doctor: {
    summary: "show which compiler serves which targets, and how to install the rest",
    load: () => import("./commands/doctor.js"),
  },
  inspect: {
    summary: "show the layouts of the types in a binary, a C or C++ file, or cly",
    load: () => import("./commands/inspect.js"),
  },
  calls: {
    summary: "show which registers and stack slots carry each argument and result",
    load: () => import("./commands/calls.js"),
  },
  compare: {
    summary: "tell whether types survive the trip between two targets, compilers or builds",
    load: () => import("./commands/compare.js"),
  },
  abi: {
    summary: "tell whether programs that were built against the old library still work with the new one",
    load: () => import("./commands/abi.js"),
  },
  bindings: {
    summary: "check ctypes, JNA, Go or Rust bindings against the C header, for every target",
    load: () => import("./commands/bindings.js"),
  },
  emit: {
    summary: "write layout tests, in C or Rust, that fail to compile when a layout drifts",
    load: () => import("./commands/emit.js"),
  },
  repack: {
    summary: "write C, TypeScript or Python that reads and writes values as another target lays them out",
    load: () => import("./commands/repack.js"),
  },
  lint: {
    summary: "find wasted bytes, misplaced members and layouts that are not portable",
    load: () => import("./commands/lint.js"),
  },
  query: {
    summary: "try lint's matchers on an input, at a prompt or from -c",
    load: () => import("./commands/query.js"),
  },
};
