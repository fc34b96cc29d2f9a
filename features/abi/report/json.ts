import type { Outcome } from "../../../core/support/outcome.js";
import { safeJson } from "../../../core/support/safe-json.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import type { ChangeKind } from "../change.js";
import type { AbiResult, AbiVerdict, ReportedChange } from "../result.js";
import { abiOutcome } from "../result.js";

export interface JsonAbiChange {
  kind: ChangeKind;
  /** As the source names it: `configure`, `config.limit`, `Motor::start()`. */
  subject: string;
  /** False for a break that the allow file accepts. */
  breaking: boolean;
  /** True when types cannot tell whether it breaks programs, and the allow file does not accept it. */
  review: boolean;
  message: string;
  /** The targets on which it happens. For a binary, what that tells of its machine. */
  targets: string[];
  /** The exported symbols that lead to it, at most 100, and the nearest of them first. */
  reachedFrom: string[];
  /** How many there are in all. */
  reachedFromCount: number;
  /** One way to it from the first of those, as in `configure(settings)->limits`. */
  path: string | null;
  /** The figure or the word on each side, or null. Sizes, alignments, offsets and widths are in bits. */
  from: number | string | null;
  to: number | string | null;
  /** The types and symbols that change only because of this. */
  alsoChanges: string[];
  location: { file: string; line: number | null } | null;
  /** For folders of libraries: the one that it is in, unless it is only in their headers. */
  library?: string;
  /** The reason in the allow file, for a break or a change to review that it accepts. */
  allowed?: string;
}

export interface AbiDocument {
  version: 1;
  outcome: Outcome;
  verdict: AbiVerdict;
  targets: string[];
  notChecked: { subject: string; reason: string; targets: string[] }[];
  /** The breaking ones come first. */
  changes: JsonAbiChange[];
  warnings: JsonWarning[];
}

export function abiDocument(result: AbiResult, warnings: JsonWarning[]): AbiDocument {
  const { verdict, targets, notChecked, changes } = result;
  const unchecked = notChecked.map((each) => ({ subject: each.subject, reason: each.reason, targets: each.targets }));
  return {
    version: 1,
    outcome: abiOutcome(result),
    verdict,
    targets,
    notChecked: unchecked,
    changes: changes.map(jsonChange),
    warnings,
  };
}

function jsonChange(change: ReportedChange): JsonAbiChange {
  const {
    kind,
    subject,
    breaking,
    review,
    message,
    targets,
    reach,
    from = null,
    to = null,
    alsoChanges,
    location,
    allowed,
  } = change;
  return {
    ...{ kind, subject, breaking, review, message, targets },
    reachedFrom: [...reach.symbols],
    reachedFromCount: reach.count,
    ...{ path: reach.path, from, to, alsoChanges },
    location: location && { file: location.file, line: location.line },
    ...(change.library !== undefined && { library: change.library }),
    ...(allowed !== undefined && { allowed }),
  };
}

/** The document as text, with a line for each change. */
export function abiJson(document: AbiDocument): string {
  const entries = Object.entries(document).map(([key, value]) => {
    const isLong = Array.isArray(value) && typeof value[0] === "object";
    return `"${key}": ${isLong ? `[\n  ${value.map((item) => safeJson(item)).join(",\n  ")}\n]` : safeJson(value)}`;
  });
  return `{\n${entries.join(",\n")}\n}\n`;
}
