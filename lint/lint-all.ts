// One `lint` command: every input is loaded before any is checked, so that a bad one stops the run before a fix.

import { loadInput } from "../input/load.js";
import { warnAbout, warnOfIdleOptions } from "../input/load-all.js";
import type { Loaded, LoadOptions } from "../input/loaded.js";
import { realPath } from "../input/source/database.js";
import { Sources } from "../input/source-texts.js";
import { resolveInputTargets } from "../input/targets.js";
import { select } from "../layout/selection.js";
import { userError } from "../support/errors.js";
import { groupBy } from "../support/group.js";
import { message, option } from "../support/message.js";
import { decodeText, MAX_ANNOTATED_BYTES, readLimited, STANDARD_INPUT } from "../support/text-file.js";
import type { Warn } from "../support/warnings.js";
import type { Check } from "./check.js";
import { type Finding, identityOf } from "./engine.js";
import { type Examined, examine, type Job } from "./examine.js";
import { type PlanFlags, planFor } from "./plan.js";
import type { LintRun } from "./report/run.js";

export interface LintFlags extends PlanFlags {
  type?: string[];
  fix?: boolean;
}

export interface LintOutcome {
  run: LintRun;
  /** By check. */
  milliseconds: Map<string, number>;
  /** A finding's column in UTF-16 units. Compilers count bytes. */
  unitColumnOf(finding: Finding): number | null;
  linesByInput(): Map<string, readonly string[]>;
}

export async function lintAll(
  { inputs, options }: { inputs: readonly string[]; options: LoadOptions },
  flags: LintFlags,
  checks: readonly Check[],
  warn: Warn,
): Promise<LintOutcome> {
  const sources = new Sources();
  const patterns = flags.type ?? [];
  const files: { loaded: Loaded[]; job: Job }[] = [];
  for (const input of distinct(inputs)) {
    const plan = planFor(input, flags, checks, warn);
    if (plan.enabled.length === 0) throw userError("invalid-option", "every check is off. --list-checks lists them.");
    // A binary is taken as it is, whatever targets the config names.
    const defaultTargets = resolveInputTargets(plan.targets);
    files.push({
      loaded: await load(input, { ...options, defaultTargets }, sources, warn),
      job: { plan, patterns, sources, warn },
    });
  }
  warnOfIdleOptions(
    files.flatMap(({ loaded }) => loaded),
    options,
    warn,
  );
  const sets = files.flatMap(({ loaded }) => loaded.map(({ name, layouts }) => ({ title: name, set: layouts })));
  // This throws for a name that no input has.
  if (patterns.length > 0) select(sets, { types: patterns });

  const results: Result[] = [];
  for (const { loaded, job } of files) {
    const before = examine(loaded, job);
    const result = flags.fix ? await withFixes(loaded, before, job) : { fixed: [], after: before };
    for (const warning of result.after.warnings) warn(warning);
    results.push(result);
  }
  const milliseconds = new Map<string, number>();
  for (const [check, time] of results.flatMap(({ after }) => [...after.milliseconds])) {
    milliseconds.set(check, (milliseconds.get(check) ?? 0) + time);
  }
  const run = {
    checks: checks.filter(({ name }) => milliseconds.has(name)),
    findings: once(results.flatMap(({ after }) => after.findings)),
    fixed: results.flatMap(({ fixed }) => fixed),
    silenced: once(results.flatMap(({ after }) => after.silenced)),
    failures: results.flatMap(({ after }) => after.failures),
  };
  const linesByInput = () => new Map(results.map(({ after: { input } }) => [input.name, sources.linesOf(input.name)]));
  const clyNames = new Set(files.flatMap(({ loaded: [first] }) => (first?.kind === "cly" ? [first.name] : [])));
  const unitColumnOf = ({ location: { file, line, column } }: Finding): number | null => {
    const text = line === null || clyNames.has(file) ? undefined : sources.linesOf(file)[line - 1];
    if (!column || text === undefined || column > Buffer.byteLength(text)) return column;
    return Buffer.from(text).toString("utf8", 0, column - 1).length + 1;
  };
  return { run, milliseconds, linesByInput, unitColumnOf };
}

interface Result {
  fixed: Finding[];
  after: Examined;
}

/** One file under two names would be fixed twice. */
function distinct(inputs: readonly string[]): string[] {
  return [...groupBy(inputs, realPath).values()].map(([first]) => first);
}

async function load(input: string, options: LoadOptions, sources: Sources, warn: Warn): Promise<Loaded[]> {
  // Standard input cannot be read again for its comments.
  const piped = input === "-" ? { name: "<stdin>", bytes: readLimited(STANDARD_INPUT, MAX_ANNOTATED_BYTES) } : null;
  if (piped !== null) sources.provide(piped.name, decodeText(piped.bytes));
  const loaded = await loadInput(piped ?? input, options);
  warnAbout(loaded, warn);
  if (loaded.every(({ layouts }) => layouts.types.length + layouts.typedefs.length === 0))
    warn({ code: "no-types", text: `${input} has no types to check.` });
  for (const each of loaded) {
    if (each.kind === "source" && each.standsInFor !== null) {
      warn({
        code: "stand-in",
        text: `${each.family} stands in for ${each.standsInFor}, and lays out some bit-fields and packed types otherwise.`,
      });
    }
  }
  return loaded;
}

async function withFixes(loaded: readonly Loaded[], before: Examined, job: Job): Promise<Result> {
  const [first, ...others] = loaded.filter((each) => each.kind === "cly");
  if (first !== undefined) return (await import("./fix.js")).fixFile([first, ...others], before, job);
  if (before.findings.some(({ fix }) => fix !== null)) {
    job.warn({
      code: "not-fixed",
      text: message`${option("fix")} rewrites only cly, so ${before.input.name} is left alone. Each finding gives its order.`,
    });
  }
  return { fixed: [], after: before };
}

/** Inputs that include one header would each report its types. */
function once(findings: readonly Finding[]): Finding[] {
  return [...groupBy(findings, identityOf).values()].map((group) => ({
    ...group[0],
    targets: [...new Set(group.flatMap(({ targets }) => targets))],
  }));
}
