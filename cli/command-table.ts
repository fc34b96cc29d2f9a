import type { Command } from "commander";

/** What each file in `commands/` exports. An action reports findings through `exitWith`. */
interface CommandModule {
  define(command: Command): void;
}

export interface CommandRow {
  /** The heading under which the help lists the command. */
  job: string;
  summary: string;
  /** Each is what follows `truelayout`. A test runs them. */
  examples: readonly [string, ...string[]];
  load(): Promise<CommandModule>;
}

const JOBS = {
  look: "Look at layouts:",
  check: "Keep them checked:",
  share: "Share structs between targets:",
  test: "Test a layout calculator:",
  setup: "Set up:",
};

/** In the order of the help. The summaries are here so that listing the commands loads none of them. */
export const COMMANDS: Readonly<Record<string, CommandRow>> = {
  inspect: {
    job: JOBS.look,
    summary: "show the layouts of the types in a binary, a C or C++ file, or cly",
    examples: ["inspect api.h --target aarch64-linux-gnu", "inspect libapi.so --type job"],
    load: () => import("./commands/inspect.js"),
  },
  calls: {
    job: JOBS.look,
    summary: "show which registers and stack slots carry each argument and result",
    examples: ["calls api.h --function submit --target x86_64-pc-windows-msvc"],
    load: () => import("./commands/calls.js"),
  },
  lint: {
    job: JOBS.look,
    summary: "find wasted bytes, misplaced members and layouts that are not portable",
    examples: ["lint api.h", "lint -p build"],
    load: () => import("./commands/lint.js"),
  },
  query: {
    job: JOBS.look,
    summary: "try lint's matchers on an input, at a prompt or from -c",
    examples: ["query api.h -c 'match record(named(\"job\"))'"],
    load: () => import("./commands/query.js"),
  },
  abi: {
    job: JOBS.check,
    summary: "tell whether programs that were built against the old library still work with the new one",
    examples: ["abi old/api.h api.h --target x86_64-linux-gnu", "abi libapi.so --save abi.json"],
    load: () => import("./commands/abi.js"),
  },
  bindings: {
    job: JOBS.check,
    summary: "check ctypes, JNA, Go or Rust bindings against the C header, for every target",
    examples: ["bindings api.h api.py --target x86_64-pc-windows-msvc"],
    load: () => import("./commands/bindings.js"),
  },
  emit: {
    job: JOBS.check,
    summary: "write layout tests, in C or Rust, that fail to compile when a layout drifts",
    examples: ["emit api.h --lang c -o layout_test.c"],
    load: () => import("./commands/emit.js"),
  },
  compare: {
    job: JOBS.share,
    summary: "tell whether types have compatible layouts on two targets, compilers or builds",
    examples: ["compare api.h --from i686-linux-gnu --to aarch64-linux-gnu"],
    load: () => import("./commands/compare.js"),
  },
  repack: {
    job: JOBS.share,
    summary: "write C, TypeScript or Python that reads and writes values as another target lays them out",
    examples: ["repack api.h --from thumbv7em-none-eabihf --lang python -o codec.py"],
    load: () => import("./commands/repack.js"),
  },
  init: {
    job: JOBS.test,
    summary: "make a suite with one example case, overwriting nothing",
    examples: ["init suite"],
    load: () => import("./commands/init.js"),
  },
  generate: {
    job: JOBS.test,
    summary: "compile a suite's cases for every target, and write the expected files",
    examples: ["generate suite --target 'wasm32-*'"],
    load: () => import("./commands/generate.js"),
  },
  test: {
    job: JOBS.test,
    summary: "check a calculator against a suite's expected files",
    examples: ["test suite --target 'wasm32-*'"],
    load: () => import("./commands/test.js"),
  },
  fuzz: {
    job: JOBS.test,
    summary: "compare a calculator with real compilers on random types",
    examples: ["fuzz --target wasm32-wasi --count 20"],
    load: () => import("./commands/fuzz.js"),
  },
  calc: {
    job: JOBS.test,
    summary: "print cly with its layouts, worked out by rule",
    examples: ["calc suite/testfiles/example/input.txt --target i686-linux-gnu"],
    load: () => import("./commands/calc.js"),
  },
  targets: {
    job: JOBS.setup,
    summary: "list the targets, with their compilers, pointer sizes and byte orders",
    examples: ["targets 'riscv*'"],
    load: () => import("./commands/targets.js"),
  },
  doctor: {
    job: JOBS.setup,
    summary: "show which compiler is used for which targets, and how to install the rest",
    examples: ["doctor"],
    load: () => import("./commands/doctor.js"),
  },
  completion: {
    job: JOBS.setup,
    summary: "print a script for tab completion in bash, zsh or fish",
    examples: [
      "completion bash > ~/.local/share/bash-completion/completions/truelayout",
      "completion zsh > ~/.zfunc/_truelayout",
      "completion fish > ~/.config/fish/completions/truelayout.fish",
    ],
    load: () => import("./commands/completion.js"),
  },
};
