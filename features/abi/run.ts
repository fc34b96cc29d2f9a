// The two things that `abi` does, for the command and the library alike: check two sides, and save one.

import type { Input } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { machineName } from "../../core/input/targets.js";
import { userError } from "../../core/support/errors.js";
import { type Message, message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { AllowList } from "./allow.js";
import { type CheckSettings, checkSides, hasExcludedHeaders, warnOfIdlePatterns } from "./check-sides.js";
import { PublicHeaders, type Side } from "./load/side.js";
import { loadSurfaces } from "./load/surfaces.js";
import { readTree } from "./load/trees.js";
import { unreadHeaderWarnings } from "./load/unread-headers.js";
import type { AbiResult } from "./result.js";
import { symbolsOf } from "./surface.js";

export interface AbiRequest extends CheckSettings {
  oldHeaders?: readonly string[];
  newHeaders?: readonly string[];
  /** The git revision that has the old side. */
  since?: string;
  /** The paths of the allow files. */
  allow?: readonly string[];
}

export async function checkAbi({ inputs, options }: InputRequest, request: AbiRequest, warn: Warn): Promise<AbiResult> {
  const { since, oldHeaders = [], newHeaders = [], excludeHeader: excludeHeaders } = request;
  if (inputs.length !== (since === undefined ? 2 : 1)) {
    const text = message`abi takes the old and the new side, or one input with ${option("since")} or ${option("save")}. It was given ${inputs.length}.`;
    throw userError("invalid-option", text);
  }
  refuseTypeNames({ inputs, options });
  const allowList = new AllowList(request.allow ?? [], warn);
  const now = sideOf(inputs[1] ?? inputs[0], { ...options, excludeHeaders }, newHeaders, option("newHeaders"));
  const oldSide = (input: Input, headers: readonly string[], flags = options.flags): Side =>
    sideOf(input, { ...now.options, flags }, headers, option("oldHeaders"));
  if (since === undefined) return checkSides(oldSide(inputs[0], oldHeaders), now, allowList, request, warn);
  const { checkSince } = await import("./since.js");
  const wanted = { input: now.input, headers: oldHeaders.length > 0 ? [] : newHeaders, flags: options.flags ?? [] };
  return checkSince(since, wanted, warn, ({ input, headers, flags }, rewordingWarn) =>
    checkSides(oldSide(input, [...oldHeaders, ...headers], flags), now, allowList, request, rewordingWarn),
  );
}

function sideOf(input: Input, options: Side["options"], headers: readonly string[], setting: Message): Side {
  return { input, options, headers: headers.length > 0 ? new PublicHeaders(headers, setting) : null };
}

export interface SavedAbi {
  targets: string[];
  /** On the target that has the most. */
  symbolCount: number;
}

/** Writes what the input offers to the file `path`. */
export async function saveAbi(inputs: InputRequest, path: string, request: AbiRequest, warn: Warn): Promise<SavedAbi> {
  const [input, ...others] = inputs.inputs;
  if (others.length > 0) {
    throw userError("invalid-option", message`${option("save")} takes one input, not ${inputs.inputs.length}.`);
  }
  for (const name of ["allow", "strict", "since"] as const) {
    if (!request[name]) continue;
    throw userError("invalid-option", message`${option(name)} is for a check, and cannot go with ${option("save")}.`);
  }
  refuseTypeNames(inputs);
  const headers = [...(request.oldHeaders ?? []), ...(request.newHeaders ?? [])];
  const headersOption = option(request.oldHeaders?.length ? "oldHeaders" : "newHeaders");
  const options = { ...inputs.options, excludeHeaders: request.excludeHeader };
  const surfaces = await loadSurfaces(sideOf(input, options, headers, headersOption), warn);
  if (readTree(input)?.libraries.length) {
    warn({
      code: "libraries-not-saved",
      text: `only the headers in ${input} are saved. Save each of its libraries to a file of its own.`,
    });
  }
  if (!surfaces.some(hasExcludedHeaders)) warnOfIdlePatterns(request, warn);
  for (const warning of unreadHeaderWarnings(surfaces)) warn(warning);
  (await import("./save.js")).saveSurfaces(surfaces, path);
  return {
    targets: surfaces.map(({ target, set }) => target?.name ?? machineName(set.machine)),
    symbolCount: Math.max(...surfaces.map(({ api }) => symbolsOf(api).length)),
  };
}

function refuseTypeNames({ options }: InputRequest): void {
  if (!options.types?.length) return;
  throw userError(
    "invalid-option",
    message`abi checks all that a library offers, so it does not take ${option("type")}. To accept a change, use ${option("allow")}.`,
  );
}
