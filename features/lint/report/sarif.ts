import { type SarifResult, sarifLog } from "../../../core/render/sarif/log.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { Finding } from "../run/findings.js";
import { describeFailure, type LintRun } from "../run/lint-run.js";

export function lintSarif({ checks, findings, failures, sources, clyFiles }: LintRun, warn: Warn): string {
  const rules = checks.map(({ name, description, help }) => ({
    id: name,
    summary: description,
    help: `${help ?? description}\n\nTo silence one finding, put the comment NOLINT(${name}) on its line.`,
  }));
  const resultOf = ({ check, type, member, message, notes, location, targets, details }: Finding): SarifResult => ({
    ruleId: check,
    level: "warning",
    text: [message, ...notes.map((note) => `note: ${note}`)].join("\n"),
    location,
    columnUnit: clyFiles.has(location.file) ? "utf-16" : "bytes",
    subject: member === null ? { kind: "type", name: type } : { kind: "member", name: `${type}.${member}` },
    properties: { targets, details },
  });
  const failed = failures.map((failure) => ({ ruleId: failure.check, text: describeFailure(failure) }));
  return sarifLog({ rules, results: findings.map(resultOf), failures: failed, sources }, warn);
}
