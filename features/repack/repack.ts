// The whole of `repack`: loads the input for its sides, writes the code, and stores or checks it.

import { loadInput, machineOf, rereadable } from "../../core/input/load.js";
import { warnAbout, warnOfIdleOptions } from "../../core/input/load-all.js";
import type { Input, Loaded, LoadOptions } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { resolveInputTargets } from "../../core/input/targets.js";
import { warningsOfUnlistedRecords } from "../../core/layout/selection.js";
import { doubtsIn } from "../../core/render/doubts.js";
import { checkDestination, type Delivery, type Destination, deliver } from "../../core/render/generated-file.js";
import { includesFor, originOf } from "../../core/render/source-text.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { hostTarget } from "../../core/targets/target-names.js";
import type { Target } from "../../core/targets/targets.js";
import { type OverrideNames, resolveOverrides } from "../compare/overrides.js";
import { overridesWithSettings } from "../compare/settings.js";
import { repackC } from "./c/repack-c.js";
import type { LeftOut } from "./code.js";
import type { REPACK_LANGUAGES } from "./languages.js";
import { repackScript } from "./script/repack-script.js";
import { findCodeMismatches } from "./stored.js";
import { type Chosen, chooseTypes } from "./subjects.js";

export interface RepackSettings extends OverrideNames, Destination {
  lang: (typeof REPACK_LANGUAGES)[number];
  from?: string;
  to?: string;
  include?: readonly string[];
  config?: string;
}

export interface Repacked extends Delivery {
  loaded: Loaded[];
}

const ONLY_FOR_C = ["to", "include", "assumeCompatible", "opaque", "customRepack", "config"] as const;

export async function repackInput(
  { inputs, options }: InputRequest,
  settings: RepackSettings,
  warn: Warn,
): Promise<Repacked> {
  if (inputs.length > 1)
    throw userError("invalid-option", "repack takes one input. For several headers, write one that includes them.");
  checkDestination(settings, inputs[0]);
  const { lang } = settings;
  for (const name of ONLY_FOR_C.filter((each) => lang !== "c" && settings[each]?.length)) {
    warn({ code: "idle-option", text: message`${option(name)} has no effect, since it is only for C.` });
  }
  const loaded = await loadSides(rereadable(inputs[0]), options, settings);
  warnAbout(loaded, warn);
  warnOfIdleOptions(loaded, options, warn);
  for (const warning of warningsOfUnlistedRecords(
    loaded.map(({ layouts }) => layouts),
    options.types,
  ))
    warn(warning);
  const [wire, native] = chooseTypes(loaded, options.types);
  if (wire === undefined) throw new Error("no side was loaded");
  checkChoice(wire, native, lang);

  const facts = { origin: originOf(wire.loaded), machine: machineOf(wire.loaded), doubts: doubtsIn(loaded) };
  let code: { text: string; leftOut: LeftOut[] };
  if (lang !== "c") code = repackScript(lang, wire, facts, warn);
  else {
    const sides = { wire, native: native ?? wire };
    const names = overridesWithSettings(settings, settings.config, options.inputFiles?.[0], warn);
    const overrides = resolveOverrides(
      names,
      loaded.map(({ layouts }) => layouts),
    );
    code = await repackC({ ...facts, sides, overrides, includes: includesFor(sides.native.loaded, settings) }, warn);
  }
  const { text, leftOut } = code;
  for (const { name, reason } of leftOut)
    warn({ code: "incompatible-type", text: `no code for ${name}: ${reason}`, types: [name] });
  const mismatchesIn = async (stored: string): Promise<string[]> => findCodeMismatches(stored, text, lang === "python");
  const delivery = await deliver({ text, origin: wire.loaded.name, mismatchesIn }, settings);
  const lacksNamedType = leftOut.length > 0 && (options.types?.length ?? 0) > 0;
  return { ...delivery, loaded, outcome: lacksNamedType ? "failed" : delivery.outcome };
}

/** Gives the input as `from` lays it out, and for C, as `to` does too. */
async function loadSides(input: Input, options: LoadOptions, { lang, from, to }: RepackSettings): Promise<Loaded[]> {
  if (options.targets?.length && from !== undefined) {
    throw userError(
      "invalid-option",
      message`repack takes its targets from ${option("from")} and ${option("to")}, and not from ${option("target")}.`,
    );
  }
  const targets =
    from === undefined ? oneTarget("target", options.targets ?? []) : oneTarget("from", resolveInputTargets([from]));
  // The code will be compiled against this machine's own headers, and so is a program of this machine whose bytes it reads.
  const shared = { ...options, hostHeaders: true, onFailedTarget: undefined };
  const [wire, ...others] = await loadInput(input, { ...shared, targets });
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
  return [wire, ...(await loadInput(input, { ...shared, targets: nativeTargets, compiler: undefined })).slice(0, 1)];
}

function oneTarget(setting: string, targets: readonly Target[]): readonly Target[] {
  if (targets.length <= 1) return targets;
  throw userError("invalid-option", message`${option(setting)} takes one target here, not ${targets.length}.`);
}

function checkChoice(wire: Chosen, native: Chosen | undefined, lang: RepackSettings["lang"]): void {
  const [other] = wire.others;
  if (other !== undefined)
    throw userError("unknown-type", `${other} is not a struct or a union, and only those get code.`);
  const count = wire.records.length + (native?.records.length ?? 0) + (lang === "c" ? 0 : wire.enums.length);
  if (count === 0) throw userError("no-types", `there are no structs or unions to repack in ${wire.loaded.name}.`);
}
