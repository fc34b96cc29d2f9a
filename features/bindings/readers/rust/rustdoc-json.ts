// The part of rustdoc's JSON that we read. Its format changes a little with each release of Rust; this covers 1.82 and
// later. Each `inner` and each type is an object with one key, which tells its kind.

export type Id = number | string;

export interface RustPath {
  id: Id;
  args: { angle_bracketed?: { args: { type?: RustType; const?: { expr: string; value: string | null } }[] } } | null;
}

export interface RustFunction {
  sig: { inputs: [string, RustType][]; output: RustType | null; is_c_variadic: boolean };
  header: { abi: string | Record<string, unknown> };
  has_body?: boolean;
}

export interface RustType {
  primitive?: string;
  generic?: string;
  resolved_path?: RustPath;
  array?: { type: RustType; len: string };
  raw_pointer?: { type: RustType };
  borrowed_ref?: { type: RustType };
  function_pointer?: RustFunction;
  tuple?: RustType[];
  slice?: RustType;
  dyn_trait?: object;
}

export interface Generics {
  params: { name: string; kind: { lifetime?: object; type?: { default: RustType | null } } }[];
}

export interface Representation {
  kind: string;
  align: number | null;
  packed: number | null;
  int: string | null;
}

export interface Item {
  id: Id;
  crate_id: number;
  name: string | null;
  span: { filename: string; begin: [number, number] } | null;
  visibility: "public" | "default" | "crate" | { restricted: { parent: Id } };
  attrs: (string | { repr?: Representation })[];
  inner: {
    module?: { items: Id[] };
    use?: { name: string; id: Id | null; is_glob: boolean };
    struct?: { kind: "unit" | { tuple?: (Id | null)[]; plain?: { fields: Id[] } }; generics: Generics };
    union?: { fields: Id[]; generics: Generics };
    struct_field?: RustType;
    enum?: { variants: Id[] };
    variant?: { kind: string | object; discriminant: { value: string } | null };
    type_alias?: { type: RustType; generics: Generics };
    function?: RustFunction;
    constant?: { type: RustType; const: { expr: string; value: string | null } };
    assoc_const?: { type: RustType; value: string | null };
    impl?: { trait: object | null; for: RustType; items: Id[] };
  };
}

export interface CrateDocument {
  format_version: number;
  root: Id;
  index: Record<Id, Item | undefined>;
  paths: Record<Id, { path: string[]; kind: string } | undefined>;
}

/** Rust 1.82 writes version 34. */
export const OLDEST_FORMAT = 34;

export function fieldsOf({ inner }: Item, { index }: CrateDocument): Item[] {
  const kind = inner.struct?.kind;
  const ids = inner.union?.fields ?? (typeof kind === "object" ? (kind.plain?.fields ?? kind.tuple) : null) ?? [];
  return ids.flatMap((id) => (id === null ? [] : (index[id] ?? [])));
}

/** Before Rust 1.90 an attribute is its source text. */
export function representationOf({ attrs }: Item): Representation {
  const [stated] = attrs.flatMap((attr) => (typeof attr === "object" && attr.repr) || []);
  if (stated !== undefined) return stated;
  const text = attrs.filter((attr) => typeof attr === "string" && /^#\[(attr ?= ?)?repr/i.test(attr)).join();
  const packed = /packed(?:\((\d+)\))?/.exec(text);
  return {
    kind: /\bC\b/.test(text) ? "c" : text.includes("transparent") ? "transparent" : "rust",
    align: Number(/align\((\d+)\)/.exec(text)?.[1]) || null,
    packed: packed && Number(packed[1] ?? 1),
    int: /\b[iu](\d+|size)\b/.exec(text)?.[0] ?? null,
  };
}

/** The symbol of a function that is imported from C, or exported to it. It is null for Rust's own functions. */
export function symbolOf({ name, attrs, inner }: Item): string | null {
  const text = JSON.stringify(attrs);
  const given = /(?:link_?name|export_?name)[^\w]*(?:name:[^\w]*)?(?:u\{?0*1\}?)?([\w$.@]+)/i.exec(text)?.[1];
  const isForeign = inner.function !== undefined && inner.function.header.abi !== "Rust";
  return isForeign && (!inner.function?.has_body || given || /no_?mangle/i.test(text)) ? (given ?? name) : null;
}
