// What one side of a comparison takes from the other, so that no difference comes from how the two were loaded.

import { machineOf } from "../../core/input/load.js";
import type { Loaded, LoadOptions } from "../../core/input/loaded.js";
import { isKnownToFit } from "../../core/input/targets.js";
import { isRecord } from "../../core/layout/model.js";
import { wantedFamily } from "../../core/layout/provenance.js";
import { reachableTypes } from "../../core/layout/reachable.js";
import { message, option } from "../../core/support/message.js";

/** The targets, compilers and headers that a baseline was made with. */
export function defaultsFrom(loaded: readonly Loaded[]): LoadOptions {
  const baselines = loaded.flatMap((each) => (each.kind === "baseline" ? [each] : []));
  const compilers = baselines.flatMap(({ target, layouts: { provenance } }) =>
    target && provenance ? [[target.name, wantedFamily(provenance)] as const] : [],
  );
  return {
    defaultTargets: baselines.flatMap(({ target }) => target ?? []),
    defaultCompilers: new Map(compilers),
    ...(baselines.some(hasHostHeaders) && { hostHeaders: true }),
    ...(baselines.length > 0 && baselines.every(hasEmbeddedHeaders) && { hostHeaders: false }),
  };
}

function hasHostHeaders({ layouts }: Loaded): boolean {
  return layouts.provenance?.headers === "installed";
}

function hasEmbeddedHeaders({ layouts }: Loaded): boolean {
  return layouts.provenance?.headers === "embedded" || layouts.provenance?.headers === "freestanding";
}

export function warnOfOtherHeaders(loaded: readonly Loaded[]): void {
  const baseline = loaded.find((each) => each.kind === "baseline" && hasHostHeaders(each));
  const other = baseline && loaded.find((each) => hasEmbeddedHeaders(each) && holdsSystemRecord(each));
  other?.layouts.warnings.push({
    code: "other-headers",
    text: `${baseline?.name} was made with installed headers, and ${other.name} is read with the embedded ones. A system type may differ by their releases alone. A baseline for two or more targets has the embedded headers.`,
  });
}

function holdsSystemRecord({ layouts }: Loaded): boolean {
  return [...reachableTypes(layouts.types)].some((type) => isRecord(type) && type.location?.file.startsWith("<"));
}

/** A binary does not tell its system, so it cannot choose the target of the other side. */
export function warnOfOtherMachine(loaded: readonly Loaded[]): void {
  const binaries = loaded.filter(({ kind }) => kind === "binary");
  const [binary] = binaries;
  for (const { kind, name, target, layouts } of loaded) {
    if (
      kind === "baseline" ||
      !target ||
      !binary ||
      binaries.some((each) => isKnownToFit(each.layouts.machine, target))
    )
      continue;
    layouts.warnings.push({
      code: "other-machine",
      text: message`${name} is laid out for ${target.name}, but ${binary.name} is for ${machineOf(binary)}. To compare on one machine, name it with ${option("target")}.`,
    });
  }
}

/** When clang stands in for one of two compilers that were to be compared, it may be on both sides. */
export function warnOfOneCompiler(from: readonly Loaded[], to: readonly Loaded[]): void {
  const sources = (all: readonly Loaded[]) => all.filter((each) => each.kind === "source");
  for (const a of sources(from)) {
    const b = sources(to).find(({ target, family }) => target.name === a.target.name && family === a.family);
    if (b === undefined || a.standsInFor === b.standsInFor) continue;
    const missing = a.standsInFor ?? b.standsInFor;
    const text = `there is no ${missing} for ${a.target.name}, so ${a.family} is compared with itself. Only the types that have a warning are known to differ under ${missing}.`;
    a.layouts.warnings.push({ code: "one-compiler", text });
  }
}
