// The policy over the diff engine, for one target. It follows the engine's pairs of records and of function types, and
// reports each difference once: under the innermost declaration that is wrong, and not under those that hold it.

import { recordOf } from "../../../core/layout/members.js";
import { type FunctionType, isRecord, type RecordType, type Type, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { groupBy } from "../../../core/support/group.js";
import { isPaddingName } from "../../compare/diff/binding-names.js";
import type { DiffContext } from "../../compare/diff/context.js";
import { diffPair, diffTypes } from "../../compare/diff/diff.js";
import type { Finding, Site } from "../../compare/diff/findings.js";
import { kindOf } from "../../compare/diff/kinds.js";
import type { Path } from "../../compare/diff/steps.js";
import type { Bindings } from "../model.js";
import { isMismatchKind } from "../result.js";
import { describeSizes, explainDisplacement, explainLoneMembers } from "./displacement.js";
import type { Observation, Subject, TypePair } from "./observation.js";
import { comparableSignatures } from "./signatures.js";
import { chainOf, pointeeOf, type Ruling, ruleOnValue } from "./values.js";
import { contrast, contrastSizes } from "./wording.js";

/** What is known of one pair of types. */
export interface Verdict {
  /** Its bytes differ, by its own fault or by that of a type that it holds. */
  isWrong: boolean;
  /** Why some of it could not be compared. */
  doubt: string | null;
  /** Its own findings, and those of the unnamed types in it. */
  observations: Observation[];
}

/** Deeper than this, a type that holds another is not followed. */
const MAX_DEPTH = 300;

export class TypeJudge {
  /** The verdicts on records that no name paired, but that stand in the same place of a record or a function. */
  readonly pairedByUse = new Map<Type, Verdict>();
  /** The subject of each pair that was made by name, by the binding's type and then by C's. */
  private readonly subjects = new Map<Type, Map<Type, Subject>>();
  private readonly pairedInC = new Set<Type>();
  private readonly verdicts = new Map<Type, Map<Type, Verdict>>();
  /** C's typedefs of scalars and pointers whose partners are wrong, with those partners. */
  private readonly wrongTypedefs = new Map<Type, Type>();
  private depth = 0;

  constructor(
    private readonly context: DiffContext,
    private readonly bindings: Bindings,
  ) {}

  /** Announce every pair of named types before judging any. */
  announce(types: TypePair, subject: Subject): void {
    const [c, binding] = essenceOf(types);
    const known = this.subjects.get(binding) ?? new Map<Type, Subject>();
    if (!known.has(c)) this.subjects.set(binding, known.set(c, subject));
    this.pairedInC.add(c);
  }

  judgeNamedType(types: TypePair, subject: Subject): Verdict {
    const [c, binding] = essenceOf(types);
    const verdict = newVerdict();
    const [inC, inBinding] = [underlying(c), underlying(binding)];
    if (inBinding.kind === "unsupported") return { ...verdict, doubt: this.reasonFor(inBinding) };
    if (inC.kind === "void" || isOpaque(inBinding, inC)) {
      if (isRecord(inC)) this.add(verdict, subject, { kind: "opaque", text: "it is opaque in the binding" });
      return verdict;
    }
    if (inC.kind === "incomplete") return { ...verdict, doubt: "the header only declares it" };
    if ((isRecord(c) && isRecord(binding)) || (c.kind === "function" && binding.kind === "function")) {
      return this.judgePair([c, binding], this.subjects.get(binding)?.get(c) ?? subject);
    }
    this.judgeValue(diffTypes(c, binding, this.context), [c, binding], subject, verdict);
    if (verdict.isWrong && c.kind === "typedef") this.wrongTypedefs.set(c, binding);
    return verdict;
  }

  judgeFunction(c: FunctionType, binding: Type, subject: Subject, names: readonly (string | null)[]): Verdict {
    const verdict = newVerdict();
    if (binding.kind === "function") this.judgeSignatures(c, binding, subject, verdict, names);
    else verdict.doubt = this.reasonFor(binding);
    return verdict;
  }

  private judgePair([c, binding]: TypePair, subject: Subject): Verdict {
    const known = this.verdicts.get(binding) ?? new Map<Type, Verdict>();
    let verdict = known.get(c);
    if (verdict !== undefined) return verdict;
    verdict = newVerdict();
    if (this.depth > MAX_DEPTH) return { ...verdict, doubt: `it is nested more than ${MAX_DEPTH} deep` };
    this.verdicts.set(binding, known.set(c, verdict));
    this.depth++;
    if (isRecord(c) && isRecord(binding)) this.judgeRecords(c, binding, subject, verdict);
    else if (c.kind === "function" && binding.kind === "function") {
      this.judgeSignatures(c, binding, subject, verdict, null);
    }
    this.depth--;
    return verdict;
  }

  private judgeRecords(c: RecordType, binding: RecordType, subject: Subject, verdict: Verdict): void {
    const findings = diffPair(c, binding, this.context);
    const [moved, causes, lone]: [Site[], Site[], Site[]] = [[], [], []];
    const byMember = groupBy(findings, ({ site }) => site.members[0] ?? site.members[1] ?? site.path[0]);
    for (const own of byMember.values()) {
      const [{ site }] = own;
      const [inC, inBinding] = site.members;
      const place = placeOf(subject, site.path.slice(0, 1), site);
      const kinds = own.flatMap((finding) => (finding.is === "difference" ? finding.difference.kind : []));
      if (kinds.includes("offset")) moved.push(site);
      if (kinds.some((kind) => kind.startsWith("alias-"))) continue;
      const before = verdict.isWrong;
      verdict.isWrong = false;
      if (inC && inBinding) this.judgeValue(own, [inC.type, inBinding.type], place, verdict);
      else if (inC || inBinding) {
        lone.push(site);
        verdict.isWrong = true;
      } else if (kinds.includes("regrouped")) {
        this.add(verdict, place, { kind: "regrouped", text: "the binding has its bytes, but no member for it alone" });
      } else if (own.some((finding) => finding.is === "unstated" && finding.unstated.what !== "alignment")) {
        verdict.doubt ??= "its members could not be listed one by one";
      }
      // An integer for a float of its size is wrong, but moves nothing.
      const movesOthers = inC?.sizeBits !== inBinding?.sizeBits || inC?.type.alignBits !== inBinding?.type.alignBits;
      if (verdict.isWrong && movesOthers) causes.push(site);
      verdict.isWrong ||= before;
    }
    const displacement = explainDisplacement([c, binding], moved, causes);
    for (const { site, ...ruling } of [
      ...explainLoneMembers([c, binding], lone),
      ...(displacement ? [displacement] : []),
    ]) {
      this.add(verdict, placeOf(subject, site.path.slice(0, 1), site), ruling);
    }
    if (c.sizeBits !== binding.sizeBits) {
      const first = verdict.observations.find(
        ({ name, kind }) => name === subject.name && isMismatchKind(kind) && kind !== "pointee",
      );
      if (causes.length === 0 && displacement === null)
        this.add(verdict, subject, { kind: "size", text: describeSizes(c, binding) });
      else if (first?.path.length === subject.path.length + 1 && subject.path.length === 0) {
        first.text += `; ${describeSizes(c, displacement?.kind === "offset" ? binding : { ...binding, alignBits: null })}`;
      }
    } else if (!verdict.isWrong && c.alignBits && binding.alignBits && c.alignBits !== binding.alignBits) {
      const text = `it is aligned to ${contrast(c.alignBits / 8, binding.alignBits / 8)}`;
      if (!c.alignInferred && !binding.alignInferred) this.add(verdict, subject, { kind: "alignment", text });
    }
  }

  private judgeSignatures(
    inC: FunctionType,
    inBinding: FunctionType,
    subject: Subject,
    verdict: Verdict,
    /** Null for a callback. */
    names: readonly (string | null)[] | null,
  ): void {
    const omitted = this.bindings.omissions.get(inBinding);
    const { c, binding, rulings } = comparableSignatures(inC, inBinding, omitted, names === null);
    for (const { path, ...ruling } of rulings) this.add(verdict, placeOf(subject, path), ruling);
    for (const [step, own] of groupBy(diffPair(c, binding, this.context), ({ site }) => site.path[0])) {
      const index = step?.kind === "parameter" ? step.index : null;
      const [a, b] = [c, binding].map((type) => (index === null ? type.returns : type.parameters[index]));
      if (a === undefined || b === undefined || a === b) continue;
      const path: Path =
        index === null ? [{ kind: "result" }] : [{ kind: "parameter", index, name: names?.[index] ?? undefined }];
      this.judgeValue(own, [a, b], placeOf(subject, path), verdict);
    }
  }

  /** Judges the findings about one value, and reports at most one mismatch for the value itself. */
  private judgeValue(findings: readonly Finding[], types: TypePair, place: Subject, verdict: Verdict): void {
    const end = underlying(types[1]);
    if (end.kind === "unsupported") {
      verdict.doubt ??= this.reasonFor(end);
      return;
    }
    // What a pointer leads to may be unknown, and then the pointer is as good as untyped.
    const isUntyped = underlying(pointeeOf(types[1])).kind === "unsupported";
    const rulings = findings.flatMap((finding): Ruling[] => {
      const { site } = finding;
      if (finding.is === "unstated" || (isUntyped && site.behindPointer)) return [];
      if (finding.is === "pair") return this.follow([finding.from, finding.to], site, types, place, verdict);
      if (finding.difference.of === "anonymous-union") return [];
      return [ruleOnValue(finding.difference, site, types, site.members) ?? []].flat();
    });
    const mismatch = rulings.find(({ kind }) => isMismatchKind(kind));
    if (mismatch !== undefined && this.isDueToTypedef(types)) verdict.isWrong = true;
    else for (const ruling of mismatch ? [mismatch] : rulings) this.add(verdict, place, ruling);
  }

  /** Goes on into two records or two function types that a value holds or points to. */
  private follow(pair: TypePair, site: Site, outer: TypePair, place: Subject, verdict: Verdict): Ruling[] {
    const [c, binding] = pair;
    const step = site.path[0]?.kind;
    const wrongType: Ruling = {
      kind: step === "parameter" || step === "result" ? step : "size",
      text: contrastSizes(outer),
    };
    const areRecords = isRecord(c) && isRecord(binding);
    if (!areRecords && c.kind !== "function") return [];
    if (areRecords && isOpaque(binding, c))
      return site.behindPointer || c.sizeBits === binding.sizeBits ? [] : [wrongType];
    const named = this.subjects.get(binding)?.get(c);
    if (named !== undefined) {
      // A wrong callback or a wrong record behind a pointer changes no byte of its user.
      if (!site.behindPointer) this.inherit(verdict, this.judgePair(pair, named));
      return [];
    }
    const isOtherType = areRecords && this.subjects.has(binding);
    if (areRecords && site.behindPointer && (isOtherType || this.pairedInC.has(c) || c.name === null)) {
      const text = `it points to ${contrastSizes(pair)}`;
      return c.sizeBits === binding.sizeBits ? [] : [{ kind: "pointer-type", text }];
    }
    if (isOtherType) {
      if (!this.judgePair(pair, place).isWrong) return [];
      const text = `${wrongType.text}, whose members differ`;
      return [
        c.sizeBits === binding.sizeBits
          ? { kind: wrongType.kind === "size" ? "value-kind" : wrongType.kind, text }
          : wrongType,
      ];
    }
    const isNew = !this.verdicts.get(binding)?.has(c);
    const inner = this.judgePair(pair, areRecords ? subjectOfUse(c, binding, place, site) : place);
    if (areRecords) this.pairedByUse.set(binding, inner);
    if (isNew) verdict.observations.push(...inner.observations);
    if (!site.behindPointer || !areRecords) this.inherit(verdict, inner);
    return [];
  }

  private inherit(verdict: Verdict, inner: Verdict): void {
    verdict.isWrong ||= inner.isWrong;
    verdict.doubt ??= inner.doubt;
  }

  /** Whether the value has a typedef that was reported, and is wrong in just that typedef's way. */
  private isDueToTypedef(types: TypePair): boolean {
    const ends = (type: Type): Type[] => {
      const end = underlying(type);
      return end.kind === "array" ? [type, ...ends(end.element)] : end.kind === "pointer" ? [type, end.target] : [type];
    };
    const [inC, inBinding] = [ends(types[0]), ends(types[1])];
    return inC.some((c, level) =>
      chainOf(c).some((link) => {
        const [wrong, used] = [this.wrongTypedefs.get(link), inBinding[level]];
        return (
          wrong && used && wrong.sizeBits === used.sizeBits && kindOf(underlying(wrong)) === kindOf(underlying(used))
        );
      }),
    );
  }

  private add(verdict: Verdict, place: Subject, ruling: Ruling): void {
    verdict.isWrong ||= isMismatchKind(ruling.kind);
    verdict.observations.push({ ...place, ...ruling });
  }

  private reasonFor(type: Type): string {
    return this.bindings.reasons.get(type) ?? `the debug info does not describe ${spell(type)}`;
  }
}

function newVerdict(): Verdict {
  return { isWrong: false, doubt: null, observations: [] };
}

/** The two records or function types that a pair of names stands for, whether or not a side names a pointer to it. */
export function essenceOf([c, binding]: TypePair): TypePair {
  const target = (type: Type): Type => {
    const end = underlying(type);
    return end.kind === "pointer" ? underlying(end.target) : end;
  };
  if (target(c).kind === "function" && target(binding).kind === "function") return [target(c), target(binding)];
  const record = recordOf(binding);
  if (record === null) return [c, binding];
  // A record of one member may be a wrapper for the pointer.
  const standsForPointee = isRecord(target(c)) && (record.members.length !== 1 || record.sizeBits !== c.sizeBits);
  return [recordOf(c) ?? (standsForPointee ? target(c) : c), record];
}

/** A binding hides a record behind a handle, or gives it no members, or one small member that is only a placeholder. */
function isOpaque(binding: Type, c: Type): boolean {
  if (binding.kind === "incomplete" || binding.kind === "void") return true;
  if (binding.kind === "pointer") return isRecord(c) || c.kind === "incomplete";
  if (!isRecord(binding)) return c.kind === "incomplete";
  const [only, ...others] = binding.members.filter(({ sizeBits }) => sizeBits !== 0);
  if (only === undefined) return true;
  const name = only.name ?? "";
  const isPlaceholder = others.length === 0 && (isPaddingName(name) || /^_*(opaque|private|address)/i.test(name));
  if (c.kind === "incomplete") return others.length === 0;
  return (
    isPlaceholder && binding.sizeBits !== c.sizeBits && (underlying(only.type).kind !== "array" || only.sizeBits === 8)
  );
}

function placeOf(subject: Subject, path: Path, site?: Site): Subject {
  return {
    ...subject,
    path: [...subject.path, ...path],
    headerLocation: site?.members[0]?.location ?? subject.headerLocation,
    bindingLocation: site?.members[1]?.location ?? subject.bindingLocation,
  };
}

/** A record with a name in C is reported under that name, and another as a part of what holds it. */
function subjectOfUse(c: RecordType, binding: RecordType, place: Subject, site: Site): Subject {
  const locations = {
    headerLocation: c.location ?? place.headerLocation,
    bindingLocation: binding.location ?? place.bindingLocation,
  };
  const elements = site.path.filter(({ kind }) => kind === "element");
  if (c.name === null) return { ...place, ...locations, path: [...place.path, ...elements] };
  return { category: "types", name: c.name, binding: binding.name ?? place.binding, path: [], ...locations };
}
