import { formatLocation } from "../../../core/render/figures.js";
import { type SarifResult, sarifLog } from "../../../core/render/sarif/log.js";
import type { Warn } from "../../../core/support/warnings.js";
import { type BindingsResult, MISMATCH_KINDS } from "../result.js";
import { messageOf } from "./wording.js";

const NOT_CHECKED = { id: "not-checked", summary: "A part of the bindings could not be checked" };
const HELP = "Change the binding so that it matches the C header on every target that it is used on.";
const SUBJECT_KINDS = { types: "type", functions: "function", constants: "variable" } as const;

/** Each mismatch is an error at its place in the bindings. */
export function bindingsSarif(result: BindingsResult, warn: Warn): string {
  const wholeInput = { file: result.names[1], line: null, column: null };
  const mismatches = result.mismatches.map((mismatch): SarifResult => {
    const { kind, category, subject, targets, headerLocation, bindingLocation } = mismatch;
    const declared = headerLocation === null ? [] : [`C declares it at ${formatLocation(headerLocation)}.`];
    return {
      ruleId: kind,
      level: "error",
      text: [`${subject}: ${messageOf(mismatch)}`, `It happens on ${targets.join(", ")}.`, ...declared].join("\n"),
      location: bindingLocation ?? wholeInput,
      subject: { kind: SUBJECT_KINDS[category], name: subject },
      properties: { targets },
    };
  });
  const doubts = result.notChecked.map(
    ({ subject, reason, targets }): SarifResult => ({
      ruleId: NOT_CHECKED.id,
      level: "note",
      text: `${subject} was not checked: ${reason}`,
      location: wholeInput,
      subject: { kind: "module", name: subject },
      properties: { targets },
    }),
  );
  const rules = Object.entries(MISMATCH_KINDS).map(([id, summary]) => ({ id, summary, help: HELP }));
  return sarifLog({ rules: [...rules, NOT_CHECKED], results: [...mismatches, ...doubts] }, warn);
}
