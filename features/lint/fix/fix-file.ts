// Applies the checks' fixes to one cly file. The file is written once, after the calculator has approved the whole new text.

import { accessSync, constants } from "node:fs";
import { annotate, type FigureDetail } from "../../../core/cly/annotate.js";
import { encloses, type Reordering, reorderFields } from "../../../core/cly/reorder-fields.js";
import { known } from "../../../core/cly/shapes.js";
import { type Document, isRecordNode, type TypeNode } from "../../../core/cly/syntax.js";
import { loadCly } from "../../../core/input/load-cly.js";
import type { LoadedCly } from "../../../core/input/loaded.js";
import { isPlainFile } from "../../../core/input/source-texts.js";
import { abridged } from "../../../core/support/abridge.js";
import { writeAtomically } from "../../../core/support/atomic-write.js";
import { encodeLike } from "../../../core/support/encode-like.js";
import { fileError, TruelayoutError, userError } from "../../../core/support/errors.js";
import { message, option } from "../../../core/support/message.js";
import { decodeKeepingLineEnds, readLimited } from "../../../core/support/text-file.js";
import type { Warn } from "../../../core/support/warnings.js";
import { isAllowedOrder } from "../reorder/member-groups.js";
import type { Finding } from "../run/findings.js";
import { type FileJob, type LintedFile, lintFile } from "../run/lint-file.js";
import { CalculatedFacts } from "../views/cly-facts.js";
import { dropsSuppression, indirectlyResizedTypes } from "./side-effects.js";

/** One text of the file, loaded for each target. */
type Revision = readonly [LoadedCly, ...LoadedCly[]];

interface Fix extends Reordering {
  finding: Finding;
}

/** Returns the findings that it fixed, with their old source locations, and what the checks say of the file afterwards. */
export function fixFile(original: Revision, before: LintedFile, job: FileJob): { fixed: Finding[]; after: LintedFile } {
  const { name, document } = original[0];
  const unchanged = { fixed: [], after: before };
  if (before.findings.every(({ fix }) => fix === null)) return unchanged;
  if (!job.isFile || !isPlainFile(name))
    throw userError("invalid-option", message`${option("fix")} cannot rewrite ${name}, which is not a file.`);
  const figures = figuresIn(original);
  if (figures === "foreign") {
    job.warn({
      code: "not-fixed",
      text: `${name} is not fixed: it is annotated for a target that was not chosen, and a fix would make those figures wrong.`,
    });
    return unchanged;
  }
  let revision = figures === null ? original : recalculated(original, withoutFigures(document));
  const start = revision;
  let linted = figures === null ? before : lintFile(revision, job);
  const fixed: Finding[] = [];
  const rejected = new RejectedFixes(job.warn);
  // Each round makes a record smaller and none larger, or rules a fix out, so the loop terminates.
  for (let fixes = fixesIn(linted, rejected); fixes.length > 0; fixes = fixesIn(linted, rejected)) {
    const accepted = acceptFixes(revision, fixes, [], rejected);
    if (accepted.length === 0) continue;
    revision = recalculated(revision, reorderFields(revision[0].document, accepted));
    for (const { finding } of accepted) fixed.push(finding);
    linted = lintFile(revision, job);
  }
  if (fixed.length === 0) return unchanged;
  const sideEffects = indirectlyResizedTypes(start, revision);
  if (sideEffects.length > 0)
    job.warn({
      code: "fix-resizes-others",
      text: `${name}: the fix also changes the size of ${abridged(sideEffects)}.`,
    });
  if (figures !== null) {
    const { document: plain, evaluation } = known(revision[figures.index]);
    revision = recalculated(revision, annotate(plain, evaluation, figures.detail));
    linted = lintFile(revision, job);
  }
  rewrite(name, document.source.text, revision[0].document.source.text);
  return { fixed, after: linted };
}

/** Finds the target whose sizes and offsets the text is annotated with. "foreign" means that it is none of the chosen. */
function figuresIn(revision: Revision): { index: number; detail: FigureDetail } | "foreign" | null {
  const { document } = revision[0];
  if (document.oldFigures.length === 0) return null;
  for (const detail of ["all", "expected-file"] as const) {
    const index = revision.findIndex((each) => annotate(document, each.evaluation, detail) === document.source.text);
    if (index >= 0) return { index, detail };
  }
  return "foreign";
}

function withoutFigures({ source: { text }, oldFigures }: Document): string {
  const pieces = oldFigures.map(({ start }, index) => text.slice(oldFigures[index - 1]?.end ?? 0, start));
  return pieces.join("") + text.slice(oldFigures.at(-1)?.end ?? 0);
}

function recalculated(revision: Revision, text: string): Revision {
  const [{ name, family }] = revision;
  const compiler = revision.every((each) => each.family === family) ? family : undefined;
  const [first, ...others] = loadCly({ name, text }, { targets: revision.map(({ target }) => target), compiler });
  return [known(first), ...others];
}

function keyOf({ check, type }: Finding): string {
  return `${check} ${type}`;
}

/** The fixes for one round. A record that holds another record with a fix waits for a later round. */
function fixesIn({ findings, input }: LintedFile, rejected: RejectedFixes): Fix[] {
  const fixes: Fix[] = [];
  for (const finding of findings) {
    if (finding.fix === null || rejected.has(finding)) continue;
    const { record, order } = finding.fix;
    const node = input.views.map(({ cly }) => cly instanceof CalculatedFacts && cly.nodeOf(record)).find(Boolean);
    if (node && "kind" in node && isRecordNode(node) && order.length > 1 && isAllowedOrder(record, order)) {
      fixes.push({ node, order, finding });
    } else rejected.add(finding, "it would move a flexible array or split a run of bit-fields");
  }
  fixes.sort((a, b) => a.node.start - b.node.start);
  return fixes.filter(({ node }, index) => !encloses(node, fixes[index + 1]?.node ?? { start: -1, end: -1 }));
}

/** The fixes that were ruled out. Each is reported once, and is not tried again in a later round. */
class RejectedFixes {
  private readonly keys = new Set<string>();

  constructor(private readonly warn: Warn) {}

  has(finding: Finding): boolean {
    return this.keys.has(keyOf(finding));
  }

  add(finding: Finding, reason: string): void {
    this.keys.add(keyOf(finding));
    this.warn({ code: "not-fixed", text: `${finding.input}: '${finding.type}' is not fixed: ${reason}.` });
  }
}

/** Adds to `accepted` those of `fixes` that are valid together with it. It tries them all at once, and bisects on failure. */
function acceptFixes(revision: Revision, fixes: readonly Fix[], accepted: Fix[], rejected: RejectedFixes): Fix[] {
  const together = [...accepted, ...fixes];
  const rejectionReason = reasonToReject(revision, together);
  if (rejectionReason === null) return together;
  if (fixes.length === 1) {
    rejected.add(known(fixes[0]).finding, rejectionReason);
    return accepted;
  }
  const half = fixes.length >> 1;
  return acceptFixes(
    revision,
    fixes.slice(half),
    acceptFixes(revision, fixes.slice(0, half), accepted, rejected),
    rejected,
  );
}

/** Says why the fixes cannot be applied, or null. Through sizeof and offsetof they can change any type in the file. */
function reasonToReject(revision: Revision, fixes: readonly Fix[]): string | null {
  let result: Revision;
  try {
    result = recalculated(revision, reorderFields(revision[0].document, fixes));
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    return `the file would no longer be valid (${error.message.split("\n", 1)[0]})`;
  }
  if (dropsSuppression(revision[0], result[0], new Set(fixes.map(({ finding }) => finding.check)))) {
    return "it would separate a NOLINT comment from a record that it silences. Give each field a line of its own";
  }
  const sizeIn = ({ evaluation }: LoadedCly, id: number) => known(evaluation.types[id]).size;
  const shrinks = new Set<number>();
  for (const [index, old] of revision.entries()) {
    // A node is numbered after all its parts, so it keeps its number whatever their order.
    const growth = ({ id }: TypeNode) => sizeIn(known(result[index]), id) - sizeIn(old, id);
    for (const declaration of old.document.declarations) {
      if (declaration.kind === "type" && growth(declaration.type) > 0) {
        return `'${declaration.name}' would grow on ${old.target.name}`;
      }
    }
    for (const { node } of fixes) {
      if (growth(node) > 0) return `it would grow on ${old.target.name}`;
      if (growth(node) < 0) shrinks.add(node.id);
    }
  }
  return shrinks.size === fixes.length ? null : "it would not be smaller on any chosen target";
}

function rewrite(name: string, oldText: string, newText: string): void {
  const bytes = readLimited(name);
  if (decodeKeepingLineEnds(bytes) !== oldText)
    throw userError("file-access", `${name} changed on disk while lint ran. Run it again.`);
  try {
    accessSync(name, constants.W_OK);
  } catch (error) {
    throw fileError("write", name, error);
  }
  writeAtomically(name, encodeLike(bytes, oldText, newText));
}
