// Works out compare's verdicts. Each pair of records is a node, linked to the pairs that it holds or points to. All start
// as compatible, and worse verdicts spread back along the links until nothing changes. So cycles need no special case,
// and nothing recurses.

import { isRecord, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import { type DiffContext, isAmong } from "./diff/context.js";
import { diffPair, diffTypes } from "./diff/diff.js";
import { type Difference, type Finding, Findings, type Site, type Unstated, WHOLE_TYPE } from "./diff/findings.js";
import { differenceThrough, type PlacedDifference, placeThrough, type TypePath } from "./diff/paths.js";
import { diffAlignments } from "./diff/values.js";
import { rulingOn } from "./rules.js";
import { severity, type Verdict } from "./verdict.js";

/** A difference in the node's own record. Its verdict is `compatible` when it is only a note. */
export interface OwnDifference {
  site: Site;
  difference: Difference;
  verdict: Verdict;
}

export interface Link {
  site: Site;
  parent: Node;
  child: Node;
}

export interface Node {
  name: string;
  verdict: Verdict;
  /** Its own differences and its links, in the order of its members. */
  entries: (OwnDifference | Link)[];
  incoming: Link[];
  /** One difference, however far away, that is at the root of the verdict. */
  cause: PlacedDifference | null;
  /** One thing, however far away, that could not be checked. */
  doubt: (TypePath & { unstated: Unstated }) | null;
  /** Whether anything but an alignment differs in it, or in what it holds or points to. */
  differsInBytes: boolean;
  /** Whether a value in it has other bytes or another place. Alignment and padding at its end do not count. */
  changesValues: boolean;
  isResized: boolean;
  /** Whether it, or a record that it holds, has a difference that is only a note. */
  hasNotes: boolean;
}

export function verdictThrough(link: Link): Verdict {
  const { child, site } = link;
  return child.verdict !== "compatible" && (site.behindPointer || spoilsUnion(link)) ? "incompatible" : child.verdict;
}

/** A union whose members all keep their bytes can be copied whole. Any other change needs to know the live member. */
export function spoilsUnion(entry: OwnDifference | Link): boolean {
  return entry.site.union !== null && changesValues(entry);
}

function changesValues(entry: OwnDifference | Link): boolean {
  const { site } = entry;
  if ("difference" in entry) {
    const isOwnSize = entry.difference.kind === "size" && site.path.length === 0;
    return entry.verdict !== "compatible" && entry.difference.kind !== "alignment" && !isOwnSize;
  }
  const { child } = entry;
  // In an array, the padding at the end of one element moves the next.
  return child.changesValues || (child.isResized && site.path.some(({ kind }) => kind === "element"));
}

export class PairGraph {
  private readonly nodes = new Map<RecordType, Map<RecordType, Node>>();
  private readonly unexplored: [Node, RecordType, RecordType][] = [];
  private readonly changed: Node[] = [];
  private readonly newLinks: Link[] = [];

  constructor(private readonly context: DiffContext) {}

  /** The node for any two types, with its final verdict. */
  judge(from: Type, to: Type): Node {
    const { assumed, opaque } = this.context.overrides;
    if ([from, to].some((type) => isAmong(type, assumed) || isAmong(type, opaque))) return emptyNode("");
    if (isRecord(from) && isRecord(to)) return this.settled(this.nodeFor(from, to));
    const ownAlignment = new Findings();
    // A record's alignment is compared in its own node, unless a typedef has given it another.
    const isInherited = [from, to].every((type) => type.alignBits === underlying(type).alignBits);
    if (!isRecord(underlying(from)) || !isInherited) diffAlignments(from, to, WHOLE_TYPE, this.context, ownAlignment);
    return this.judgeFindings([...diffTypes(from, to, this.context), ...ownAlignment.list]);
  }

  /** A node that stands for these findings, with its final verdict. */
  judgeFindings(findings: readonly Finding[]): Node {
    const node = emptyNode("");
    for (const finding of findings) this.add(node, finding);
    return this.settled(node);
  }

  private settled(node: Node): Node {
    for (let next = this.unexplored.pop(); next; next = this.unexplored.pop()) {
      const [owner, from, to] = next;
      for (const finding of diffPair(from, to, this.context)) this.add(owner, finding);
    }
    for (const link of this.newLinks.splice(0)) this.spread(link);
    for (const changed of this.changed) for (const link of changed.incoming) this.spread(link);
    this.changed.length = 0;
    return node;
  }

  private nodeFor(from: RecordType, to: RecordType): Node {
    const partners = this.nodes.get(from) ?? new Map<RecordType, Node>();
    let node = partners.get(to);
    if (node === undefined) {
      node = emptyNode(from.name ?? `an unnamed ${from.kind}`);
      this.nodes.set(from, partners.set(to, node));
      this.unexplored.push([node, from, to]);
    }
    return node;
  }

  private add(node: Node, finding: Finding): void {
    const { site } = finding;
    if (finding.is === "difference") this.addDifference(node, site, finding.difference);
    else if (finding.is === "unstated") {
      node.doubt ??= { path: site.path, behindPointer: site.behindPointer, unstated: finding.unstated };
    } else if (isRecord(finding.from) && isRecord(finding.to)) {
      const link = { site, parent: node, child: this.nodeFor(finding.from, finding.to) };
      node.entries.push(link);
      link.child.incoming.push(link);
      this.newLinks.push(link);
    } else if (finding.from.kind === "enum" && !site.behindPointer && (site.path.length === 0 || !finding.from.name)) {
      // A named enum has an entry of its own in the report, and an unnamed one is told with the member that has it.
      for (const inner of diffPair(finding.from, finding.to, this.context)) {
        this.add(node, { ...inner, site: { ...site, path: [...site.path, ...inner.site.path] } });
      }
    }
  }

  private addDifference(node: Node, site: Site, difference: Difference): void {
    const ruling = rulingOn(difference, site);
    if (ruling === "ignored") return;
    const entry: OwnDifference = { site, difference, verdict: ruling === "note" ? "compatible" : ruling };
    node.entries.push(entry);
    if (ruling === "note") {
      node.hasNotes = true;
      return;
    }
    node.differsInBytes ||= difference.kind !== "alignment";
    node.changesValues ||= changesValues(entry);
    node.isResized ||= difference.kind === "size" && site.path.length === 0;
    const { path, behindPointer } = site;
    this.worsen(node, spoilsUnion(entry) ? "incompatible" : ruling, () => ({ path, behindPointer, difference }));
  }

  private spread(link: Link): void {
    const { parent, child, site } = link;
    const { cause, doubt } = child;
    if (cause !== null) this.worsen(parent, verdictThrough(link), () => differenceThrough(site, cause, child.name));
    const gainsDoubt = doubt !== null && parent.doubt === null;
    const gainsBytes = child.differsInBytes && !parent.differsInBytes;
    const gainsValues = !parent.changesValues && changesValues(link);
    const gainsNotes = child.hasNotes && !site.behindPointer && !parent.hasNotes;
    if (gainsDoubt) parent.doubt = { ...doubt, ...placeThrough(site, doubt), behindPointer: doubt.behindPointer };
    parent.differsInBytes ||= gainsBytes;
    parent.changesValues ||= gainsValues;
    parent.hasNotes ||= gainsNotes;
    if (gainsDoubt || gainsBytes || gainsValues || gainsNotes) this.changed.push(parent);
  }

  private worsen(node: Node, verdict: Verdict, cause: () => PlacedDifference): void {
    if (severity(verdict) <= severity(node.verdict)) return;
    node.verdict = verdict;
    node.cause = cause();
    this.changed.push(node);
  }
}

function emptyNode(name: string): Node {
  const nothingFound = {
    cause: null,
    doubt: null,
    differsInBytes: false,
    changesValues: false,
    isResized: false,
    hasNotes: false,
  };
  return { name, verdict: "compatible", entries: [], incoming: [], ...nothingFound };
}
