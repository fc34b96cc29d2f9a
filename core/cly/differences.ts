// Compares two annotated cly files: first their declarations, and then their figures.

import { placeOf } from "./errors.js";
import { formatDeclaration } from "./format.js";
import type { Declaration, Document, Site, TypeNode } from "./syntax.js";

export interface Difference {
  /** The type and field, such as `Packet.body[]`. */
  path: string;
  figure: string;
  /** The figure in decimal, or null when the file gives none. */
  expected: string | null;
  actual: string | null;
  /** The line in the actual text, which has the same lines as the input. */
  line: number;
}

/** Names the first declaration that differs between two files. Figures, spacing and comments do not count. */
export function firstDifferingDeclaration(one: Document, other: Document): string | null {
  const count = Math.max(one.declarations.length, other.declarations.length);
  for (let index = 0; index < count; index++) {
    const a = one.declarations[index];
    const b = other.declarations[index];
    if (a === undefined || b === undefined || formatDeclaration(a) !== formatDeclaration(b))
      return (a ?? b)?.name ?? "";
  }
  return null;
}

/** Compares the figures of two annotated files that declare the same types. */
export function figureDifferences(expected: Document, actual: Document): Difference[] {
  const differences: Difference[] = [];
  let paths: string[] | undefined;
  actual.sites.forEach((site, index) => {
    const wanted = comparedFigures(expected.sites[index] ?? site);
    for (const [figure, value] of Object.entries(comparedFigures(site))) {
      if (value === wanted[figure]) continue;
      paths ??= pathsOf(actual.declarations);
      differences.push({
        path: paths[site.node.id] ?? "",
        figure,
        expected: wanted[figure]?.toString() ?? null,
        actual: value?.toString() ?? null,
        line: placeOf(actual.source, site.at).line,
      });
    }
  });
  return differences;
}

function comparedFigures({ kind, stated }: Site): Record<string, bigint | undefined> {
  switch (kind) {
    case "type":
      return {
        size: stated?.get("size"),
        alignment: stated?.get("alignment") ?? stated?.get("field_alignment"),
        required_alignment: stated?.get("required_alignment") ?? 8n,
      };
    case "field":
      return { offset: stated?.get("offset"), size: stated?.get("size") };
    case "value":
      return { value: stated?.get("value") };
  }
}

/** Gives each node a path such as `Packet.body[]`, at the index of its `id`. */
function pathsOf(declarations: readonly Declaration[]): string[] {
  const paths: string[] = [];
  const nameArguments = ({ annotations }: Pick<TypeNode, "annotations">, path: string): void => {
    for (const { name, argument } of annotations) if (argument !== null) paths[argument.id] = `${path} (@${name})`;
  };
  const visit = (node: TypeNode, path: string, role = ""): void => {
    paths[node.id] = path + role;
    nameArguments(node, path);
    if (node.kind === "typedef") visit(node.inner, path, " (inner type)");
    if (node.kind === "enum")
      for (const [index, value] of node.values.entries()) paths[value.id] = `${path} (#${index + 1})`;
    if (node.kind === "array") {
      if (node.length !== null) paths[node.length.id] = `${path} (length)`;
      visit(node.element, `${path}[]`);
    }
    for (const field of "fields" in node ? node.fields : []) {
      const fieldPath = `${path}.${field.name ?? "_"}`;
      paths[field.id] = fieldPath;
      if (field.width !== null) paths[field.width.id] = `${fieldPath} (width)`;
      nameArguments(field, fieldPath);
      visit(field.type, fieldPath, " (type)");
    }
  };
  for (const declaration of declarations) {
    if (declaration.kind === "type") visit(declaration.type, declaration.name);
    else paths[declaration.value.id] = declaration.name;
  }
  return paths;
}

export function describeDifference({ path, figure, expected, actual }: Difference): string {
  return `${path}: ${figure} expected ${expected ?? "none"}, got ${actual ?? "none"}`;
}
