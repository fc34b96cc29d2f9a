// Runs checks on the types of one input, and turns their reports into findings.

import { reasonOf } from "../../../core/support/errors.js";
import { groupBy } from "../../../core/support/group.js";
import type { Warning } from "../../../core/support/warnings.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import type { Match, Report } from "../api/check.js";
import type { LintInput } from "../api/view.js";
import type { ConfiguredCheck } from "../settings/plan.js";
import { type Subject, subjectsOf } from "../views/subjects.js";
import { abbreviatedList } from "../wording.js";
import { type CheckFailure, type Finding, identityOf } from "./findings.js";

export interface CheckResults {
  /** They are sorted by file, line and column. */
  findings: Finding[];
  failures: CheckFailure[];
  warnings: Warning[];
  /** The time that each check took, by its name. */
  milliseconds: Map<string, number>;
}

/** Runs each check on each type. A check that throws is recorded as a failure, and the others still run. */
export function runChecks(
  input: LintInput,
  checks: readonly ConfiguredCheck[],
  askedByName: ReadonlySet<string>,
): CheckResults {
  const subjects = subjectsOf(input.views);
  const results: CheckResults = { findings: [], failures: [], warnings: [], milliseconds: new Map() };
  for (const enabled of checks) {
    const { check, options } = enabled;
    const started = performance.now();
    const run = new CheckRun(input, enabled);
    let idle: string | null = null;
    run.guard(null, () => {
      idle = check.whyIdle?.(input, options) ?? null;
      if (idle && askedByName.has(check.name))
        results.warnings.push({ code: "idle-check", text: `${check.name} skips ${input.name}: ${idle}.` });
      for (const doubt of check.doubts?.(input, options) ?? [])
        results.warnings.push({ code: "doubtful-option", text: `${check.name}: ${doubt}` });
    });
    if (!idle) for (const subject of subjects) run.visit(subject);
    for (const finding of run.findings) results.findings.push(finding);
    if (run.failure !== null) results.failures.push(run.failure);
    results.milliseconds.set(check.name, performance.now() - started);
  }
  results.findings.sort(({ location: a }, { location: b }) => {
    if (a.file !== b.file) return a.file < b.file ? -1 : 1;
    return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
  });
  return results;
}

/** What `run` reported on one target, and the finding that was made of it. */
interface TargetedReport {
  finding: Finding;
  made: Report;
}

/** One check on one input. */
class CheckRun {
  readonly findings: Finding[] = [];
  failure: CheckFailure | null = null;

  constructor(
    private readonly input: LintInput,
    private readonly enabled: ConfiguredCheck,
  ) {}

  /** Runs some of the check's own code, and records an error instead of passing it on. */
  guard(type: string | null, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failure ??= { check: this.enabled.check.name, input: this.input.name, type, reason: "", count: 0 };
      if (this.failure.count++ === 0) this.failure.reason = reasonOf(error);
    }
  }

  visit(subject: Subject): void {
    const { ignoredTypes } = this.enabled;
    if (matchesAny(ignoredTypes, subject.owner) || matchesAny(ignoredTypes, subject.name)) return;
    this.guard(subject.name, () => this.runOn(subject));
  }

  private runOn({ name, nested, instances }: Subject): void {
    const { check, options } = this.enabled;
    const matches: Match[] = [];
    for (const { type, view } of instances) {
      for (const { node, bound } of check.matcher.hits(type, view)) {
        matches.push({ name, nested, type: node, bound, target: view.target, machine: view.machine, view });
      }
    }
    const [first, ...others] = matches;
    if (first === undefined) return;
    const reports: TargetedReport[] = [];
    try {
      for (const match of check.run ? matches : []) {
        const report = (made: Report) => void reports.push({ finding: this.finding(made, match, [match]), made });
        assertNotAsync(check.run?.(match, { options, report }));
      }
      const report = (made: Report) => void this.findings.push(this.finding(made, first, matches));
      assertNotAsync(check.runAcrossTargets?.([first, ...others], { options, report }));
    } finally {
      this.mergeTargets(reports);
    }
  }

  /** Equal findings from several targets become one, which names its targets unless it holds on all of them. */
  private mergeTargets(reports: readonly TargetedReport[]): void {
    for (const group of groupBy(reports, ({ finding }) => identityOf(finding)).values()) {
      const [{ finding, made }] = group;
      const targets = [...new Set(group.flatMap((each) => each.finding.targets))];
      const where =
        made.namesTargets || targets.length < this.input.views.length ? ` (on ${abbreviatedList(targets)})` : "";
      this.findings.push({ ...finding, message: finding.message + where, targets });
    }
  }

  private finding(report: Report, { name, type }: Match, matches: readonly Match[]): Finding {
    // A plug-in is plain JavaScript, so its report is checked here, where an error is still counted against it.
    if (typeof report?.message !== "string") throw new Error("report() takes an object with a 'message' string");
    const { at, fix, member = null, notes = [], details } = report;
    const own = "location" in type ? type.location : null;
    const { file, line, column } = at?.location ?? own ?? { file: this.input.name, line: null, column: null };
    if (typeof file !== "string") throw new Error("'at' must be a member or a type");
    return {
      check: this.enabled.check.name,
      type: name,
      member: member === null ? null : String(member),
      message: report.message,
      notes: notes.map(String),
      location: { file, line: line ?? null, column: column ?? null },
      input: this.input.name,
      targets: [...new Set(report.targets ?? matches.map(({ target }) => target))].map(String),
      details: details === undefined ? {} : JSON.parse(JSON.stringify(details)),
      fix: fix === undefined ? null : { record: fix.record, order: indexesOf(fix) },
    };
  }
}

function indexesOf({ record, order }: NonNullable<Report["fix"]>): number[] {
  const present = new Map(record.members.map((member, index) => [member, index]));
  const indexes = order.flatMap((member) => present.get(member) ?? []);
  if (order.length === present.size && new Set(indexes).size === present.size) return indexes;
  throw new Error("a fix must list each of the record's members once");
}

/** An async check would report after the run has ended, and those findings would be lost. */
function assertNotAsync(result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => {});
  throw new Error("a check cannot be async");
}
