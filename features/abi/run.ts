// The two things that `abi` does, for the command and the library alike: check two sides, and save one.

import type { InputRequest } from "../../core/input/request.js";
import { machineName } from "../../core/input/targets.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { mapInParallel } from "../../core/support/parallel.js";
import type { Warn } from "../../core/support/warnings.js";
import { applyAllowEntries, readAllowFile } from "./allow.js";
import { checkPair } from "./check.js";
import { loadSurfacePairs, loadSurfaces, type SurfacePair } from "./load/surfaces.js";
import { unreadHeaderWarnings } from "./load/unread-headers.js";
import { type AbiResult, combine } from "./result.js";
import { isOutdated, type Surface, symbolsOf } from "./surface.js";
import { groupUndeclared } from "./symbols/undeclared.js";

export interface AbiRequest {
  oldHeaders?: readonly string[];
  newHeaders?: readonly string[];
  excludeHeader?: readonly string[];
  /** The path of the allow file. */
  allow?: string;
  strict?: boolean;
}

export async function checkAbi(inputs: InputRequest, request: AbiRequest, warn: Warn): Promise<AbiResult> {
  const [old, now, ...others] = inputs.inputs;
  if (now === undefined || others.length > 0) {
    const text = message`abi takes the old and the new side, or one input with ${option("save")}. It was given ${inputs.inputs.length}.`;
    throw userError("invalid-option", text);
  }
  refuseTypeNames(inputs);
  const entries = request.allow === undefined ? [] : readAllowFile(request.allow);
  const pairs = await loadSurfacePairs(
    [
      { input: old, headers: request.oldHeaders ?? [], headersOption: option("oldHeaders") },
      { input: now, headers: request.newHeaders ?? [], headersOption: option("newHeaders") },
    ],
    { ...inputs.options, excludeHeaders: request.excludeHeader },
    warn,
  );
  warnOfIdlePatterns(
    pairs.flatMap(({ before, after }) => [before, after]),
    request,
    warn,
  );
  warnOfOutdatedFiles(pairs, warn);
  const found = await mapInParallel(pairs, undefined, async (pair) => ({
    ...(await checkPair(pair, inputs.options)),
    target: pair.machine,
  }));
  applyAllowEntries(
    found.flatMap(({ changes }) => changes),
    entries,
    warn,
  );
  const combined = combine(found.map((each) => ({ ...each, changes: groupUndeclared(each.changes) })));
  const lacksHeaders = pairs.some(({ before, after }) => before.headers === null && after.headers === null);
  return {
    names: [pairs[0]?.before.name ?? "", pairs[0]?.after.name ?? ""],
    targets: pairs.map(({ machine }) => machine),
    ...combined,
    isStrict: request.strict ?? false,
    mayBreakOnlyPrivately:
      lacksHeaders &&
      combined.changes.some(({ breaking, kind }) => breaking && /^(size|member|enumerator)-/.test(kind)),
  };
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
  for (const name of ["allow", "strict"] as const) {
    if (!request[name]) continue;
    throw userError("invalid-option", message`${option(name)} is for a check, and cannot go with ${option("save")}.`);
  }
  refuseTypeNames(inputs);
  const headers = [...(request.oldHeaders ?? []), ...(request.newHeaders ?? [])];
  const headersOption = option(request.oldHeaders?.length ? "oldHeaders" : "newHeaders");
  const surfaces = await loadSurfaces(
    { input, headers, headersOption },
    { ...inputs.options, excludeHeaders: request.excludeHeader },
    warn,
  );
  warnOfIdlePatterns(surfaces, request, warn);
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

function warnOfIdlePatterns(surfaces: readonly Surface[], { excludeHeader = [] }: AbiRequest, warn: Warn): void {
  if (excludeHeader.length === 0) return;
  if (surfaces.some(({ api }) => api.unreadHeaders?.some(({ cause }) => cause === "excluded"))) return;
  warn({ code: "idle-option", text: message`${option("excludeHeader")} matches no header.` });
}

function warnOfOutdatedFiles(pairs: readonly SurfacePair[], warn: Warn): void {
  const outdated = pairs.flatMap(({ before, after }) => [before, after]).filter(isOutdated);
  const names = [...new Set(outdated.map(({ name }) => name))];
  if (names.length === 0) return;
  const [were, them] = names.length === 1 ? ["was", "it"] : ["were", "them"];
  const lack = "which kept no constants, and fewer facts about types, so some changes cannot be seen";
  warn({
    code: "outdated-baseline",
    text: message`${names.join(" and ")} ${were} saved by an earlier release of truelayout, ${lack}. Save ${them} again with ${option("save")}.`,
  });
}
