// Arrays and strings, which each language describes in its own way.

import type { Draft, DraftSet, Key } from "../drafts.js";
import { Attribute, FORTRAN_LANGUAGES, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { References } from "./references.js";
import { dimensionLength, statedAlignment, statedSize, statedStride } from "./values.js";

const DW_ORD_COL_MAJOR = 1;
/** The hash of the one draft that stands for a string's character. It is the same in every thread. */
const CHARACTER_HASH = 2 ** 53 - 1;

export function draftArray(entry: Entry, references: References, typeKey: (entry: Entry) => Key): Draft {
  if (entry.has(Attribute.DataLocation)) return descriptor(entry);
  const dimensions: Entry[] = [];
  entry.eachChild((child) => {
    if (child.tag === Tag.SubrangeType || child.tag === Tag.EnumerationType) dimensions.push(child);
  });
  // In the model, as in C, the last dimension is the one whose elements are contiguous.
  if (isColumnMajor(entry)) dimensions.reverse();
  const lengths = dimensions.map((each) => (each.tag === Tag.SubrangeType ? dimensionLength(each) : "unknown"));
  const sizeBits = statedSize(entry);
  if (!isDense(entry, dimensions, lengths, references)) return opaque(entry, "(array with a stride)", sizeBits);
  return {
    kind: "array",
    element: typeKey(entry),
    lengths: lengths.length > 0 ? lengths : ["flexible"],
    vector: entry.flag(Attribute.GnuVector),
    sizeBits,
    alignBits: statedAlignment(entry),
  };
}

/** Fortran's `character(len=n)` is an array of characters. With one, it is that character, as C's `char` is. */
export function draftString(entry: Entry, set: DraftSet, typeKey: (entry: Entry) => Key): Draft {
  if (entry.has(Attribute.DataLocation)) return descriptor(entry);
  // With DW_AT_string_length, the stated size is that of the length variable. gfortran gives a deferred length as 0.
  const sizeBits = (!entry.has(Attribute.StringLength) && statedSize(entry)) || null;
  const character: Draft = {
    kind: "scalar",
    name: "character",
    encoding: "unsigned",
    floatFormat: null,
    sizeBits: 8,
    alignBits: null,
  };
  if (sizeBits === 8) return character;
  const element = entry.has(Attribute.Type) ? typeKey(entry) : set.keyFor(CHARACTER_HASH);
  if (!entry.has(Attribute.Type)) set.drafts[element] ??= character;
  return { kind: "array", element, lengths: ["unknown"], vector: false, sizeBits, alignBits: null };
}

/** An allocatable array or a Pascal string keeps its elements elsewhere. No size is stated for what points to them. */
function descriptor(entry: Entry): Draft {
  return opaque(entry, "(array descriptor)", null);
}

function opaque(entry: Entry, unnamed: string, sizeBits: number | null): Draft {
  return { kind: "unsupported", name: entry.string(Attribute.Name) ?? unnamed, sizeBits, warning: null };
}

function isColumnMajor(entry: Entry): boolean {
  const ordering = entry.number(Attribute.Ordering);
  return ordering === null ? FORTRAN_LANGUAGES.has(entry.unit.language ?? 0) : ordering === DW_ORD_COL_MAJOR;
}

/** False when a stride puts the elements closer together or further apart than their own size would. */
function isDense(
  entry: Entry,
  dimensions: readonly Entry[],
  lengths: readonly (number | string)[],
  references: References,
): boolean {
  if ([entry, ...dimensions].every((each) => statedStride(each) === undefined)) return true;
  const element = references.underlyingEntry(entry);
  let denseBits = (element && statedSize(element)) ?? Number.NaN;
  const fits = (each: Entry) => statedStride(each) === undefined || statedStride(each) === denseBits;
  if (!fits(entry)) return false;
  for (const [index, dimension] of [...dimensions.entries()].reverse()) {
    if (!fits(dimension)) return false;
    denseBits *= Number(lengths[index]);
  }
  return true;
}
