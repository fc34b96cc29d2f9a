// Reads the figures of an annotated file back, which is the reverse of `annotate`.

import type { TypeFigures } from "../layout/request.js";
import { ClyError } from "./errors.js";
import type { Evaluation, FieldFigures } from "./evaluate.js";
import type { Document, Site } from "./syntax.js";

/** Number literals and unnamed bit-fields state no figures, so they have no entry. Throws `ClyError` for a missing figure. */
export function statedFigures({ source, sites }: Document): Evaluation {
  const types: TypeFigures[] = [];
  const fields: FieldFigures[] = [];
  const values: bigint[] = [];
  const figure = ({ stated, node }: Site, key: string, otherKey = key): bigint => {
    const value = stated?.get(key) ?? stated?.get(otherKey);
    if (value === undefined) throw new ClyError(source, node, `the figure '${key}' is missing here.`);
    return value;
  };
  for (const site of sites) {
    const { id } = site.node;
    if (site.kind === "value") values[id] = figure(site, "value");
    else if (site.kind === "field") {
      fields[id] = { offset: Number(figure(site, "offset")), size: Number(figure(site, "size")) };
    } else {
      const fieldAlign = Number(figure(site, "alignment", "field_alignment"));
      const requiredAlign = Number(site.stated?.get("required_alignment") ?? 8);
      const size = Number(figure(site, "size"));
      types[id] = { size, fieldAlign, pointerAlign: fieldAlign, requiredAlign, offsets: null };
    }
  }
  return { types, fields, values };
}
