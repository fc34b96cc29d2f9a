import type { Audience } from "../../support/message.js";
import { safeJson } from "../../support/safe-json.js";
import { toJsonWarning, type Warning } from "../../support/warnings.js";
import { addOffsets, anonymousRecord, recordOf } from "../members.js";
import { isRecord, type Member, type RecordType, type Type } from "../model.js";
import { gapsOf } from "../padding.js";
import type { Provenance } from "../provenance.js";
import type { Listing } from "../selection.js";
import { spell } from "../spelling.js";
import { describeApi } from "./api.js";
import {
  type JsonInput,
  type JsonMember,
  type JsonProvenance,
  type JsonType,
  type JsonTypeReference,
  jsonInteger,
  type LayoutDocument,
} from "./document.js";

const LISTS = ["types", "typedefs", "referenced"] as const;

interface JsonSettings {
  /** Give every member that is a record its own `members`. */
  expand?: boolean;
  /** The warnings of the whole run. */
  warnings?: readonly Warning[];
  audience?: Audience;
  /** A command's own lists, by their keys. They follow the types. */
  extraLists?: Readonly<Record<string, readonly unknown[]>>;
}

/** Yields the document piece by piece, with a line for each member so that a committed copy diffs well. */
export function* layoutJson(
  listings: readonly Listing[],
  { expand = false, warnings = [], audience = "library", extraLists = {} }: JsonSettings = {},
): Generator<string> {
  const describers = listings.map((listing, input) => new Describer(listing, input, expand));
  const apis = listings.map(({ set }, input) => describeApi(set, input, (type) => describers[input]?.idOf(type) ?? ""));
  const inputs = listings.map((listing, input) => ({ ...inputOf(listing, audience), api: apis[input]?.facts }));
  yield `{\n"version": 1,\n"inputs": ${lines(inputs, "  ")}`;
  for (const list of apis.some(Boolean) ? (["symbols", "declarations", "constants"] as const) : []) {
    yield `,\n"${list}": ${lines(
      apis.flatMap((api): unknown[] => api?.[list] ?? []),
      "  ",
    )}`;
  }
  for (const list of LISTS) {
    let separator = "";
    yield `,\n"${list}": [`;
    for (const describer of describers) {
      for (const type of describer[list]) {
        yield `${separator}\n  ${typeText(describer.describe(type))}`;
        separator = ",";
      }
    }
    yield "\n]";
  }
  for (const [key, list] of Object.entries(extraLists)) yield `,\n"${key}": ${lines(list, "  ")}`;
  const jsonWarnings = warnings.map((warning) => toJsonWarning(warning, audience));
  yield `,\n"warnings": ${lines(jsonWarnings, "  ")}\n}\n`;
}

/** The same document, as an object. */
export function layoutDocument(listings: readonly Listing[], expand = false): LayoutDocument {
  return JSON.parse([...layoutJson(listings, { expand })].join(""));
}

function inputOf({ title, set }: Listing, audience: Audience): JsonInput {
  const { machine, producer, debugFormat } = set;
  const warningDetails = set.warnings.map((warning) => toJsonWarning(warning, audience));
  const warnings = warningDetails.map((each) => each.message);
  return { name: title, machine, ...jsonProvenance(set.provenance), producer, debugFormat, warnings, warningDetails };
}

function jsonProvenance(provenance: Provenance | null): JsonProvenance {
  return provenance ?? { target: null, compiler: null, version: null, standInFor: null, headers: null, library: null };
}

function lines(items: readonly unknown[], indent: string): string {
  if (items.length === 0) return "[]";
  return `[\n${indent}${items.map((item) => safeJson(item)).join(`,\n${indent}`)}\n${indent.slice(2)}]`;
}

function typeText({ members, enumerators, vtable, ...head }: JsonType): string {
  if (!members) return safeJson(head);
  const slots = vtable && `{"slotCount":${vtable.slotCount},"functions":${lines(vtable.functions, "    ")}}`;
  const virtuals = slots === undefined ? "" : `,"vtable":${slots}`;
  const values = enumerators ? `,"enumerators":${lines(enumerators, "    ")}` : "";
  return `${safeJson(head).slice(0, -1)},"members":${lines(members, "    ")}${values}${virtuals}}`;
}

class Describer {
  readonly types: readonly Type[];
  readonly typedefs: readonly Type[];
  /** More types are added to this list while it is being walked. */
  readonly referenced: Type[] = [];
  private readonly ids = new Map<Type, string>();
  private readonly taken = new Set<string>();
  private readonly spellingCounts = new Map<string, number>();

  constructor(
    { types, typedefs }: Listing,
    private readonly input: number,
    private readonly expand: boolean,
  ) {
    this.types = types;
    this.typedefs = typedefs;
    for (const type of [...types, ...typedefs]) this.assignId(type);
  }

  describe(type: Type): JsonType {
    const { kind, sizeBits, alignBits, alignInferred } = type;
    const name = "name" in type ? type.name : null;
    const common = { name, kind, sizeBits, alignBits, alignInferred, id: this.idOf(type), input: this.input };
    return Object.assign(common, this.details(type), "shortName" in type && { shortName: type.shortName });
  }

  private details(type: Type): Partial<JsonType> {
    if (isRecord(type)) {
      const { tagged, location, unit = null } = type;
      const bases = type.bases.map(({ type: base, offsetBits, virtual }) => {
        const name = ("name" in base && base.name) || spell(base);
        return { ...this.reference(base, name), offsetBits, virtual };
      });
      const members = type.members.map((member) => this.member(member, 0));
      return {
        tagged,
        location,
        unit,
        gaps: gapsOf(type),
        passing: type.passing,
        notPod: type.notPod,
        hasNonPublicData: type.hasNonPublicData,
        microsoftResult: type.microsoftResult,
        bases,
        members,
        vtable: this.vtable(type),
      };
    }
    switch (type.kind) {
      case "enum": {
        const { tagged = true, location, unit = null } = type;
        const enumerators = type.enumerators.map(({ name, value }) => ({ name, value: jsonInteger(value) }));
        return { tagged, location, unit, scope: type.scope, signed: type.signed, bases: [], members: [], enumerators };
      }
      case "scalar":
        return { encoding: type.encoding, floatFormat: type.floatFormat, byteOrder: type.byteOrder };
      case "pointer":
        return { style: type.style, memberOf: type.memberOf, target: this.idOf(type.target) };
      case "array":
        return { element: this.idOf(type.element), length: type.length, vector: type.vector };
      case "typedef":
        return { target: this.idOf(type.target), location: type.location };
      case "qualified":
        return { qualifier: type.qualifier, target: this.idOf(type.target) };
      case "function": {
        const parameters = type.parameters.map((parameter) => this.idOf(parameter));
        return { returns: this.idOf(type.returns), parameters, variadic: type.variadic, convention: type.convention };
      }
      default:
        return { tag: type.tag };
    }
  }

  private vtable({ vtable }: RecordType): JsonType["vtable"] {
    const functions = vtable?.functions.map((each) => ({
      ...each,
      type: each.type ? this.idOf(each.type) : undefined,
    }));
    return vtable && { slotCount: vtable.slotCount, functions: functions ?? [] };
  }

  private member(member: Member, outerOffset: number | null): JsonMember {
    const { name, type, sizeBits, alignBits, variant } = member;
    const offsetBits = addOffsets(outerOffset, member.offsetBits);
    const inline = isRecord(type) && type.name === null && type.bases.length === 0 && offsetBits !== null ? type : null;
    const spelling = spell(type);
    const described: JsonMember = { name, type: spelling, offsetBits, sizeBits };
    if (inline)
      described.record = { kind: inline.kind, alignBits: inline.alignBits, alignInferred: inline.alignInferred };
    // The spelling of an unnamed record says nothing of which one it is. An anonymous member is described only in place.
    if (inline ? name !== null : this.idOf(type) !== spelling) described.typeId = this.idOf(type);
    if (member.bitField) described.bitField = true;
    if (alignBits !== null) described.alignBits = alignBits;
    if (member.artificial) described.artificial = true;
    if (member.byteOrder) described.byteOrder = member.byteOrder;
    if (variant)
      described.variant = { discriminant: variant.discriminant === null ? null : jsonInteger(variant.discriminant) };
    const nested = inline ?? (this.expand || variant ? recordOf(type) : anonymousRecord(member));
    if (nested) described.members = nested.members.map((inner) => this.member(inner, offsetBits));
    return described;
  }

  private reference(type: Type, spelling: string): JsonTypeReference {
    const id = this.idOf(type);
    return id === spelling ? { type: spelling } : { type: spelling, typeId: id };
  }

  idOf(type: Type): string {
    const known = this.ids.get(type);
    if (known !== undefined) return known;
    this.referenced.push(type);
    return this.assignId(type);
  }

  private assignId(type: Type): string {
    const spelling = spell(type);
    let count = this.spellingCounts.get(spelling) ?? 1;
    let id = spelling;
    while (this.taken.has(id)) id = `${spelling}#${++count}`;
    if (count > 1) this.spellingCounts.set(spelling, count);
    this.taken.add(id);
    this.ids.set(type, id);
    return id;
  }
}
