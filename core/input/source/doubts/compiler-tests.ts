// A header may ask which compiler reads it, as with `#ifdef __clang__`. The stand-in then sees other text than the wanted
// compiler would. So the source is preprocessed once more with the wanted compiler's macros, and the texts are compared.

import { layoutAttributesOf, readAttributes } from "../../../c-syntax/attributes.js";
import { directivesIn } from "../../../c-syntax/directives.js";
import { ATTRIBUTE, phrasesOf, spelling } from "../../../c-syntax/phrases.js";
import type { Preprocessed } from "../../../c-syntax/preprocessed.js";
import { statementsIn } from "../../../c-syntax/statements.js";
import type { Item } from "../../../c-syntax/tree.js";
import { isRecord, type Type } from "../../../layout/model.js";
import type { Family } from "../../../layout/provenance.js";

const COMPILER_MACRO = /\b(__clang\w*|__llvm__|__GNUC_\w*|__GNUG__)\b/;
const CLANGS_MACROS = ["__clang__", "__clang_major__", "__clang_minor__", "__clang_patchlevel__", "__llvm__"];

export function testsCompiler(text: string): boolean {
  if (!COMPILER_MACRO.test(text)) return false;
  return directivesIn(text).some(({ operands }) => operands.some((operand) => COMPILER_MACRO.test(operand.text)));
}

/** The flags that make clang's preprocessor pass for another family's. clang itself claims to be gcc 4.2. */
export function flagsToPoseAs(family: Family): string[] {
  return [...CLANGS_MACROS.map((macro) => `-U${macro}`), ...(family === "gcc" ? ["-fgnuc-version=12.2.0"] : [])];
}

/** Whether the definition of `type` reads differently in the two texts, in a way that could shape it. */
export function readsDifferently(type: Type, own: Preprocessed, posed: Preprocessed): boolean {
  if (type.kind === "typedef" && type.location !== null) {
    // The braces of a record that the typedef defines are compared as that record's.
    const { location } = type;
    const [first, second] = [own, posed].map((text) =>
      shapingText(text.itemsAt(location).filter(({ text }) => text !== "{")),
    );
    return first !== second;
  }
  const ours = own.definitionOf(type);
  if (ours === null) return false;
  const theirs = posed.definitionOf(type);
  if (theirs === null || ours.pragmas.atStart.pack !== theirs.pragmas.atStart.pack) return true;
  const [first, second] = [ours, theirs].map(({ head, body, attributes }) =>
    [
      shapingText(head),
      shapingText(isRecord(type) ? withoutFunctionBodies(body) : body),
      JSON.stringify(attributes),
    ].join("|"),
  );
  return first !== second;
}

/** The items as text, without the attributes that have no bearing on layout. */
function shapingText(items: readonly Item[]): string {
  const words = phrasesOf(items, false).flatMap((phrase) => {
    const { text, children } = phrase;
    if (text !== ATTRIBUTE)
      return children === null ? text : `${text} ${/^[([{]$/.test(text) ? shapingText(children) : spelling(children)}`;
    const { packed, alignments, bitFields } = layoutAttributesOf([phrase]);
    const sizing = readAttributes([phrase])
      .filter(({ name }) => /^(vector_size|ext_vector_type|mode|no_unique_address)$/.test(name))
      .map(({ name, argument }) => `${name} ${spelling(argument ?? []).replaceAll("__", "")}`);
    return [...(packed ? ["packed"] : []), ...alignments, ...(bitFields ?? []), ...sizing];
  });
  return words.filter((word) => word !== "__extension__").join(" ");
}

function withoutFunctionBodies(body: readonly Item[]): Item[] {
  return statementsIn(body, true).flatMap(({ items, end }) => (end.text === ";" ? [...items, end] : items));
}
