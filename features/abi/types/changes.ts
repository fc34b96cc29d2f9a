// Turns the differences of one node into changes, each under the name that the user knows it by.

import type { Machine } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { abridged } from "../../../core/support/abridge.js";
import type { Difference, Site } from "../../compare/diff/findings.js";
import { describePath, printPath } from "../../compare/diff/steps.js";
import { describeDifference } from "../../compare/diff/wording.js";
import type { Change, ChangeKind } from "../change.js";
import { fileNameOf } from "../surface.js";
import { reachOf, type TypeNode } from "./graph.js";
import { registersFor } from "./registers.js";
import { isPassedByValue, isTypedefsOwn, rulingOn } from "./rules.js";

/** A change with the finding that it was made from. */
export interface NodeChange {
  change: Change;
  site: Site;
  difference: Difference;
}

export function changesOf(node: TypeNode): NodeChange[] {
  if (node.differences.length === 0) return [];
  const reach = reachOf(node);
  const all = node.differences.flatMap(({ site, difference }): NodeChange[] => {
    const ruling = rulingOn(node, site, difference);
    if (ruling === null) return [];
    const { kind, breaking, remark } = ruling;
    const { from, to } = difference;
    const told = tell(node, site, difference);
    const message = remark === undefined ? told.message : `${told.message}; ${remark}`;
    return [{ change: { kind, breaking, ...told, message, from, to, reach }, site, difference }];
  });
  if (node.role !== "hidden") return all;
  const first = all.find(({ change }) => change.breaking);
  if (first === undefined) return [];
  const file = "location" in node.from && node.from.location ? fileNameOf(node.from.location.file) : "";
  const message = `its layout changes, but only ${file} defines it, so programs hold only pointers to it`;
  const { subject, location } = node;
  return [{ ...first, change: { kind: "private-type-changed", subject, breaking: false, message, location, reach } }];
}

type ChangeDescription = Pick<Change, "subject" | "aliases" | "message" | "location">;

function tell(node: TypeNode, site: Site, difference: Difference): ChangeDescription {
  const { named, virtual, members, path, types } = site;
  const sentence = (isPointee: boolean): string =>
    (isPointee && difference.kind !== "spelling" ? "pointee " : "") + describeDifference(difference);
  if (named !== null && isTypedefsOwn(site, difference)) {
    const { name, location } = named.type;
    return { subject: name ?? node.subject, message: sentence(named.isPointee), location: location ?? node.location };
  }
  const [before, after] = types !== undefined && difference.kind !== "spelling" ? types.map(spell) : [];
  const isRetyped = before !== after && difference.kind !== "array-length";
  const message = sentence(site.behindPointer) + (isRetyped ? ` (${before} → ${after})` : "");
  const location = members[1]?.location ?? node.location;
  const aliases = [node.subject, ...node.aliases];
  if (virtual !== undefined) return { subject: `${node.subject}::${describePath(path)}`, aliases, message, location };
  if (node.role !== "function" || path.length === 0) {
    // The enumerators of an enum without a name are known by their own names.
    return {
      subject: node.subject === "" ? describePath(path) : node.subject + printPath(path),
      aliases,
      message,
      location,
    };
  }
  return { subject: node.subject, aliases, message: `${describePath(path)}: ${message}`, location };
}

/** Joins the changes that are one event: what is added with the growth that it causes, and members that move together. */
export function joinRelated(all: readonly NodeChange[]): NodeChange[] {
  const absorbed = new Set<NodeChange>();
  const absorb = (into: ChangeKind, kinds: readonly ChangeKind[]): void => {
    const whole = all.find(({ change, site }) => change.kind === into && site.path.length === 0);
    const parts = all.filter(({ change }) => kinds.includes(change.kind) && !change.breaking && !change.follows);
    if (whole === undefined || whole.change.follows || parts.length === 0) return;
    for (const part of parts) absorbed.add(part);
    whole.change.message += `, as it gains ${abridged(parts.map(({ site }) => describePath(site.path)))}`;
  };
  absorb("size-changed", ["member-added", "base-added"]);
  absorb("vtable-size-changed", ["virtual-added"]);
  for (const [first, ...others] of runsOfMoves(all)) {
    if (first === undefined || others.length === 0) continue;
    for (const other of others) absorbed.add(other);
    const names = abridged(others.map(({ site }) => describePath(site.path)));
    first.change.message += `; ${names} ${others.length === 1 ? "moves" : "move"} with it`;
  }
  return all.filter((each) => !absorbed.has(each));
}

/** The members and virtual functions that move, in runs that move by the same distance. */
function runsOfMoves(all: readonly NodeChange[]): NodeChange[][] {
  const runs: NodeChange[][] = [];
  let previous = "";
  for (const each of all) {
    const { kind, from, to, follows } = each.change;
    if (kind !== "member-moved" && kind !== "virtual-moved") continue;
    const key = `${kind} ${Number(to) - Number(from)} ${follows?.subject}`;
    if (key !== previous) runs.push([]);
    runs.at(-1)?.push(each);
    previous = key;
  }
  return runs;
}

/** For a record whose layout is otherwise compatible. */
export function registerChange(node: TypeNode, machine: Machine): Change | null {
  if (node.role !== "record" || !isPassedByValue(node)) return null;
  if ([node.from, node.to].some((type) => "passing" in type && type.passing === "by-address")) return null;
  const [from, to] = [node.from, node.to].map((type) => registersFor(type, machine));
  if (!from || !to || from === to) return null;
  const { subject, location } = node;
  const message = `was passed in ${from}, and is now passed in ${to}`;
  return { kind: "passing-changed", subject, breaking: true, message, from, to, location, reach: reachOf(node) };
}
