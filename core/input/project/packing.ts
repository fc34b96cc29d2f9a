// Debug info states an alignment that was raised, but not one that was lowered. So the alignments that we infer from it
// can be wrong only where something is packed, and a source without packing needs no compile to measure them.

import { withoutComments } from "../../c-syntax/lexer.js";
import { TruelayoutError } from "../../support/errors.js";
import { memoized } from "../../support/memoized.js";
import { MAX_ANNOTATED_BYTES, readText } from "../../support/text-file.js";
import { wordsOf } from "../../toolchain/flags/sort-flags.js";
import { isSystemFile } from "../../toolchain/headers/system-files.js";
import type { Compilation } from "../source/compile/compilation.js";

/** It matches the attribute, the pragmas, Windows' headers, and macros such as `__packed` and `PACK_STRUCT_BEGIN`. */
const PACKING = /packed\b|\bpack\s*\(|pshpack|\balign\s*=\s*(packed|mac68k)|(\b|_)PACK(ED)?(\b|_)/;
const ALIGNMENT_FLAG = /^-[fm].*(pack|align)/;

export class PackingSearch {
  private readonly mentionsPacking = memoized(mentionsPacking);

  /** Whether the flags, or a file of the project that the last compile read, may lower an alignment. */
  mayPack(compilation: Compilation): boolean {
    const { buildFlags, userFlags } = compilation.settings;
    const words = wordsOf([...buildFlags, ...userFlags]);
    if (words.some((word) => ALIGNMENT_FLAG.test(word) || PACKING.test(word))) return true;
    return compilation.includedFiles().some((path) => !isSystemFile(path) && this.mentionsPacking(path));
  }
}

function mentionsPacking(path: string): boolean {
  try {
    const text = readText(path, MAX_ANNOTATED_BYTES);
    return PACKING.test(text) && PACKING.test(withoutComments(text));
  } catch (error) {
    if (error instanceof TruelayoutError) return true;
    throw error;
  }
}
