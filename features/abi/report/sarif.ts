import { type SarifResult, sarifLog } from "../../../core/render/sarif/log.js";
import type { Warn } from "../../../core/support/warnings.js";
import { CHANGE_KINDS, type ChangeKind } from "../change.js";
import type { AbiResult } from "../result.js";
import { detailsOf } from "./wording.js";

const NOT_CHECKED = { id: "not-checked", summary: "A type or a symbol could not be checked" };
const HELP =
  "If this breaks programs that were built against the old version, undo it or give the library a new SONAME. To accept it, add an entry to the file that --allow names.";

/** A break is an error, a change to review is a warning, and everything else is a note. */
export function abiSarif(result: AbiResult, warn: Warn): string {
  const wholeInput = { file: result.names[1], line: null, column: null };
  const changes = result.changes.map((change): SarifResult => {
    const { kind, subject, message, breaking, review, location, targets, allowed } = change;
    const details = [...detailsOf(change, result, (name) => name), ...(allowed ? [`allowed: ${allowed}`] : [])];
    // The line of something that is gone is a line of the old version.
    const isGone = kind.endsWith("symbol-removed") || kind === "type-removed";
    return {
      ruleId: kind,
      level: breaking ? "error" : review ? "warning" : "note",
      text: [`${subject}: ${message}`, ...details].join("\n"),
      location: location === null || isGone || location.file.startsWith("<") ? wholeInput : location,
      subject: { kind: subjectKindOf(kind), name: subject },
      properties: { targets },
    };
  });
  const doubts = result.notChecked.map(
    ({ subject, reason, targets }): SarifResult => ({
      ruleId: NOT_CHECKED.id,
      level: "note",
      text: `${subject}: not checked, as ${reason}`,
      location: wholeInput,
      subject: { kind: "type", name: subject },
      properties: { targets },
    }),
  );
  const rules = Object.entries(CHANGE_KINDS).map(([id, summary]) => ({ id, summary, help: HELP }));
  return sarifLog({ rules: [...rules, NOT_CHECKED], results: [...changes, ...doubts] }, warn);
}

function subjectKindOf(kind: ChangeKind): SarifResult["subject"]["kind"] {
  if (/^(member|base|virtual|enumerator)-/.test(kind)) return "member";
  if (/^(variable|thread-local|read-only)-/.test(kind)) return "variable";
  if (/^(soname|version)-/.test(kind)) return "module";
  return /^(symbol|undeclared|ordinal|binding|visibility|parameter|result|calling)-/.test(kind) ? "function" : "type";
}
