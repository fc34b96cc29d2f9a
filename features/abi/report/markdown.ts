// The report for a pull request's comment or a job's summary.

import { printable } from "../../../core/support/printable.js";
import type { AbiResult, ReportedChange } from "../result.js";
import {
  DECLARED_BREAK,
  declaresBreak,
  describeTargets,
  detailsOf,
  onlyOn,
  placeOf,
  sectionsOf,
  tally,
} from "./wording.js";

/** GitHub refuses a comment of more than 65,536 characters. The rest is room for the headings. */
const MAX_CHARACTERS = 60_000;
const MAX_NAME_LENGTH = 500;

export function abiMarkdown(result: AbiResult): string {
  const { breaking, review, allowed, compatible } = sectionsOf(result);
  const [before = "", after = ""] = result.names;
  let room = MAX_CHARACTERS;
  const table = (headings: readonly string[], rows: readonly (readonly string[])[]): string => {
    const lines = rows.map((cells) => `| ${cells.join(" | ")} |\n`);
    const fitting = lines.findIndex((line) => {
      room -= line.length;
      return room < 0;
    });
    const rest =
      fitting < 0 ? "" : `\n${lines.length - fitting} more are left out for length. The JSON report has all.\n`;
    const head = `| ${headings.join(" | ")} |\n|${" --- |".repeat(headings.length)}\n`;
    return (fitting === 0 ? "" : head + lines.slice(0, fitting < 0 ? undefined : fitting).join("")) + rest;
  };
  const changeTable = (changes: readonly ReportedChange[]): string =>
    table(
      ["Subject", "Change", "Kind", "Details", "Where"],
      changes.map((change) => {
        const details = [
          ...detailsOf(change, result, code),
          ...(change.allowed ? [`allowed: ${plain(change.allowed)}`] : []),
        ];
        return [
          code(change.subject),
          plain(change.message),
          change.kind,
          details.join("; "),
          change.location ? code(placeOf(change)) : "",
        ];
      }),
    );
  const folded = (title: string, count: number, body: () => string): string[] =>
    count === 0 ? [] : [`<details><summary>${title} (${count})</summary>\n\n${body()}\n</details>\n`];
  const unchecked = (): string =>
    table(
      ["Subject", "Why"],
      result.notChecked.map(({ subject, reason, targets }) => [
        code(subject),
        [plain(reason), ...onlyOn(targets, result)].join("; "),
      ]),
    );
  return [
    `## ABI check: ${result.verdict}\n`,
    `From ${code(before)} to ${code(after)}, for ${plain(describeTargets(result))}: ${tally(result)}.\n`,
    ...(declaresBreak(result) ? [`${DECLARED_BREAK}\n`] : []),
    ...(breaking.length > 0 ? [`### Breaking\n\n${changeTable(breaking)}`] : []),
    ...(review.length > 0 ? [`### To review\n\n${changeTable(review)}`] : []),
    ...folded("Allowed", allowed.length, () => changeTable(allowed)),
    ...folded("Not checked", result.notChecked.length, unchecked),
    ...folded("Compatible", compatible.length, () => changeTable(compatible)),
  ].join("\n");
}

function shortened(text: string): string {
  return printable(text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH)}…` : text);
}

/** In a code span nothing is markup, except that a bar still ends a table's cell. */
function code(name: string): string {
  const text = shortened(name).replace(/\\*\|/g, "\\|");
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

/** Escapes markup. A word that could mention a person, or link to an issue or a site, goes into a code span. */
function plain(text: string): string {
  return shortened(text).replace(/\S+/g, (word) => {
    if (/@|#\d|:\/\/|www\./.test(word)) return code(word);
    return word
      .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&")
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;");
  });
}
