// Lists the object-like macros of a source, and has the preprocessor expand them.

import { macroOf } from "../../../c-syntax/directives.js";
import type { Tree } from "../../../c-syntax/tree.js";
import type { SourceLocation } from "../../../layout/model.js";
import { blamedProbes, PROBE_FILE } from "../../../toolchain/compiler-messages.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { Compilation } from "../compile/compilation.js";
import { PROBE_PREFIX } from "../probes/probe-text.js";

const MARKER = `${PROBE_PREFIX}macro_`;
const EXPAND = `${PROBE_PREFIX}expand`;
/** A value that depends on where or when a macro is used is no constant. These now expand to a token that says so. */
const VARYING_MACROS = "LINE FILE FILE_NAME BASE_FILE COUNTER INCLUDE_LEVEL DATE TIME TIMESTAMP"
  .split(" ")
  .flatMap((name) => [`#undef __${name}__`, `#define __${name}__ @`]);
const LINES_PER_MACRO = 3;

/** The place of the last definition of each object-like macro that has a body, in the output of `-E -dD`. */
export function objectLikeMacros({ directives }: Tree): Map<string, SourceLocation & { includedPath: string }> {
  const macros = new Map<string, SourceLocation & { includedPath: string }>();
  for (const directive of directives) {
    const macro = macroOf(directive);
    const { file, line } = directive;
    if (macro === null) continue;
    if (macro.isFunctionLike || macro.replacement.length === 0) macros.delete(macro.name);
    else macros.set(macro.name, { file: file.path, line, column: null, includedPath: file.includedPath });
  }
  return macros;
}

/** What each macro expands to at the end of the source. One that is undefined there, or is refused, has no entry. */
export async function expandMacros(
  compilation: Compilation,
  names: readonly string[],
): Promise<{ source: string; expansions: Map<string, string> } | { failure: RunResult }> {
  for (let remaining = names; ; ) {
    // An argument is expanded by itself, so a macro that leaves a call open cannot swallow the lines after it.
    const probes = remaining.flatMap((name, index) => [
      `#ifdef ${name}`,
      `${MARKER}${index} ${EXPAND}(${name})`,
      "#endif",
    ]);
    const result = await compilation.preprocessedWith([...VARYING_MACROS, `#define ${EXPAND}(x) x`], probes);
    if ("text" in result) {
      const [source = "", ...parts] = result.text.split(new RegExp(`${MARKER}(\\d+)`));
      const expansions = new Map<string, string>();
      for (let at = 0; at < parts.length; at += 2)
        expansions.set(remaining[Number(parts[at])] ?? "", parts[at + 1] ?? "");
      return { source: `${source}\n# 1 "${PROBE_FILE}"\n`, expansions };
    }
    const blamed = new Set([...blamedProbes(result.failure)].map((line) => Math.floor(line / LINES_PER_MACRO)));
    const accepted = remaining.filter((_, index) => !blamed.has(index));
    if (accepted.length === remaining.length) return result;
    remaining = accepted;
  }
}
