// Several threads each read some units of a large file. Their results are then merged into exactly the set that a
// single thread would have read.

import { type ErrorCode, TruelayoutError, userError } from "../../support/errors.js";
import type { Message } from "../../support/message.js";
import { type Draft, type DraftSet, type Key, replaceKeys, VOID } from "../drafts.js";
import type { Claims } from "./claims.js";
import type { DwarfReader } from "./read-dwarf.js";

/** What one unit added to its thread's set. */
export interface UnitResult {
  unit: number;
  roots: Key[];
  /** There is one hash and one draft for each key that the unit added, in order. */
  hashes: number[];
  drafts: (Draft | undefined)[];
  producer: string | null;
  missing: Message[];
  /** The error that reading it ended in, as data that can pass between threads. */
  failure: { code: ErrorCode; text: Message } | null;
}

/** Reads the next unit that no thread has taken, until none is left. */
export function* readShare(reader: DwarfReader, claims: Claims): Generator<UnitResult> {
  const { set, file, reading } = reader;
  for (;;) {
    const unit = claims.takeUnit();
    const header = file.units[unit];
    if (!header) return;
    const firstKey = set.drafts.length;
    let failure: UnitResult["failure"] = null;
    set.claim = (hash) => claims.claim(hash, unit);
    try {
      reader.readUnit(header);
    } catch (error) {
      claims.cancel();
      if (!(error instanceof TruelayoutError)) throw error;
      failure = { code: error.code, text: error.text };
    }
    const [hashes, drafts] = [set.hashes.slice(firstKey), set.drafts.slice(firstKey)];
    const [roots, missing] = [set.roots.splice(0), reading.missing.splice(0)];
    yield { unit, roots, hashes, drafts, producer: set.producer, missing, failure };
  }
}

/** Returns a function that changes one worker's results, in their order, to use the keys of the main thread's set. */
export function keyTranslator(set: DraftSet): (each: UnitResult) => void {
  const keys = [VOID];
  const translate = (key: Key) => keys[key] ?? VOID;
  return (each) => {
    for (const hash of each.hashes) keys.push(set.keyFor(hash));
    for (const draft of each.drafts) if (draft) replaceKeys(draft, translate);
    each.roots = each.roots.map(translate);
  };
}

/** Refills the main thread's set from the results of all threads, in the order of the units. */
export function mergeShares(results: UnitResult[], set: DraftSet, missing: Message[]): void {
  const roots = new Set<Key>();
  set.drafts.fill(undefined);
  set.producer = null;
  set.claim = () => true;
  for (const each of results.sort((a, b) => a.unit - b.unit)) {
    if (each.failure !== null) throw userError(each.failure.code, each.failure.text);
    each.hashes.forEach((hash, index) => {
      set.drafts[set.keyFor(hash)] ??= each.drafts[index];
    });
    for (const key of each.roots) roots.add(key);
    set.producer ??= each.producer;
    missing.push(...each.missing);
  }
  for (const key of roots) set.roots.push(key);
}
