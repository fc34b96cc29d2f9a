// Turns a loaded input into the views that checks take.

import type { Loaded } from "../../../core/input/loaded.js";
import type { Sources } from "../../../core/input/source-texts.js";
import { machineName } from "../../../core/input/targets.js";
import type { RecordType } from "../../../core/layout/model.js";
import { select } from "../../../core/layout/selection.js";
import { TruelayoutError } from "../../../core/support/errors.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { Definition, LintInput, View } from "../api/view.js";
import { baseTailsOf } from "../base-tails.js";
import { CalculatedFacts } from "./cly-facts.js";

/** `loaded` is one file on each target. `patterns` choose its types; with none, all are checked. */
export function lintInput(
  loaded: readonly Loaded[],
  patterns: readonly string[],
  sources: Sources,
  warn: Warn,
): LintInput {
  const views = loaded.map((each) => viewOf(each, definitionsOf(each, patterns), sources, warn));
  const { name = "", kind = "binary" } = loaded[0] ?? {};
  return { name, kind: kind === "baseline" ? "binary" : kind === "project" ? "source" : kind, views };
}

export function viewOf(loaded: Loaded, definitions: readonly Definition[], sources: Sources, warn: Warn): View {
  if (loaded.kind === "cly") return new CalculatedFacts(loaded, warn).view(definitions);
  const { machine } = loaded.layouts;
  const hidesMembers = (record: RecordType): boolean | null => {
    const text = record.location && sources.declarationsIn(record.location.file);
    if (!text) return null;
    // A binary's source may have changed since, so it can show a hidden member, but cannot rule one out.
    if (loaded.kind === "binary" || loaded.kind === "baseline") return text.hidesMembers(record) || null;
    // If the members are not in the text then a macro wrote them, and it may have written unnamed ones too.
    return text.hidesMembers(record) ?? true;
  };
  return {
    target: loaded.target?.name ?? machineName(machine),
    machine,
    definitions,
    cly: null,
    baseTails: baseTailsOf(loaded.layouts),
    hidesMembers,
  };
}

function definitionsOf({ name, layouts }: Loaded, patterns: readonly string[]): Definition[] {
  if (patterns.length === 0) return [...layouts.types, ...layouts.typedefs];
  const found = patterns.flatMap((pattern) => {
    try {
      return select([{ title: name, set: layouts }], { types: [pattern] });
    } catch (error) {
      // The caller has made sure that some input has the type, so it is in another input or on another target.
      if (error instanceof TruelayoutError) return [];
      throw error;
    }
  });
  return [...new Set(found.flatMap(({ types, typedefs }) => [...types, ...typedefs]))];
}

/** `select` throws for a name that no input has. */
export function assertTypesExist(loaded: readonly Loaded[], types: readonly string[]): void {
  if (types.length === 0) return;
  const sets = loaded.map(({ name, layouts }) => ({ title: name, set: layouts }));
  select(sets, { types });
}
