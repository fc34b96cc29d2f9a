// Turns the differences of one node into changes, each under the name that the user knows it by.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { spell } from "../../../core/layout/spelling.js";
import type { Difference, Site } from "../../compare/diff/findings.js";
import { describePath, printPath } from "../../compare/diff/steps.js";
import { describeDifference } from "../../compare/diff/wording.js";
import { type Change, UNREACHED } from "../change.js";
import { fileNameOf, nameOfType, type Surface } from "../surface.js";
import type { TypeNode } from "./graph.js";
import { isTypedefsOwn, rulingOn } from "./rules.js";

/** A change with the finding that it was made from. */
export interface NodeChange {
  change: Change;
  site: Site;
  difference: Difference;
  /** Why a difference that looks harmful is not, or the reverse. It will end the change's message. */
  remark?: string;
}

export type ChangesByNode = ReadonlyMap<TypeNode, readonly NodeChange[]>;

/** The changes have no reach yet. */
export function changesOf(node: TypeNode, { set }: Surface): NodeChange[] {
  const all = node.differences.flatMap(({ site, difference }): NodeChange[] => {
    const ruling = rulingOn(node, site, difference, set.machine);
    if (ruling === null) return [];
    const { kind, breaking, remark = breaking ? replacementOf(node) : undefined } = ruling;
    const { from, to } = difference;
    const change = { kind, breaking, ...tell(node, site, difference), from, to, reach: UNREACHED };
    return [{ change, site, difference, remark }];
  });
  if (node.role === "hidden") {
    const file = "location" in node.from && node.from.location ? fileNameOf(node.from.location.file) : "";
    return excused(node, all, `its layout changes, but only ${file} defines it, so programs hold only pointers to it`);
  }
  if (node.role !== "system") return all;
  // A template of the system's may hold one of the library's own enums.
  const matters = ({ change, site: { named }, difference }: NodeChange): boolean =>
    /^(passing|virtual|vtable)-/.test(change.kind) ||
    (named !== null && difference.kind !== "spelling" && !isSystemType(named.type, set));
  const inside = all.filter((each) => !matters(each));
  return [...all.filter(matters), ...excused(node, inside, "its inside changes, which only the system touches")];
}

/** One compatible change in the place of all the breaks of a type that programs do not look into. */
function excused({ subject, location }: TypeNode, all: readonly NodeChange[], message: string): NodeChange[] {
  const first = all.find(({ change }) => change.breaking);
  const change = {
    kind: "private-type-changed",
    subject,
    breaking: false,
    message,
    location,
    reach: UNREACHED,
  } as const;
  return first === undefined ? [] : [{ ...first, change, remark: undefined }];
}

/** A record is compared with whichever stands in its place, and that may be another one. */
function replacementOf({ role, from, to }: TypeNode): string | undefined {
  const [before, after] = [nameOfType(from), nameOfType(to)];
  const isOther = role === "record" && before && after && canonicalName(before) !== canonicalName(after);
  return isOther ? `${after} takes its place` : undefined;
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
