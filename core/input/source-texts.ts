import { statSync } from "node:fs";
import { UnexpandedText } from "../c-syntax/unexpanded-text.js";
import { TruelayoutError } from "../support/errors.js";
import { readText } from "../support/text-file.js";

/** The text of the files that locations name, each read once. Debug info may name files that are not here. */
export class Sources {
  private readonly texts = new Map<string, string | null>();
  private readonly lines = new Map<string, string[]>();
  private readonly declarations = new Map<string, UnexpandedText | null>();

  /** Supplies the text of an input that is not on disk, such as standard input or a fix that is not yet written. */
  provide(file: string, text: string): void {
    this.texts.set(file, text.replace(/\r\n?/g, "\n"));
    this.lines.delete(file);
  }

  /** A file that cannot be read has no lines. */
  linesOf(file: string): readonly string[] {
    const lines = this.lines.get(file) ?? this.textOf(file)?.split("\n") ?? [];
    this.lines.set(file, lines);
    return lines;
  }

  declarationsIn(file: string): UnexpandedText | null {
    if (!this.declarations.has(file)) {
      const text = this.textOf(file);
      this.declarations.set(file, text === null ? null : new UnexpandedText(text));
    }
    return this.declarations.get(file) ?? null;
  }

  private textOf(file: string): string | null {
    if (!this.texts.has(file)) this.texts.set(file, isPlainFile(file) ? readOrNull(file) : null);
    return this.texts.get(file) ?? null;
  }
}

/** Only a plain file is safe to read, since a pipe or a device could keep us waiting for ever. */
export function isPlainFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function readOrNull(path: string): string | null {
  try {
    return readText(path);
  } catch (error) {
    if (error instanceof TruelayoutError) return null;
    throw error;
  }
}
