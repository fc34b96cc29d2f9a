import pico from "picocolors";
import { formatLocation } from "../../../core/render/figures.js";
import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import { plural, printable } from "../../../core/support/printable.js";
import { bareName } from "../../compare/diff/binding-names.js";
import { CATEGORIES, type Category } from "../model.js";
import type { BindingFinding, BindingsResult } from "../result.js";
import { adviceFor } from "./wording.js";

export interface TextOptions {
  colour: boolean;
  /** Also lists the notes, and every name that was not checked or found no partner. */
  verbose: boolean;
}

const MAX_NAMES = 6;

export function* bindingsText(result: BindingsResult, { colour, verbose }: TextOptions): Generator<string> {
  const { bold, dim, red, green } = pico.createColors(colour);
  const list = (names: readonly string[]): string => printable(abridged(names, verbose ? names.length : MAX_NAMES));
  const where = (targets: readonly string[]): string =>
    targets.length === result.targets.length && targets.length > 1 ? "every target" : list(targets);
  const entry = (finding: BindingFinding): string => {
    const { subject, part, binding, details, kind, headerLocation, bindingLocation, rightType } = finding;
    const isRenamed = bareName(binding) !== subject;
    const title = `${subject}${part === null ? "" : /^(parameter |result)/.test(part) ? `, ${part}` : `.${part}`}`;
    const places = [
      formatLocation(headerLocation),
      [formatLocation(bindingLocation), isRenamed ? `(${binding})` : ""].join(" ").trim(),
    ];
    const lines = [
      ...details.map(({ text, targets }) => (result.targets.length > 1 ? `on ${where(targets)}: ${text}` : text)),
      ...(places.some(Boolean) ? [`at ${places.filter(Boolean).join(" and ")}`] : []),
      ...(rightType === null ? [] : [adviceFor(rightType)]),
    ];
    return `  ${bold(printable(title))} ${dim(`[${kind}]`)}\n${lines.map((line) => `    ${printable(line)}\n`).join("")}`;
  };

  yield `header    ${printable(result.names[0])}\nbindings  ${printable(result.names[1])}\nfor       ${list(result.targets)}\n\n`;
  if (result.mismatches.length > 0) yield* ["Mismatches:\n", ...result.mismatches.map(entry), "\n"];
  if (verbose && result.notes.length > 0) yield* ["Notes:\n", ...result.notes.map(entry), "\n"];
  if (result.notChecked.length > 0) {
    yield "Not checked:\n";
    for (const same of groupBy(result.notChecked, ({ reason, targets }) => `${reason}\n${targets}`).values()) {
      const [{ reason, targets }] = same;
      const only = targets.length < result.targets.length ? `, on ${list(targets)}` : "";
      yield `  ${list(same.map(({ subject }) => subject))}${only}: ${printable(reason)}\n`;
    }
    yield "\n";
  }
  const lonely = CATEGORIES.filter((category) => result.unpaired[category].length > 0);
  if (lonely.length > 0) {
    yield "Only in the bindings:\n";
    for (const category of lonely) yield `  ${category}: ${list(result.unpaired[category].map(bareName))}\n`;
    yield "\n";
  }
  for (const category of CATEGORIES) yield `${`${category}:`.padEnd(11)}${countsOf(result, category)}\n`;
  const count = result.mismatches.length;
  const unchecked = result.notChecked.length > 0 ? "; not all could be checked" : "";
  const notes = result.notes.length > 0 && !verbose ? `; --verbose lists ${plural(result.notes.length, "note")}` : "";
  yield `${count === 0 ? green("no mismatches") : red(`${count} ${count === 1 ? "mismatch" : "mismatches"}`)}${unchecked}${notes}\n`;
}

function countsOf({ counts }: BindingsResult, category: Category): string {
  const { agree, mismatch, notChecked, onlyInBindings, onlyInHeader } = counts[category];
  const unchecked = notChecked > 0 ? `, ${notChecked} not checked` : "";
  const unbound = onlyInHeader > 0 ? `; the header has ${onlyInHeader} more` : "";
  return `${agree} agree, ${mismatch} mismatch${unchecked}, ${onlyInBindings} found no partner${unbound}`;
}
