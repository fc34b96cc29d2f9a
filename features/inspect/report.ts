// Puts the result of `inspect` into one of its formats. Each format's code is loaded only when it is asked for.

import { printable } from "../../core/support/printable.js";
import type { Warn, Warning } from "../../core/support/warnings.js";
import type { Target } from "../../core/targets/targets.js";
import type { InspectedInput } from "./inspect.js";

export const INSPECT_FORMATS = ["text", "json", "html", "c"] as const;

export interface ReportSettings {
  format: (typeof INSPECT_FORMATS)[number];
  expand?: boolean;
  /** In bytes. */
  cacheLine: number;
  colour: boolean;
  /** The byte offset to look up. */
  at?: number;
  /** The targets that the user named. */
  targets?: readonly Target[];
  warn: Warn;
}

export async function inspectReport(
  inspected: readonly InspectedInput[],
  warnings: readonly Warning[],
  { format, expand = false, cacheLine, colour, at, targets, warn }: ReportSettings,
): Promise<Iterable<string>> {
  if (format === "c") return [(await import("./c-header.js")).cHeaderOf(inspected, targets, warn)];
  const lookups = at === undefined ? undefined : (await import("./member-at.js")).lookUpOffset(inspected, at);
  if (format === "json") {
    return (await import("../../core/layout/json/write.js")).layoutJson(inspected, {
      expand,
      warnings,
      audience: "commandLine",
      extraLists: lookups && { at: lookups },
    });
  }
  if (lookups !== undefined) {
    const titles = inspected.map(({ title }) => title);
    return [(await import("./member-at-text.js")).offsetText(lookups, titles)];
  }
  const listings = inspected.map(withCompilerInTitle);
  const options = { expand, cacheLineBytes: cacheLine, colour };
  if (format === "html") {
    const orders = await (await import("./better-orders.js")).betterOrders(inspected);
    const names = [...new Set(inspected.map(({ loaded }) => loaded.name))];
    // The titles of `inspected` have the input's name, and its target when there are several.
    const labelled = inspected.map((input) => ({
      ...withCompilerInTitle(input),
      label: (names.length === 1 ? input.loaded.target?.name : undefined) ?? input.title,
    }));
    return (await import("./page.js")).layoutHtml(labelled, { ...options, orders }, names.join(", "));
  }
  const { layoutText } = await import("./text.js");
  return withHeading(listings, layoutText(listings, options));
}

/** Layouts that we had a compiler make are only as true as that compiler, so the title names it. JSON has keys for it. */
function withCompilerInTitle(input: InspectedInput): InspectedInput {
  const { kind, name, layouts } = input.loaded;
  return kind === "binary" || kind === "baseline" ? input : { ...input, title: `${name}: ${layouts.producer}` };
}

/** Several inputs each get a heading from `layoutText`. A lone one needs it only to name its target. */
function* withHeading([only, ...others]: readonly InspectedInput[], text: Iterable<string>): Generator<string> {
  if (only?.loaded.target && others.length === 0) yield `/* ${printable(only.title)} */\n\n`;
  yield* text;
}
