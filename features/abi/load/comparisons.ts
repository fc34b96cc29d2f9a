// Turns the two sides that the user gave into the pairs to check: one for each target, and for each library of a folder.
// They come one at a time, so that only one library of a folder is in memory.

import { couldBe, machineName } from "../../../core/input/targets.js";
import { userError } from "../../../core/support/errors.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { Target } from "../../../core/targets/targets.js";
import { type Change, UNREACHED } from "../change.js";
import type { LibraryFile } from "./library-files.js";
import { PublicHeaders, type Side } from "./side.js";
import { loadSurfacePairs, type SurfacePair } from "./surfaces.js";
import { pairLibraries, readTree, type Tree } from "./trees.js";

/** `library` is set for folders of libraries. One that only one side has comes as a change. */
export type Comparison =
  { pairs: SurfacePair[]; library?: string } | { change: Change; machine: string; library: LibraryFile };

export async function* comparisonsOf(old: Side, now: Side, warn: Warn): AsyncGenerator<Comparison> {
  const before = readTree(old.input);
  const after = before?.libraries.length ? readTree(now.input) : null;
  if (before === null || after === null || standsForHeaders(before, after, now.options.targets ?? [])) {
    yield { pairs: await loadSurfacePairs([old, now], warn) };
    return;
  }
  refuseOtherMachine(before, after);
  const { pairs, removed, added } = pairLibraries(before, after);
  for (const library of removed) yield loneLibrary(library, "library-removed");
  const [oldSide, newSide] = [inTree(old, before), inTree(now, after)];
  let usedHeaders = false;
  for (const [a, b] of pairs.filter(([{ table }]) => table.symbols.length + (table.dependencies?.length ?? 0) > 0)) {
    const sides = [
      { ...oldSide, input: a.path },
      { ...newSide, input: b.path },
    ] as const;
    const loaded = await loadSurfacePairs(sides, warn);
    usedHeaders ||= loaded.some((pair) => pair.before.headers !== null);
    yield { pairs: loaded, library: a.name };
  }
  if (!usedHeaders && oldSide.headers !== null) {
    const text = `the headers in ${before.folder} were not checked, since they declare no symbol of its libraries, or do not compile. Give their folders as the sides.`;
    warn({ code: "unread-header", text });
  }
  for (const library of added) yield loneLibrary(library, "library-added");
}

/** A folder of headers may also hold the library that was built in it. */
function standsForHeaders(before: Tree, after: Tree, targets: readonly Target[]): boolean {
  if (!before.hasHeaders || !after.hasHeaders) return false;
  const isBuilt = (target: Target): boolean => before.libraries.some(({ machine }) => couldBe(machine, target));
  return (after.libraries.length === 0 && after.headerFolders.length === 0) || !targets.every(isBuilt);
}

function inTree({ input, options, headers }: Side, tree: Tree): Side {
  const debugFolders = [...(options.debugFolders ?? []), ...tree.debugFolders];
  const own = tree.headerFolders.length > 0 ? tree.headerFolders : tree.hasHeaders ? [tree.folder] : null;
  return {
    input,
    options: { ...options, debugFolders, neighbours: tree.libraries },
    headers: headers ?? (own && new PublicHeaders(own, null)),
    isInTree: true,
  };
}

function refuseOtherMachine(before: Tree, after: Tree): void {
  const [old, now] = [before, after].map(({ libraries }) => [
    ...new Set(libraries.map(({ machine }) => machineName(machine))),
  ]);
  if (!now?.length || old?.some((machine) => now.includes(machine))) return;
  const text = `${before.folder} is for ${old?.join(" and ")}, but ${after.folder} is for ${now.join(" and ")}.`;
  throw userError("wrong-machine", `${text} abi checks two versions for one machine; between machines, use compare.`);
}

function loneLibrary(library: LibraryFile, kind: "library-added" | "library-removed"): Comparison {
  const breaking = kind === "library-removed";
  const message = breaking ? "this library is gone, so programs that need it do not start" : "this library is added";
  const change = { kind, subject: library.name, breaking, message, location: null, reach: UNREACHED };
  return { change, machine: machineName(library.machine), library };
}
