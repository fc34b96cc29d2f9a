import { type Command, Option } from "commander";
import { table } from "../../core/render/table.js";
import { listTargets } from "../../core/targets/listing.js";
import { print } from "../output.js";

export function define(command: Command): void {
  command
    .argument("[target...]", "only these; any spelling, or a pattern with *")
    .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
    .action(targets);
}

function targets(patterns: string[], { format }: { format: "text" | "json" }): void {
  const list = listTargets(patterns);
  if (format === "json") {
    print(`${JSON.stringify(list, null, 2)}\n`);
    return;
  }
  const rows = list.targets.map((one) => [
    one.name,
    one.compiler,
    `${one.pointerBits}-bit`,
    `${one.byteOrder}-endian`,
    one.default ? "default" : "extra_targets",
  ]);
  print(table([["TARGET", "COMPILER", "POINTER", "BYTE ORDER", "IN A SUITE"], ...rows]));
}
