// A C++ template has a layout only once it is instantiated, and compilers leave out some aliases that nothing uses.
// A probe that mentions such a type brings it into the debug info.

import type { LayoutSet, Type, TypedefType } from "../../../layout/model.js";
import { typesOfApi } from "../../../layout/reachable.js";
import type { Compilation } from "../compile/compilation.js";
import { type AnsweredBatch, askAtOnce, MAX_PROBES } from "./ask.js";
import { type AlignmentProbe, mentionsOfUninstantiated, mentionsOfUnseen } from "./plan.js";
import { isProbe, PROBE_PREFIX, pointees } from "./probe-text.js";

/** An instance may hold aliases of further templates, and so on without end. */
const MAX_ROUNDS = 4;

/** The types of the source, with those in `askedNames` and the templates that aliases among the roots stand for. */
export async function withInstances(
  compilation: Compilation,
  first: LayoutSet,
  rootsOf: (layouts: LayoutSet) => readonly Type[],
  askedNames: readonly string[],
): Promise<LayoutSet> {
  const tried = new Set<string>();
  let layouts = first;
  let answered: readonly AlignmentProbe[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const fresh = [
      ...mentionsOfUnseen(askedNames, layouts),
      ...mentionsOfUninstantiated(rootsOf(layouts), typesOfApi(layouts.api)),
    ]
      .filter(({ spelling }) => !tried.has(spelling) && tried.add(spelling))
      .slice(0, MAX_PROBES["c++"] - answered.length);
    const batch = fresh.length === 0 ? null : await askAtOnce(compilation, [...answered, ...fresh]);
    if (batch === null) break;
    layouts = withAliases(batch);
    answered = batch.questions;
  }
  return layouts;
}

/** A type that was asked for as `Box<uint32_t>` gets that name as an alias, since debug info spells it differently. */
function withAliases({ layouts, questions }: AnsweredBatch): LayoutSet {
  const names = new Set([...layouts.types, ...layouts.typedefs].map(({ name }) => name));
  const probes = new Map(layouts.types.filter(isProbe).map((probe) => [probe.name, probe]));
  const aliases = questions.flatMap(({ spelling: name, isAskedByUser }, index): TypedefType[] => {
    const probe = probes.get(`${PROBE_PREFIX}${index}`);
    const [target] = probe && isAskedByUser && !names.has(name) ? pointees(probe) : [];
    if (target === undefined || !("location" in target)) return [];
    const { sizeBits, alignBits, alignInferred, location } = target;
    return [{ kind: "typedef", name, target, sizeBits, alignBits, alignInferred, location }];
  });
  return { ...layouts, typedefs: [...layouts.typedefs, ...aliases] };
}
