// The changes to a symbol that both sides have, apart from its type.

import { type ExportedSymbol, type Type, underlying } from "../../../core/layout/model.js";
import type { Change, ChangeKind } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isCopiedByPrograms } from "./library.js";
import { isCompilerMade } from "./reliance.js";
import { symbolChange } from "./removals.js";

export function attributeChanges(a: ExportedSymbol, b: ExportedSymbol, { before, after }: SurfacePair): Change[] {
  const hasTables = before.api.symbols !== null && after.api.symbols !== null;
  const isCopied = isCopiedByPrograms(a, before);
  const changes: Change[] = [];
  const add = (kind: ChangeKind, breaking: boolean, text: string, from?: Change["from"], to?: Change["to"]): void =>
    void changes.push({ ...symbolChange(b, kind, breaking, text), subject: a.displayName, from, to });
  if (a.kind !== b.kind && a.kind !== "unknown" && b.kind !== "unknown") {
    add("symbol-kind-changed", true, `was a ${a.kind}, and is now a ${b.kind}`, a.kind, b.kind);
    return changes;
  }
  if (a.threadLocal !== b.threadLocal) {
    add("thread-local-changed", true, b.threadLocal ? "becomes thread-local" : "stops being thread-local");
  }
  if (a.sizeBits && b.sizeBits && a.sizeBits !== b.sizeBits) {
    // A library's own tables grow from release to release. Only a program that declares one itself can depend on it.
    const isInternal = a.undeclared === true && b.sizeBits > a.sizeBits;
    const text = `size ${a.sizeBits / 8} → ${b.sizeBits / 8}${isInternal ? ", but no header declares it" : ""}`;
    changes.push({
      ...symbolChange(a, "variable-size-changed", !isInternal, text),
      review: isInternal,
      from: a.sizeBits,
      to: b.sizeBits,
      location: b.declaration?.location ?? null,
    });
  }
  const [wasReadOnly, isReadOnly] = readOnlyness(a, b);
  if (wasReadOnly !== isReadOnly) {
    const harm = isCopied ? ", but old programs have their own copy of it in read-only memory" : "";
    const text = isReadOnly ? "becomes read-only, and old programs may write to it" : `stops being read-only${harm}`;
    add("read-only-changed", isReadOnly || isCopied, text);
  }
  // gcc marks as unique what clang marks as weak.
  if (hasTables && (a.binding === "global") !== (b.binding === "global")) {
    add("binding-changed", false, `binding ${a.binding} → ${b.binding}`, a.binding, b.binding);
  }
  // The build's flags may make a symbol protected that its header leaves alone.
  const isStated = hasTables || (after.api.symbols === null && b.visibility === "protected");
  if (isStated && a.visibility !== b.visibility) {
    const breaking = isCopied && b.visibility === "protected" && before.api.isSymbolic !== true;
    const harm = breaking ? ", so the library no longer uses the copy that old programs have of it" : "";
    add(
      "visibility-changed",
      breaking,
      `visibility ${a.visibility} → ${b.visibility}${harm}`,
      a.visibility,
      b.visibility,
    );
  }
  const [was, is] = [a, b].map(({ declaration }) => declaration?.visibility);
  if (!hasTables && was === "exported" && is === "hidden-by-default") {
    add("symbol-removed", true, "is no longer marked for export, so the library does not export it");
  } else if (!hasTables && was === "exported" && is === "exported-by-default") {
    const text =
      "is no longer marked for export, which removes it from a library that is built with -fvisibility=hidden";
    changes.push({ ...symbolChange(b, "visibility-changed", false, text), review: true });
  }
  return changes;
}

/** The declarations tell best, since an optimiser may move a variable to another section. */
function readOnlyness(a: ExportedSymbol, b: ExportedSymbol): [boolean, boolean] {
  if (a.declaration?.kind === "variable" && b.declaration?.kind === "variable") {
    return [isConst(a.declaration.type), isConst(b.declaration.type)];
  }
  const isKnown = a.readOnly !== undefined && b.readOnly !== undefined && a.binding === "global" && !isCompilerMade(a);
  return isKnown && a.kind === "variable" ? [a.readOnly === true, b.readOnly === true] : [false, false];
}

function isConst(type: Type): boolean {
  for (let current = type; current.kind === "typedef" || current.kind === "qualified"; current = current.target) {
    if (current.kind === "qualified" && current.qualifier === "const") return true;
  }
  const concrete = underlying(type);
  return concrete.kind === "array" && isConst(concrete.element);
}
