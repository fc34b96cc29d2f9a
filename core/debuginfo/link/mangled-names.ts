import { demangle } from "../demangle/demangle.js";
import { type DraftSet, isDefinition } from "../drafts.js";

/**
 * A C++ compiler that goes through C, as TASKING's does, leaves mangled names on nested and namespaced types and on
 * their enumerators. This gives them the names that the source has. A mangled name stays as a typedef of its type.
 */
export function demangleTypeNames(set: DraftSet): void {
  const roots = new Set(set.roots);
  const mangledRoots: [name: string, key: number][] = [];
  for (const [key, draft] of set.drafts.entries()) {
    if (draft === undefined || !("name" in draft)) continue;
    if (draft.kind === "enum") {
      for (const enumerator of draft.enumerators) {
        enumerator.name = sourceNameOf(enumerator.name)?.replace(/^.*::/, "") ?? enumerator.name;
      }
    }
    const name = sourceNameOf(draft.name);
    if (name === null || draft.name === null) continue;
    if (isDefinition(draft) && roots.has(key)) mangledRoots.push([draft.name, key]);
    draft.name = name;
  }
  for (const [name, target] of mangledRoots) {
    set.roots.push(set.add({ kind: "typedef", name, target, alignBits: null, location: null }));
  }
}

function sourceNameOf(name: string | null): string | null {
  return name?.startsWith("_Z") ? (demangle(name)?.name ?? null) : null;
}
