// Judges every pair of declarations on one target.

import { isRecord, type Type, underlying } from "../../../core/layout/model.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import { type DiffContext, NO_OVERRIDES } from "../../compare/diff/context.js";
import type { Bindings, Category, Declared } from "../model.js";
import type { Header, HeaderEntry } from "../pairing/header.js";
import type { Partners } from "../pairing/pair.js";
import { isMismatchKind } from "../result.js";
import { judgeConstant } from "./constants.js";
import type { Observation, Status, Subject } from "./observation.js";
import { essenceOf, TypeJudge, type Verdict } from "./types.js";
import { chainOf } from "./values.js";

export interface Judged {
  category: Category;
  /** Its name in the bindings. */
  name: string;
  status: Status;
  /** Its name in C, and why it was not checked. */
  doubt?: { subject: string; reason: string };
}

export interface TargetVerdicts {
  judged: Judged[];
  observations: Observation[];
}

/** With `onlyTypes`, which may hold `*`, nothing but those types of the header is judged. */
export function judgeTarget(
  header: Header,
  bindings: Bindings,
  partners: Partners,
  onlyTypes: readonly string[],
): TargetVerdicts {
  const context: DiffContext = { from: header.set, to: bindings.set, overrides: NO_OVERRIDES, acrossLanguages: true };
  const judge = new TypeJudge(context, bindings);
  const judged: Judged[] = [];
  const observations = new Set<Observation>();
  const record = (category: Category, name: string, subject: string, verdict: Verdict): void => {
    const { isWrong, doubt } = verdict;
    const status = isWrong ? "mismatch" : doubt === null ? "agree" : "notChecked";
    judged.push({ category, name, status, ...(doubt !== null && { doubt: { subject, reason: doubt } }) });
    for (const observation of verdict.observations) observations.add(observation);
  };

  // A typedef is judged before the types that use it, so that it can take the blame for them.
  const order = (type: Type): number =>
    isRecord(underlying(type)) ? Infinity : chainOf(type).length + (isCallback(type) ? 1000 : 0);
  const wanted = new Set(header.types.flatMap(({ name, identity }) => (matchesAny(onlyTypes, name) ? identity : [])));
  const types = [...partners.types]
    .filter(([, { identity }]) => onlyTypes.length === 0 || wanted.has(identity))
    .map(([bound, entry]) => ({ bound, entry, rank: order(entry.type), subject: subjectOf("types", entry, bound) }))
    .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank));
  for (const { bound, entry, subject } of types) judge.announce([entry.type, bound.type], subject);
  for (const { bound, entry, subject } of types) {
    const [c] = essenceOf([entry.type, bound.type]);
    const headerLocation = (isRecord(c) && c.location) || subject.headerLocation;
    const verdict = judge.judgeNamedType([entry.type, bound.type], { ...subject, headerLocation });
    // A struct in Rust's own layout may be a friendly wrapper. It is meant as the binding if it is the only copy of C's.
    const isCopy = isRecord(c) && bindings.unordered.get(bound.type) === c.members.length;
    if (
      isCopy &&
      verdict.doubt !== null &&
      types.every((other) => other.bound === bound || other.entry.identity !== entry.identity)
    ) {
      const observation = { ...subject, headerLocation, kind: "representation", text: verdict.doubt } as const;
      record("types", bound.name, entry.name, { isWrong: true, doubt: null, observations: [observation] });
    } else record("types", bound.name, entry.name, verdict);
  }
  for (const [bound, entry] of onlyTypes.length === 0 ? partners.functions : []) {
    const { type, parameterNames } = entry.declaration;
    const verdict = judge.judgeFunction(type, bound.type, subjectOf("functions", entry, bound), parameterNames);
    record("functions", bound.name, entry.name, verdict);
  }
  for (const [bound, entry] of onlyTypes.length === 0 ? partners.constants : []) {
    const { value, sizeBits } = bound;
    const ruling = typeof value === "string" ? null : judgeConstant(entry, { value, sizeBits });
    const own = ruling === null ? [] : [{ ...subjectOf("constants", entry, bound), ...ruling }];
    const isWrong = ruling !== null && isMismatchKind(ruling.kind);
    record("constants", bound.name, entry.name, {
      isWrong,
      doubt: typeof value === "string" ? value : null,
      observations: own,
    });
  }
  for (const bound of bindings.types.filter((each) => !partners.types.has(each))) {
    const verdict = judge.pairedByUse.get(underlying(bound.type));
    if (verdict !== undefined) record("types", bound.name, bound.name, verdict);
  }
  return { judged, observations: [...observations] };
}

function isCallback(type: Type): boolean {
  const end = underlying(type);
  return (end.kind === "pointer" ? underlying(end.target) : end).kind === "function";
}

function subjectOf(category: Category, entry: HeaderEntry, bound: Declared): Subject {
  const locations = { headerLocation: entry.location, bindingLocation: bound.location };
  return { category, name: entry.name, binding: bound.name, path: [], ...locations };
}
