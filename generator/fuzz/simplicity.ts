// What makes one example better than another, and when two show the same thing. All of it works on text from `format`.

const SCALAR = /\b(?:(?:un)?signed )?(?:bool|char|short|int|long long|long|float|double|ptr|unit|[iuf]\d+)\b(:?)/g;
/** From the simplest type for a member to the least simple. Any other scalar comes after these. */
const MEMBER_TYPES = ["char", "short", "int", "long", "long long"];
const BIT_FIELD_TYPES = ["int:", "char:", "short:", "long:", "long long:"];

/** An unnamed bit-field at either end of a record separates nothing, and few people would take that example seriously. */
const POINTLESS_BIT_FIELD = /\{(?= (?:@\w+(?:\(\d+\))? )*_ )|\b_(?= [\w ]+:\d+ \})/g;

/** Each step of shrinking must give a text that is smaller in this order, so shrinking always ends. */
export function compareSimplicity(one: string, other: string): number {
  return compareCosts(costOf(one), costOf(other));
}

export function simplestFirst(texts: Iterable<string>): string[] {
  return [...new Set(texts)]
    .map(costOf)
    .sort(compareCosts)
    .map(({ text }) => text);
}

interface Cost {
  text: string;
  /** The first figure that differs decides. */
  figures: number[];
}

function compareCosts(one: Cost, other: Cost): number {
  for (const [index, figure] of one.figures.entries()) {
    if (figure !== other.figures[index]) return figure - (other.figures[index] ?? 0);
  }
  return one.text < other.text ? -1 : Number(one.text > other.text);
}

function costOf(text: string): Cost {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // The name of a declaration is less simple than any scalar in its place.
  let oddity = count(/\bunion\b|\b_\b/g) + count(/\b[A-Z]+\b/g) * (MEMBER_TYPES.length + 1);
  for (const [scalar, colon] of text.matchAll(SCALAR)) {
    const order = colon === ":" ? BIT_FIELD_TYPES : MEMBER_TYPES;
    oddity += order.includes(scalar) ? order.indexOf(scalar) : order.length;
  }
  // A pointless bit-field costs more than the member that would give it a point, which is two words.
  return { text, figures: [count(/\w+/g) + 3 * count(POINTLESS_BIT_FIELD), oddity, text.length] };
}

/** Findings have the same shape when they differ only in their numbers, in the order of enumerators, and in the integer types of their members. */
export function shapeOf(text: string): string {
  const integer = /\b([a-z]+|_) (?:(?:un)?signed )?(?:char|short|int|long long|long|[iu](?:8|16|32|64))\b/g;
  return text
    .replace(integer, "$1 int")
    .replace(/\b[1-9]\d*\b/g, "N")
    .replace(/(?<=enum \{ )[^}]*(?= \})/g, (values) => values.split(", ").sort().join(", "));
}

/** Lists the parts of the language that a text uses. Types that differ in these are likely to show different faults. */
export function featuresOf(text: string): string {
  const features = text.match(/\b(union|enum|typedef|[iu]128|bool|_)\b|@\w+|\[\]?|:0\b|:|\{\}/g);
  return [...new Set(features)].sort().join(" ");
}

/**
 * Renames the declarations to A, B, C and the fields to a, b, c, so that equal examples have equal text. It knows the names
 * of random files, such as T1, C2 and f3, and its own.
 */
export function withPlainNames(text: string): string {
  const [fields, declarations] = [new Map<string, string>(), new Map<string, string>()];
  return text.replace(/\b(?:[TC]\d+|f\d|([a-zA-Z])\1*)\b/g, (name) => {
    const isField = name >= "a";
    const names = isField ? fields : declarations;
    const letter = String.fromCharCode((isField ? 0x61 : 0x41) + (names.size % 26));
    const plain = names.get(name) ?? letter.repeat(Math.floor(names.size / 26) + 1);
    names.set(name, plain);
    return plain;
  });
}
