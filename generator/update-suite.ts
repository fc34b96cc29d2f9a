// The `generate` command: brings a suite's expected files up to date, or says which are not.

import { rmSync } from "node:fs";
import { fileError } from "../core/support/errors.js";
import type { Warn } from "../core/support/warnings.js";
import { filtersOf, type PairFilters } from "../suite/filter-options.js";
import { type Selected, selectPairs } from "../suite/selection.js";
import { findOrphans, freshnessOf } from "../suite/stale.js";
import { loadSuite } from "../suite/suite.js";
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
  if (request.check) return { pairs: selection.flatMap(statesOnDisk), removed: [] };

  const removed = request.prune ? findOrphans(suite, filters) : [];
  for (const orphan of removed) {
    remove(orphan);
    request.onRemoved?.(orphan);
  }
  // A check needs no compiler and no reader, so they are loaded only now.
  const { generatePairs } = await import("./generate.js");
  const pairs = await generatePairs(suite, selection, {
    force: request.force ?? false,
    batch: request.batch ?? suite.config.batch ?? suite.compiler === null,
    allowStandIn: request.standIn ?? true,
    timeoutSeconds: request.timeout ?? suite.timeoutSeconds,
    jobs: request.jobs,
    onProgress: request.onProgress,
  });
  return { pairs, removed };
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
