import type { Outcome } from "../../../core/support/outcome.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import { sharedCauses } from "../causes.js";
import type { DifferenceKind } from "../diff/findings.js";
import type { PlacedDifference } from "../diff/paths.js";
import { printPath } from "../diff/steps.js";
import type { GatedResult } from "../gate.js";
import { differsInAlignmentOnly, type GroupVerdict, type Summary } from "../groups.js";
import type { Judgement, Reason } from "../reasons.js";
import type { Side } from "../side.js";
import type { Verdict } from "../verdict.js";
import { describeCause, noteLine, noteLines, reasonLine, reasonLines, sidesOfGroup } from "./wording.js";

interface JsonSide {
  /** Null when both sides are of one input. */
  input: string | null;
  /** A target's name, or what a binary tells of its machine. */
  target: string;
  producer: string | null;
}

interface JsonFigures {
  sizeBits: number | null;
  alignBits: number | null;
  alignInferred: boolean;
}

interface JsonDifference {
  /** `points-to`, `holds` and `union` say that a record or a union is not compatible. They have no figures. */
  kind: DifferenceKind | "points-to" | "holds" | "union";
  /** Starts with the type's name, as in `Config.limits[].max`. */
  path: string;
  /** Sizes, alignments, offsets and widths are in bits. A side that lacks the thing has null. */
  from: number | string | null;
  to: number | string | null;
  /** It is `compatible` for a difference that is only a note. */
  verdict: Verdict;
  /** The same as a sentence, as in `reasons` or `notes`. */
  message: string;
  /** The figures are those of what `path` points to. */
  pointee?: true;
  /** The record from whose start the offsets count, when they do not count from the start of `path`. */
  within?: string;
  /** The record that is pointed to or held. */
  record?: string;
}

interface JsonJudgement {
  verdict: Verdict;
  /** The worst come first. Each is like `Config.limits[].max: offset 8 → 16`. */
  reasons: string[];
  notes: string[];
  /** The reasons, and the notes that tell of a difference, as data. */
  differences: JsonDifference[];
  /** True when it is not compatible, and yet nothing but alignments differ. */
  alignmentOnly: boolean;
}

type JsonOutcome = JsonJudgement & { groups: string[]; targets: string[] };

/** The verdict is the worst of `outcomes`, which has one entry for each distinct result among the groups. */
type JsonEntry<More> = JsonJudgement & { name: string; outcomes: (JsonOutcome & More)[] };

export interface CompareDocument {
  version: 1;
  /** It follows the option `failOn`. */
  outcome: Outcome;
  /** The pairs of sides that were compared. Those in one group share all their layouts. */
  groups: { name: string; targets: string[]; pairs: { from: JsonSide; to: JsonSide }[] }[];
  /** `pairedWith` is the type's name on the second side, when the option `pair` has paired it. */
  types: (JsonEntry<{ from: JsonFigures; to: JsonFigures }> & { pairedWith?: string })[];
  added: string[];
  removed: string[];
  /** What two or more incompatible types have in common, the commonest first. */
  causes: { kind: "member" | "pointee" | "union"; name: string; message: string; types: number; onlyCauseOf: number }[];
  /** These three are present only with the option `functions`. */
  functions?: JsonEntry<unknown>[];
  addedFunctions?: string[];
  removedFunctions?: string[];
  warnings: JsonWarning[];
}

export function compareDocument(result: GatedResult, warnings: JsonWarning[]): CompareDocument {
  const targets = new Map(
    result.groups.map((group) => [group, sidesOfGroup(group, result).map(({ machine }) => machine)]),
  );
  const entryOf = <Judged extends Judgement & { name: string }, More>(
    summary: Summary<Judged>,
    moreOf: (outcome: GroupVerdict<Judged>) => More,
  ): JsonEntry<More> => {
    const outcomes = summary.outcomes.map((outcome) => ({
      groups: outcome.groups.map(({ name }) => name),
      targets: outcome.groups.flatMap((group) => targets.get(group) ?? []),
      verdict: outcome.verdict,
      reasons: reasonLines(outcome),
      notes: noteLines(outcome),
      ...moreOf(outcome),
      differences: distinct(differencesOf(outcome)),
      alignmentOnly: outcome.alignmentOnly,
    }));
    const all = (key: "reasons" | "notes") => [...new Set(outcomes.flatMap((outcome) => outcome[key]))];
    const { name, verdict } = summary;
    const differences = distinct(outcomes.flatMap((outcome) => outcome.differences));
    const alignmentOnly = differsInAlignmentOnly(summary);
    return { name, verdict, reasons: all("reasons"), notes: all("notes"), outcomes, differences, alignmentOnly };
  };
  const { functions } = result;
  return {
    version: 1,
    outcome: result.outcome,
    groups: result.groups.map((group) => ({
      name: group.name,
      targets: targets.get(group) ?? [],
      pairs: group.pairs.map(({ from, to }) => ({ from: side(from), to: side(to) })),
    })),
    types: result.types.map((type) => {
      const { pairedWith } = type.outcomes[0];
      const entry = entryOf(type, ({ from, to }) => ({ from: figures(from), to: figures(to) }));
      return pairedWith === undefined ? entry : { ...entry, pairedWith };
    }),
    added: result.added.map(({ name }) => name),
    removed: result.removed.map(({ name }) => name),
    causes: sharedCauses(result.types).map((cause) => {
      const { kind, name, typeCount, soleCount } = cause;
      return { kind, name, message: describeCause(cause), types: typeCount, onlyCauseOf: soleCount };
    }),
    ...(functions && {
      functions: functions.compared.map((each) => entryOf(each, () => ({}))),
      addedFunctions: functions.added.map(({ name }) => name),
      removedFunctions: functions.removed.map(({ name }) => name),
    }),
    warnings,
  };
}

function differencesOf({ name, reasons, notes }: Judgement & { name: string }): JsonDifference[] {
  const noted = notes.flatMap((note) => (note.is === "difference" ? [note] : []));
  return [
    ...reasons.map((each) => ({ ...factsOf(name, each), verdict: each.verdict, message: reasonLine(name, each) })),
    ...noted.map((note) => ({
      ...figuresIn(name, note),
      verdict: "compatible" as const,
      message: noteLine(name, note),
    })),
  ];
}

type Facts = Omit<JsonDifference, "verdict" | "message">;

function factsOf(name: string, reason: Reason): Facts {
  if (reason.is === "difference") return figuresIn(name, reason);
  const place = { path: name + printPath(reason.path), from: null, to: null };
  if (reason.is === "union") return { kind: "union", ...place };
  return { kind: reason.behindPointer ? "points-to" : "holds", ...place, record: reason.name };
}

function figuresIn(name: string, { path, behindPointer, difference }: PlacedDifference): Facts {
  const { kind, from, to, within } = difference;
  return {
    kind,
    path: name + printPath(path),
    from,
    to,
    ...(behindPointer && { pointee: true }),
    ...(within && { within }),
  };
}

function distinct(differences: readonly JsonDifference[]): JsonDifference[] {
  return [...new Map(differences.map((each) => [each.message, each])).values()];
}

function side({ input, machine, set }: Side): JsonSide {
  return { input, target: machine, producer: set.producer };
}

function figures({ sizeBits, alignBits, alignInferred }: JsonFigures): JsonFigures {
  return { sizeBits, alignBits, alignInferred };
}
