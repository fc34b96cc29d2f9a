// The `doctor` command: finds which compiler is used for each target of a suite on this machine.

import type { Family } from "../core/layout/provenance.js";
import { indented } from "../core/support/abridge.js";
import { groupBy } from "../core/support/group.js";
import { type Message, wordsFor } from "../core/support/message.js";
import { mapInParallel } from "../core/support/parallel.js";
import { plural, printableLines } from "../core/support/printable.js";
import type { Target } from "../core/targets/targets.js";
import { compilerProgram, isPackagedScript } from "../core/toolchain/compiler-script.js";
import { findCompiler } from "../core/toolchain/find-compiler.js";
import { gccInstallCommand } from "../core/toolchain/gcc-table.js";
import type { SuiteSettings } from "../suite/suite.js";
import { failureFrom, identify } from "./compile.js";

/** A target's compiler, or the reason why it has none. */
export type TargetCompiler = { target: Target } & (
  | { family: Family; version: number; program: string }
  | { message: Message }
);

/** Tries each compiler on a small file, since finding a program does not show that it works. */
export function findTargetCompilers({
  targets,
  compiler,
  folder,
  timeoutSeconds,
}: SuiteSettings): Promise<TargetCompiler[]> {
  const program = compilerProgram(compiler, folder, timeoutSeconds);
  const userScript = compiler === null || isPackagedScript(compiler) ? null : compiler;
  return mapInParallel(targets, undefined, async (target): Promise<TargetCompiler> => {
    try {
      const path = userScript ?? findCompiler(target, target.systemCompiler, folder).command[0];
      const identity = await identify({ program, target, compiler: target.systemCompiler });
      if ("message" in identity) return { target, message: identity.message };
      return { target, program: path, family: identity.family, version: identity.version };
    } catch (error) {
      return { target, message: failureFrom(error).message };
    }
  });
}

export function countWithoutCompiler(survey: readonly TargetCompiler[]): number {
  return survey.filter((entry) => "message" in entry).length;
}

/** Lists the targets under their compilers, says how to get the real ones, and ends with the totals. */
export function describeTargetCompilers(survey: readonly TargetCompiler[]): string {
  const paragraphs = [...groupBy(survey, headingOf)].map(([heading, group]) => {
    const names = group.map(({ target }) => target.name).join(" ");
    return `${printableLines(heading)}\n${indented(names.replace(/(.{1,110})( |$)/g, "$1\n").trimEnd())}`;
  });
  const standIns = survey.filter(isStandIn).map(({ target }) => target);
  const withoutGcc = standIns.filter(({ systemCompiler }) => systemCompiler === "gcc").map(({ name }) => name);
  if (withoutGcc.length > 0) {
    paragraphs.push(
      `To install the real gcc on Debian or Ubuntu (elsewhere, see gcc/build-all):\n  ${gccInstallCommand(withoutGcc)}`,
    );
  }
  if (standIns.some(({ systemCompiler }) => systemCompiler === "msvc")) {
    paragraphs.push(
      "To use the real MSVC, run in a developer prompt, or set TRUELAYOUT_MSVC to the folder that holds x64/cl, x86/cl, arm64/cl and arm/cl.",
    );
  }
  const withoutCompiler = countWithoutCompiler(survey);
  const real = survey.length - standIns.length - withoutCompiler;
  paragraphs.push(
    `${plural(survey.length, "target")}: ${real} with the real compiler, ${standIns.length} with a stand-in, ${withoutCompiler} with none`,
  );
  return `${paragraphs.join("\n\n")}\n`;
}

function isStandIn(entry: TargetCompiler): boolean {
  return "family" in entry && entry.family !== entry.target.systemCompiler;
}

function headingOf(entry: TargetCompiler): string {
  if ("message" in entry) return `no working compiler: ${wordsFor("commandLine", entry.message)}`;
  const role = isStandIn(entry) ? `, a stand-in for ${entry.target.systemCompiler}` : "";
  return `${entry.family} ${entry.version} (${entry.program})${role}`;
}
