// The whole of `repack`: loads the input for its sides, writes the code, and stores or checks it.

import { machineOf, rereadable } from "../../core/input/load.js";
import { warnAbout, warnOfIdleOptions } from "../../core/input/load-all.js";
import type { Loaded } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { recordOf } from "../../core/layout/members.js";
import { warningsOfUnlistedRecords } from "../../core/layout/selection.js";
import { doubtsIn } from "../../core/render/doubts.js";
import { checkDestination, type Delivery, type Destination, deliver } from "../../core/render/generated-file.js";
import { includesFor, originOf } from "../../core/render/source-text.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { type OverrideNames, type OverrideRequest, resolveOverrides } from "../compare/overrides.js";
import { overridesWithSettings } from "../compare/settings.js";
import { repackC } from "./c/repack-c.js";
import type { FileFormat, SkippedType } from "./code.js";
import { FORMAT_MARK } from "./comments.js";
import type { REPACK_LANGUAGES } from "./languages.js";
import { checkSize } from "./limits.js";
import { loadSides } from "./load-sides.js";
import { repackScript } from "./script/repack-script.js";
import { type SelectedTypes, selectTypes } from "./selection.js";
import { findCodeMismatches, typesSkippedIn } from "./stored/mismatches.js";

export interface RepackSettings extends OverrideNames, Destination {
  lang: (typeof REPACK_LANGUAGES)[number];
  from?: string;
  to?: string;
  include?: readonly string[];
  strings?: boolean;
  config?: string;
}

export interface Repacked extends Delivery {
  loaded: Loaded[];
}

const ONLY_FOR_C = ["to", "include", "assumeCompatible", "opaque", "customRepack"] as const;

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
  if (lang === "c" && settings.strings) {
    warn({
      code: "idle-option",
      text: message`${option("strings")} has no effect, since in C an array of char is text already.`,
    });
  }
  const names = overridesWithSettings(settings, settings.config, options.inputFiles?.[0], warn);
  const loaded = await loadSides(rereadable(inputs[0]), options, settings);
  warnAbout(loaded, warn);
  warnOfIdleOptions(loaded, options, warn);
  for (const warning of warningsOfUnlistedRecords(
    loaded.map(({ layouts }) => layouts),
    options.types,
  ))
    warn(warning);
  const [wire, native] = selectTypes(loaded, options.types);
  if (wire === undefined) throw new Error("no side was loaded");
  checkSelection(wire, native, lang);
  const overrides = resolveOverrides(
    lang === "c" ? names : onlyByteOrders(names),
    loaded.map(({ layouts }) => layouts),
  );

  const about = { origin: originOf(wire.loaded), machine: machineOf(wire.loaded), doubts: doubtsIn(loaded) };
  const write = async (
    format: FileFormat,
    omits: (name: string) => boolean,
    report: Warn,
  ): Promise<{ text: string; skippedTypes: SkippedType[] }> => {
    const facts = { ...about, format };
    const { byteOrders } = overrides;
    if (lang !== "c")
      return repackScript(lang, wire, { ...facts, byteOrders, strings: settings.strings ?? false }, report);
    const sides = { wire, native: native ?? wire };
    return repackC({ ...facts, sides, overrides, omits, includes: includesFor(sides.native.loaded, settings) }, report);
  };
  const { text, skippedTypes } = await write(2, () => false, warn);
  for (const { name, reason } of skippedTypes)
    warn({ code: "incompatible-type", text: `no code for ${name}: ${reason}`, types: [name] });
  const mismatchesIn = async (stored: string): Promise<string[]> => {
    const mismatches = findCodeMismatches(stored, text, lang);
    if (mismatches.length === 0 || stored.includes(FORMAT_MARK)) return mismatches;
    return findCodeMismatches(stored, (await write(1, typesSkippedIn(stored), () => {})).text, lang);
  };
  const delivery = await deliver({ text, origin: wire.loaded.name, mismatchesIn }, settings);
  const lacksNamedType = skippedTypes.length > 0 && (options.types?.length ?? 0) > 0;
  return { ...delivery, loaded, outcome: lacksNamedType ? "failed" : delivery.outcome };
}

/** The other overrides concern verdicts, which only C has. */
function onlyByteOrders({ byteOrder, stored }: OverrideRequest): OverrideRequest {
  return { byteOrder, stored: stored && { ...stored, names: { byteOrder: stored.names.byteOrder } } };
}

function checkSelection(wire: SelectedTypes, native: SelectedTypes | undefined, lang: RepackSettings["lang"]): void {
  const [other] = wire.others;
  if (other !== undefined)
    throw userError("unknown-type", `${other} is not a struct or a union, and only those get code.`);
  checkSize(wire.records.flatMap((type) => recordOf(type) ?? []));
  const count = wire.records.length + (native?.records.length ?? 0) + (lang === "c" ? 0 : wire.enums.length);
  if (count === 0) throw userError("no-types", `there are no structs or unions to repack in ${wire.loaded.name}.`);
}
