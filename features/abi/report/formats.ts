import type { JsonWarning, Warn } from "../../../core/support/warnings.js";
import type { AbiResult } from "../result.js";
import type { TextOptions } from "./text.js";

export const ABI_FORMATS = ["text", "json", "markdown", "sarif"] as const;
export type AbiFormat = (typeof ABI_FORMATS)[number];

export interface ReportOptions extends TextOptions {
  warn: Warn;
  warnings: JsonWarning[];
}

/** Each format's code is loaded only when it is asked for. */
export async function abiReport(result: AbiResult, format: AbiFormat, options: ReportOptions): Promise<string> {
  if (format === "text") return [...(await import("./text.js")).abiText(result, options)].join("");
  if (format === "markdown") return (await import("./markdown.js")).abiMarkdown(result);
  if (format === "sarif") return (await import("./sarif.js")).abiSarif(result, options.warn);
  const { abiDocument, abiJson } = await import("./json.js");
  return abiJson(abiDocument(result, options.warnings));
}
