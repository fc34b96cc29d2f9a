// Baselines from commit 5045ee1 state their target, compiler and headers only in the sentence `producer`. This is the
// one place that reads such a sentence. Its patterns describe that release, and never follow later wording.
import { FAMILIES, type HeaderKind, type Provenance } from "../provenance.js";

const CALCULATED = /^the calculator, by the rules of (?<compiler>\w+), for (?<target>[^\s,]+)$/;
const COMPILED =
  /^(?<compiler>\w+) (?:(?<version>[\d.]+)|\(version unknown\))(?: as a stand-in for (?<standInFor>\w+))?, for (?<target>[^\s,]+), with (?<headers>.+)$/;
const HEADERS: ReadonlyMap<string, HeaderKind> = new Map([
  ["this machine's headers", "installed"],
  ["the headers that the flags name", "given"],
  ["freestanding headers", "freestanding"],
]);

/** Null when the sentence is not ours, as in the baseline of a binary. */
export function provenanceFromOldProducer(producer: string): Provenance | null {
  const parts = (CALCULATED.exec(producer) ?? COMPILED.exec(producer))?.groups ?? {};
  const [compiler, standInFor] = [parts.compiler, parts.standInFor].map((name) => FAMILIES.find((one) => one === name));
  const { target, version = null, headers = "" } = parts;
  if (compiler === undefined || target === undefined) return null;
  const library = /^the embedded (.+) headers$/.exec(headers)?.[1] ?? null;
  const kind = library === null ? (HEADERS.get(headers) ?? null) : "embedded";
  return { target, compiler, version, standInFor: standInFor ?? null, headers: kind, library };
}
