// Lists the records and constants of a TypeScript or Python file, each with a legal and unique identifier, in the order of definition.

import { type EnumType, type IntegerConstant, type RecordType, underlying } from "../../../core/layout/model.js";
import { findOverlappingFields, type OverlappingFields } from "../bit-ranges.js";
import { identifierFrom, NameAllocator } from "../names.js";
import { baseElement, type EncodedField, type RecordPlan, withOrderSuffix } from "../plan.js";

/** The names that a language reserves or mangles. */
export interface NamingRules {
  isReservedGlobal(name: string): boolean;
  isReservedMember(name: string): boolean;
  /** Rewrites a name that a trailing underscore would not make legal. */
  escapeName(name: string): string;
  /** The prefix of functions that are not exported. */
  privatePrefix: string;
}

export interface ScriptField extends EncodedField {
  identifier: string;
  /** `type.member`, as errors name it. It is made of identifiers, so it needs no escapes in a string. */
  label: string;
}

export interface ScriptOverlay extends OverlappingFields {
  /** The property that keeps the bytes as they were decoded. */
  identifier: string;
  fields: ScriptField[];
}

export interface ScriptRecord {
  plan: RecordPlan;
  identifier: string;
  reader: string;
  writer: string;
  isUnion: boolean;
  fields: ScriptField[];
  /** The fields that are in no overlay. */
  plainFields: ScriptField[];
  overlays: ScriptOverlay[];
  flexible: ScriptFlexibleArray | null;
  /** The names of its typedefs. */
  aliases: string[];
}

export interface ScriptFlexibleArray {
  /** The record's last field, which is the array or a struct that ends in it. */
  field: ScriptField;
  /** The members that lead from the record to the array, as in `note.text`. */
  path: string;
  label: string;
  /** In bytes. */
  offset: number;
  /** The least size of a message, where its array alone does not give that. A short one may end inside the tail padding. */
  minimumSize: number | null;
  stride: number;
  isText: boolean;
}

/** The enumerators of one enum, or the header's other constants. */
export interface ConstantGroup {
  title: string;
  constants: { identifier: string; value: bigint; sizeBits: number }[];
}

export interface SymbolTable {
  /** Each record comes after those that it holds. */
  records: Map<RecordPlan, ScriptRecord>;
  constants: ConstantGroup[];
  /** The names of the file's top level, for the printer to add its own to. */
  scope: NameAllocator;
  /** Each name of the input that had to change, as `old → new`. */
  renamings: string[];
}

export interface ModuleContents {
  records: readonly { name: string; plan: RecordPlan }[];
  enums: readonly EnumType[];
  /** These get their names after all else, so that they never displace the name of a record or an enumerator. */
  typedefNames: ReadonlyMap<RecordType, ReadonlySet<string>>;
  unnamedEnums: readonly EnumType[];
  constants: readonly IntegerConstant[];
}

export function buildSymbolTable(wanted: ModuleContents, naming: NamingRules): SymbolTable {
  const names = new Map(wanted.records.map(({ name, plan }) => [plan, name]));
  const ordered = new Set<RecordPlan>();
  const enums = new Set(wanted.enums);
  const visit = (plan: RecordPlan, fallbackName: string): void => {
    if (ordered.has(plan)) return;
    const name = names.get(plan) ?? (plan.type.name === null ? fallbackName : withOrderSuffix(plan.type.name, plan));
    names.set(plan, name);
    for (const field of plan.fields) {
      const held = baseElement(field.value);
      const type = underlying(held.type);
      if (held.kind === "record") visit(held.plan, `${name}_${field.name}`);
      else if (type.kind === "enum") enums.add(type);
    }
    ordered.add(plan);
  };
  for (const { name, plan } of wanted.records) visit(plan, name);

  const scope = new NameAllocator(naming.isReservedGlobal);
  const renamings: string[] = [];
  const takeAll = (
    from: NameAllocator,
    given: readonly string[],
    owner = "",
    escapeName = naming.escapeName,
  ): string[] => {
    const taken = from.takeAll(given.map(escapeName));
    for (const [index, name] of given.entries()) {
      if (taken[index] !== name && identifierFrom(name) === name) renamings.push(`${owner}${name} → ${taken[index]}`);
    }
    return taken;
  };
  // Named records get their identifiers first, so that a name made up for an unnamed one never displaces them.
  const byPriority = [...names].sort(([a], [b]) => Number(a.type.name === null) - Number(b.type.name === null));
  const identifiers = takeAll(
    scope,
    byPriority.map(([, name]) => name),
  );
  const identifierOf = new Map(byPriority.map(([plan], index) => [plan, identifiers[index] ?? ""]));
  const groupOf = (
    { name, enumerators, sizeBits }: EnumType,
    prefix = "",
    escapeName = naming.escapeName,
  ): ConstantGroup => {
    // The enumerators of cly have only numbers for names, and those of a C++ enum class need their enum's name.
    const isScoped = enumerators.some((each) => /^_\d+$/.test(each.name)) || name?.includes("::");
    const given = enumerators.map((each) =>
      isScoped ? `${name ?? "enum"}_${each.name.replace(/^_/, "")}` : prefix + each.name,
    );
    const constants = takeAll(scope, given, "", escapeName).map((identifier, index) => ({
      identifier,
      value: enumerators[index]?.value ?? 0n,
      sizeBits: sizeBits ?? 0,
    }));
    return { title: `enum ${name ?? ""}`.trimEnd(), constants };
  };
  const groups = [...enums].map((type) => groupOf(type));

  const records = new Map<RecordPlan, ScriptRecord>();
  const describe = (plan: RecordPlan): ScriptRecord => {
    const identifier = identifierOf.get(plan) ?? "";
    const isUnion = plan.type.kind === "union";
    // The members of a union appear only behind a prefix, where no name is reserved.
    const members = new NameAllocator(isUnion ? undefined : naming.isReservedMember);
    const taken = takeAll(
      members,
      plan.fields.map(({ name }) => name),
      `${identifier}.`,
    );
    const fields = plan.fields.map((field, index) => ({
      ...field,
      identifier: taken[index] ?? "",
      label: `${identifier}.${taken[index]}`,
    }));
    const overlays = (isUnion ? [] : findOverlappingFields(fields)).map((overlay) => ({
      ...overlay,
      identifier: members.take("union_bytes"),
      fields: fields.filter((field) => overlay.fields.includes(field)),
    }));
    const overlaid = new Set(overlays.flatMap((overlay) => overlay.fields));
    const [reader, writer] = ["read", "write"].map((verb) =>
      scope.take(`${naming.privatePrefix}${verb}_${identifier}`),
    );
    const plainFields = fields.filter((field) => !overlaid.has(field));
    const flexible = flexibleArrayOf(plan, identifier, fields, records);
    return {
      plan,
      identifier,
      reader: reader ?? "",
      writer: writer ?? "",
      isUnion,
      fields,
      plainFields,
      overlays,
      flexible,
      aliases: [],
    };
  };
  for (const plan of ordered) records.set(plan, describe(plan));

  for (const { plan, aliases, identifier } of records.values()) {
    const given = plan.inheritedOrder === null ? [...(wanted.typedefNames.get(plan.type) ?? [])] : [];
    aliases.push(
      ...takeAll(
        scope,
        given.filter((name) => name !== names.get(plan) && name !== identifier),
      ),
    );
  }
  // No class uses a constant, so Python does not mangle its name.
  const asGiven = (name: string): string => name;
  for (const type of wanted.unnamedEnums)
    if (!enums.has(type)) groups.push(groupOf(type, type.scope && `${type.scope}::`, asGiven));
  // Headers often repeat an enumerator as a macro, so that #ifdef can test for it.
  const values = new Map(
    groups.flatMap(({ constants }) => constants.map(({ identifier, value }) => [identifier, value])),
  );
  const others = wanted.constants.filter(({ name, value }) => values.get(name) !== value);
  const taken = takeAll(
    scope,
    others.map(({ name }) => name),
    "",
    asGiven,
  );
  const constants = others.map(({ value, sizeBits }, index) => ({ identifier: taken[index] ?? "", value, sizeBits }));
  if (constants.length > 0) groups.push({ title: "The header's constants", constants });
  return { records, constants: groups, scope, renamings };
}

function flexibleArrayOf(
  { flexible, size }: RecordPlan,
  owner: string,
  fields: readonly ScriptField[],
  described: ReadonlyMap<RecordPlan, ScriptRecord>,
): ScriptFlexibleArray | null {
  const field = fields.at(-1);
  if (flexible === null || field === undefined) return null;
  const inner = field.value.kind === "record" ? described.get(field.value.plan)?.flexible : null;
  const path = inner ? `${field.identifier}.${inner.path}` : field.identifier;
  const { stride, isText = false } = flexible.array;
  const { offset, fixedSize } = flexible;
  const minimumSize = fixedSize > offset || fixedSize === size ? fixedSize : null;
  return { field, path, label: `${owner}.${path}`, offset, minimumSize, stride, isText };
}

/** The number of bytes up to the end of a flexible array of `count` elements, as an expression. */
export function extentOf({ offset, stride }: ScriptFlexibleArray, count: string): string {
  return `${offset} + ${count} * ${stride}`;
}

export function recordFor({ records }: SymbolTable, plan: RecordPlan): ScriptRecord {
  const record = records.get(plan);
  if (record === undefined) throw new Error(`${plan.type.name} is not in the symbol table`);
  return record;
}

/** Where each member ends, in bytes, for the error that names the first one that a short buffer cuts. */
export function memberEndOffsets({ fields, flexible }: ScriptRecord): [identifier: string, end: number][] {
  return fields
    .filter((field) => field !== flexible?.field)
    .map(({ identifier, offsetBits, value }): [string, number] => [
      identifier,
      Math.ceil((offsetBits + value.bits) / 8),
    ])
    .sort(([, a], [, b]) => a - b);
}
