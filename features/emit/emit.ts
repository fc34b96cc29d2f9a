// The whole of `emit`: loads the input, writes its tests, and stores or checks them.

import { existsSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { loadInput, rereadable } from "../../core/input/load.js";
import { loadInputs } from "../../core/input/load-all.js";
import type { Input, Loaded, LoadOptions } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { checkDestination, type Delivery, type Destination, deliver } from "../../core/render/generated-file.js";
import { fileError, userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { withCleanup } from "../../core/toolchain/cleanup.js";
import { type Plan, type PlanOptions, planTests, withoutSystemTypes } from "./plan.js";
import { type RenderOptions, renderTests, rustNaming } from "./render.js";
import { findMismatches } from "./stored/mismatches.js";

export interface EmitSettings extends Omit<PlanOptions, "type">, RenderOptions, Destination {
  /** The path of a Rust crate. What it lacks or keeps private is not asserted. */
  crate?: string;
}

export interface EmittedTests extends Delivery {
  loaded: Loaded[];
}

export async function emitTests(request: InputRequest, settings: EmitSettings, warn: Warn): Promise<EmittedTests> {
  if (request.inputs.length > 1) {
    throw userError("invalid-option", "emit takes one input. For several headers, write one that includes them.");
  }
  if (settings.crate !== undefined && settings.lang !== "rust") {
    throw userError("invalid-option", message`${option("crate")} is only for tests in Rust.`);
  }
  checkDestination(settings, request.inputs[0]);
  const input = rereadable(request.inputs[0]);
  // Tests for this machine will be compiled against its own headers, whatever other targets they cover.
  const options = { ...request.options, hostHeaders: true };
  const loaded = await loadInputs([input], options, warn);
  const plan = await planTests(loaded, options.targets ?? [], { ...settings, type: options.types }, warn);
  if (settings.crate !== undefined) {
    const { keepWhatCrateHas } = await import("./rust-crate.js");
    const crate = { path: settings.crate, options, warn };
    const keep = () => keepWhatCrateHas(plan.targets, rustNaming(plan, settings), crate);
    plan.targets = await withEmptyOutput(settings, keep);
  }
  const text = renderTests(plan, loaded, settings);
  const mismatchesIn = (stored: string): Promise<string[]> =>
    mismatchesOfStored(stored, { input, options, loaded, plan }, settings);
  return { loaded, ...(await deliver({ text, origin: loaded[0]?.name ?? "", mismatchesIn }, settings)) };
}

/** The crate may already have `mod layout;` for the file that is about to be written, and cannot be read without it. */
async function withEmptyOutput<Result>({ output, check }: Destination, work: () => Promise<Result>): Promise<Result> {
  if (output === undefined || check || existsSync(output) || !existsSync(dirname(output))) return work();
  try {
    writeFileSync(output, "", { flag: "wx" });
  } catch (error) {
    throw fileError("write", output, error);
  }
  return withCleanup(() => rmSync(output, { force: true }), work);
}

interface Current {
  input: Input;
  options: LoadOptions;
  loaded: readonly Loaded[];
  plan: Plan;
}

/** A stored file is current while all its assertions hold, and it lacks none of the project's own types and members. */
async function mismatchesOfStored(stored: string, current: Current, settings: EmitSettings): Promise<string[]> {
  const { loaded, plan, options } = current;
  const required = options.types?.length ? plan : withoutSystemTypes(plan, loaded);
  let everything: Promise<Plan> | undefined;
  const checkWith = (style: RenderOptions): Promise<string[]> => {
    const write = (tests: Plan): string => renderTests(tests, loaded, style);
    return findMismatches(settings.lang, stored, {
      wanted: write(plan),
      required: write(required),
      async everything() {
        everything ??= planEverything(current, settings);
        return write(await everything);
      },
    });
  };
  const mismatches = await checkWith(settings);
  if (mismatches.length === 0 || settings.lang !== "rust") return mismatches;
  // Version 1 kept inline namespaces in Rust names, which suits bindings from bindgen's --conservative-inline-namespaces.
  return (await checkWith({ ...settings, keepsInlineNamespaces: true })).length === 0 ? [] : mismatches;
}

/** All that could be asserted. An earlier release, or other flags, may have chosen more types than this run does. */
async function planEverything({ input, options }: Current, { lang }: EmitSettings): Promise<Plan> {
  const widest = { ...options, types: undefined, within: undefined, withIncludes: true, systemTypes: true };
  return planTests(await loadInput(input, widest), options.targets ?? [], { lang }, () => {});
}
