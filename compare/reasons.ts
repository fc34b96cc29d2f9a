import { type Link, type Node, through, verdictThrough } from "./graph.js";
import { type Difference, severity } from "./verdict.js";

/** Records held by value can multiply at each level. */
const MOST_REASONS = 1000;
const DEEPEST_NESTING = 40;

/** Why a node is not compatible, worst first. What it holds is written out; of what it points to, one cause is given. */
export function reasonsFor(root: Node, name: string): Difference[] {
  const reasons: Difference[] = [];
  const said = new Set<string>();
  const say = (reason: Difference): void => {
    const key = `${reason.path}: ${reason.text}`;
    if (!said.has(key)) reasons.push(reason);
    said.add(key);
  };
  let budget = MOST_REASONS;
  const summarize = (link: Link, prefix: string): void => {
    const { child, behindPointer } = link;
    const cause = child.cause && through(link, child.cause);
    const because = cause && child !== link.parent ? ` (${name}${prefix}${cause.path}: ${cause.text})` : "";
    const text = `${behindPointer ? "points to" : "holds"} ${child.name}, which is ${child.verdict}${because}`;
    say({ path: prefix + link.path, text, verdict: verdictThrough(link) });
  };
  const visit = (node: Node, prefix: string, depth: number): void => {
    for (const entry of node.entries) {
      if ("child" in entry && entry.child.verdict === "compatible") continue;
      budget--;
      if (entry.union !== null) {
        const text = `${entry.union} is not compatible, and nothing says which member is live`;
        say({ path: prefix, text, verdict: "incompatible" });
      }
      if (!("child" in entry)) {
        // Said once, since it is true of nearly every member.
        const isByteOrder = entry.text.startsWith("byte order") && entry.verdict === "repackable";
        say({ path: isByteOrder ? "" : prefix + entry.path, text: entry.text, verdict: entry.verdict });
      } else if (entry.behindPointer || depth >= DEEPEST_NESTING || budget <= 0) summarize(entry, prefix);
      else visit(entry.child, prefix + entry.path, depth + 1);
    }
  };
  if (root.verdict !== "compatible") visit(root, "", 0);
  return reasons.sort((a, b) => severity(b.verdict) - severity(a.verdict));
}
