// Parses the XML that libabigail's abidw writes into a tree of elements. The format has no text content and no entities of
// its own, so a document type declaration is refused, and only XML's five named entities are known.

import { SaxesParser } from "saxes";
import { reasonOf, TruelayoutError, userError } from "../../support/errors.js";

/** Real files nest only as deep as their namespaces and classes do. */
const MAX_DEPTH = 500;

export interface Element {
  tag: string;
  attributes: Readonly<Record<string, string | undefined>>;
  children: Element[];
  parent: Element | null;
}

/** Returns the root element. */
export function parseDocument(text: string, file: string): Element {
  const top: Element = { tag: "", attributes: {}, children: [], parent: null };
  const parser = new SaxesParser({ fileName: file, xmlns: false });
  let [current, depth] = [top, 0];
  parser.on("doctype", () => {
    throw userError("unsupported", `${file} has a DOCTYPE, which abidw does not write. Entities are not expanded.`);
  });
  parser.on("opentag", ({ name: tag, attributes }) => {
    if (++depth > MAX_DEPTH) throw userError("too-large", `${file} nests its elements more than ${MAX_DEPTH} deep.`);
    const element = { tag, attributes, children: [], parent: current };
    current.children.push(element);
    current = element;
  });
  parser.on("closetag", () => {
    current = current.parent ?? top;
    depth--;
  });
  try {
    parser.write(text).close();
  } catch (error) {
    if (error instanceof TruelayoutError) throw error;
    throw userError("damaged", `${reasonOf(error)} It is not well-formed XML; write it again with abidw.`);
  }
  return top.children[0] ?? top;
}

export function childrenOf({ children }: Element, tag: string): Element[] {
  return children.filter((child) => child.tag === tag);
}

/** The element and all below it, in the document's order. */
export function* descendantsOf(element: Element): Generator<Element> {
  for (const pending = [element]; pending.length > 0; ) {
    const each = pending.pop() ?? element;
    yield each;
    for (let index = each.children.length - 1; index >= 0; index--) pending.push(each.children[index] ?? each);
  }
}

export function isSet({ attributes }: Element, name: string): boolean {
  return attributes[name] === "yes";
}

/** Null when the attribute is absent, or is a word such as `infinite`. */
export function countIn({ attributes }: Element, name: string): number | null {
  const text = attributes[name] ?? "";
  return /^\d{1,15}$/.test(text) ? Number(text) : null;
}
