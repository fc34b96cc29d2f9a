// The sentences and headings that the text, the JSON and the page share.

import type { LayoutSet, Type } from "../../../core/layout/model.js";
import { describeCompiler, describeHeaders } from "../../../core/layout/provenance.js";
import { bytesOrUnknown } from "../../../core/render/figures.js";
import { groupBy } from "../../../core/support/group.js";
import type { Cause } from "../causes.js";
import type { PlacedDifference } from "../diff/paths.js";
import { printPath } from "../diff/steps.js";
import { describeDifference, describeUnstated } from "../diff/wording.js";
import type { CompareResult, Group, Summary, Unpaired } from "../groups.js";
import type { Judgement, Note, Reason } from "../reasons.js";
import type { Side } from "../side.js";
import { VERDICTS } from "../verdict.js";

type Named = Judgement & { name: string };

export function reasonLines({ name, reasons }: Named): string[] {
  return [...new Set(reasons.map((reason) => reasonLine(name, reason)))];
}

export function noteLines({ name, notes }: Named): string[] {
  return [...new Set(notes.map((note) => noteLine(name, note)))];
}

export function reasonLine(name: string, reason: Reason): string {
  return `${name}${printPath(reason.path)}: ${describeReason(name, reason)}`;
}

export function noteLine(name: string, note: Note): string {
  if (note.is === "overruled") return `${name}: ${OVERRULINGS[note.how]}`;
  if (note.is === "moved") return `${name}: ${note.value} is passed differently: ${note.from} → ${note.to}`;
  if (note.is === "not-located") return `${name}: not checked: how its values are passed, since ${note.why}`;
  if (note.is === "difference") return `${name}${printPath(note.path)}: ${describePlaced(note)}`;
  return `${name}${printPath(note.path)}: not checked: ${describeUnstated(note.unstated, note.behindPointer)}`;
}

const OVERRULINGS = { assumed: "assumed to be compatible", opaque: "taken to be opaque" } as const;

function describePlaced({ difference, behindPointer }: PlacedDifference): string {
  return (behindPointer ? "pointee " : "") + describeDifference(difference);
}

function describeReason(name: string, reason: Reason): string {
  if (reason.is === "difference") return describePlaced(reason);
  if (reason.is === "record") {
    const { cause } = reason;
    const because = cause === null ? "" : ` (${name}${printPath(cause.path)}: ${describePlaced(cause)})`;
    return `${reason.behindPointer ? "points to" : "holds"} ${reason.name}, which is ${reason.itsVerdict}${because}`;
  }
  const names = reason.memberNames;
  const members = names === null ? "" : ` of ${names.slice(0, 3).join(", ")}${names.length > 3 ? ", …" : ""}`;
  return `the union${members} is not compatible, and nothing says which member is live`;
}

export function describeCause({ kind, name, example }: Cause): string {
  if (kind === "pointee") return `a pointer to ${name}, which is not compatible`;
  return kind === "union" ? `the union ${name}` : `the member ${name}: ${describeReason("", example)}`;
}

function describeSide({ input, machine, set }: Side): string {
  const headers = set.provenance ? describeHeaders(set.provenance) : [];
  return [input, machine, [compilerOf(set), ...headers].join(", ")].filter(Boolean).join(" · ");
}

function compilerOf({ provenance, producer }: LayoutSet): string | undefined {
  // In a binary, the compiler's name and version are followed by all of its flags.
  return provenance ? describeCompiler(provenance) : producer?.replace(/ -.*/s, "");
}

export function figuresOf({ sizeBits, alignBits, alignInferred }: Type): string {
  return `size ${bytesOrUnknown(sizeBits)}, align ${bytesOrUnknown(alignBits)}${alignInferred ? " (inferred)" : ""}`;
}

export function hasManyPairs({ groups }: CompareResult): boolean {
  return groups.length > 1 || groups.some(({ pairs }) => pairs.length > 1);
}

/** One line for each end of the comparison. An end with many targets leaves them to the groups. */
export function describeEnds({ groups }: CompareResult): [from: string, to: string] {
  const describe = (end: "from" | "to"): string => {
    const sides = [...new Set(groups.flatMap(({ pairs }) => pairs.map((pair) => pair[end])))];
    const [first] = sides;
    if (first !== undefined && sides.length === 1) return describeSide(first);
    return [first?.input, `${sides.length} targets`].filter(Boolean).join(" · ");
  };
  return [describe("from"), describe("to")];
}

/** For each pair of a group, the side in which it differs from the other pairs. */
export function sidesOfGroup({ pairs }: Group, { groups }: CompareResult): Side[] {
  const reference = groups[0]?.pairs[0].to;
  const isOneTo = groups.every((group) => group.pairs.every(({ to }) => to === reference));
  const isOnePair = groups.length === 1 && pairs.length === 1;
  return pairs.map(({ from, to }) => (isOneTo && !isOnePair ? from : to));
}

/** A group's targets, by the compiler that served them. */
export function targetsByCompiler(group: Group, result: CompareResult): [compiler: string, targets: string[]][] {
  const nameOf = ({ set }: Side): string => compilerOf(set) ?? "unknown compiler";
  return [...groupBy(sidesOfGroup(group, result), nameOf)].map(([compiler, sides]) => [
    compiler,
    sides.map(({ machine }) => machine),
  ]);
}

export function groupNames(groups: readonly Group[]): string {
  return groups.map(({ name }) => name).join(", ");
}

export function describeUnpaired({ name, groups }: Unpaired, result: CompareResult): string {
  return groups.length === result.groups.length ? name : `${name} (in ${groupNames(groups)})`;
}

export function tally(
  judged: readonly Summary<Judgement>[],
  { added, removed }: Pick<CompareResult, "added" | "removed">,
): string {
  const counts = VERDICTS.map((verdict) => `${judged.filter((each) => each.verdict === verdict).length} ${verdict}`);
  if (added.length + removed.length > 0) counts.push(`${added.length} added`, `${removed.length} removed`);
  return counts.join(", ");
}
