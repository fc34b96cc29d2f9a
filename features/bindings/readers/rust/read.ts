// Lists the types, functions and constants of a Rust crate in the JSON form.

import { resolve } from "node:path";
import type { Target } from "../../../../core/targets/targets.js";
import type { BindingsForm, FormConstant, FormFunction, FormLocation } from "../../form/form.js";
import { readForm } from "../../form/read.js";
import { withShownPaths } from "../adapter.js";
import type { Reader } from "../reader.js";
import { type Documents, withDocuments } from "./document.js";
import { findItem, pathOf } from "./items.js";
import { fieldsOf, type Item, type RustType, symbolOf } from "./rustdoc-json.js";
import { integerIn, RustTypes, type Scope, variantsOf } from "./types.js";

const NOT_EVALUATED =
  "rustdoc evaluates only the integer constants of modules, and not those of a wrapper type or an impl";

export const readRust: Reader = (request) =>
  withDocuments(request, (documents, target) =>
    withShownPaths(readForm(describeCrate(documents, target), request.path, target)),
  );

function describeCrate(documents: Documents, target: Target): BindingsForm {
  const { own: document, folder } = documents;
  const locate = ({ span }: Item): FormLocation | undefined =>
    span ? { file: resolve(folder, span.filename), line: span.begin[0] } : undefined;
  const types = new RustTypes(documents, target, locate);
  const scope: Scope = { document, arguments: new Map() };
  const functions: FormFunction[] = [];
  const constants: FormConstant[] = [];
  const listed = new Map<string, FormLocation | undefined>();
  const addConstant = (name: string, item: Item, type: RustType, text: string | null, enumName?: string): void => {
    const value = integerIn(text);
    const found = type.resolved_path && findItem(type.resolved_path.id, document, documents);
    const isWrapper = found !== undefined && fieldsOf(found.item, found.document).length === 1;
    if (value === null && !isWrapper && (enumName === undefined || type.borrowed_ref)) return;
    const described = types.of(type, scope);
    const bits = "size" in described && described.size > 0 && described.size <= 128 ? described.size : undefined;
    const known = value === null ? { unsupported: NOT_EVALUATED } : { value: String(value) };
    constants.push({ name, ...known, bits, enum: enumName, location: locate(item) });
  };

  const items = Object.values(document.index).flatMap((item) => (item?.crate_id === 0 ? item : []));
  for (const item of items) {
    const { struct, union, type_alias: alias, function: declared, constant, impl } = item.inner;
    const name = pathOf({ item, document });
    const isGeneric = (struct ?? union ?? alias)?.generics.params.some(({ kind }) => !kind.lifetime);
    if ((struct ?? union ?? alias ?? item.inner.enum) && !isGeneric)
      listed.set(types.ofItem({ item, document }).name, locate(item));
    for (const { item: variant, value } of variantsOf(item, document) ?? []) {
      const described = types.ofItem({ item, document });
      const bits = ("size" in described && described.size) || undefined;
      constants.push({
        name: `${name}::${variant.name}`,
        value: String(value),
        bits,
        enum: name,
        location: locate(variant),
      });
    }
    const symbol = symbolOf(item);
    if (declared && symbol !== null) {
      functions.push({ name, symbols: [symbol], ...types.signature(declared, scope), location: locate(item) });
    }
    if (constant && item.name !== "_") addConstant(name, item, constant.type, constant.const.value);
    const holder = impl?.trait === null ? document.index[impl.for.resolved_path?.id ?? ""] : undefined;
    for (const member of holder ? (impl?.items ?? []).flatMap((id) => document.index[id] ?? []) : []) {
      const [own, enumName] = [member.inner.assoc_const, pathOf({ item: holder ?? item, document })];
      if (own) addConstant(`${enumName}::${member.name}`, member, own.type, own.value, enumName);
    }
  }
  const all = types
    .finish()
    .map((type) => (listed.has(type.name) ? { ...type, unlisted: false, location: listed.get(type.name) } : type));
  return { language: "rust", types: all, functions, constants };
}
