// Finds what a fix does to a cly file, besides reordering the records that it is for.

import { known } from "../../../core/cly/shapes.js";
import { type Document, isRecordNode } from "../../../core/cly/syntax.js";
import type { LoadedCly } from "../../../core/input/loaded.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import { silencedPatterns } from "../run/nolint.js";

/** Whether a record has lost its NOLINT. A comment silences a whole line, but moves with that line's last field. */
export function dropsSuppression(before: LoadedCly, after: LoadedCly, checks: ReadonlySet<string>): boolean {
  if (!before.document.source.text.includes("NOLINT")) return false;
  const still = suppressedRecords(after, checks);
  return [...suppressedRecords(before, checks)].some(([key, count]) => (still.get(key) ?? 0) < count);
}

/** Counts the silenced records for each check. A record is identified by its sorted field names, which no fix changes. */
function suppressedRecords({ document, typesById }: LoadedCly, checks: ReadonlySet<string>): Map<string, number> {
  const lines = document.source.text.split(/\r\n?|\n/);
  const silenced = new Map<string, number>();
  let owner = 0;
  for (const { kind, node } of document.sites) {
    if (kind !== "type" || !isRecordNode(node)) continue;
    while (node.start >= (document.declarations[owner + 1]?.start ?? Number.POSITIVE_INFINITY)) owner++;
    const type = typesById[node.id];
    const line = type && "location" in type ? type.location?.line : null;
    const patterns = line ? silencedPatterns(lines, line) : [];
    const fields = node.fields.map(({ name }) => name).sort();
    for (const check of checks) {
      const key = `${check} ${owner} ${fields}`;
      if (matchesAny(patterns, check)) silenced.set(key, (silenced.get(key) ?? 0) + 1);
    }
  }
  return silenced;
}

/** The declared types whose size changes on some target though their text does not. */
export function indirectlyResizedTypes(before: readonly LoadedCly[], after: readonly LoadedCly[]): string[] {
  const textOf = ({ source, declarations }: Document, index: number): string =>
    source.text.slice(declarations[index]?.start, declarations[index]?.end);
  const sizeOf = ({ document, evaluation }: LoadedCly, index: number): number | undefined => {
    const declaration = document.declarations[index];
    return declaration?.kind === "type" ? evaluation.types[declaration.type.id]?.size : undefined;
  };
  const [old, now] = [known(before[0]).document, known(after[0]).document];
  const isResized = (index: number): boolean =>
    before.some((each, target) => sizeOf(each, index) !== sizeOf(known(after[target]), index));
  return old.declarations
    .filter((_, index) => textOf(old, index) === textOf(now, index) && isResized(index))
    .map(({ name }) => name);
}
