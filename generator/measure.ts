// A file's figures, taken from a compiler's output. No layout rule is applied here.
import { ClyError } from "../core/cly/errors.js";
import { type Evaluation, evaluate } from "../core/cly/evaluate.js";
import { known } from "../core/cly/shapes.js";
import {
  NoLayout,
  promisedBits,
  type RecordRequest,
  type TypeFigures,
  type TypeRequest,
} from "../core/layout/request.js";
import type { CompiledObject } from "./compiled-object.js";
import { type Translation, type TypePlan, VALUE_PART_BITS } from "./translate.js";

export function measure(translation: Translation, object: CompiledObject, withRequired: boolean): Evaluation {
  const { document, types, values } = translation;
  const answers = object.answers(translation.probes);
  const required = withRequired ? object.answers(translation.requiredProbes) : null;
  const bitsAt = (probe: number): number => known(answers[probe]) * 8;

  const layOut = (request: TypeRequest<TypeFigures>, id: number): TypeFigures => {
    const plan = known(types[id]);
    const size = bitsAt(plan.sizeProbe);
    if (request.kind === "scalar" && size !== (promisedBits(request.scalar) ?? size)) {
      throw new NoLayout(`C cannot express '${request.scalar}' here: the compiler's nearest type has ${size} bits.`);
    }
    const fieldAlign = bitsAt(plan.alignProbe);
    const requiredAlign = (required?.[plan.requiredProbe] ?? 1) * 8;
    const offsets = "fields" in request ? fieldOffsets(plan, request, object, bitsAt) : null;
    if (fieldAlign === 0 || !membersFit(request, size, offsets ?? [])) {
      throw new NoLayout("this type is too large for the target: the compiler's figures have wrapped around.");
    }
    return { size, fieldAlign, pointerAlign: fieldAlign, requiredAlign, offsets };
  };
  const evaluation = evaluate(document, { layOut });

  for (const { node, partProbes } of values) {
    const value = evaluation.values[node.id];
    const agrees = (probe: number, part: number): boolean =>
      value === undefined ||
      Number(BigInt.asUintN(VALUE_PART_BITS, value >> BigInt(part * VALUE_PART_BITS))) === answers[probe];
    if (partProbes.every(agrees)) continue;
    throw new ClyError(
      document.source,
      node,
      "C cannot express this here: it overflows the compiler's widest integer.",
    );
  }
  return evaluation;
}

/** Whether the members fit inside the type. They do not when the compiler's count overflowed `size_t`, which it may do silently. */
function membersFit(request: TypeRequest<TypeFigures>, size: number, offsets: readonly number[]): boolean {
  if (request.kind === "array") return size >= request.length * request.element.size;
  if (!("fields" in request)) return true;
  let end = 0;
  return request.fields.every(({ type, width, named }, index) => {
    if (!named) return true;
    const offset = known(offsets[index]);
    const follows = request.kind === "union" || offset >= end;
    end = offset + (width ?? type.size);
    return follows && end <= size;
  });
}

function fieldOffsets(
  plan: TypePlan,
  request: RecordRequest<TypeFigures>,
  object: CompiledObject,
  bitsAt: (probe: number) => number,
): number[] {
  let bitFieldOffset: ReturnType<CompiledObject["bitFieldsOf"]> | undefined;
  return (plan.fields ?? []).map((field, index) => {
    // Debug info does not give the offset of an unnamed bit-field.
    if (field === null) return Number.NaN;
    if (typeof field === "number") return bitsAt(field);
    bitFieldOffset ??= object.bitFieldsOf(plan.name.slice(plan.name.indexOf(" ") + 1), bitsAt(plan.sizeProbe));
    return bitFieldOffset(field, request.fields[index]?.width ?? 0);
  });
}
