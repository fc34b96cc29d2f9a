// Reads the assertions back from a C file that `emit` wrote, in this release or an earlier one.

import { closerAfter, operandText, readDirective } from "../../../core/c-syntax/directives.js";
import { commentsIn, tokenize, withoutComments } from "../../../core/c-syntax/lexer.js";
import { type Assertion, type AssertionGroup, ENVIRONMENT, targetsInComment, withoutSpacing } from "./assertions.js";

const ASSERTION_MACRO = /^TRUELAYOUT_(TYPE|SIZE|MEMBER|OFFSET|BITS)$/;

/** The figures that end each macro's arguments. */
const FIGURES: Readonly<Record<string, readonly Assertion["figure"][]>> = {
  TYPE: ["size", "alignment"],
  SIZE: ["size"],
  MEMBER: ["offset", "size"],
  OFFSET: ["offset"],
  BITS: ["bit offset", "width"],
};

/** The conditions that `emit` puts around assertions of every group. */
const ALWAYS = /^(ifdef TRUELAYOUT_GROUP|ifndef __cplusplus)$/;
const GROUP_TEST = /^if TRUELAYOUT_GROUP==\d+(\|\|TRUELAYOUT_GROUP==\d+)*$/;

/** An open `#if`, with the targets that its comments name and the group that it defines. */
interface Branch {
  condition: string;
  targets: string[];
  group?: AssertionGroup;
}

export function readCAssertions(text: string): AssertionGroup[] {
  const groups = new Map<string, AssertionGroup>();
  const open: Branch[] = [];
  /** Set while a bit-field with a byte order of its own is checked. */
  let fieldOrder: string | null = null;
  const code = withoutComments(text);
  const tokens = [...tokenize(code), ...commentsIn(text)].sort((a, b) => a.start - b.start);
  for (const [index, token] of tokens.entries()) {
    const branch = open.at(-1);
    const { name: directive, operands } =
      token.kind === "directive" ? readDirective(token) : { name: null, operands: [] };
    const body = withoutSpacing(operandText(operands));
    if (token.kind === "comment") {
      branch?.targets.push(...targetsInComment(token.text.slice(2).replace(/\*\/$/, "")));
    } else if (directive === null) {
      const macro = ASSERTION_MACRO.exec(token.text)?.[1];
      const [opener, closer] = macro ? [tokens[index + 1], tokens[closerAfter(tokens, index + 1)]] : [];
      if (macro === undefined || opener?.text !== "(" || closer === undefined) continue;
      const assertions = assertionsIn(macro, withoutSpacing(code.slice(opener.end, closer.start)), fieldOrder);
      for (const [number, group] of groups) {
        if (open.every(({ condition }) => isActiveFor(number, condition))) group.assertions.push(...assertions);
      }
    } else if (/^(if|ifdef|ifndef|elif|else|endif)$/.test(directive)) {
      if (!directive.startsWith("if")) open.pop();
      if (directive !== "endif") open.push({ condition: `${directive} ${body}`, targets: [] });
    } else if (directive === "pragma" && body.startsWith("pop_macro")) {
      fieldOrder = null;
    } else if (directive === "define") {
      const [, name, value = ""] = /^TRUELAYOUT_(GROUP|BIG_ENDIAN|SCALARS)\b ?(.*)/.exec(body) ?? [];
      const figure = name === "SCALARS" ? "size" : "byte order";
      if (name === "GROUP" && branch !== undefined) {
        branch.group = { targets: branch.targets, conditions: alternativesOf(branch.condition), assertions: [] };
        groups.set(value, branch.group);
      } else if (name !== undefined && branch?.group !== undefined) {
        branch.group.assertions.push({ type: ENVIRONMENT, member: null, figure, value: describeMacroValue(value) });
      } else if (name === "BIG_ENDIAN") fieldOrder = describeMacroValue(value);
    }
  }
  return [...groups.values()];
}

/** An assertion under any other condition, such as `#if 0`, does not count. */
function isActiveFor(groupNumber: string, condition: string): boolean {
  return ALWAYS.test(condition) || (GROUP_TEST.test(condition) && condition.split(/\D+/).includes(groupNumber));
}

function alternativesOf(condition: string): string[] {
  const alternatives = condition.replace(/^\w+ /, "").split("||");
  return alternatives.map((each) => (alternatives.length > 1 ? each.slice(1, -1) : each));
}

/** Describes the value of TRUELAYOUT_BIG_ENDIAN or of TRUELAYOUT_SCALARS. */
function describeMacroValue(value: string): string {
  return value === "0" ? "little" : value === "1" ? "big" : value.replace(/^\(check\)check\(|\)$/g, "");
}

function assertionsIn(macro: string, operands: string, fieldOrder: string | null): Assertion[] {
  const figures = FIGURES[macro] ?? [];
  // The path to a nested type through its holder is not part of the assertion.
  const [type = "", ...others] = operands.replace(/^TRUELAYOUT_INNER\(([^,]*)[^)]*\)/, "$1").split(",");
  const member = others.length > figures.length ? (others.shift() ?? null) : null;
  const assertions = figures.map((figure, index): Assertion => ({ type, member, figure, value: others[index] ?? "" }));
  if (macro === "BITS") assertions.push({ type, member, figure: "byte order", value: fieldOrder ?? "the machine's" });
  return assertions;
}
