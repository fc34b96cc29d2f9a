// Has MSVC's own compiler measure a source's types. cl describes only the types that code uses, so it cannot list what a
// header defines. clang does that, and cl is then asked about each of them.

import { join } from "node:path";
import { readLayoutBytes } from "../../../debuginfo/read.js";
import { isRecord, type LayoutSet, type Type } from "../../../layout/model.js";
import type { HeaderKind } from "../../../layout/provenance.js";
import { reachableTypes } from "../../../layout/reachable.js";
import { userError } from "../../../support/errors.js";
import { message } from "../../../support/message.js";
import { readIfPresent } from "../../../support/text-file.js";
import { resolveTarget } from "../../../targets/target-names.js";
import { blamedProbes } from "../../../toolchain/compiler-messages.js";
import { type CommandLine, findCompiler } from "../../../toolchain/find-compiler.js";
import { toClFlags } from "../../../toolchain/flags/to-cl.js";
import { describeEnding, excerptOf, type RunResult, runProgram } from "../../../toolchain/process.js";
import { couldBe, machineName } from "../../targets.js";
import type { Compilation } from "../compile/compilation.js";
import { includeOperand, mainText } from "../compile/main-file.js";
import { FEWER_PROBES } from "../compile/remedies.js";
import { type Doubt, heldTypes } from "../doubt.js";
import { isWorthAsking, ownName } from "../probes/plan.js";
import { figureIn, figureMember, isProbe, PROBE_PREFIX, pointees, undefineNames } from "../probes/probe-text.js";
import { adoptFigures, type ClAnswer } from "./adopt-figures.js";

/** cl gives up after 100 errors, so a source with many types that cannot be named takes several runs. */
const MAX_ATTEMPTS = 20;

export interface MeasuredByCl {
  family: "msvc";
  headers: HeaderKind;
  library: string | null;
  /** cl's banner, which has its version. */
  producer: string | null;
  /** About the records that cl did not describe. */
  doubts: Doubt[];
}

interface ProbedType {
  type: Type;
  spelling: string;
}

/** Changes the figures of `roots`, and of all that they lead to. Null when there is no cl, or it cannot compile the source. */
export async function measureWithCl(compilation: Compilation, roots: readonly Type[]): Promise<MeasuredByCl | null> {
  const { settings, toolchain, source, warnings } = compilation;
  const cl = findCompiler(resolveTarget(settings.target.name), "msvc");
  if (cl.family !== "msvc") return null;
  const types = heldTypes([...reachableTypes(roots)]);
  let asked = types.flatMap((type): ProbedType[] => {
    const spelling = type.kind !== "scalar" && isWorthAsking(type) ? ownName(type, settings.language) : null;
    return spelling === null ? [] : [{ type, spelling }];
  });
  const { words, leftOut } = toClFlags([...settings.buildFlags, ...settings.userFlags]);
  // cl finds its own library, unless the user has named another.
  const folders = toolchain.headers === "given" ? toolchain.systemFolders.slice(1) : [];
  const command: CommandLine = [...cl.command, ...words, ...folders.map((folder) => `-I${folder}`)];
  for (let attempt = 1; ; attempt++) {
    const result = await compile(command, compilation, asked, attempt > 1);
    const object = result.outcome === "ok" ? readIfPresent(join(compilation.folder, "probes.obj")) : null;
    if (object) {
      const layouts = readLayoutBytes(object, `the object that cl compiled from ${source.name}`);
      checkMachine(layouts, compilation);
      if (leftOut.length > 0)
        warnings.push({ code: "flag-left-out", text: `cl does not take ${leftOut.join(" ")}; left out.` });
      const unconfirmed = adoptFigures(types, answersIn(layouts, asked));
      const reason = "cl did not describe it, so its members have the places that clang gave them.";
      const isOwn = toolchain.headers !== "embedded" && toolchain.headers !== "freestanding";
      return {
        family: "msvc",
        headers: isOwn ? toolchain.headers : "toolchain",
        library: isOwn ? toolchain.library : null,
        producer: /Version \d[\d.]*/.exec(result.stderr)?.[0] ?? null,
        doubts: unconfirmed.map((type) => ({ type, code: "stand-in-differs", reason })),
      };
    }
    // A private type, say, has no name out here. It is still described as a member of its holder.
    const blamed = blamedProbes(result);
    if (blamed.size === 0 || attempt === MAX_ATTEMPTS) {
      const said = excerptOf(`${result.stdout}\n${result.stderr}`, 4);
      const text = message`cl ${describeEnding(result)} on ${source.name}, so clang stands in for it:\n${said}`;
      warnings.push({ code: "compiler-not-run", text });
      return null;
    }
    asked = asked.filter((_, index) => !blamed.has(index));
  }
}

function compile(
  [program, ...flags]: CommandLine,
  compilation: Compilation,
  asked: readonly ProbedType[],
  isRetry: boolean,
): Promise<RunResult> {
  const { header, file, settings, source, folder, timeoutSeconds } = compilation;
  const probes = asked.map(({ spelling }, index) => {
    const figures = [`__alignof(${spelling})`, `sizeof(${spelling}) + 1`].map((each, slot) => figureMember(slot, each));
    return `struct ${PROBE_PREFIX}${index} { ${spelling} *${PROBE_PREFIX}t; ${figures.join(" ")} } ${PROBE_PREFIX}${index}_use = {0};`;
  });
  // With this last probe, the object has debug info even when nothing is asked.
  probes.push(`struct ${PROBE_PREFIX}end { char c; } ${PROBE_PREFIX}end_use = {0};`);
  const name = settings.language === "c" ? "probes.c" : "probes.cpp";
  // Without a byte order mark, cl would read the path of the source in the machine's code page.
  compilation.write(name, `\uFEFF${mainText(includeOperand(header, file ?? ""), undefineNames(asked), probes)}`);
  const here = "text" in source ? [`-I${process.cwd()}`] : [];
  // cl takes an argument that starts with a slash for a flag, so it runs beside the file and gets a bare name.
  const args = [...flags, ...here, "-w", "-c", "-Z7", "-bigobj", "-Foprobes.obj", name];
  const purpose = `measure the types of ${source.name} for ${settings.target.name} with the real cl`;
  const retry = isRetry ? FEWER_PROBES : null;
  return runProgram(program, args, { cwd: folder, timeoutSeconds, env: { VSLANG: "1033" }, purpose, retry });
}

function checkMachine({ machine }: LayoutSet, { settings: { target } }: Compilation): void {
  if (couldBe(machine, target)) return;
  throw userError(
    "wrong-machine",
    `the cl that was found compiles for ${machineName(machine)}, not for ${target.name}.`,
  );
}

function answersIn(layouts: LayoutSet, asked: readonly ProbedType[]): Map<Type, ClAnswer> {
  const probes = new Map(layouts.types.filter(isProbe).map((probe) => [probe.name, probe]));
  const answers = new Map<Type, ClAnswer>();
  for (const [index, { type }] of asked.entries()) {
    const probe = probes.get(`${PROBE_PREFIX}${index}`);
    const [described, ...figures] = probe && isRecord(probe) ? pointees(probe) : [];
    const [alignment, sizePlusOne] = figures.map(figureIn);
    if (described && alignment && sizePlusOne)
      answers.set(type, { described, alignBits: alignment * 8, sizeBits: (sizePlusOne - 1) * 8 });
  }
  return answers;
}
