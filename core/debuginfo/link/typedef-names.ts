import { type DraftSet, isDefinition, isRecordDraft, type Key, type TypedefDraft } from "../drafts.js";

const MAX_QUALIFIERS = 4;

/**
 * Gives a typedef's name to the untagged record behind it, where the reader could not: the two may be in different
 * units, or have a qualifier between them. The record is copied, since others just like it may have been merged.
 */
export function nameUntaggedTypes(set: DraftSet): void {
  for (const key of set.roots.splice(0)) {
    const draft = set.get(key);
    if (draft?.kind === "typedef") {
      draft.target = namedCopy(set, draft.target, draft, 0) ?? draft.target;
      passAlignment(set, draft);
    }
    set.roots.push(key);
  }
}

function namedCopy(set: DraftSet, key: Key, typedef: TypedefDraft, depth: number): Key | null {
  const draft = set.get(key);
  if (draft?.kind === "qualified" && draft.qualifier !== "_Atomic" && depth < MAX_QUALIFIERS) {
    const target = namedCopy(set, draft.target, typedef, depth + 1);
    return target === null ? null : set.add({ ...draft, target });
  }
  if (!draft || !isDefinition(draft) || draft.name !== null) return null;
  const copy = set.add({ ...draft, name: typedef.name, location: typedef.location ?? draft.location });
  set.roots.push(copy);
  return copy;
}

/** In `typedef struct {...} T __attribute__((aligned(16)))`, what is listed as T must have T's alignment. */
function passAlignment(set: DraftSet, typedef: TypedefDraft): void {
  if (typedef.alignBits === null) return;
  let draft = set.get(typedef.target);
  for (let depth = 0; draft?.kind === "qualified" && depth < MAX_QUALIFIERS; depth++) draft = set.get(draft.target);
  if (!draft || !isDefinition(draft) || draft.tagged || draft.name !== typedef.name) return;
  draft.alignBits = typedef.alignBits;
  if (isRecordDraft(draft)) draft.alignmentIsFinal = true;
}
