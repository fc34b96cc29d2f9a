// Lists the records and constants of a TypeScript or Python file, each with a safe name, in the order of definition.

import { type EnumType, underlying } from "../../../core/layout/model.js";
import { type OverlappingFields, overlaysAmong } from "../bit-ranges.js";
import { identifierFrom, NameAllocator } from "../names.js";
import { type EncodedField, innermost, type RecordPlan } from "../plan.js";

/** What a language forbids. */
export interface Naming {
  isReservedGlobal(name: string): boolean;
  isReservedMember(name: string): boolean;
  /** Mends a name that no underscore at its end would make safe. */
  mend(name: string): string;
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
  flexible: ScriptField | null;
}

export interface Catalogue {
  /** Each record comes after those that it holds. */
  records: Map<RecordPlan, ScriptRecord>;
  enums: { type: EnumType; constants: { identifier: string; value: bigint }[] }[];
  /** The names of the file's top level, for the printer to add its own to. */
  scope: NameAllocator;
  /** Each name of the input that had to change, as `old → new`. */
  renamings: string[];
}

export interface Wanted {
  records: readonly { name: string; plan: RecordPlan }[];
  enums: readonly EnumType[];
}

export function catalogueOf(wanted: Wanted, naming: Naming): Catalogue {
  const names = new Map(wanted.records.map(({ name, plan }) => [plan, name]));
  const ordered = new Set<RecordPlan>();
  const enums = new Set(wanted.enums);
  const visit = (plan: RecordPlan, nameByUse: string): void => {
    if (ordered.has(plan)) return;
    const name = names.get(plan) ?? plan.type.name ?? nameByUse;
    names.set(plan, name);
    for (const field of plan.fields) {
      const held = innermost(field.value);
      const type = underlying(held.type);
      if (held.kind === "record") visit(held.plan, `${name}_${field.name}`);
      else if (type.kind === "enum") enums.add(type);
    }
    ordered.add(plan);
  };
  for (const { name, plan } of wanted.records) visit(plan, name);

  const scope = new NameAllocator(naming.isReservedGlobal);
  const renamings: string[] = [];
  const takeAll = (from: NameAllocator, given: readonly string[], owner = ""): string[] => {
    const taken = from.takeAll(given.map((name) => naming.mend(name)));
    for (const [index, name] of given.entries()) {
      if (taken[index] !== name && identifierFrom(name) === name) renamings.push(`${owner}${name} → ${taken[index]}`);
    }
    return taken;
  };
  // A record with a name of its own has the first claim to it.
  const claimants = [...names].sort(([a], [b]) => Number(a.type.name === null) - Number(b.type.name === null));
  const identifiers = takeAll(
    scope,
    claimants.map(([, name]) => name),
  );
  const identifierOf = new Map(claimants.map(([plan], index) => [plan, identifiers[index] ?? ""]));
  const constantsOf = ({ name, enumerators }: EnumType) => {
    // The enumerators of cly have only numbers for names, and those of a C++ enum class need their enum's name.
    const isScoped = enumerators.some((each) => /^_\d+$/.test(each.name)) || name?.includes("::");
    const given = enumerators.map((each) =>
      isScoped ? `${name ?? "enum"}_${each.name.replace(/^_/, "")}` : each.name,
    );
    return takeAll(scope, given).map((identifier, index) => ({ identifier, value: enumerators[index]?.value ?? 0n }));
  };
  const listedEnums = [...enums].map((type) => ({ type, constants: constantsOf(type) }));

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
    const overlays = (isUnion ? [] : overlaysAmong(fields)).map((overlay) => ({
      ...overlay,
      identifier: members.take("union_bytes"),
      fields: fields.filter((field) => overlay.fields.includes(field)),
    }));
    const overlaid = new Set(overlays.flatMap((overlay) => overlay.fields));
    const [reader, writer] = ["read", "write"].map((verb) =>
      scope.take(`${naming.privatePrefix}${verb}_${identifier}`),
    );
    const plainFields = fields.filter((field) => !overlaid.has(field));
    const flexible = (plan.flexible && fields.at(-1)) ?? null;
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
    };
  };
  return { records: new Map([...ordered].map((plan) => [plan, describe(plan)])), enums: listedEnums, scope, renamings };
}

export function recordFor({ records }: Catalogue, plan: RecordPlan): ScriptRecord {
  const record = records.get(plan);
  if (record === undefined) throw new Error(`${plan.type.name} is not in the catalogue`);
  return record;
}

/** Where each member ends, in bytes, for the error that names the first one that a short buffer cuts. */
export function endsOf({ fields, flexible }: ScriptRecord): [identifier: string, end: number][] {
  return fields
    .filter((field) => field !== flexible)
    .map(({ identifier, offsetBits, value }): [string, number] => [
      identifier,
      Math.ceil((offsetBits + value.bits) / 8),
    ])
    .sort(([, a], [, b]) => a - b);
}
