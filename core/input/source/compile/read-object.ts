// Reads the debug info that a compile wrote, and checks that it really describes the target that was asked for.

import { readLayoutBytes } from "../../../debuginfo/read.js";
import type { LayoutSet } from "../../../layout/model.js";
import { userError } from "../../../support/errors.js";
import { compilerFlag, message, option } from "../../../support/message.js";
import { isHostTarget } from "../../../toolchain/choose-toolchain.js";
import { foreignHeaderIn } from "../../../toolchain/headers/host-headers.js";
import { couldBe, machineName } from "../../targets.js";
import type { Job } from "./job.js";
import type { Workspace } from "./workspace.js";

export function readObject(workspace: Workspace, { rewriter }: Job, isWanted?: (name: string) => boolean): LayoutSet {
  const { source, settings, toolchain, plan } = workspace;
  const { target } = settings;
  const hostHeader = isHostTarget(target) ? undefined : foreignHeaderIn(workspace.dependencyRule(), target);
  if (hostHeader !== undefined) {
    throw userError(
      "wrong-machine",
      message`${source.name} reaches ${hostHeader}, which is this machine's own and would give wrong layouts for ${target.name}. Pass that target's headers with ${compilerFlag("--sysroot=FOLDER")}.`,
    );
  }
  const [bytes, name] = [workspace.readOutput(), `the object compiled from ${source.name}`];
  const { withClassAbi, withUnnamedEnums } = plan;
  const layouts =
    rewriter?.read(bytes, name) ?? readLayoutBytes(bytes, name, { withClassAbi, withUnnamedEnums, isWanted });
  if (workspace.lacksBackEnd) layouts.machine = { ...layouts.machine, architecture: target.architecture };
  if (couldBe(layouts.machine, target)) return layouts;
  throw userError(
    "wrong-machine",
    message`the flags make ${toolchain.family} compile for ${machineName(layouts.machine)}, not for ${target.name}. Choose the machine with ${option("target")}.`,
  );
}
