// The entry point of `lint`. It loads each input, runs the checks on it, applies fixes, and gathers the results.

import { loadInput } from "../../core/input/load.js";
import { warnAbout, warnOfIdleOptions } from "../../core/input/load-all.js";
import type { Input, Loaded, LoadOptions } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { Sources } from "../../core/input/source-texts.js";
import { resolveInputTargets } from "../../core/input/targets.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { message, option } from "../../core/support/message.js";
import { decodeText, MAX_ANNOTATED_BYTES, readLimited, STANDARD_INPUT } from "../../core/support/text-file.js";
import type { Warn } from "../../core/support/warnings.js";
import { realPath } from "../../core/toolchain/database/database.js";
import { paddingReorder } from "./checks/padding-reorder.js";
import { measureBaseTails } from "./reorder/measure-base-tails.js";
import { verify } from "./run/expectations.js";
import { distinctFindings, type Finding } from "./run/findings.js";
import { type FileJob, type LintedFile, lintFile } from "./run/lint-file.js";
import type { LintRun } from "./run/lint-run.js";
import { LIST_CHECKS_HINT, type PlanRequest, planFor } from "./settings/plan.js";
import { knownChecks } from "./settings/plug-ins.js";
import { assertTypesExist } from "./views/from-loaded.js";

export interface LintRequest extends PlanRequest {
  fix?: boolean;
  /** Compare the findings with the inputs' `// expect:` comments. */
  verify?: boolean;
}

interface LoadedJob {
  /** The input on each target. */
  loaded: Loaded[];
  job: FileJob;
}

interface FileResult {
  fixed: Finding[];
  /** What the checks say of the file after any fixes. */
  after: LintedFile;
}

/** Every input is loaded before any is checked, so that a bad input stops the run before a file is rewritten. */
export async function lintInputs(
  { inputs, options }: InputRequest,
  request: LintRequest,
  onWarning: Warn,
): Promise<LintRun> {
  let hasUncheckedSources = false;
  const warn: Warn = (warning) => {
    hasUncheckedSources ||= warning.code === "source-left-out" && options.onFailedTarget === undefined;
    onWarning(warning);
  };
  const checks = await knownChecks(request.load ?? []);
  const sources = new Sources();
  const patterns = options.types ?? [];
  const files: LoadedJob[] = [];
  for (const input of distinctInputs(inputs)) {
    const plan = planFor(input, request, checks, warn);
    if (plan.enabled.length === 0) throw userError("invalid-option", message`every check is off. ${LIST_CHECKS_HINT}`);
    // The config's targets are only a default for cly and sources. A binary is taken as it is.
    const defaultTargets = resolveInputTargets(plan.targets);
    const reorders = plan.enabled.some(({ check }) => check === paddingReorder);
    const own = { defaultTargets, withClassAbi: reorders, onlyProjectTypes: true, acceptsInferredAlignment: true };
    const loaded = await loadWithText(input, { ...options, ...own }, sources, warn);
    if (reorders) for (const each of loaded) await measureBaseTails(each);
    files.push({
      loaded,
      job: { plan, patterns, sources, warn, isFile: typeof input === "string" && input !== "-" },
    });
  }
  const allLoaded = files.flatMap(({ loaded }) => loaded);
  warnOfIdleOptions(allLoaded, options, warn);
  assertTypesExist(allLoaded, patterns);

  const results: FileResult[] = [];
  for (const { loaded, job } of files) {
    const before = lintFile(loaded, job);
    const result = request.fix ? await withFixes(loaded, before, job) : { fixed: [], after: before };
    for (const warning of result.after.warnings) warn(warning);
    results.push(result);
  }
  const linted = results.map(({ after }) => after);
  const milliseconds = new Map<string, number>();
  for (const [check, time] of linted.flatMap((file) => [...file.milliseconds])) {
    milliseconds.set(check, (milliseconds.get(check) ?? 0) + time);
  }
  const findings = distinctFindings(linted.flatMap((file) => file.findings));
  const verifyFile = ({ input: { name } }: LintedFile) => verify(name, sources.linesOf(name), findings);
  return {
    checks: checks.filter(({ name }) => milliseconds.has(name)),
    findings,
    fixed: results.flatMap(({ fixed }) => fixed),
    silenced: distinctFindings(linted.flatMap((file) => file.silenced)),
    hasUncheckedSources,
    failures: linted.flatMap((file) => file.failures),
    milliseconds,
    verifications: request.verify ? linted.map(verifyFile) : null,
    sources,
    clyFiles: new Set(allLoaded.flatMap(({ kind, name }) => (kind === "cly" ? [name] : []))),
  };
}

/** One file under two names would otherwise be fixed twice. */
function distinctInputs(inputs: readonly Input[]): Input[] {
  const sameFiles = groupBy(inputs, (input) => (typeof input === "string" ? realPath(input) : input));
  return [...sameFiles.values()].map(([first]) => first);
}

/** Loads an input. If its text is in no file, `sources` keeps it, because the checks read its comments later. */
async function loadWithText(input: Input, options: LoadOptions, sources: Sources, warn: Warn): Promise<Loaded[]> {
  const piped = input === "-" ? { name: "<stdin>", bytes: readLimited(STANDARD_INPUT, MAX_ANNOTATED_BYTES) } : null;
  if (piped !== null) sources.provide(piped.name, decodeText(piped.bytes));
  if (typeof input === "object" && "text" in input) sources.provide(input.name, input.text);
  const loaded = await loadInput(piped ?? input, options);
  warnAbout(loaded, warn);
  if (loaded.every(({ layouts }) => layouts.types.length + layouts.typedefs.length === 0)) {
    warn({ code: "no-types", text: `${typeof input === "string" ? input : input.name} has no types to check.` });
  }
  for (const each of loaded) {
    if (each.kind === "source" && each.standsInFor !== null) {
      warn({
        code: "stand-in",
        text: `${each.family} stands in for ${each.standsInFor}, and lays out some bit-fields and packed types differently.`,
      });
    }
  }
  return loaded;
}

async function withFixes(loaded: readonly Loaded[], before: LintedFile, job: FileJob): Promise<FileResult> {
  const [first, ...others] = loaded.filter((each) => each.kind === "cly");
  if (first !== undefined) return (await import("./fix/fix-file.js")).fixFile([first, ...others], before, job);
  if (before.findings.some(({ fix }) => fix !== null)) {
    job.warn({
      code: "not-fixed",
      text: message`${option("fix")} rewrites only cly, so ${before.input.name} is left alone. Each finding gives its order.`,
    });
  }
  return { fixed: [], after: before };
}
