// Finds the functions and variables among CodeView's symbols, and offers each to the matcher of exported symbols.

import { canonicalName } from "../../layout/canonical-name.js";
import type { Machine } from "../../layout/model.js";
import { groupBy } from "../../support/group.js";
import type { Cursor } from "../bytes/cursor.js";
import { demangle } from "../demangle/demangle.js";
import type { EntityDraft } from "../exports/api-drafts.js";
import { nameOfExport, withoutUnderscore } from "../exports/coff-exports.js";
import { type ExportTable, emptyTable, tableSymbol } from "../exports/export-table.js";
import type { SymbolMatcher } from "../exports/matcher.js";
import { isFunctionLeaf, readSignature } from "./function-types.js";
import { Leaf } from "./leaves.js";
import type { TypeDrafter } from "./type-drafter.js";
import type { TypeRecords } from "./type-records.js";

const S_END = 0x6;
const S_BPREL32 = 0x110b;
const S_GDATA32 = 0x110d;
const S_PUB32 = 0x110e;
const S_LPROC32 = 0x110f;
const S_GPROC32 = 0x1110;
const S_REGREL32 = 0x1111;
const S_GTHREAD32 = 0x1113;
const S_EXPORT = 0x1138;
const S_LOCAL = 0x113e;
const S_LPROC32_ID = 0x1146;
const S_GPROC32_ID = 0x1147;
const S_INLINESITE = 0x114d;
const S_PROC_ID_END = 0x114f;
const IS_PARAMETER = 1;
const EXPORT_HAS_NO_NAME = 8;

interface SectionOffset {
  section: number;
  offset: number;
}

interface PdbSymbol extends SectionOffset {
  kind: EntityDraft["kind"];
  /** Qualified, and without parameters. */
  name: string;
  type: number;
  /** True when `type` is the index of an id record, which leads to the type. */
  isId: boolean;
  threadLocal: boolean;
  /** The parameters, and maybe local variables after them. */
  localNames: string[];
  from: Cursor;
}

export class CodeViewEntities {
  private readonly entities: PdbSymbol[] = [];
  /** The public symbols (S_PUB32). Only they have the mangled names. */
  private readonly publics: (SectionOffset & { name: string })[] = [];
  private readonly exports = emptyTable(true);

  constructor(private readonly machine: Machine) {}

  /** The exports that the linker has noted, for a PDB that is read without its DLL. */
  get exportTable(): ExportTable | null {
    return this.exports.symbols.length > 0 ? this.exports : null;
  }

  /** Reads a run of symbol records. */
  read(cursor: Cursor): void {
    let locals: string[] | null = null;
    while (cursor.remaining >= 4) {
      const record = cursor.split(cursor.u16());
      const kind = record.u16();
      if (kind === S_GPROC32 || kind === S_GPROC32_ID) {
        locals = [];
        record.skip(24);
        const [type, offset, section] = [record.u32(), record.u32(), record.u16()];
        const name = record.seek(record.position + 1).string();
        const common = { name, type, offset, section, from: record, localNames: locals };
        this.entities.push({ kind: "function", ...common, isId: kind === S_GPROC32_ID, threadLocal: false });
      } else if (kind === S_GDATA32 || kind === S_GTHREAD32 || kind === S_PUB32) this.readPlaced(kind, record);
      else if (kind === S_EXPORT) this.readExport(record);
      else if ([S_END, S_PROC_ID_END, S_INLINESITE, S_LPROC32, S_LPROC32_ID].includes(kind)) locals = null;
      else if (locals !== null) {
        const name = localName(kind, record);
        if (name !== null && name !== "this" && !name.startsWith("__$") && !locals.includes(name)) locals.push(name);
      }
    }
  }

  /** `ids` holds the records that an object's functions name in place of their types. */
  offerAll(matcher: SymbolMatcher, drafter: TypeDrafter, ids: TypeRecords | null): void {
    const isLinked = this.publics.length > 0;
    const named = isLinked ? this.publics : [...matcher.symbolNames].map((name) => ({ name, section: 0, offset: 0 }));
    const distinctNames = new Set(named.map(({ name }) => name));
    const byPlace = groupBy(named, ({ section, offset }) => `${section} ${offset}`);
    const byName = isLinked ? null : groupBy(named, ({ name }) => plainName(name));
    for (const entity of this.entities) {
      const { kind, name, section, offset, threadLocal } = entity;
      const key = canonicalName(name);
      const near = (byName ? byName.get(key) : byPlace.get(`${section} ${offset}`)) ?? [];
      // A linker folds functions that have the same code, and then several symbols have one address.
      const [symbol, other] = near.length === 1 ? near : near.filter((each) => plainName(each.name) === key);
      const linkageName = other === undefined ? (symbol?.name ?? name) : null;
      const address = matcher.addressIn(section, offset);
      const sighting = { kind, address, threadLocal, external: true, defined: true, distinctNames };
      // A .def file may export a stdcall function without the size of its parameters.
      const spellings = new Set([
        linkageName,
        ...(matcher.usesAddresses && /@\d+$/.test(linkageName ?? "") ? [name] : []),
      ]);
      for (const spelling of spellings)
        matcher.offer({ ...sighting, linkageName: spelling }, () => draft(entity, drafter, ids));
    }
  }

  private readPlaced(kind: number, record: Cursor): void {
    const [type, offset, section, name] = [record.u32(), record.u32(), record.u16(), record.string()];
    if (kind === S_PUB32) this.publics.push({ name: withoutUnderscore(name, this.machine), section, offset });
    else {
      const common = { name, type, offset, section, from: record, localNames: [] };
      this.entities.push({ kind: "variable", ...common, isId: false, threadLocal: kind === S_GTHREAD32 });
    }
  }

  private readExport(record: Cursor): void {
    const [ordinal, flags, name] = [record.u16(), record.u16(), record.string()];
    const shown = flags & EXPORT_HAS_NO_NAME ? `#${ordinal}` : nameOfExport(name, this.machine);
    this.exports.symbols.push(tableSymbol(shown, { ordinal }));
  }
}

function localName(kind: number, record: Cursor): string | null {
  if (kind === S_LOCAL) return record.seek(6).u16() & IS_PARAMETER ? record.string() : null;
  return kind === S_REGREL32 || kind === S_BPREL32 ? record.seek(kind === S_REGREL32 ? 12 : 10).string() : null;
}

function plainName(symbol: string): string {
  return canonicalName(demangle(symbol)?.name ?? symbol.replace(/^@|@+\d+$/g, ""));
}

function draft(entity: PdbSymbol, drafter: TypeDrafter, ids: TypeRecords | null): EntityDraft | null {
  const { name, threadLocal, from, localNames } = entity;
  if (entity.type === 0) return null;
  if (entity.kind === "variable")
    return { kind: "variable", name, type: drafter.add(entity.type, from), threadLocal, location: null };
  const isKnownId = ids !== null && [Leaf.FunctionId, Leaf.MemberFunctionId].includes(ids.leafAt(entity.type));
  const index = !entity.isId ? entity.type : isKnownId ? ids.at(entity.type).body.seek(6).u32() : 0;
  if (!isFunctionLeaf(drafter.records.leafAt(index))) return null;
  const { self, parameters } = readSignature(drafter.records, index, from);
  return {
    kind: "function",
    name,
    type: drafter.add(index, from),
    parameterNames: parameters.map((_, place) =>
      localNames.length < parameters.length ? null : (localNames[place] ?? null),
    ),
    thisType: self === 0 ? null : drafter.add(self, from),
    location: null,
  };
}
