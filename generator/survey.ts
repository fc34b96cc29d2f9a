// Which compiler serves each target of a suite, on this machine.
import type { Family } from "../layout/provenance.js";
import type { Settings } from "../suite/suite.js";
import { forEachInParallel } from "../support/parallel.js";
import type { Target } from "../targets/targets.js";
import { compilerProgram, isPackagedScript } from "../toolchain/compiler-script.js";
import { findCompiler } from "../toolchain/find-compiler.js";
import { failureFrom, identify } from "./compile.js";

export type Service = { target: Target } & ({ family: Family; version: number; program: string } | { message: string });

/** Each compiler is tried on a small file, since finding a program does not show that it works. */
export async function survey({ targets, compiler, folder, timeoutSeconds }: Settings): Promise<Service[]> {
  const program = compilerProgram(compiler, folder, timeoutSeconds);
  const ownScript = compiler === null || isPackagedScript(compiler) ? null : compiler;
  const services = new Map<Target, Service>();
  await forEachInParallel(targets, undefined, async (target) => {
    try {
      const path = ownScript ?? findCompiler(target, target.systemCompiler, folder).command[0];
      const identity = await identify({ program, target, compiler: target.systemCompiler });
      const found = "message" in identity ? identity : { family: identity.family, version: identity.version };
      services.set(target, { target, program: path, ...found });
    } catch (error) {
      services.set(target, { target, ...failureFrom(error) });
    }
  });
  return targets.flatMap((target) => services.get(target) ?? []);
}
