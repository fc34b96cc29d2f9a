// Reads the assertions back from a Rust file that `emit` wrote, in this release or an earlier one.

import { type Assertion, type AssertionGroup, ENVIRONMENT, targetsInComment, withoutSpacing } from "./assertions.js";

/** A comment, a `cfg`, a string, a group's scalar sizes, the use of one of our macros, or a brace or a semicolon. */
const PIECE =
  /\/\*[\s\S]*?\*\/|\/\/(.*)|#\[\s*cfg\s*\(([^\]]*)\)\s*\]|"(?:\\.|[^"\\])*"|\bconst\s+TRUELAYOUT_SCALARS\b[^=]*=\s*\[([^\]]*)\]|\b(layout|member)\s*!\s*\(([^;$]*)\)(?=\s*;)|([{};])/g;

const FIGURES: Readonly<Record<string, Assertion["figure"]>> = { size: "size", align: "alignment", offset: "offset" };

export function readRustAssertions(text: string): AssertionGroup[] {
  const groups: AssertionGroup[] = [];
  /** The alternatives of the `cfg` on each open block, or null for a block without one. */
  const open: (string[] | null)[] = [];
  let pending: string[] | null = null;
  let targets: string[] = [];
  for (const [, comment, cfg, scalars, macro, operands = "", mark] of text.matchAll(PIECE)) {
    const guards = [...open, pending].filter((guard) => guard !== null);
    if (comment !== undefined) targets.push(...targetsInComment(comment));
    else if (cfg !== undefined) pending = alternativesOf(cfg);
    else if (scalars !== undefined) {
      const value = withoutSpacing(scalars).replace(/,$/, "");
      const assertions: Assertion[] = [{ type: ENVIRONMENT, member: null, figure: "size", value }];
      groups.push({ targets, conditions: guards.at(-1) ?? [], assertions });
      targets = [];
    } else if (macro !== undefined) {
      const assertions = assertionsIn(macro, withoutSpacing(operands));
      for (const { conditions, assertions: known } of groups) {
        if (guards.every((guard) => conditions.every((each) => guard.includes(each)))) known.push(...assertions);
      }
    } else if (mark !== undefined) {
      if (mark === "{") open.push(pending);
      if (mark === "}") open.pop();
      pending = null;
    }
  }
  return groups;
}

/** A `cfg` that `emit` did not write has none of its alternatives, so what stands under it does not count. */
function alternativesOf(cfg: string): string[] {
  const condition = withoutSpacing(cfg).replaceAll(",)", ")");
  return condition.startsWith("not(") ? [] : (condition.match(/all\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g) ?? []);
}

function assertionsIn(macro: string, operands: string): Assertion[] {
  const [type = "", ...others] = operands.split(",");
  const member = macro === "member" ? (others.shift() ?? null) : null;
  return others.flatMap((operand) => {
    const [word = "", value = ""] = operand.split(" ");
    const figure = Object.hasOwn(FIGURES, word) ? FIGURES[word] : undefined;
    return figure === undefined ? [] : { type, member, figure, value };
  });
}
