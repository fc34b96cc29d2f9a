// What the text of a source says and its debug info does not, for a caller that declares the same types again.

import { attributePhrasesIn, layoutAttributesOf } from "../../c-syntax/attributes.js";
import type { DefinitionText } from "../../c-syntax/preprocessed.js";
import { isRecord, type LayoutSet, type Type, underlying } from "../../layout/model.js";
import type { WrittenForm } from "../loaded.js";
import type { Compilation } from "./compile/compilation.js";
import { heldTypes } from "./doubt.js";
import { SourceText } from "./doubts/source-text.js";

/** It covers `roots` and all that they hold. They must still have the compiler's own paths. */
export async function readWrittenForm(
  compilation: Compilation,
  layouts: LayoutSet,
  roots: readonly Type[],
): Promise<WrittenForm> {
  const includedFiles = compilation.includedFiles().filter((path) => !path.startsWith(compilation.folder));
  const text = await new SourceText(compilation).preprocessed();
  const definitions = new Map<Type, DefinitionText>();
  const alignedTypedefs = new Set<Type>();
  for (const type of text === null ? [] : heldTypes(roots)) {
    const definition = text?.definitionOf(type);
    if (definition) definitions.set(type, definition);
    if (type.kind !== "typedef" || type.location === null) continue;
    // On the line of a record's or an enum's typedef, an attribute may belong to the definition.
    const inner = underlying(type);
    const items = isRecord(inner) || inner.kind === "enum" ? [] : (text?.itemsAt(type.location) ?? []);
    if (layoutAttributesOf(attributePhrasesIn(items)).alignments.length > 0) alignedTypedefs.add(type);
  }
  return { includedFiles, definitions, alignedTypedefs, allTypes: [...layouts.typedefs, ...layouts.types] };
}
