// The TypeScript and Python side of `repack`, which needs only the encoded layouts.

import { recordOf } from "../../../core/layout/members.js";
import { abridged } from "../../../core/support/abridge.js";
import type { Warn } from "../../../core/support/warnings.js";
import { nameOf } from "../../compare/subjects.js";
import type { FileFacts, LeftOut } from "../code.js";
import { Planner, type RecordPlan, unlessNoPlan } from "../plan.js";
import type { Chosen } from "../subjects.js";
import { catalogueOf } from "./catalogue.js";
import { PYTHON_NAMING, printPython } from "./python.js";
import { printTypeScript, TYPESCRIPT_NAMING } from "./typescript.js";

const LANGUAGES = {
  ts: { title: "TypeScript", naming: TYPESCRIPT_NAMING, print: printTypeScript },
  python: { title: "Python", naming: PYTHON_NAMING, print: printPython },
};

export function repackScript(
  language: keyof typeof LANGUAGES,
  chosen: Chosen,
  facts: FileFacts,
  warn: Warn,
): { text: string; leftOut: LeftOut[] } {
  const { title, naming, print } = LANGUAGES[language];
  const planner = new Planner(chosen.loaded.layouts);
  const leftOut: LeftOut[] = [];
  const records = chosen.records.flatMap((type): { name: string; plan: RecordPlan }[] => {
    const [name, record] = [nameOf(type), recordOf(type)];
    const plan =
      record &&
      unlessNoPlan(
        () => planner.planOf(record),
        (reason) => leftOut.push({ name, reason }),
      );
    return plan === null ? [] : [{ name, plan }];
  });
  const catalogue = catalogueOf({ records, enums: chosen.enums }, naming);
  if (catalogue.renamings.length > 0) {
    warn({
      code: "renamed",
      text: `some names are reserved or taken in ${title}, and are changed: ${abridged(catalogue.renamings)}.`,
    });
  }
  return { text: print(catalogue, facts, leftOut), leftOut };
}
