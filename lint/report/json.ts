import { safeJson } from "../../support/safe-json.js";
import type { Check } from "../check.js";
import type { Finding } from "../engine.js";
import type { LintRun } from "./run.js";

/** A line for each finding, so that a committed copy diffs well. */
export function* lintJson({ findings, fixed, silenced, failures }: LintRun): Generator<string> {
  const lists = {
    findings: findings.map(describe),
    fixed: fixed.map(describe),
    silenced: silenced.map(describe),
    failures,
  };
  yield '{\n"version": 1';
  for (const [key, items] of Object.entries(lists)) {
    yield `,\n"${key}": [`;
    for (const [index, item] of items.entries()) yield `${index === 0 ? "" : ","}\n  ${safeJson(item)}`;
    yield items.length === 0 ? "]" : "\n]";
  }
  yield "\n}\n";
}

export function checkListJson(checks: readonly Check[], enabled: ReadonlySet<Check>): string {
  const listed = checks.map((check) => ({
    name: check.name,
    description: check.description,
    enabled: enabled.has(check),
  }));
  return `${safeJson({ version: 1, checks: listed }, 2)}\n`;
}

function describe({ check, type, member, message, notes, location, input, targets, details }: Finding): object {
  const common = { check, type, member, message, notes, location, input, targets };
  // The common keys come first, and a check's own cannot replace them.
  return Object.assign({ ...common }, details, common);
}
