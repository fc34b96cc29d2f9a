// Lists why a type has its verdict, and what the verdict does not cover. report/wording.ts makes sentences of these.

import type { Site, Unstated } from "./diff/findings.js";
import { differenceThrough, type Nesting, type PlacedDifference, type TypePath } from "./diff/paths.js";
import { printPath } from "./diff/steps.js";
import { type Link, type Node, spoilsUnion, verdictThrough } from "./graph.js";
import { severity, type Verdict } from "./verdict.js";

type Fact =
  | ({ is: "difference" } & PlacedDifference)
  /** A record that is not compatible, and that is pointed to or is nested too deeply to be written out. */
  | ({ is: "record"; name: string; itsVerdict: Verdict; cause: PlacedDifference | null } & TypePath)
  /** A union that is not compatible. Its members are named when it is anonymous. */
  | ({ is: "union"; memberNames: readonly string[] | null } & TypePath);

export type Reason = Fact & { verdict: Verdict };

export type Note =
  | ({ is: "difference" } & PlacedDifference)
  | ({ is: "unstated"; unstated: Unstated } & TypePath)
  | { is: "overruled"; how: "assumed" | "opaque" }
  /** A parameter or the result goes to another register or stack slot. */
  | { is: "moved"; value: string; from: string; to: string }
  | { is: "not-located"; why: string };

export interface Judgement {
  verdict: Verdict;
  /** The worst come first. */
  reasons: Reason[];
  /** What the verdict does not cover. */
  notes: Note[];
  /** True when the type is not compatible, and yet nothing but alignments differ. */
  alignmentOnly: boolean;
}

/** Records that are held by value can multiply at each level, so the list has limits. */
const MAX_ENTRIES = 1000;
const MAX_DEPTH = 40;
const START: Nesting = { path: [], behindPointer: false, offsets: [0, 0] };

/** What a node holds is written out in full. Of each record that it points to, one cause is given. */
export function judgementOf(root: Node): Judgement {
  const listing = new ReasonListing();
  if (root.verdict !== "compatible" || root.hasNotes) listing.visit(root, START, 0);
  const { reasons, notes } = listing;
  if (root.doubt !== null) notes.push({ is: "unstated", ...root.doubt });
  reasons.sort((a, b) => severity(b.verdict) - severity(a.verdict));
  return { verdict: root.verdict, reasons, notes, alignmentOnly: reasons.length > 0 && !root.differsInBytes };
}

class ReasonListing {
  readonly reasons: Reason[] = [];
  readonly notes: Note[] = [];
  private readonly saidOnce = new Set<string>();
  private budget = MAX_ENTRIES;

  visit(node: Node, at: Nesting, depth: number): void {
    for (const entry of node.entries) {
      const { site } = entry;
      const verdict = "child" in entry ? entry.child.verdict : entry.verdict;
      const leadsToNotes = "child" in entry && entry.child.hasNotes && !site.behindPointer;
      if ("child" in entry && verdict === "compatible" && !leadsToNotes) continue;
      this.budget--;
      if (site.union !== null && verdict !== "compatible" && spoilsUnion(entry)) {
        const { memberNames } = site.union;
        const union = { is: "union", path: at.path, behindPointer: false, memberNames } as const;
        this.sayOnce(`${printPath(at.path)} ${memberNames?.[0]}`, { ...union, verdict: "incompatible" });
      }
      if ("difference" in entry) {
        const own = { path: site.path, behindPointer: site.behindPointer, difference: entry.difference };
        this.tell(depth === 0 ? own : differenceThrough(at, own, node.name), verdict, depth);
      } else if (!site.behindPointer && depth < MAX_DEPTH && this.budget > 0) {
        this.visit(entry.child, nested(at, site), depth + 1);
      } else if (verdict !== "compatible") this.summarize(entry, nested(at, site));
    }
  }

  private tell(placed: PlacedDifference, verdict: Verdict, depth: number): void {
    const { kind, from, to } = placed.difference;
    if (verdict === "compatible") {
      // How a member would be passed on its own says nothing about the record that holds it.
      if (kind !== "passing" || depth === 0 || placed.path.length === 0)
        this.notes.push({ is: "difference", ...placed });
    } else if (kind === "byte-order" && verdict === "repackable") {
      // This is true of nearly every member, so it is said once, of the whole type.
      this.sayOnce(`${from} ${to}`, { is: "difference", ...placed, path: [], verdict });
    } else this.reasons.push({ is: "difference", ...placed, verdict });
  }

  private summarize(link: Link, at: Nesting): void {
    const { name, verdict: itsVerdict, cause: own } = link.child;
    const cause = own === null || link.child === link.parent ? null : differenceThrough(at, own, name);
    const { path, behindPointer } = at;
    this.reasons.push({ is: "record", path, behindPointer, name, itsVerdict, cause, verdict: verdictThrough(link) });
  }

  private sayOnce(key: string, reason: Reason): void {
    if (!this.saidOnce.has(key)) this.reasons.push(reason);
    this.saidOnce.add(key);
  }
}

function nested(outer: Nesting, { path, behindPointer, offsets }: Site): Nesting {
  const sum = (side: 0 | 1): number | null => {
    const [start, offset] = [outer.offsets[side], offsets[side]];
    return start === null || offset === null ? null : start + offset;
  };
  return { path: [...outer.path, ...path], behindPointer, offsets: [sum(0), sum(1)] };
}
