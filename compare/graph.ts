// Each pair of records is a node, linked to the pairs that it holds or points to. All start as compatible, and worse
// verdicts spread back along the links until nothing changes. So cycles need no special case, and nothing recurses.
import { isRecord, type RecordType, type Type, underlying } from "../layout/model.js";
import { isAmong } from "./overrides.js";
import { compareRecords } from "./records.js";
import { alignmentChange, type Context, type Sink, ValueComparison } from "./values.js";
import { type Difference, type Remark, severity, type Verdict } from "./verdict.js";

interface Placed {
  /** The union that it is in, named as in a sentence. */
  union: string | null;
}

export interface Link extends Placed {
  path: string;
  parent: Node;
  child: Node;
  behindPointer: boolean;
}

export interface Node {
  name: string;
  verdict: Verdict;
  /** Its own differences and its links, in the order of its members. */
  entries: ((Difference & Placed) | Link)[];
  incoming: Link[];
  /** One difference, however far away, that is at the root of the verdict. */
  cause: Remark | null;
  /** One thing, however far away, that could not be checked. */
  doubt: Remark | null;
}

const LONGEST_PATH = 200;

export function verdictThrough({ child, behindPointer, union }: Link): Verdict {
  return child.verdict !== "compatible" && (behindPointer || union !== null) ? "incompatible" : child.verdict;
}

/** The remark on a link's child, as said of its parent. */
export function through({ path, behindPointer }: Link, remark: Remark): Remark {
  const joined = path + (behindPointer ? remark.path.replace(/^\./, "->") : remark.path);
  const half = LONGEST_PATH / 2;
  return {
    path: joined.length > LONGEST_PATH ? `${joined.slice(0, half)}…${joined.slice(-half)}` : joined,
    text: behindPointer && remark.path === "" ? `pointee ${remark.text}` : remark.text,
  };
}

export class PairGraph {
  private readonly nodes = new Map<RecordType, Map<RecordType, Node>>();
  private readonly unexplored: [Node, RecordType, RecordType][] = [];
  private readonly changed: Node[] = [];
  private readonly newLinks: Link[] = [];

  constructor(private readonly context: Context) {}

  /** The node for any two types, with its final verdict. */
  judge(from: Type, to: Type): Node {
    const node = this.start(from, to);
    for (let next = this.unexplored.pop(); next; next = this.unexplored.pop()) {
      const [owner, a, b] = next;
      compareRecords(a, b, this.context, (union) => this.sinkFor(owner, union));
    }
    for (const link of this.newLinks.splice(0)) this.spread(link);
    for (const changed of this.changed) for (const link of changed.incoming) this.spread(link);
    this.changed.length = 0;
    return node;
  }

  private start(from: Type, to: Type): Node {
    const { assumed, opaque } = this.context.overrides;
    const node = emptyNode("");
    if ([from, to].some((type) => isAmong(type, assumed) || isAmong(type, opaque))) return node;
    if (isRecord(from) && isRecord(to)) return this.nodeFor(from, to);
    const sink = this.sinkFor(node, null);
    new ValueComparison(this.context, sink, "").run({ type: from }, { type: to });
    const alignment =
      isRecord(underlying(from)) &&
      from.alignBits === underlying(from).alignBits &&
      to.alignBits === underlying(to).alignBits
        ? null
        : alignmentChange(from, to);
    if (alignment !== null) sink.differ("", alignment, "repackable");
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

  private sinkFor(node: Node, union: string | null): Sink {
    return {
      differ: (path, text, verdict) => {
        node.entries.push({ path, text, verdict, union });
        this.worsen(node, union === null ? verdict : "incompatible", () => ({ path, text }));
      },
      doubt: (path, text) => {
        node.doubt ??= { path, text };
      },
      meet: (path, from, to, behindPointer) => {
        const link = { path, parent: node, child: this.nodeFor(from, to), behindPointer, union };
        node.entries.push(link);
        link.child.incoming.push(link);
        this.newLinks.push(link);
      },
    };
  }

  private spread(link: Link): void {
    const { parent, child } = link;
    const { cause, doubt } = child;
    if (cause !== null) this.worsen(parent, verdictThrough(link), () => through(link, cause));
    if (doubt === null || parent.doubt !== null) return;
    parent.doubt = through(link, doubt);
    this.changed.push(parent);
  }

  private worsen(node: Node, verdict: Verdict, cause: () => Remark): void {
    if (severity(verdict) <= severity(node.verdict)) return;
    node.verdict = verdict;
    node.cause = cause();
    this.changed.push(node);
  }
}

function emptyNode(name: string): Node {
  return { name, verdict: "compatible", entries: [], incoming: [], cause: null, doubt: null };
}
