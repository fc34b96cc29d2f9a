// Tells from the interface who allocates a record: programs, or only the library. Types cannot prove either, so this only
// decides whether a record that grows at its end is a break or a change to review.

import { isRecord, type Type, underlying } from "../../../core/layout/model.js";
import { wordsOf } from "../../../core/support/name-words.js";
import type { Edge, TypeNode } from "./graph.js";

type Party = "library" | "program";

const CREATING = new Set("new create alloc allocate open make dup copy clone load parse acquire".split(" "));
const DESTROYING = new Set("free destroy delete close release unref done dispose".split(" "));
const INITIALISING = new Set("init initialize initialise".split(" "));
const VERSION_WORDS = new Set("version ver size sizeof cb".split(" "));
const VERSION_PREFIXES = new Set("i n u dw m cb struct structure abi api interface of".split(" "));

/** Why programs do not seem to allocate a record that they reach through pointers, or null if they do. */
export function allocationTest(nodes: readonly TypeNode[]): (node: TypeNode) => string | null {
  const suppliers = findSuppliers(nodes);
  return (node) => {
    // The stride of an array is compiled into programs, and so is the code of a template.
    const fixesSize = ({ site, parent }: Edge): boolean =>
      site.isElement === true ||
      (site.behindPointer ? parent.role !== "function" && parent.subject.endsWith(">") : !isRecord(parent.from)) ||
      (!site.behindPointer && parent.role === "variable") ||
      parent.role === "system";
    if (node.incoming.some(fixesSize)) return null;
    if (startsWithVersion(node.from)) return "it starts with a version or a size";
    if (!suppliers.program.has(node) && !suppliers.library.has(node)) return "no function names it";
    return suppliers.program.has(node) ? null : "only the library hands it out";
  };
}

function startsWithVersion(type: Type): boolean {
  const [first] = isRecord(type) ? type.members : [];
  if (first === undefined || first.offsetBits !== 0) return false;
  const held = underlying(first.type);
  const words = wordsOf(first.name ?? "");
  return (
    ((held.kind === "scalar" && held.floatFormat === null) || held.kind === "enum") &&
    words.some((word) => VERSION_WORDS.has(word)) &&
    (words.at(-1) === "version" || words.every((word) => VERSION_WORDS.has(word) || VERSION_PREFIXES.has(word)))
  );
}

/** Follows each value from the symbols: a caller supplies a function's arguments, and the function its result. */
function findSuppliers(nodes: readonly TypeNode[]): Record<Party, Set<TypeNode>> {
  const supplied = { library: new Set<TypeNode>(), program: new Set<TypeNode>() };
  const handles = new Set(nodes.filter(isHandle));
  const pending = nodes.flatMap((node): [TypeNode, Party][] => (node.symbol === null ? [] : [[node, "library"]]));
  for (const [node, party] of pending) {
    for (const edge of node.outgoing) {
      const { child } = edge;
      for (const supplier of handles.has(child) ? (["library"] as const) : suppliersAlong(edge, party)) {
        if (!supplied[supplier].has(child)) pending.push([child, supplier]);
        supplied[supplier].add(child);
      }
    }
  }
  return supplied;
}

function suppliersAlong(edge: Edge, party: Party): Party[] {
  const { parent, child, site } = edge;
  if (parent.role === "function") return [isOutput(edge) ? party : party === "library" ? "program" : "library"];
  // Programs may set an exported hook, and may call the virtual functions of a class that they derive from.
  const isShared = child.role === "function" && (parent.role === "variable" || site.virtual !== undefined);
  return isShared ? ["library", "program"] : [party];
}

/** A result, or a parameter such as `T **made`. */
function isOutput({ site }: Edge): boolean {
  return site.path[0]?.kind === "result" || (site.pointers ?? 0) > 1;
}

/** Programs pass a handle back to the library, but they got it from there, by a function that makes one. */
function isHandle({ incoming, subject }: TypeNode): boolean {
  const uses = incoming.filter(({ parent }) => parent.symbol !== null && parent.role === "function");
  const isNamed = ({ parent }: Edge, words: ReadonlySet<string>): boolean =>
    wordsOf(parent.aliases[0]?.replace(/.*::/s, "") ?? "").some((word) => words.has(word));
  const takers = uses.filter((edge) => !isOutput(edge));
  const taking = new Set(takers.map(({ parent }) => parent));
  const makers = uses.filter((edge) => isOutput(edge) && edge.site.behindPointer && !taking.has(edge.parent));
  const constructorName = `${subject}::${subject.replace(/<.*/s, "").replace(/.*::/s, "")}`;
  const constructs = (edge: Edge): boolean =>
    edge.parent.aliases[0] === constructorName ? !edge.parent.isInline : isNamed(edge, INITIALISING);
  if (makers.length === 0 || takers.some(constructs)) return false;
  return makers.some((edge) => isNamed(edge, CREATING)) || takers.some((edge) => isNamed(edge, DESTROYING));
}
