// Describes Rust's types in the JSON form, and lays out its structs and unions by the rules of `#[repr(C)]`.

import { roundUp } from "../../../../core/targets/scalars.js";
import type { Target } from "../../../../core/targets/targets.js";
import type { FormLocation, FormMember, FormShape, FormSignature, FormType } from "../../form/form.js";
import { scalarsOf } from "../../form/scalars.js";
import type { Documents } from "./document.js";
import { type Found, findItem, pathOf } from "./items.js";
import {
  type CrateDocument,
  fieldsOf,
  type Item,
  type RustFunction,
  type RustPath,
  type RustType,
  representationOf,
} from "./rustdoc-json.js";

/** A type's name in the form, with its figures in bits. One that has no layout has the reason instead. */
export type Described = { name: string } & (
  | { size: number; align: number; isNeverZero?: boolean }
  | { reason: string }
);

/** Where a type is written: in which crate, and with which arguments for the generic parameters. */
export interface Scope {
  document: CrateDocument;
  arguments: ReadonlyMap<string, (() => Described) | number>;
}

const C_NAMES = new Map<string, string>([
  ...[8, 16, 32, 64].flatMap((bits): [string, string][] => [
    [`i${bits}`, `int${bits}_t`],
    [`u${bits}`, `uint${bits}_t`],
  ]),
  ...["short", "int", "long", "long long"].flatMap((name): [string, string][] => [
    [`c_${name.replace(" ", "")}`, name],
    [`c_u${name.replace(" ", "")}`, `unsigned ${name}`],
  ]),
  ...Object.entries({
    i128: "__int128",
    u128: "unsigned __int128",
    isize: "intptr_t",
    usize: "uintptr_t",
    bool: "bool",
  }),
  ...Object.entries({ f32: "float", f64: "double", c_float: "float", c_double: "double", char: "uint32_t" }),
  ...Object.entries({ c_char: "char", c_schar: "signed char", c_uchar: "unsigned char", RawFd: "int" }),
]);
/** The standard library promises that these have the layout of what they hold. */
const WRAPPERS = /^(MaybeUninit|ManuallyDrop|Cell|UnsafeCell|Wrapping|Pin|NonZero|Atomic)$/;
const VOID: Described = { name: "void", reason: "it holds a c_void" };

export class RustTypes {
  readonly entries = new Map<string, FormType>();
  private readonly described = new Map<string, Described>();
  private readonly pointees: (() => void)[] = [];

  constructor(
    private readonly documents: Documents,
    private readonly target: Target,
    private readonly locate: (item: Item) => FormLocation | undefined,
  ) {}

  of(type: RustType, scope: Scope): Described {
    const { primitive, generic, array, resolved_path: path, function_pointer: callback } = type;
    const pointee = (type.raw_pointer ?? type.borrowed_ref)?.type;
    const argument = scope.arguments.get(generic ?? "");
    if (primitive !== undefined) return primitive === "never" ? VOID : this.scalar(primitive);
    if (typeof argument === "function") return argument();
    if (pointee !== undefined) return this.pointerTo(pointee, scope, type.raw_pointer !== undefined);
    if (callback !== undefined) return this.pointer(() => this.callback(callback, scope));
    if (array !== undefined) return this.array(this.of(array.type, scope), lengthIn(array.len, scope));
    if (path !== undefined) return this.named(path, scope);
    return type.tuple?.length === 0
      ? this.empty("unit")
      : this.unsupported("a type", "it holds a tuple, a slice or an associated type");
  }

  ofItem(found: Found, args: Scope["arguments"] = new Map()): Described {
    const texts = [...args.values()].map((each) => (typeof each === "number" ? each : each().name));
    const name = pathOf(found) + (texts.length > 0 ? `<${texts.join(", ")}>` : "");
    const known = this.described.get(name) ?? this.item(name, found, { document: found.document, arguments: args });
    this.described.set(name, known);
    return known;
  }

  signature({ sig, header }: RustFunction, scope: Scope): FormSignature {
    const abi = (typeof header.abi === "string" ? header.abi : (Object.keys(header.abi)[0] ?? "")).toLowerCase();
    return {
      returns: sig.output === null || sig.output.tuple?.length === 0 ? "void" : this.of(sig.output, scope).name,
      parameters: sig.inputs.map(([, type]) => this.of(type, scope).name),
      variadic: sig.is_c_variadic,
      convention: abi === "c" ? "cdecl" : abi === "system" ? "stdcall" : abi,
    };
  }

  /** Describes what the pointers lead to, which has waited so that a cycle needs no care. */
  finish(): FormType[] {
    for (const describe of this.pointees) describe();
    return [...this.entries.values()];
  }

  private item(name: string, { item, document }: Found, scope: Scope): Described {
    const { struct, union, type_alias: alias } = item.inner;
    if (alias !== undefined) return this.alias(name, this.of(alias.type, scope));
    if (item.inner.enum !== undefined) return this.enumeration(name, item, document);
    if (struct === undefined && union === undefined) return this.opaque(name);
    const { kind, align, packed } = representationOf(item);
    const fields = fieldsOf(item, document).map((field) => ({
      field,
      type: this.of(field.inner.struct_field ?? {}, scope),
    }));
    const record = { size: 0, align: (align ?? 1) * 8, isNeverZero: false };
    const members: FormMember[] = [];
    for (const { field, type } of fields) {
      if ("reason" in type) return this.unsupported(name, type.reason);
      const own = Math.min(type.align, (packed ?? Infinity) * 8);
      const offsetBits = union || kind === "transparent" ? 0 : roundUp(record.size, own);
      [record.size, record.align] = [Math.max(record.size, offsetBits + type.size), Math.max(record.align, own)];
      record.isNeverZero ||= kind === "transparent" && type.isNeverZero === true;
      members.push({ name: field.name, type: type.name, offsetBits, location: this.locate(field) });
    }
    const memberCount = fields.filter(({ type }) => "size" in type && type.size > 0).length;
    if (kind === "rust" && memberCount > 1) {
      const reason = `${item.name} has no #[repr(C)], so Rust may put its fields in any order`;
      return { name: this.add({ name, kind: "unsupported", reason, memberCount }), reason };
    }
    const size = roundUp(record.size, record.align);
    this.add({ name, kind: union ? "union" : "struct", members, sizeBits: size, alignBits: record.align });
    return { ...record, name, size };
  }

  private enumeration(name: string, item: Item, document: CrateDocument): Described {
    const values = variantsOf(item, document);
    const { kind, int } = representationOf(item);
    if (values?.length === 0) return this.opaque(name);
    if (values === null) return this.unsupported(name, `${item.name} is an enum with fields`);
    if (int !== null) return this.alias(name, this.scalar(int));
    // Where C's enums are as small as their values allow, so are Rust's. One without a repr is so everywhere.
    const { system, architecture } = this.target;
    const isShort = kind !== "c" || architecture === "hexagon" || (system === "none" && architecture === "arm");
    const least = isShort ? 8 : (scalarsOf(this.target).get("int")?.type.sizeBits ?? 32);
    const isSigned = values.some(({ value }) => value < 0n);
    const fit = isSigned ? BigInt.asIntN : BigInt.asUintN;
    const bits =
      [8, 16, 32].find((width) => width >= least && values.every(({ value }) => fit(width, value) === value)) ?? 64;
    if (kind !== "c" && values.length === 1) return this.empty(name);
    return this.alias(name, this.scalar(`${isSigned ? "i" : "u"}${bits}`));
  }

  private named({ id, args }: RustPath, scope: Scope): Described {
    const given = (args?.angle_bracketed?.args ?? []).filter((each) => each.type ?? each.const);
    const found = findItem(id, scope.document, this.documents);
    if (found === undefined) return this.standard(scope.document.paths[id]?.path ?? [], given[0]?.type, scope);
    const { struct, union, type_alias: alias } = found.item.inner;
    const parameters = ((struct ?? union ?? alias)?.generics.params ?? []).filter(({ kind }) => !kind.lifetime);
    const bound = parameters.map(({ name, kind }, index): [string, (() => Described) | number] => {
      const { type, const: constant } = given[index] ?? {};
      if (kind.type === undefined)
        return [name, lengthIn(constant?.value ?? constant?.expr ?? type?.generic ?? "", scope)];
      const inner = type ? scope : { ...scope, document: found.document };
      let known: Described | undefined;
      return [name, () => (known ??= this.of(type ?? kind.type?.default ?? {}, inner))];
    });
    return this.ofItem(found, new Map(bound));
  }

  private standard(path: readonly string[], argument: RustType | undefined, scope: Scope): Described {
    const name = path.at(-1) ?? "a type";
    const unknown = (): Described =>
      this.unsupported(path.join("::"), `it holds ${path.join("::")}, whose layout is not known`);
    if (!["core", "std", "alloc"].includes(path[0] ?? "")) return unknown();
    if (name === "c_void") return VOID;
    if (/^Phantom(Data|Pinned)$/.test(name)) return this.empty(name);
    const integer = /^(?:NonZero|Atomic)?([IU](?:\d+|size)|Bool)$/.exec(name)?.[1]?.toLowerCase();
    if (integer !== undefined || C_NAMES.has(name))
      return { ...this.scalar(integer ?? name), isNeverZero: name.startsWith("NonZero") };
    if (argument === undefined) return unknown();
    if (/^(NonNull|Box|AtomicPtr)$/.test(name)) return this.pointerTo(argument, scope, name === "AtomicPtr");
    if (WRAPPERS.test(name)) return { ...this.of(argument, scope), isNeverZero: name === "NonZero" };
    if (name !== "Option") return unknown();
    // `None` takes no room beside a value that cannot be zero.
    const inner = this.of(argument, scope);
    return "size" in inner && inner.isNeverZero ? { ...inner, isNeverZero: false } : unknown();
  }

  private callback(callback: RustFunction, scope: Scope): string {
    const signature = this.signature(callback, scope);
    return this.add({ name: this.fresh("fn"), kind: "function", ...signature });
  }

  private pointerTo(type: RustType, scope: Scope, isNullable: boolean): Described {
    const isUnsized = scope.document.paths[type.resolved_path?.id ?? ""]?.path.at(-1) === "CStr";
    if (type.slice || type.dyn_trait || type.primitive === "str" || isUnsized) {
      return this.unsupported(
        "a wide pointer",
        "it holds a pointer to a slice, a string or a trait, which is two words wide",
      );
    }
    return this.pointer(() => this.of(type, scope).name, isNullable);
  }

  /** The name is a placeholder, since the pointee may be the very record that is being described. */
  private pointer(pointee: () => string, isNullable = false): Described {
    const name = this.add({ name: this.fresh("pointer"), kind: "pointer", to: "void" });
    this.pointees.push(() => this.entries.set(name, { name, kind: "pointer", to: pointee(), unlisted: true }));
    return { ...this.figuresOf("void *"), name, isNeverZero: !isNullable };
  }

  private array(element: Described, length: number): Described {
    if ("reason" in element) return element;
    if (!Number.isSafeInteger(length))
      return this.unsupported("an array", "rustdoc does not give the length of an array in it");
    const name = this.add({ name: `${element.name}[${length}]`, kind: "array", element: element.name, length });
    return { name, size: element.size * length, align: element.align };
  }

  private scalar(rust: string): Described {
    const type = C_NAMES.get(rust);
    if (type === undefined || !scalarsOf(this.target).has(type))
      return this.unsupported(rust, `the target's C has no type like ${rust}`);
    return { ...this.figuresOf(type), name: this.add({ name: `core::${rust}`, kind: "typedef", type }) };
  }

  private figuresOf(scalar: string): { size: number; align: number } {
    const type = scalarsOf(this.target).get(scalar)?.type;
    return { size: type?.sizeBits ?? 0, align: type?.alignBits ?? 8 };
  }

  private alias(name: string, target: Described): Described {
    return { ...target, name: this.add({ name, kind: "typedef", type: target.name }) };
  }

  private empty(name: string): Described {
    return { name: this.add({ name, kind: "struct", members: [], sizeBits: 0, alignBits: 8 }), size: 0, align: 8 };
  }

  private opaque(name: string): Described {
    return { name: this.add({ name, kind: "opaque" }), reason: `it holds ${name}, which has no values` };
  }

  private unsupported(name: string, reason: string): Described {
    return {
      name: this.add({ name: name.includes("::") ? name : this.fresh(name), kind: "unsupported", reason }),
      reason,
    };
  }

  private fresh(name: string): string {
    return `#${this.entries.size}::${name}`;
  }

  private add(shape: FormShape): string {
    this.entries.set(shape.name, { ...shape, unlisted: true });
    return shape.name;
  }
}

function lengthIn(text: string, scope: Scope): number {
  const argument = scope.arguments.get(text);
  return typeof argument === "number" ? argument : Number(integerIn(text) ?? Number.NaN);
}

/** rustdoc writes an integer as `-1_024i32`, or as it stands in the source. */
export function integerIn(text: string | null): bigint | null {
  const [, sign, digits] =
    /^(-?)(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:\d+|size))?$/.exec(text?.replaceAll("_", "") ?? "") ?? [];
  return digits === undefined ? null : BigInt(digits) * (sign ? -1n : 1n);
}

/** Null for an enum that has a variant with fields. */
export function variantsOf({ inner }: Item, { index }: CrateDocument): { item: Item; value: bigint }[] | null {
  const items = (inner.enum?.variants ?? []).flatMap((id) => index[id] ?? []);
  if (items.some((item) => item.inner.variant?.kind !== "plain")) return null;
  let value = -1n;
  return items.map((item) => {
    value = integerIn(item.inner.variant?.discriminant?.value ?? null) ?? value + 1n;
    return { item, value };
  });
}
