// Saves what a side offers. The file is inspect's JSON with an `api` for each input. It holds only what programs can
// depend on, so that it changes with the ABI and not with line numbers, private types or the folder of the build.

import { layoutJson } from "../../core/layout/json/write.js";
import {
  type Api,
  type Declaration,
  isRecord,
  type SourceLocation,
  type Type,
  type TypedefType,
  underlying,
} from "../../core/layout/model.js";
import type { Listing, NamedType } from "../../core/layout/selection.js";
import { memoized } from "../../core/support/memoized.js";
import { option } from "../../core/support/message.js";
import { writeOutputFile } from "../../core/support/output-file.js";
import { isSystemFile } from "../../core/toolchain/headers/system-files.js";
import { elementTypesOf } from "../compare/diff/containers.js";
import { fileNameOf, SAVED_REVISION, type Surface } from "./surface.js";
import { RelianceTest } from "./symbols/reliance.js";
import { isComparedAlone } from "./types/declared.js";
import { typesFromHeaders } from "./types/unreached.js";

const UNSIZED = { sizeBits: null, alignBits: null, alignInferred: false };

export function saveSurfaces(surfaces: readonly Surface[], path: string): void {
  writeOutputFile(path, [...layoutJson(surfaces.map(listingOf))].join(""), option("save"));
}

function listingOf(surface: Surface): Listing {
  const { set, api, headers } = surface;
  const copier = new PublicCopier(surface);
  const declaration = memoized((original: Declaration) => copier.declaration(original));
  const reliance = new RelianceTest(surface);
  const symbols = api.symbols
    ?.filter((symbol) => !reliance.isRuntimeCopy(symbol))
    .map((symbol) => ({ ...symbol, declaration: symbol.declaration && declaration(symbol.declaration) }));
  const declared =
    symbols?.flatMap((symbol) => symbol.declaration ?? []) ?? [...api.functions, ...api.variables].map(declaration);
  const sorted = [...new Set(declared)].sort((a, b) => inOrder(a.linkageName, b.linkageName));
  const own = headers ? { types: surface.declaredTypes, typedefs: surface.declaredTypedefs } : typesFromHeaders(set);
  const copies = <Kind extends NamedType | TypedefType>(all: readonly Kind[]): Kind[] =>
    all.map((type) => copier.copy(type)).sort((a, b) => inOrder(a.name ?? "", b.name ?? ""));
  const [types, typedefs] = [copies(own.types), copies(own.typedefs.filter(isComparedAlone))];
  copier.finish();
  const savedApi: Api = {
    ...api,
    functions: sorted.filter((each) => each.kind === "function"),
    variables: sorted.filter((each) => each.kind === "variable"),
    symbols: symbols ?? null,
    // Unless the build gives it a name, a Mach-O library is named by the path that it was linked at.
    soname: api.soname === null || api.soname.startsWith("@") ? api.soname : fileNameOf(api.soname),
    saved: {
      revision: SAVED_REVISION,
      hasHeaders: headers !== null,
      language: surface.language,
      privateTypes: [...copier.privateNames].sort(),
      elementTypes: [...copier.elements],
    },
  };
  // A binary's producer goes on with the compiler's flags, which name folders.
  const producer = set.provenance ? set.producer : (set.producer?.replace(/ [-(].*/s, "") ?? null);
  const title = fileNameOf(surface.name.replace(/[\\/]+$/, ""));
  const constants = set.constants?.map((each) => ({ ...each, location: placeless(each.location) }));
  const cleaned = { ...set, constants, producer, types, typedefs, warnings: [], api: savedApi };
  return { title, set: cleaned, types, typedefs, askedTypedefs: [] };
}

/** `localeCompare` would give another order on another machine. */
function inOrder(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** The check needs to know whether a file is a header, a source or the system's, and its name is enough for that. */
function placeless(location: SourceLocation | null): SourceLocation | null {
  if (location === null) return null;
  const name = fileNameOf(location.file.replace(/^<(.*)>$/s, "$1"));
  return { file: isSystemFile(location.file) ? `<${name}>` : name, line: null, column: null };
}

/** Copies types without their places, and with each private type behind a pointer reduced to its name. */
class PublicCopier {
  readonly privateNames = new Set<string>();
  readonly elements = new Set<Type>();
  private readonly copies = [new Map<Type, Type>(), new Map<Type, Type>()] as const;
  /** The parts of a copy are filled in later, since a chain of types can be too long for recursion. */
  private readonly unfinished: [copy: Type, behindPointer: boolean][] = [];
  private readonly stubs = new Map<string, Type>();

  constructor(private readonly surface: Surface) {}

  declaration(original: Declaration): Declaration {
    const location = placeless(original.location);
    if (original.kind === "variable") return { ...original, location, type: this.copy(original.type) };
    const thisType = original.thisType && this.copy(original.thisType);
    return { ...original, location, thisType, type: this.copy(original.type) };
  }

  copy<Kind extends Type>(type: Kind, behindPointer = false): Kind {
    // A typedef of a private record leads to the record where it is held by value, and to its name behind a pointer.
    const leadsToStub = behindPointer && this.endsInPrivate(type);
    const copies = this.copies[leadsToStub ? 1 : 0];
    let copy = copies.get(type);
    if (copy === undefined) {
      copy = { ...type };
      copies.set(type, copy);
      this.unfinished.push([copy, leadsToStub]);
    }
    return copy as Kind;
  }

  finish(): void {
    for (const [copy, behindPointer] of this.unfinished) {
      if ("location" in copy) copy.location = placeless(copy.location);
      if ("unit" in copy) copy.unit = null;
      if (copy.kind === "pointer") copy.target = this.pointee(copy.target);
      else if ("target" in copy) copy.target = behindPointer ? this.pointee(copy.target) : this.copy(copy.target);
      else if (copy.kind === "array") copy.element = this.copy(copy.element);
      else if (copy.kind === "function") {
        copy.returns = this.copy(copy.returns);
        copy.parameters = copy.parameters.map((type) => this.copy(type));
      } else if (isRecord(copy)) {
        copy.bases = copy.bases.map((base) => ({ ...base, type: this.copy(base.type) }));
        copy.members = copy.members.map((member) => ({ ...member, type: this.copy(member.type) }));
        const functions = copy.vtable?.functions.map((each) => ({ ...each, type: each.type && this.copy(each.type) }));
        if (copy.vtable && functions) copy.vtable = { ...copy.vtable, functions };
        for (const element of elementTypesOf(copy, this.surface.set)) this.elements.add(this.copy(element));
      }
    }
  }

  private pointee(given: Type): Type {
    const type = (given.kind === "incomplete" && this.surface.headers?.definitionOf(given.name)) || given;
    if (!this.isPrivate(type)) return this.copy(type, true);
    const name = ("name" in type && type.name) || "";
    const tag = type.kind === "incomplete" ? type.tag : isRecord(type) ? type.kind : "enum";
    this.privateNames.add(name);
    const stub = this.stubs.get(name) ?? { kind: "incomplete", name, tag, ...UNSIZED };
    this.stubs.set(name, stub);
    return stub;
  }

  private endsInPrivate(type: Type): boolean {
    const end = underlying(type);
    return end !== type && (this.isPrivate(end) || end.kind === "incomplete");
  }

  private isPrivate(type: Type): boolean {
    return (
      (isRecord(type) || type.kind === "enum" || type.kind === "incomplete") &&
      this.surface.headers?.isPrivate(type) === true
    );
  }
}
