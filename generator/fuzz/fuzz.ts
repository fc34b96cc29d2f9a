import type { Family } from "../../core/layout/provenance.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { type Audience, message, wordsFor } from "../../core/support/message.js";
import { forEachInParallel, mapInParallel } from "../../core/support/parallel.js";
import { toJsonWarning, type Warn } from "../../core/support/warnings.js";
import { calculatorFor } from "../../core/targets/calculator.js";
import type { Calculator } from "../../core/targets/question.js";
import { resolveTargets } from "../../core/targets/target-names.js";
import { abiOf, type Target } from "../../core/targets/targets.js";
import { chosenCalculator } from "../../core/toolchain/calculator-command.js";
import { compilerProgram } from "../../core/toolchain/compiler-script.js";
import type { Program } from "../../core/toolchain/protocol.js";
import type { SuiteSettings } from "../../suite/suite.js";
import { identify } from "../compile.js";
import type { Feature } from "./features.js";
import { Random } from "./random.js";
import { randomFile } from "./random-file.js";
import type { FuzzResult } from "./result.js";
import { doubtsAboutSaved, saveFindings } from "./save.js";
import { differingNames, shrink } from "./shrink.js";
import { type Disagreement, Trial } from "./trial.js";

const DEFAULT_COUNT = 1000;
const DEFAULT_MAX_FINDINGS = 3;
const TYPES_PER_FILE = 100;
const FILES_PER_CALL = 10;

export interface FuzzRequest {
  seed: number;
  /** Target names, or patterns with `*`. */
  target?: readonly string[];
  /** The family to ask in place of each target's system compiler. */
  compiler?: Family;
  /** The number of types to try on each target. */
  count?: number;
  without?: readonly Feature[];
  /** How many disagreements to shrink for each target. */
  maxFindings?: number;
  calculator?: Calculator | string;
  /** Saves each finding as a case of the suite. */
  save?: boolean;
  /** Whose words the findings' messages are in. */
  audience: Audience;
  timeout?: number;
  jobs?: number;
  onProgress?: (done: number, total: number) => void;
}

interface FuzzSettings extends Required<Pick<FuzzRequest, "seed" | "count" | "without" | "maxFindings">> {
  program: Program;
  compiler: Family | undefined;
  calculator: Calculator | undefined;
}

/** The run on one target. */
interface Campaign {
  target: Target;
  trial: Trial;
  result: FuzzResult;
  /** The disagreements of the lowest-numbered files, so that the findings do not depend on which call ends first. */
  earliest: { file: number; disagreement: Disagreement }[];
}

/** Picks one target for each distinct ABI. The same rules on another machine or object format count as distinct. */
function distinctTargets(targets: readonly Target[], family?: Family): Target[] {
  // clang compiles for every target, but gcc and MSVC only for those whose system compiler they are.
  const served = targets.filter(({ systemCompiler }) => (family ?? "clang") === "clang" || systemCompiler === family);
  const byRules = groupBy(served, (target) => calculatorFor(abiOf(target, family)));
  const machineOf = ({ architecture, byteOrder, container }: Target): string =>
    `${architecture} ${byteOrder} ${container}`;
  return [...byRules.values()].flatMap((group) => [...groupBy(group, machineOf).values()].map(([first]) => first));
}

export async function runFuzz(settings: SuiteSettings, request: FuzzRequest, warn: Warn): Promise<FuzzResult[]> {
  const { seed, compiler, jobs, count = DEFAULT_COUNT, without = [], maxFindings = DEFAULT_MAX_FINDINGS } = request;
  const program = compilerProgram(settings.compiler, settings.folder, request.timeout ?? settings.timeoutSeconds);
  const options = {
    seed,
    compiler,
    count,
    without,
    maxFindings,
    program,
    calculator: chosenCalculator(settings, request),
  };
  const targets = request.target ? resolveTargets(request.target) : distinctTargets(settings.targets, compiler);
  const campaigns = await mapInParallel(targets, jobs, (target) => begin(target, options));
  const firstFiles = Array.from(
    { length: Math.ceil(count / TYPES_PER_FILE / FILES_PER_CALL) },
    (_, n) => n * FILES_PER_CALL,
  );
  const calls = campaigns.flatMap((campaign) => firstFiles.map((firstFile) => ({ campaign, firstFile })));
  await forEachInParallel(calls, jobs, async ({ campaign, firstFile }) => {
    await tryFiles(campaign, firstFile, options);
    request.onProgress?.(
      campaigns.reduce((sum, { result }) => sum + result.types, 0),
      count * campaigns.length,
    );
  });
  await forEachInParallel(campaigns, jobs, (campaign) => shrinkFindings(campaign, request.audience));
  const results = campaigns.map(({ result }) => result);
  if (request.save) {
    saveFindings(settings, results, seed);
    for (const result of results) {
      const warnings = doubtsAboutSaved(settings, result);
      result.warnings = warnings.map((warning) => toJsonWarning(warning, request.audience));
      for (const warning of warnings) warn(warning);
    }
  }
  return results;
}

/** Finds out which family serves, since what is valid and what is right both depend on it. */
async function begin(target: Target, options: FuzzSettings): Promise<Campaign> {
  const asked = options.compiler ?? target.systemCompiler;
  abiOf(target, asked);
  const setup = { program: options.program, target, compiler: asked };
  const identity = await identify(setup);
  if ("message" in identity)
    throw userError("no-compiler", message`cannot compile for ${target.name}: ${identity.message}`);
  const { family: compiler, version } = identity;
  const trial = new Trial(setup, options.calculator);
  const result = {
    target: target.name,
    compiler,
    version,
    standIn: compiler !== asked,
    outcome: "passed" as const,
    types: 0,
    disagreements: 0,
    findings: [],
    warnings: [],
  };
  return { target, trial, result, earliest: [] };
}

async function tryFiles(campaign: Campaign, firstFile: number, options: FuzzSettings): Promise<void> {
  const { target, trial, result, earliest } = campaign;
  const texts: string[] = [];
  for (let file = firstFile; file < firstFile + FILES_PER_CALL && file * TYPES_PER_FILE < options.count; file++) {
    const random = new Random(`${options.seed} ${target.name} ${file}`);
    const typeCount = Math.min(TYPES_PER_FILE, options.count - file * TYPES_PER_FILE);
    texts.push(randomFile(random, abiOf(target, result.compiler), typeCount, options.without));
  }
  const samples = await trial.compile(texts);
  if (samples.length !== texts.length) throw new Error(`the fuzzer wrote invalid cly, with seed ${options.seed}`);
  for (const [index, sample] of samples.entries()) {
    const disagreement = await trial.check(sample);
    result.types += sample.document.declarations.filter(({ kind }) => kind === "type").length;
    if (disagreement === null) continue;
    result.outcome = "failed";
    result.disagreements += Math.max(1, differingNames(disagreement).size);
    earliest.push({ file: firstFile + index, disagreement });
    earliest.sort((a, b) => a.file - b.file).splice(options.maxFindings);
  }
}

async function shrinkFindings({ trial, result, earliest }: Campaign, audience: Audience): Promise<void> {
  for (const { disagreement } of earliest) {
    const { document, problem } = await shrink(trial, result.compiler, disagreement);
    const input = document.source.text;
    if (!result.findings.some((finding) => finding.input === input))
      result.findings.push({ input, message: wordsFor(audience, problem.message) });
  }
}
