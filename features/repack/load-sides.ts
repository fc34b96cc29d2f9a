// Loads the input once for the target that encodes the bytes, and for C once more for the target that compiles the file.

import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { loadInput } from "../../core/input/load.js";
import type { Input, Loaded, LoadOptions } from "../../core/input/loaded.js";
import { resolveInputTargets } from "../../core/input/targets.js";
import { flatMembers } from "../../core/layout/members.js";
import { isRecord, type RecordType } from "../../core/layout/model.js";
import { reachableTypes } from "../../core/layout/reachable.js";
import { TruelayoutError, userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { hostTarget } from "../../core/targets/target-names.js";
import type { Target } from "../../core/targets/targets.js";
import { isDatabase } from "../../core/toolchain/database/database-path.js";
import { inTemporaryFolder } from "../../core/toolchain/temporary-folder.js";
import { checkSize } from "./limits.js";

export interface SideSettings {
  lang: string;
  from?: string;
  to?: string;
}

/** The kernel's headers in this folder are the same for every architecture. Those that are not are in `asm/`. */
const INSTALLED_KERNEL_HEADERS = "/usr/include/linux";

/** Gives the input as `from` lays it out, and for C, as `to` does too. */
export async function loadSides(
  input: Input,
  options: LoadOptions,
  { lang, from, to }: SideSettings,
): Promise<Loaded[]> {
  if (options.targets?.length && from !== undefined) {
    throw userError(
      "invalid-option",
      message`repack takes its targets from ${option("from")} and ${option("to")}, and not from ${option("target")}.`,
    );
  }
  const targets =
    from === undefined ? oneTarget("target", options.targets ?? []) : oneTarget("from", resolveInputTargets([from]));
  // The code will be compiled against this machine's own headers, and so is a program of this machine whose bytes it reads.
  const shared = { ...options, hostHeaders: true, onFailedTarget: undefined, checkListed: checkSize };
  const isProject = typeof input === "string" && isDatabase(input, options.buildFolder);
  const wireOptions = { ...shared, targets, withConstants: lang !== "c" && !isProject, selectsVariables: lang !== "c" };
  const [wire, ...others] = await loadInput(input, wireOptions);
  const isChosenByFlags = options.buildFolder !== undefined && lang !== "c";
  if (
    wire === undefined ||
    others.length > 0 ||
    (targets.length === 0 && !isChosenByFlags && (wire.kind === "source" || wire.kind === "cly"))
  ) {
    throw userError("invalid-option", message`name the target whose layouts the bytes have with ${option("from")}.`);
  }
  if (lang !== "c") return [wire];
  if (wire.kind === "binary") {
    throw userError(
      "unsupported",
      `C code needs the layouts of two targets, and the binary ${wire.name} has one. Give the header, or ask for TypeScript or Python.`,
    );
  }
  const nativeTargets = to === undefined ? [hostTarget()] : oneTarget("to", resolveInputTargets([to]));
  const nativeOptions = { ...shared, targets: nativeTargets, compiler: undefined };
  const [native] = await loadInput(input, nativeOptions);
  if (native === undefined) return [wire];
  return [await withKernelHeadersOf(native, wire, input, wireOptions), native];
}

function oneTarget(setting: string, targets: readonly Target[]): readonly Target[] {
  if (targets.length <= 1) return targets;
  throw userError("invalid-option", message`${option(setting)} takes one target here, not ${targets.length}.`);
}

/**
 * The embedded kernel headers are usually newer than the installed ones, and a type such as `struct tcphdr` has gained
 * members in between. Where that shows, the encoded side is loaded again with the installed `<linux/...>` headers.
 */
async function withKernelHeadersOf(native: Loaded, wire: Loaded, input: Input, options: LoadOptions): Promise<Loaded> {
  const mixesReleases =
    native.layouts.provenance?.headers === "installed" && wire.layouts.provenance?.headers === "embedded";
  if (!mixesReleases || !existsSync(INSTALLED_KERNEL_HEADERS) || !hasOtherKernelMembers(wire, native)) return wire;
  try {
    const [again = wire] = await inTemporaryFolder((folder) => {
      symlinkSync(INSTALLED_KERNEL_HEADERS, join(folder, "linux"));
      return loadInput(input, { ...options, flags: [...(options.flags ?? []), "-isystem", folder] });
    });
    return again;
  } catch (error) {
    // An old kernel header may not compile with the embedded ones. The types that differ are then left out.
    if (error instanceof TruelayoutError) return wire;
    throw error;
  }
}

function hasOtherKernelMembers(wire: Loaded, native: Loaded): boolean {
  const namesIn = (record: RecordType): string =>
    flatMembers(record)
      .map(({ name }) => name)
      .sort()
      .join();
  const kernelRecords = ({ layouts }: Loaded): RecordType[] =>
    [...reachableTypes(layouts.types)]
      .filter(isRecord)
      .filter(({ name, location }) => name !== null && /(^<|\/)linux\//.test(location?.file ?? ""));
  const installed = new Map(kernelRecords(native).map((record) => [record.name, namesIn(record)]));
  return kernelRecords(wire).some((record) => installed.get(record.name) !== namesIn(record));
}
