// From what the loader gives to what the checks take.

import type { Loaded } from "../../input/loaded.js";
import type { Sources } from "../../input/source-texts.js";
import { machineName } from "../../input/targets.js";
import type { RecordType } from "../../layout/model.js";
import { select } from "../../layout/selection.js";
import { TruelayoutError } from "../../support/errors.js";
import type { Warn } from "../../support/warnings.js";
import type { Definition, LintInput, View } from "../api/view.js";
import { CalculatedFacts } from "./cly-facts.js";

/** `loaded` is one file on each target. `patterns` choose its types; with none, all are checked. */
export function lintInput(
  loaded: readonly Loaded[],
  patterns: readonly string[],
  sources: Sources,
  warn: Warn,
): LintInput {
  const views = loaded.map((each): View => {
    const definitions = definitionsOf(each, patterns);
    if (each.kind === "cly") return new CalculatedFacts(each, warn).view(definitions);
    const { machine } = each.layouts;
    const hidesMembers = (record: RecordType): boolean | null => {
      const text = record.location && sources.declarationsIn(record.location.file);
      if (!text) return null;
      // A binary's source may have changed since, so it can only give cause for doubt.
      if (each.kind !== "source") return text.hidesMembers(record) || null;
      // Where the members are not to be found, a macro wrote them, and may have written more.
      return text.hidesMembers(record) ?? true;
    };
    return { target: each.target?.name ?? machineName(machine), machine, definitions, cly: null, hidesMembers };
  });
  const { name = "", kind = "binary" } = loaded[0] ?? {};
  return { name, kind: kind === "baseline" ? "binary" : kind, views };
}

function definitionsOf({ name, layouts }: Loaded, patterns: readonly string[]): Definition[] {
  if (patterns.length === 0) return [...layouts.types, ...layouts.typedefs];
  const found = patterns.flatMap((pattern) => {
    try {
      return select([{ title: name, set: layouts }], { types: [pattern] });
    } catch (error) {
      // Another input or target may have it; the command has made sure that one does.
      if (error instanceof TruelayoutError) return [];
      throw error;
    }
  });
  return [...new Set(found.flatMap(({ types, typedefs }) => [...types, ...typedefs]))];
}
