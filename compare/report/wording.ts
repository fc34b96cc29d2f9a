// What the text, the JSON and the page all say.

import type { LayoutSet, Type } from "../../layout/model.js";
import { describeCompiler, describeHeaders } from "../../layout/provenance.js";
import { bytesOrUnknown } from "../../render/figures.js";
import { groupBy } from "../../support/group.js";
import type { Side, TypeComparison } from "../compare.js";
import type { CompareResult, Group, Stray } from "../groups.js";
import { VERDICTS } from "../verdict.js";

export function reasonLines({ name, reasons }: TypeComparison): string[] {
  return reasons.map(({ path, text }) => `${name}${path}: ${text}`);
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

/** The side of each pair that tells it from the others. */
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

export function describeStray({ name, groups }: Stray, result: CompareResult): string {
  return groups.length === result.groups.length ? name : `${name} (in ${groupNames(groups)})`;
}

export function tally({ types, added, removed }: CompareResult): string {
  const counts = VERDICTS.map((verdict) => `${types.filter((type) => type.verdict === verdict).length} ${verdict}`);
  if (added.length + removed.length > 0) counts.push(`${added.length} added`, `${removed.length} removed`);
  return counts.join(", ");
}
