// Gathers every reason to doubt a source's figures, and turns them into warnings that name the types.

import type { LayoutSet, Type } from "../../../layout/model.js";
import type { Warning } from "../../../support/warnings.js";
import type { Compilation } from "../compile/compilation.js";
import { doubtsAboutChanges } from "../compile/msvc-only-shapes.js";
import { type Doubt, heldTypes, warningsFrom } from "../doubt.js";
import { ignoredDoubts } from "./ignored.js";
import { libraryDoubts } from "./libraries.js";
import { SourceText } from "./source-text.js";
import { standInDoubts } from "./stand-in.js";

/**
 * `roots` are the types that the user will see. They must be measured, and still have the compiler's own paths. Where the
 * real cl has measured them, `clDoubts` takes the place of the doubts about clang and its headers.
 */
export async function warningsAboutTypes(
  compilation: Compilation,
  layouts: LayoutSet,
  roots: readonly Type[],
  clDoubts?: readonly Doubt[],
): Promise<Warning[]> {
  const held = heldTypes(roots);
  const text = new SourceText(compilation);
  const doubts = clDoubts ?? [
    ...(await standInDoubts(compilation, layouts, held, text)),
    ...libraryDoubts(compilation, held, text),
    ...(await ignoredDoubts(compilation, held, text)),
  ];
  // cl reads the user's own files, but text that is in no file exists only in its changed form.
  const changes = clDoubts && "path" in compilation.source ? [] : (compilation.copies?.changes ?? []);
  return warningsFrom([...doubts, ...doubtsAboutChanges(changes, held)], roots, held, compilation.settings.target.name);
}
