// Labels for a narrow list. The instances of a template often differ only deep inside their arguments, so a name that
// is simply cut off looks like all the others.

import { withoutTemplateArguments } from "../../core/layout/canonical-name.js";
import { groupBy } from "../../core/support/group.js";

const MAX_CHARACTERS = 60;
const TOKEN = /[\p{ID_Continue}$]+|::|[^\s]/gu;

/** A label for each name that is too long to show. No two different names get the same label. */
export function shortNames(names: Iterable<string>): Map<string, string> {
  const labels = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const instances of groupBy(new Set(names), withoutTemplateArguments).values()) {
    const trie = new TokenTrie(instances);
    for (const name of instances.filter(({ length }) => length > MAX_CHARACTERS)) {
      const label = truncated(outline(name, trie));
      const count = (counts.get(label) ?? 0) + 1;
      counts.set(label, count);
      labels.set(name, count === 1 ? label : `${label} #${count}`);
    }
  }
  return labels;
}

/** A trie of the names' tokens, which shows where each name diverges from the others. */
class TokenTrie {
  private readonly next = new Map<string, TokenTrie>();

  constructor(names: readonly string[] = []) {
    for (const name of names) (name.match(TOKEN) ?? []).reduce((node: TokenTrie, token) => node.after(token), this);
  }

  get isBranchPoint(): boolean {
    return this.next.size > 1;
  }

  after(token: string): TokenTrie {
    const node = this.next.get(token) ?? new TokenTrie();
    this.next.set(token, node);
    return node;
  }
}

/** Keeps what lies outside the template's arguments, and of the arguments only the tokens at which the names diverge. */
function outline(name: string, trie: TokenTrie): string {
  const tokens = name.match(TOKEN) ?? [];
  let [node, depth, label, followsBranch] = [trie, 0, "", false];
  for (const [index, token] of tokens.entries()) {
    if (token === ">") depth--;
    followsBranch ||= node.isBranchPoint;
    // A namespace says little, so the name in it stands for a branch at the namespace.
    const isQualifier = token === "::" || tokens[index + 1] === "::";
    if (depth === 0 || (followsBranch && !isQualifier)) {
      label += /\w$/.test(label) && /^\w/.test(token) ? ` ${token}` : token;
      followsBranch = false;
    } else if (!label.endsWith("…")) label += "…";
    if (token === "<") depth++;
    node = node.after(token);
  }
  return label;
}

/** Drops the outer namespaces, and then the middle. The last branches are those that tell close neighbours apart. */
function truncated(label: string): string {
  if (label.length <= MAX_CHARACTERS) return label;
  const bare = label.replace(/^[^<]*::/, "…");
  const half = MAX_CHARACTERS / 2;
  return bare.length <= MAX_CHARACTERS ? bare : `${bare.slice(0, half - 1)}…${bare.slice(-half)}`;
}
