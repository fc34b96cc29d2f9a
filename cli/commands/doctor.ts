import type { Command } from "commander";
import { type Service, survey } from "../../generator/survey.js";
import { loadSettings } from "../../suite/suite.js";
import { indented } from "../../support/abridge.js";
import { groupBy } from "../../support/group.js";
import { plural, printableLines } from "../../support/printable.js";
import { gccInstallCommand } from "../../toolchain/gcc-table.js";
import { EXIT_FOUND, print, warn } from "../output.js";

export function define(command: Command): void {
  command
    .description("show which compiler serves which targets, and how to install the rest")
    .argument("[suite]", "a folder whose config.toml names the compiler and extra targets", ".")
    .action(doctor);
}

async function doctor(folder: string): Promise<void> {
  const services = await survey(loadSettings(folder, warn));
  for (const [heading, group] of groupBy(services, headingOf)) {
    const names = group.map(({ target }) => target.name).join(" ");
    print(`${printableLines(heading)}\n${indented(names.replace(/(.{1,110})( |$)/g, "$1\n").trimEnd())}\n\n`);
  }
  const standIns = services.filter(isStandIn).map(({ target }) => target);
  const withoutGcc = standIns.filter(({ systemCompiler }) => systemCompiler === "gcc");
  if (withoutGcc.length > 0) {
    print(`To install the real gcc on Debian or Ubuntu (elsewhere, see gcc/build-all):\n`);
    print(`  ${gccInstallCommand(withoutGcc.map(({ name }) => name))}\n\n`);
  }
  if (standIns.some(({ systemCompiler }) => systemCompiler === "msvc")) {
    print(
      "To use the real MSVC, set TRUELAYOUT_MSVC to the folder that holds x64/cl, x86/cl, arm64/cl and arm/cl.\n\n",
    );
  }
  const unserved = services.filter((service) => "message" in service).length;
  const real = services.length - standIns.length - unserved;
  print(
    `${plural(services.length, "target")}: ${real} with the real compiler, ${standIns.length} with a stand-in, ${unserved} with none\n`,
  );
  if (unserved > 0) process.exitCode = EXIT_FOUND;
}

function isStandIn(service: Service): boolean {
  return "family" in service && service.family !== service.target.systemCompiler;
}

function headingOf(service: Service): string {
  if ("message" in service) return `no working compiler: ${service.message}`;
  const role = isStandIn(service) ? `, a stand-in for ${service.target.systemCompiler}` : "";
  return `${service.family} ${service.version} (${service.program})${role}`;
}
