// Answers the checks' questions about a cly file from its syntax tree and the calculator.

import { calculateFigures } from "../../../core/cly/calculate.js";
import { ClyError, placeOf } from "../../../core/cly/errors.js";
import { evaluate } from "../../../core/cly/evaluate.js";
import { packBits } from "../../../core/cly/limits.js";
import { known } from "../../../core/cly/shapes.js";
import { type Field, isRecordNode, type TypeNode } from "../../../core/cly/syntax.js";
import { toLayouts } from "../../../core/cly/to-layouts.js";
import type { LoadedCly } from "../../../core/input/loaded.js";
import { isRecord, type Member, type RecordType, type Type } from "../../../core/layout/model.js";
import { calculatedBy, type Family } from "../../../core/layout/provenance.js";
import type { Oracle, TypeFigures, TypeRequest } from "../../../core/layout/request.js";
import type { Warn } from "../../../core/support/warnings.js";
import { calculatorFor } from "../../../core/targets/calculator.js";
import { abiOf, familiesOf } from "../../../core/targets/targets.js";
import type { Annotation, ClyFacts, Placement, View } from "../api/view.js";
import { baseTailsOf } from "../base-tails.js";
import { calculatedPlacement } from "../reorder/calculated-placement.js";

export class CalculatedFacts implements ClyFacts {
  private readonly nodes = new Map<Type | Member, TypeNode | Field>();
  private readonly declared: ReadonlySet<Type>;
  private readonly oracle: Oracle;
  private readonly placements = new Map<RecordType, Placement>();
  private requests: TypeRequest<TypeFigures>[] | undefined;
  private compilers: { compiler: Family; facts: CalculatedFacts; view: View }[] | undefined;

  constructor(
    private readonly loaded: LoadedCly,
    private readonly warn: Warn,
  ) {
    const { document, layouts, typesById, target, family } = loaded;
    this.oracle = calculatorFor(abiOf(target, family));
    this.declared = new Set([...layouts.types, ...layouts.typedefs]);
    for (const { kind, node } of document.sites) {
      const type = typesById[node.id];
      if (kind !== "type" || node.kind === "name" || type === undefined) continue;
      this.nodes.set(type, node);
      if (!isRecord(type) || !isRecordNode(node)) continue;
      for (const [index, member] of type.members.entries()) this.nodes.set(member, known(node.fields[index]));
    }
  }

  view(definitions: View["definitions"]): View {
    const { target, layouts } = this.loaded;
    return {
      target: target.name,
      machine: layouts.machine,
      definitions,
      cly: this,
      baseTails: baseTailsOf(layouts),
      hidesMembers: () => false,
    };
  }

  /** The syntax node of a type or member. A declaration that only renames another type has none. */
  nodeOf(part: Type | Member): TypeNode | Field | undefined {
    return this.nodes.get(part);
  }

  isInline(type: Type): boolean {
    return !this.declared.has(type);
  }

  annotationsOf(part: Type | Member): Annotation[] {
    const { document, evaluation, target, family } = this.loaded;
    return (this.nodes.get(part)?.annotations ?? []).map(({ name, argument, start }) => {
      const location = { file: document.source.name, ...placeOf(document.source, start) };
      if (argument === null) {
        return { name, bits: name === "align" ? abiOf(target, family).biggestAlign : 8, text: `@${name}`, location };
      }
      const value = known(evaluation.values[argument.id]);
      const bits = name === "align" ? Number(value) * 8 : packBits(value) || null;
      return { name, bits, text: `@${name}(${value})`, location };
    });
  }

  placementOf(record: RecordType): Placement {
    let placement = this.placements.get(record);
    if (placement === undefined) {
      this.requests ??= this.recordRequests();
      const request = known(this.requests[known(this.nodes.get(record)).id]);
      if (!("fields" in request)) throw new Error("a record was calculated as something else");
      placement = calculatedPlacement(this.oracle, request);
      this.placements.set(record, placement);
    }
    return placement;
  }

  byCompiler(type: Type): ReturnType<ClyFacts["byCompiler"]> {
    this.compilers ??= familiesOf(this.loaded.target).flatMap((compiler) => {
      const facts = compiler === this.loaded.family ? this : this.under(compiler);
      return facts === null ? [] : [{ compiler, facts, view: facts.view([]) }];
    });
    // `A = [2]B` is a name for the array's node. `A = B` has no layout of its own.
    const written = type.kind === "typedef" && !this.nodes.has(type) && this.isInline(type.target) ? type.target : type;
    const id = this.nodes.get(written)?.id;
    if (id === undefined) return [];
    return this.compilers.map(({ compiler, facts, view }) => ({
      compiler,
      view,
      type: known(facts.loaded.typesById[id]),
    }));
  }

  /** The same file, laid out by another compiler's rules. Returns null, with a warning, if that compiler refuses it. */
  private under(family: Family): CalculatedFacts | null {
    const { document, target, layouts } = this.loaded;
    try {
      const evaluation = calculateFigures(document, target, family);
      const model = toLayouts(document, evaluation, layouts.machine, calculatedBy(family, target.name));
      return new CalculatedFacts({ ...this.loaded, family, evaluation, ...model }, this.warn);
    } catch (error) {
      if (!(error instanceof ClyError)) throw error;
      this.warn({
        code: "compiler-left-out",
        text: `${family} for ${target.name} is left out of the comparison: ${error.message.split("\n", 1)[0]}`,
      });
      return null;
    }
  }

  /** Records the evaluator's request for each node, so that it can be made again with the fields in another order. */
  private recordRequests(): TypeRequest<TypeFigures>[] {
    const requests = new Array<TypeRequest<TypeFigures>>(this.loaded.document.nodeCount);
    evaluate(this.loaded.document, {
      layOut: (request, id) => {
        requests[id] = request;
        return this.oracle.layOut(request, id);
      },
    });
    return requests;
  }
}
