// What follows from a header that one side could not read: it is named as not checked, and what the other side finds in
// it is neither added nor removed.

import type { UnreadHeader } from "../../../core/layout/model.js";
import { distinctWarnings, type Warning } from "../../../core/support/warnings.js";
import type { Unchecked } from "../change.js";
import { declarationsOf, fileNameOf, isMangled, keptWhere, type Listed, type Surface } from "../surface.js";

/** An excluded header has no reason, since it is left out quietly. */
function reasonFor({ cause, detail }: UnreadHeader): string | null {
  switch (cause) {
    case "excluded":
      return null;
    case "refused":
      return `it does not compile (${detail})`;
    case "overruled":
      return `it declares ${detail} differently from another header, whose declaration is the one that is checked`;
    case "c++-part":
      return detail === null ? "it was read as C, and has a C++ part" : `its C++ part does not compile (${detail})`;
  }
}

export function unreadHeadersOf(before: Surface, after: Surface): Unchecked[] {
  const [old = [], now = []] = [before, after].map(({ api }) => api.unreadHeaders ?? []);
  const excluded = new Set([...old, ...now].filter(({ cause }) => cause === "excluded").map(({ name }) => name));
  const list = (own: readonly UnreadHeader[], others: readonly UnreadHeader[], side: string): Unchecked[] =>
    own.flatMap((header) => {
      const reason = excluded.has(header.name) ? null : reasonFor(header);
      const isShared = others.some((each) => isSame(each, header));
      if (reason === null || (isShared && own === old)) return [];
      return { subject: header.name, reason: isShared ? reason : `on the ${side} side ${reason}` };
    });
  const names = new Set([before, after].flatMap(({ api }) => api.unreadDeclarations ?? []));
  const undescribed = [...names].map((subject) => ({
    subject,
    reason: "the compiler did not describe its declaration",
  }));
  return [...list(old, now, "old"), ...list(now, old, "new"), ...undescribed];
}

/** For `--save`, which has no report to name them in. */
export function unreadHeaderWarnings(surfaces: readonly Surface[]): Warning[] {
  const warnings = surfaces
    .flatMap(({ api }) => api.unreadHeaders ?? [])
    .flatMap((header): Warning[] => {
      const reason = reasonFor(header);
      return reason === null ? [] : [{ code: "unread-header", text: `${header.name} is not checked, as ${reason}.` }];
    });
  return distinctWarnings(warnings);
}

/** `surface` without what it has from the headers that `other` did not read, unless `other` has that from elsewhere. */
export function withoutUnreadOn(other: Surface, surface: Surface): Surface {
  const own = surface.api.unreadHeaders ?? [];
  const unread = (other.api.unreadHeaders ?? []).filter(
    (header) => header.cause !== "overruled" && !own.some((each) => isSame(each, header)),
  );
  const undescribed = new Set(other.api.unreadDeclarations);
  if (unread.length + undescribed.size === 0) return surface;
  const offered = [...declarationsOf(other.api), ...other.declaredTypes, ...(other.set.constants ?? [])];
  const known = new Set(offered.map(keyOf));
  const isKept = (item: Listed): boolean =>
    known.has(keyOf(item)) || !(undescribed.has(item.name ?? "") || unread.some((header) => isFrom(header, item)));
  const set = keptWhere({ ...surface.set, api: surface.api }, isKept);
  // A library's symbol table still tells what it offers.
  const api = surface.api.symbols === null && set.api ? set.api : surface.api;
  return { ...surface, set: { ...set, api }, api, declaredTypes: surface.declaredTypes.filter(isKept) };
}

function isSame(a: UnreadHeader, b: UnreadHeader): boolean {
  return a.name === b.name && a.cause === b.cause;
}

function keyOf(item: Listed): string {
  if ("linkageName" in item) return item.linkageName;
  return item.name ?? `enum ${item.kind === "enum" ? item.enumerators[0]?.name : ""}`;
}

/** A saved file has only the last part of each path. */
function isFrom({ name, cause }: UnreadHeader, item: Listed): boolean {
  const file = item.location?.file.replaceAll("\\", "/").replace(/^<(.*)>$/s, "$1") ?? "";
  const isInCPart = cause === "c++-part" && "linkageName" in item && !isMangled(item.linkageName);
  return !isInCPart && (file === name || file.endsWith(`/${name}`) || file === fileNameOf(name));
}
