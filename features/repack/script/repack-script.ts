// The side of `repack` that writes TypeScript, Python and NumPy, which need only the encoded layouts.

import { recordOf } from "../../../core/layout/members.js";
import { abridged } from "../../../core/support/abridge.js";
import type { Warn } from "../../../core/support/warnings.js";
import { nameOf } from "../../compare/subjects.js";
import { warnOfByteOrders } from "../byte-order-warnings.js";
import type { FileInfo, SkippedType } from "../code.js";
import { ifSupported, type RecordPlan } from "../plan.js";
import { Planner, type PlanSettings } from "../planner.js";
import { type SelectedTypes, typedefNamesOf, unnamedEnumsOf } from "../selection.js";
import { numPyNaming, printNumPy } from "./numpy.js";
import { printPython, pythonNaming } from "./python.js";
import { buildSymbolTable } from "./symbol-table.js";
import { printTypeScript, typeScriptNaming } from "./typescript.js";

const LANGUAGES = {
  ts: { title: "TypeScript", naming: typeScriptNaming, print: printTypeScript },
  python: { title: "Python", naming: pythonNaming, print: printPython },
  numpy: { title: "Python", naming: numPyNaming, print: printNumPy },
};

export function repackScript(
  language: keyof typeof LANGUAGES,
  chosen: SelectedTypes,
  facts: FileInfo & PlanSettings,
  warn: Warn,
): { text: string; skippedTypes: SkippedType[] } {
  const { title, naming, print } = LANGUAGES[language];
  const { layouts } = chosen.loaded;
  const planner = new Planner(layouts, facts);
  const skippedTypes: SkippedType[] = [];
  const records = chosen.records.flatMap((type): { name: string; plan: RecordPlan }[] => {
    const [name, record] = [nameOf(type), recordOf(type)];
    const plan =
      record &&
      ifSupported(
        () => planner.planOf(record),
        (reason) => skippedTypes.push({ name, reason }),
      );
    return plan === null ? [] : [{ name, plan }];
  });
  warnOfByteOrders(planner, layouts.machine.byteOrder, warn);
  const otherNames =
    facts.format > 1
      ? {
          typedefNames: typedefNamesOf(chosen),
          unnamedEnums: unnamedEnumsOf(chosen),
          constants: layouts.constants ?? [],
        }
      : { typedefNames: new Map(), unnamedEnums: [], constants: [] };
  const symbols = buildSymbolTable({ records, enums: chosen.enums, ...otherNames }, naming(facts.strings));
  if (symbols.renamings.length > 0) {
    warn({
      code: "renamed",
      text: `some names are reserved or taken in ${title}, and are changed: ${abridged(symbols.renamings)}.`,
    });
  }
  return { text: print(symbols, facts, skippedTypes, warn), skippedTypes };
}
