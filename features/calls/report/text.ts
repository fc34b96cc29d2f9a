// Each function's prototype, and under it a row for each group of targets that agree.

import { constructorName } from "../../../core/debuginfo/special-members.js";
import { recordOf } from "../../../core/layout/members.js";
import { underlying } from "../../../core/layout/model.js";
import { declaratorOf, declare } from "../../../core/layout/spelling.js";
import { groupBy } from "../../../core/support/group.js";
import { printable } from "../../../core/support/printable.js";
import type { FunctionCall } from "../function-call.js";
import { isVaList } from "../probes/type-names.js";
import { describePlacement, parameterNames, parameterTypes } from "./wording.js";

/** Rows that would be wider than this are written with a line for each value. */
const MAX_ROW_WIDTH = 132;
const GAP = "    ";

interface Row {
  targets: string[];
  cells: string[];
}

export function* callsText(calls: readonly FunctionCall[]): Generator<string> {
  // A function's symbol may differ between targets, and so may the type behind a typedef, but not its place in the source.
  const placeOf = ({ declaration: { name, location } }: FunctionCall): string =>
    `${name} ${location?.file}:${location?.line}`;
  const namesakes = groupBy(calls, (call) => `${placeOf(call)} ${call.target.name}`).values();
  const overloaded = new Set([...namesakes].flatMap(([first, second]) => (second ? placeOf(first) : [])));
  const functions = groupBy(
    calls,
    (call) => placeOf(call) + (overloaded.has(placeOf(call)) ? call.declaration.displayName : ""),
  );
  let separator = "";
  for (const each of functions.values()) {
    const rows = [...groupBy(each, (call) => cellsOf(call).join("\n")).values()].map((agreeing) => ({
      targets: agreeing.map(targetLabel),
      cells: cellsOf(agreeing[0]),
    }));
    const lines = [prototypeOf(each[0]), ...(asTable(rows) ?? rows.flatMap(asList))];
    yield `${separator}${lines.map(printable).join("\n")}\n`;
    separator = "\n";
  }
}

function targetLabel({ target, compiler, standInFor }: FunctionCall): string {
  return standInFor ? `${target.name} (${compiler} for ${standInFor})` : target.name;
}

function prototypeOf({ declaration, isCpp }: FunctionCall): string {
  const { name, type, thisType, parameterNames: names } = declaration;
  const list = type.parameters.map((each, at) =>
    isVaList(each) ? `va_list ${names[at] ?? ""}`.trimEnd() : declare(each, names[at] ?? ""),
  );
  if (type.variadic && (list.length > 0 || isCpp)) list.push("...");
  const { specifier, prefix, suffix } = declaratorOf(type.returns);
  const owner = thisType?.kind === "pointer" ? (recordOf(thisType.target)?.name ?? "") : "";
  const isSpecial = ["", "~"].some((mark) => name.endsWith(`::${mark}${constructorName(owner)}`));
  const text = `${isSpecial ? "" : `${specifier} `}${prefix}${name}(${list.join(", ") || (type.variadic || isCpp ? "" : "void")})${suffix}`;
  const convention = (type.convention ?? "default") === "default" ? "" : ` [${type.convention}]`;
  return (isCpp ? text.replace(/\b(struct|class|union|enum) (?!\{)/g, "") : text) + convention;
}

function cellsOf({ declaration, parameters, result, target: { architecture } }: FunctionCall): string[] {
  const { type, thisType } = declaration;
  const names = parameterNames(declaration);
  const cells = parameterTypes(declaration).flatMap((each, at) => {
    const label = names[at] ?? `#${thisType ? at : at + 1}`;
    return parameters[at]
      ? `${label}: ${describePlacement(parameters[at], each, { architecture, isResult: false })}`
      : [];
  });
  if (type.variadic) cells.push(cells.length > 0 ? "variadic: the rest is not shown" : "variadic, or has no prototype");
  if (underlying(type.returns).kind !== "void")
    cells.push(`result: ${describePlacement(result, type.returns, { architecture, isResult: true })}`);
  return cells.length > 0 ? cells : ["nothing is passed"];
}

/** Null when the table would be too wide. */
function asTable(rows: readonly Row[]): string[] | null {
  const table = rows.map(({ targets, cells }) => [targets.join(", "), ...cells]);
  const widthOf = (column: number): number => Math.max(...table.map((row) => row[column]?.length ?? 0));
  const lines = table.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join(GAP)}`.trimEnd());
  return lines.every((line) => line.length <= MAX_ROW_WIDTH) ? lines : null;
}

function asList({ targets, cells }: Row): string[] {
  const lines = [" "];
  for (const [at, target] of targets.entries()) {
    const word = ` ${target}${at < targets.length - 1 ? "," : ""}`;
    if (`${lines.at(-1)}${word}`.length > MAX_ROW_WIDTH) lines.push(" ");
    lines[lines.length - 1] += word;
  }
  return [...lines, ...cells.map((cell) => `      ${cell}`)];
}
