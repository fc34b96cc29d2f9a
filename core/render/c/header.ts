// Makes a complete header from the writer's declarations, and chooses the target that a binary's header is for.

import { explainOverflow } from "../../debuginfo/reading.js";
import { couldBe, machineName } from "../../input/targets.js";
import type { LayoutSet, Type } from "../../layout/model.js";
import type { Family } from "../../layout/provenance.js";
import { userError } from "../../support/errors.js";
import { message, option } from "../../support/message.js";
import { plural } from "../../support/printable.js";
import type { Warning } from "../../support/warnings.js";
import { ALL_TARGETS, isMinGW, type Target } from "../../targets/targets.js";
import { commentLines } from "../source-text.js";
import { toIdentifier } from "./names.js";
import { CWriter, type Loss, type WriterOptions } from "./writer.js";

const MAX_NAMES_IN_WARNING = 3;

/**
 * A binary tells its machine but not its system, so this is the usual target for that machine. A wrong choice cannot go
 * unseen, since the header asserts each size.
 */
export function targetForBinary({ machine, producer, debugFormat }: LayoutSet, asked: readonly Target[] = []): Target {
  // Raw BTF does not state its architecture, and is made for BPF programs.
  const architecture = machine.architecture ?? (debugFormat === "btf" ? "bpf" : null);
  const candidates = ALL_TARGETS.filter((target) => target.architecture === architecture && couldBe(machine, target));
  const isGnu = machine.container === "coff" && /^GNU |mingw/i.test(producer ?? "");
  const isUsual = (target: Target) =>
    target.container === "coff"
      ? isGnu
        ? isMinGW(target)
        : target.cLibrary === "microsoft"
      : target.cLibrary === "glibc";
  const target = asked.find((each) => couldBe(machine, each)) ?? candidates.find(isUsual) ?? candidates[0];
  if (target !== undefined) return target;
  const advice = machine.architecture === null ? message` Name a target that is like it with ${option("target")}.` : "";
  throw userError(
    "unsupported",
    message`cannot write C for ${machineName(machine)}, whose layout rules are not known.${advice}`,
  );
}

/** The compiler whose layouts the set has, if that is known. */
export function compilerOf({ provenance, producer }: LayoutSet): Family | undefined {
  if (provenance !== null) return provenance.compiler;
  if (producer?.startsWith("GNU ")) return "gcc";
  return producer?.includes("clang") ? "clang" : undefined;
}

export interface HeaderOptions extends WriterOptions {
  /** What the types come from, for the heading and the include guard. */
  origin: string;
}

export function writeHeader(
  types: readonly Type[],
  target: Target,
  options: HeaderOptions,
): { text: string; warnings: Warning[] } {
  const writer = new CWriter(target, options);
  try {
    writer.add(types);
  } catch (error) {
    throw explainOverflow(error, options.origin);
  }
  const first = types.find((type) => "name" in type && type.name !== null);
  const firstName = first && "name" in first ? first.name : "";
  const guard = toIdentifier(`truelayout ${options.origin} ${firstName} h`).toUpperCase();
  const heading = commentLines(`Types of ${options.origin}, written by truelayout for ${target.name}.`);
  const lines = [...heading.map((line) => `/* ${line} */`), "", `#ifndef ${guard}`, `#define ${guard}`, ""];
  const warnings = lossWarnings(writer.losses);
  // Elsewhere nearly every function has the target's usual convention.
  if (writer.hasUnknownConvention && target.architecture === "x86" && target.container === "coff") {
    const text =
      "the input does not tell which function pointers are __stdcall, so all are written without a convention.";
    warnings.push({ code: "c-convention-unknown", text });
  }
  return { text: `${lines.join("\n")}\n${writer.text().trimEnd()}\n\n#endif\n`, warnings };
}

const LOSSES: Readonly<Record<Loss["kind"], { code: string; text: string }>> = {
  undefined: { code: "c-record-not-defined", text: "only declared, because the size is unknown or C cannot have it" },
  members: {
    code: "c-members-left-out",
    text: "written without some members, whose place is unknown or impossible in C",
  },
  "one-compiler": { code: "c-one-compiler", text: "right only for the input's compiler, since gcc and clang disagree" },
  "byte-order": { code: "c-byte-order", text: "written with scalar_storage_order, which only gcc honours" },
};

function lossWarnings(losses: readonly Loss[]): Warning[] {
  return Object.entries(LOSSES).flatMap(([kind, { code, text }]) => {
    const types = [...new Set(losses.filter((loss) => loss.kind === kind).map(({ record }) => record))];
    if (types.length === 0) return [];
    const more = types.length > MAX_NAMES_IN_WARNING ? ", ..." : "";
    const list = types.slice(0, MAX_NAMES_IN_WARNING).join(", ");
    return {
      code,
      types,
      text: `${plural(types.length, "record")} ${types.length === 1 ? "is" : "are"} ${text}: ${list}${more}`,
    };
  });
}
