// The `generate` command: brings a suite's expected files up to date, or says which are not.

import { rmSync } from "node:fs";
import { fileError } from "../core/support/errors.js";
import { groupBy } from "../core/support/group.js";
import type { Warn } from "../core/support/warnings.js";
import { exclusionAdvice } from "../suite/advice.js";
import { filtersOf, type PairFilters } from "../suite/filter-options.js";
import { findOrphans } from "../suite/orphans.js";
import { type Selected, selectPairs } from "../suite/selection.js";
import { loadSuite, type Suite } from "../suite/suite.js";
import { freshnessOf } from "./freshness.js";
import { type Generation, type PairState, stateOnDisk } from "./generation.js";

export interface GenerateRequest extends PairFilters {
  check?: boolean;
  force?: boolean;
  prune?: boolean;
  batch?: boolean;
  /** False refuses a stand-in. */
  standIn?: boolean;
  jobs?: number;
  timeout?: number;
  onProgress?: (done: number, total: number) => void;
  /** Is told of each orphan as it is removed, since the run may yet end in an error. */
  onRemoved?: (file: string) => void;
}

export async function updateSuite(folder: string, request: GenerateRequest, warn: Warn): Promise<Generation> {
  const suite = loadSuite(folder, warn);
  const filters = filtersOf(request);
  const selection = selectPairs(suite, filters, request.shard, warn);
  if (request.check) return { pairs: selection.flatMap(statesOnDisk), removed: [], exclusionAdvice: new Map() };

  const removed = request.prune ? findOrphans(suite, filters) : [];
  for (const orphan of removed) {
    remove(orphan);
    request.onRemoved?.(orphan);
  }
  const pairs = await generatePairs(suite, selection, request, warn);
  return { pairs, removed, exclusionAdvice: adviceOnRejections(suite, selection, pairs) };
}

async function generatePairs(
  suite: Suite,
  selection: readonly Selected[],
  request: GenerateRequest,
  warn: Warn,
): Promise<PairState[]> {
  // A check needs no compiler and no reader, so they are loaded only now.
  const { planCase } = await import("./due-pairs.js");
  const plans = selection.map((selected) => planCase(selected, request.force ?? false));
  const due = plans.flatMap((plan) => plan.due);
  let done = 0;
  if (due.length > 0) request.onProgress?.(done, due.length);
  const settings = {
    batch: request.batch ?? suite.config.batch ?? suite.compiler === null,
    allowStandIn: request.standIn ?? true,
    timeoutSeconds: request.timeout ?? suite.timeoutSeconds,
    jobs: request.jobs,
    onPairDone: (): void => request.onProgress?.(++done, due.length),
  };
  const inCly = due.filter(({ testCase }) => testCase.language === "cly");
  const inC = due.filter(({ testCase }) => testCase.language === "c");
  if (inCly.length > 0) await (await import("./generate.js")).generateClyPairs(suite, inCly, settings);
  if (inC.length > 0) await (await import("./c-case/generate.js")).generateCPairs(suite, inC, settings, warn);
  return plans.flatMap(({ states }) => states);
}

function adviceOnRejections(
  suite: Suite,
  selection: readonly Selected[],
  pairs: readonly PairState[],
): Map<string, string> {
  const rejections = groupBy(
    pairs.filter(({ failure }) => failure?.isRejection),
    (pair) => pair.case,
  );
  const entries = selection.flatMap(({ testCase, targets }): [string, string][] => {
    const names = new Set(rejections.get(testCase.name)?.map(({ target }) => target));
    const advice = exclusionAdvice(
      suite,
      testCase,
      targets.filter(({ name }) => names.has(name)),
    );
    return advice === null ? [] : [[testCase.name, advice]];
  });
  return new Map(entries);
}

function statesOnDisk({ testCase, targets }: Selected): PairState[] {
  if (targets.length === 0) return [];
  const input = testCase.readInput();
  return targets.map((target) => stateOnDisk(testCase, target, freshnessOf(testCase, input, target)));
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw fileError("remove", path, error);
  }
}
