// One thread's share of a large file, and how the shares become what a single thread would have read.

import { type ErrorCode, TruelayoutError, userError } from "../../support/errors.js";
import type { Message } from "../../support/message.js";
import { type Draft, type DraftSet, type Key, replaceKeys, VOID } from "../drafts.js";
import type { Claims } from "./claims.js";
import type { DwarfReader } from "./read-dwarf.js";

/** What one unit added to its thread's set. */
export interface UnitYield {
  unit: number;
  roots: Key[];
  /** For each key that the unit brought, in order. */
  hashes: number[];
  drafts: (Draft | undefined)[];
  producer: string | null;
  missing: Message[];
  /** The error that reading it ended in, as data that can pass between threads. */
  failure: { code: ErrorCode; text: Message } | null;
}

/** Takes units until none is left. */
export function* readShare(reader: DwarfReader, claims: Claims): Generator<UnitYield> {
  const { set, file, reading } = reader;
  for (;;) {
    const unit = claims.takeUnit();
    const header = file.units[unit];
    if (!header) return;
    const firstKey = set.drafts.length;
    let failure: UnitYield["failure"] = null;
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

/** Gives a function that changes one worker's yields, in their order, to use the keys of the main thread's set. */
export function keyTranslator(set: DraftSet): (each: UnitYield) => void {
  const keys = [VOID];
  const translate = (key: Key) => keys[key] ?? VOID;
  return (each) => {
    for (const hash of each.hashes) keys.push(set.keyFor(hash));
    for (const draft of each.drafts) if (draft) replaceKeys(draft, translate);
    each.roots = each.roots.map(translate);
  };
}

/** Refills the main thread's set from the yields of all threads, in the order of the units. */
export function mergeShares(yields: UnitYield[], set: DraftSet, missing: Message[]): void {
  const roots = new Set<Key>();
  set.drafts.fill(undefined);
  set.producer = null;
  set.claim = () => true;
  for (const each of yields.sort((a, b) => a.unit - b.unit)) {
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
