// The `fuzz` command: holds a calculator to real compilers on random types.

import type { Family } from "../../core/layout/provenance.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import type { Audience } from "../../core/support/message.js";
import { failedIf } from "../../core/support/outcome.js";
import { forEachInParallel, mapInParallel } from "../../core/support/parallel.js";
import { toJsonWarning, type Warn } from "../../core/support/warnings.js";
import { calculatorFor } from "../../core/targets/calculator.js";
import { resolveTargets } from "../../core/targets/target-names.js";
import { abiOf, type Target } from "../../core/targets/targets.js";
import { compilerProgram } from "../../core/toolchain/compiler-script.js";
import { type CalculatorChoice, type CalculatorOptions, chooseCalculator } from "../../suite/calculators/choose.js";
import type { Protocol } from "../../suite/calculators/names.js";
import { withExaminer } from "../../suite/calculators/start.js";
import type { SuiteSettings } from "../../suite/suite.js";
import { Campaign, type CampaignSettings, TYPES_PER_FILE } from "./campaign.js";
import type { Feature } from "./features.js";
import type { FuzzRun } from "./result.js";
import { saveFindings, warningsAboutSaved } from "./save.js";

const DEFAULT_COUNT = 1000;
/** Shrinking over cly starts a process for each question, so fewer findings are sought. */
const DEFAULT_MAX_FINDINGS: Readonly<Record<Protocol, number>> = { cly: 3, json: 10 };
const FILES_PER_COMPILE = 10;

export interface FuzzRequest extends CalculatorOptions {
  seed: number;
  /** Target names, or patterns with `*`. */
  target?: readonly string[];
  /** The family to ask in place of each target's system compiler. */
  compiler?: Family;
  /** The number of types to try on each target. */
  count?: number;
  without?: readonly Feature[];
  /** How many findings to report for each target. */
  maxFindings?: number;
  /** Unsupported types fail the run too. */
  strict?: boolean;
  /** Saves each finding as a case of the suite. */
  save?: boolean;
  /** Whose words the findings' messages are in. */
  audience: Audience;
  jobs?: number;
  /** Is told how many types have been tried. */
  onProgress?: (done: number, total: number) => void;
  /** Is told how many disagreements have been shrunk, after all types have been tried. */
  onShrinking?: (done: number, total: number) => void;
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

export async function runFuzz(suite: SuiteSettings, request: FuzzRequest, warn: Warn): Promise<FuzzRun> {
  const { seed, compiler, count = DEFAULT_COUNT, without = [], strict = false } = request;
  const program = compilerProgram(suite.compiler, suite.folder, request.timeout ?? suite.timeoutSeconds);
  const calculator = chooseCalculator(suite, request);
  const { protocol } = calculator;
  const maxFindings = request.maxFindings ?? DEFAULT_MAX_FINDINGS[protocol];
  const targets = chooseTargets(suite, request, calculator);
  const results = await withExaminer(calculator, warn, async (examiner, library) => {
    const settings = { seed, compiler, count, without, strict, maxFindings, program, examiner };
    const campaigns = await runCampaigns(targets, settings, request);
    return campaigns.map((campaign) => ({ ...campaign.result(request.audience), ...(library && { library }) }));
  });
  // A calculator that supports only some of the targets has still been tested.
  if (results.some(({ outcome }) => outcome !== "incomplete")) {
    for (const result of results.filter(({ outcome }) => outcome === "incomplete"))
      result.outcome = failedIf(result.disagreements > 0 || strict);
  }
  if (request.save) {
    saveFindings(suite, results, seed);
    for (const result of results) {
      const warnings = warningsAboutSaved(suite, result);
      result.warnings = warnings.map((warning) => toJsonWarning(warning, request.audience));
      for (const warning of warnings) warn(warning);
    }
  }
  return { seed, protocol, results };
}

function chooseTargets(suite: SuiteSettings, request: FuzzRequest, { onlyTarget }: CalculatorChoice): Target[] {
  if (request.target === undefined) return onlyTarget ? [onlyTarget] : distinctTargets(suite.targets, request.compiler);
  const targets = resolveTargets(request.target);
  if (onlyTarget === null) return targets;
  if (targets.includes(onlyTarget)) return [onlyTarget];
  throw userError("invalid-option", `an adapter answers only for this machine's target, which is ${onlyTarget.name}.`);
}

async function runCampaigns(
  targets: readonly Target[],
  settings: CampaignSettings,
  { jobs, onProgress, onShrinking }: FuzzRequest,
): Promise<Campaign[]> {
  const campaigns = await mapInParallel(targets, jobs, (target) => Campaign.start(target, settings));
  const sum = (figure: (campaign: Campaign) => number): number =>
    campaigns.reduce((total, each) => total + figure(each), 0);
  const files = Array.from({ length: Math.ceil(settings.count / TYPES_PER_FILE) }, (_, number) => number);
  const batches = [...groupBy(files, (number) => Math.floor(number / FILES_PER_COMPILE)).values()];
  const reportTypes = (): void =>
    onProgress?.(
      sum(({ typesTried }) => typesTried),
      settings.count * campaigns.length,
    );
  await forEachInParallel(
    campaigns.flatMap((campaign) => batches.map((batch) => ({ campaign, batch }))),
    jobs,
    ({ campaign, batch }) => campaign.tryFiles(batch, reportTypes),
  );
  const suspects = sum((campaign) => campaign.chosenSuspects().length);
  let shrunk = 0;
  const reportShrinking = (finished: number): void => {
    shrunk += finished;
    onShrinking?.(shrunk, suspects);
  };
  await forEachInParallel(campaigns, jobs, (campaign) => campaign.shrink(reportShrinking));
  return campaigns;
}
