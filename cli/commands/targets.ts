import { type Command, Option } from "commander";
import { table } from "../../render/table.js";
import { resolveTargets } from "../../targets/target-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS, familiesOf } from "../../targets/targets.js";
import { print } from "../output.js";

export function define(command: Command): void {
  command
    .description("list the targets, with their compilers, pointer sizes and byte orders")
    .argument("[target...]", "only these; any spelling, or a pattern with *")
    .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
    .action(targets);
}

function targets(patterns: string[], { format }: { format: "text" | "json" }): void {
  const listed = (patterns.length > 0 ? resolveTargets(patterns) : ALL_TARGETS).map((target) => ({
    name: target.name,
    compiler: target.systemCompiler,
    pointerBits: target.pointerBits,
    byteOrder: target.byteOrder,
    default: DEFAULT_TARGETS.includes(target),
    rules: familiesOf(target),
  }));
  if (format === "json") {
    print(`${JSON.stringify({ version: 1, targets: listed }, null, 2)}\n`);
    return;
  }
  const rows = listed.map((one) => [
    one.name,
    one.compiler,
    `${one.pointerBits}-bit`,
    `${one.byteOrder}-endian`,
    one.default ? "default" : "extra_targets",
  ]);
  print(table([["TARGET", "COMPILER", "POINTER", "BYTE ORDER", "IN A SUITE"], ...rows]));
}
