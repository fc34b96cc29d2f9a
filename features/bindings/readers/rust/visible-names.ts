// Resolves the paths of a crate's types and fields as code that uses them would: through re-exports, and past no private name.

import type { Documents } from "./document.js";
import { type Found, findItem } from "./items.js";
import { fieldsOf, type Item, type RustType } from "./rustdoc-json.js";

export class VisibleNames {
  private readonly namespaces = new Map<Item, Map<string, Found | null>[]>();

  constructor(private readonly documents: Documents) {}

  /**
   * Null if the path names no type with a size. Otherwise it gives a function that tells whether a path of fields, such as
   * `times.seconds`, can be named. A path that starts with `crate` is seen from inside the crate, and any other from outside.
   */
  membersOf(path: string): ((designator: string) => boolean) | null {
    const [first, ...names] = path.replace(/^::/, "").split("::").map(withoutRawPrefix);
    const isInside = first === "crate";
    const { own: document } = this.documents;
    const root = document.index[document.root];
    let found: Found | null | undefined = root && { item: root, document };
    for (const name of names) found = found ? this.namespaceOf(found, isInside).get(name) : undefined;
    // Null stands for a type of the standard library, whose fields are not known.
    if (found === undefined || found?.item.inner.module) return null;
    const type = found && this.withoutAliases(found);
    const fields = type ? fieldsOf(type.item, type.document) : [];
    const isOpaque =
      type?.item.inner.enum?.variants.length === 0 || (!!type?.item.inner.struct && fields.every(isEmptyField));
    if (isOpaque) return null;
    return (designator) => {
      let holder = type;
      for (const name of designator.split(".").map(withoutRawPrefix)) {
        const field = holder && fieldsOf(holder.item, holder.document).find((each) => each.name === name);
        if (!holder || !field || !this.isVisible({ ...holder, item: field }, isInside)) return false;
        holder = this.itemOf(field.inner.struct_field, holder);
      }
      return true;
    };
  }

  /** The modules and types that can be named in a module. */
  private namespaceOf(module: Found, isInside: boolean): Map<string, Found | null> {
    const views = this.namespaces.get(module.item) ?? [];
    this.namespaces.set(module.item, views);
    const known = views[Number(isInside)];
    if (known !== undefined) return known;
    const names = new Map<string, Found | null>();
    // Glob imports may form a cycle, so the map is known before it is full.
    views[Number(isInside)] = names;
    const { document } = module;
    const items = (module.item.inner.module?.items ?? []).flatMap((id) => document.index[id] ?? []);
    for (const item of items.filter((each) => this.isVisible({ item: each, document }, isInside))) {
      const { use } = item.inner;
      const found = use ? findItem(use.id ?? "", document, this.documents) : { item, document };
      if (use?.is_glob) {
        for (const [name, inner] of found ? this.namespaceOf(found, isInside) : [])
          if (!names.has(name)) names.set(name, inner);
      } else if (found === undefined || isTypeOrModule(found.item))
        names.set(use?.name ?? item.name ?? "", found ?? null);
    }
    return names;
  }

  private isVisible({ item: { visibility }, document }: Found, isInside: boolean): boolean {
    if (visibility === "public") return true;
    const isCrateWide =
      visibility === "crate" || (typeof visibility === "object" && visibility.restricted.parent === document.root);
    return isInside && isCrateWide && document === this.documents.own;
  }

  private itemOf(type: RustType | undefined, { document }: Found): Found | null {
    const found = type?.resolved_path && findItem(type.resolved_path.id, document, this.documents);
    return found ? this.withoutAliases(found) : null;
  }

  private withoutAliases(found: Found): Found | null {
    const alias = found.item.inner.type_alias;
    return alias ? this.itemOf(alias.type, found) : found;
  }
}

function withoutRawPrefix(name: string): string {
  return name.replace(/^r#/, "");
}

function isTypeOrModule({ inner }: Item): boolean {
  return (inner.module ?? inner.struct ?? inner.union ?? inner.enum ?? inner.type_alias) !== undefined;
}

/** An opaque type is written as a struct with only `[u8; 0]` and markers in it. */
function isEmptyField({ inner: { struct_field: type } }: Item): boolean {
  return type?.array?.len === "0" || type?.tuple?.length === 0 || JSON.stringify(type).includes("PhantomData");
}
