// What the text of a source says and its debug info does not, for a caller that declares the same types again.

import { attributePhrasesIn, layoutAttributesOf } from "../../c-syntax/attributes.js";
import { type DeclaredField, declaredFields } from "../../c-syntax/declared-fields.js";
import type { DefinitionText, Preprocessed } from "../../c-syntax/preprocessed.js";
import { type Item, splitAt } from "../../c-syntax/tree.js";
import { isRecord, type LayoutSet, type Type, type TypedefType, underlying } from "../../layout/model.js";
import { userError } from "../../support/errors.js";
import type { WrittenForm } from "../loaded.js";
import type { Compilation } from "./compile/compilation.js";
import { heldTypes } from "./doubt.js";
import { SourceText } from "./doubts/source-text.js";
import { figureIn, figureMember, isProbe, PROBE_PREFIX, pointees } from "./probes/probe-text.js";

const WIDTHS_PROBE = `${PROBE_PREFIX}bit_fields`;

/** It covers `roots` and all that they hold. They must still have the compiler's own paths. */
export async function readWrittenForm(
  compilation: Compilation,
  layouts: LayoutSet,
  roots: readonly Type[],
): Promise<WrittenForm> {
  const includedFiles = compilation.includedFiles().filter((path) => !path.startsWith(compilation.folder));
  const text = await new SourceText(compilation).preprocessed();
  if (text === null)
    throw userError("compile-failed", `${compilation.source.name} compiles, but its preprocessor run failed.`);
  const definitions = new Map<Type, DefinitionText>();
  const fields = new Map<Type, DeclaredField[]>();
  const alignedTypedefs = new Set<Type>();
  // A record goes before its parts, since only its text tells apart the unnamed types that one line defines.
  for (const type of heldTypes(roots).reverse()) {
    const definition = definitions.get(type) ?? text.definitionOf(type);
    if (definition) definitions.set(type, definition);
    const own = definition && isRecord(type) ? declaredFields(type, definition.body) : null;
    if (own !== null) fields.set(type, own);
    for (const { member, definitionOffset } of own ?? []) {
      const nested = definitionOffset === undefined ? undefined : text.definitionFrom(definitionOffset);
      if (member !== null && nested !== undefined) definitions.set(innermost(member.type), nested);
    }
    if (type.kind === "typedef" && isWrittenAligned(type, text)) alignedTypedefs.add(type);
  }
  await evaluateWidths(compilation, text, [...fields.values()].flat());
  return { includedFiles, definitions, fields, alignedTypedefs, allTypes: [...layouts.typedefs, ...layouts.types] };
}

/**
 * Has the compiler evaluate the widths of unnamed bit-fields that need more than arithmetic, as musl's `struct timespec`
 * does with `sizeof`. If that fails, they stay null.
 */
async function evaluateWidths(
  compilation: Compilation,
  text: Preprocessed,
  fields: readonly DeclaredField[],
): Promise<void> {
  const unknown = fields.filter(({ member, width }) => member === null && width === null);
  if (unknown.length === 0) return;
  const members = unknown.map(({ widthItems = [] }, slot) => figureMember(slot, `(${text.sourceOf(widthItems)}) + 1`));
  const probe = `struct ${WIDTHS_PROBE} { ${members.join(" ")} } *${WIDTHS_PROBE}_use;`;
  const job = { ...compilation.debugInfoJob([], [probe], "used"), purpose: "evaluate the widths of bit-fields in" };
  const result = await compilation.layoutsFrom(job);
  const answer =
    "layouts" in result ? result.layouts.types.filter(isProbe).find(({ name }) => name === WIDTHS_PROBE) : null;
  const lengths = answer ? pointees(answer).map(figureIn) : [];
  for (const [slot, field] of unknown.entries()) {
    const length = lengths[slot];
    if (length) field.width = length - 1;
  }
}

/** The type behind all arrays and qualifiers. */
function innermost(type: Type): Type {
  return type.kind === "array" ? innermost(type.element) : type.kind === "qualified" ? innermost(type.target) : type;
}

function isWrittenAligned(typedef: TypedefType, text: Preprocessed): boolean {
  const asksAlignment = (items: readonly Item[]): boolean =>
    layoutAttributesOf(attributePhrasesIn(items)).alignments.length > 0;
  const inner = underlying(typedef);
  if (!isRecord(inner) && inner.kind !== "enum")
    return typedef.location !== null && asksAlignment(text.itemsAt(typedef.location));
  // Here an attribute on the same line may belong to the definition. One that follows the typedef's name does not.
  const declarators = splitAt(text.definitionOf(inner)?.declarators ?? [], ",");
  return declarators.some((items) => items.some((item) => item.text === typedef.name) && asksAlignment(items));
}
