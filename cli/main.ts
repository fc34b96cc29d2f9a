import { type CommandModule, run } from "./run.js";

const COMMANDS = [
  "generate",
  "test",
  "calc",
  "fuzz",
  "init",
  "targets",
  "doctor",
  "inspect",
  "compare",
  "abi",
  "emit",
  "repack",
  "lint",
  "query",
];

// Only help and suggestions need every command.
const named = COMMANDS.filter((name) => name === process.argv[2]);
const modules = new Map<string, CommandModule>();
for (const name of named.length > 0 ? named : COMMANDS) modules.set(name, await import(`./commands/${name}.js`));
await run(modules);
