import { type EnumType, isRecord, type Member, type RecordType, type Type } from "../../../core/layout/model.js";
import { defineCheck, needsCly } from "../api/check.js";
import { annotated, anyOf, hasMember } from "../api/matchers.js";
import type { Annotation, ClyFacts } from "../api/view.js";
import { bytes, memberLabel, position } from "../wording.js";

interface Ignored {
  annotation: Annotation;
  /** The member that carries it. */
  member?: Member;
  effect: string;
}

// An annotation counts as ignored only if the layout lacks what it asks for, and not when it is merely redundant.
export const portabilityIgnoredAnnotation = defineCheck({
  name: "portability-ignored-annotation",
  description: "a chosen target ignores an alignment or packing (cly only)",
  help: "The layout on this target is not the one that the annotation asks for. Do not rely on it there.",
  matcher: anyOf(annotated(), hasMember(annotated())),
  whyIdle: needsCly,
  run({ name, type, view: { cly } }, { report }) {
    if (cly === null) return;
    const ignored = [...onType(type, cly), ...(isRecord(type) ? onMembers(type, cly) : [])];
    for (const { annotation, member: annotatedMember, effect } of ignored) {
      const member = annotatedMember && memberLabel(annotatedMember);
      report({
        message: `${annotation.text} on '${member === undefined ? name : `${name}.${member}`}' is ignored${effect}`,
        at: annotation,
        namesTargets: true,
        member,
        details: { annotation: annotation.text },
      });
    }
  },
});

/** The largest `@align`, which is the one that counts when there are several. */
function requestedAlignment(annotations: readonly Annotation[]): { annotation: Annotation; bits: number } | undefined {
  const asked = annotations.filter(({ name }) => name === "align");
  return asked.map((annotation) => ({ annotation, bits: annotation.bits ?? 0 })).sort((a, b) => b.bits - a.bits)[0];
}

function* onType(type: Type, cly: ClyFacts): Generator<Ignored> {
  const annotations = cly.annotationsOf(type);
  const actual = type.alignBits ?? 0;
  const actualAlignmentText = `: its alignment is ${bytes(actual)}`;
  const asked = requestedAlignment(annotations);
  // On a record, `@align` means "at least". On a typedef or an enum, some compilers let it lower the alignment too.
  if (asked && (isRecord(type) ? actual < asked.bits : actual !== asked.bits))
    yield { ...asked, effect: actualAlignmentText };
  for (const annotation of annotations) {
    const { name, bits } = annotation;
    if (name === "align") continue;
    if (bits === null) yield { annotation, effect: ": compilers take only 1, 2, 4, 8 and 16" };
    else if (isRecord(type)) {
      const index = type.members.findIndex((_, each) => ignoresPacking(type, each, bits, cly));
      const member = type.members[index];
      if (member === undefined) continue;
      const alignment = bytes(cly.placementOf(type).alignmentOf(index));
      yield { annotation, effect: ` for member '${memberLabel(member)}', whose alignment is ${alignment}` };
    } else if (type.kind === "enum" && name === "attr_packed") {
      if ((type.sizeBits ?? 0) > minimumEnumBits(type))
        yield { annotation, effect: `: its size is ${bytes(type.sizeBits ?? 0)}` };
    } else if (actual > Math.max(bits, asked?.bits ?? 0)) yield { annotation, effect: actualAlignmentText };
  }
}

function* onMembers(record: RecordType, cly: ClyFacts): Generator<Ignored> {
  for (const [index, member] of record.members.entries()) {
    const annotations = cly.annotationsOf(member);
    if (annotations.length === 0) continue;
    const actual = cly.placementOf(record).alignmentOf(index);
    const actualAlignmentText = `: its alignment is ${bytes(actual)}`;
    const asked = requestedAlignment(annotations);
    const offset = member.offsetBits ?? 0;
    if (asked && offset % asked.bits !== 0) yield { ...asked, member, effect: `: it is at ${position(offset)}` };
    else if (asked && member.name !== null && (record.alignBits ?? 0) < asked.bits) {
      yield { ...asked, member, effect: `: the ${record.kind}'s alignment is ${bytes(record.alignBits ?? 0)}` };
    }
    const annotation = annotations.find(({ name }) => name === "attr_packed");
    if (annotation && ignoresPacking(record, index, 8, cly)) yield { annotation, member, effect: actualAlignmentText };
  }
}

function ignoresPacking(record: RecordType, index: number, limit: number, cly: ClyFacts): boolean {
  const member = record.members[index];
  // A bit-field of width 0 is there to align, and an alignment on the member itself is the author's own exception.
  if (member === undefined || (member.bitField && member.sizeBits === 0)) return false;
  const own = requestedAlignment(cly.annotationsOf(member))?.bits ?? 0;
  return cly.placementOf(record).alignmentOf(index) > Math.max(limit, own);
}

function minimumEnumBits({ enumerators }: EnumType): number {
  const wrap = enumerators.some(({ value }) => value < 0n) ? BigInt.asIntN : BigInt.asUintN;
  return [8, 16, 32].find((bits) => enumerators.every(({ value }) => wrap(bits, value) === value)) ?? 64;
}
