// A header may ask which compiler reads it, as with `#ifdef __clang__`. The stand-in then sees other text than the wanted
// compiler would. So the source is preprocessed once more with the wanted compiler's macros, and the texts are compared.

import { isAttribute, itemsOf, layoutAttributesIn, type Token } from "../../../c-syntax/tokens.js";
import { isRecord, type Type } from "../../../layout/model.js";
import type { Family } from "../../../layout/provenance.js";
import type { Preprocessed } from "./preprocessed.js";

const TESTS_COMPILER = /^[ \t]*#.*\b(__clang\w*|__llvm__|__GNUC_\w*|__GNUG__|__GNUC_PREREQ)\b/m;
const CLANGS_MACROS = ["__clang__", "__clang_major__", "__clang_minor__", "__clang_patchlevel__", "__llvm__"];

export function testsCompiler(text: string): boolean {
  return TESTS_COMPILER.test(text);
}

/** The flags that make clang's preprocessor pass for another family's. clang itself claims to be gcc 4.2. */
export function flagsToPoseAs(family: Family): string[] {
  return [...CLANGS_MACROS.map((macro) => `-U${macro}`), ...(family === "gcc" ? ["-fgnuc-version=12.2.0"] : [])];
}

/** Whether the definition of `type` reads differently in the two texts, in a way that could shape it. */
export function readsDifferently(type: Type, own: Preprocessed, posed: Preprocessed): boolean {
  if (type.kind === "typedef" && type.location !== null) {
    return shapingText(own.tokensAt(type.location)) !== shapingText(posed.tokensAt(type.location));
  }
  const ours = own.definitionOf(type);
  if (ours === null) return false;
  const theirs = posed.definitionOf(type);
  if (theirs === null || ours.pragmas.atStart.pack !== theirs.pragmas.atStart.pack) return true;
  const [first, second] = [ours, theirs].map(({ head, body, tail }) =>
    [head.slice(0, -1), isRecord(type) ? withoutFunctions(body) : body, tail].map(shapingText).join("|"),
  );
  return first !== second;
}

/** The tokens as text, without the attributes that have no bearing on layout. */
function shapingText(tokens: readonly Token[]): string {
  const words = itemsOf(tokens).flatMap((item) => {
    const [first] = item;
    if (!isAttribute(item)) return item.length > 1 ? `${first?.text} ${shapingText(item.slice(1, -1))}` : first?.text;
    const { packed, alignments, bitFields } = layoutAttributesIn(item);
    const setsSize = item.some(({ text }) => /^_*(vector_size|ext_vector_type|mode|no_unique_address)_*$/.test(text));
    const summary = setsSize ? item.map(({ text }) => text.replace(/^__|__$/g, "")) : [];
    return [...(packed ? ["packed"] : []), ...alignments, ...(bitFields ?? []), ...summary];
  });
  return words.filter((word) => word !== "__extension__").join(" ");
}

/** Leaves out the bodies of member functions, which follow a parameter list. */
function withoutFunctions(body: readonly Token[]): Token[] {
  let hasParameters = false;
  return itemsOf(body).flatMap((item) => {
    const text = item[0]?.text;
    const isFunctionBody = text === "{" && hasParameters;
    hasParameters = text === "(" || (hasParameters && text !== ";" && !isFunctionBody);
    return isFunctionBody ? [] : item;
  });
}
