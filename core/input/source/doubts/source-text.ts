// The texts that the search for doubts may need. Each is fetched at most once, and only when it is asked for.

import { Preprocessed } from "../../../c-syntax/preprocessed.js";
import { memoized } from "../../../support/memoized.js";
import { MAX_ANNOTATED_BYTES, readText } from "../../../support/text-file.js";
import { isSystemFile } from "../../../toolchain/headers/system-files.js";
import type { Compilation } from "../compile/compilation.js";
import { fileIdentity } from "../compile/own-files.js";

export class SourceText {
  private ownPreprocessed: Promise<Preprocessed | null> | undefined;

  constructor(private readonly compilation: Compilation) {}

  /** A file as it is written. It is empty for a name that only a `#line` gave. */
  readonly written = memoized((path: string): string => {
    try {
      return readText(path, MAX_ANNOTATED_BYTES);
    } catch {
      return "";
    }
  });

  /** The text of the source and of each file that it includes, but for the system's. */
  projectFiles(): string[] {
    const paths = this.compilation.includedFiles().filter((path) => !isSystemFile(path));
    return paths.map(this.written);
  }

  /** Null when the preprocessor fails. */
  preprocessed(): Promise<Preprocessed | null> {
    this.ownPreprocessed ??= this.preprocessedWith([]);
    return this.ownPreprocessed;
  }

  async preprocessedWith(flags: readonly string[]): Promise<Preprocessed | null> {
    // With Microsoft's extensions, clang's output has the macros in a pragma expanded. gcc would not expand them.
    const literalPragmas = this.compilation.settings.wanted === "gcc" ? ["-fno-ms-extensions"] : [];
    const text = await this.compilation.preprocessed([...literalPragmas, ...flags]);
    return text === null ? null : new Preprocessed(text, fileIdentity);
  }
}
