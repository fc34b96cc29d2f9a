// Tells whether programs rely on the library for a symbol. A C++ library also exports, as weak symbols, its own copies of
// inline functions and of templates' instances. Programs compile those themselves, and which of them a library has
// depends on the compiler and on how much it optimised.

import type { ExportedSymbol } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { isSystemFile } from "../../../core/toolchain/headers/system-files.js";
import { isSourceFile, type Surface, symbolsOf } from "../surface.js";

export type Reliance = "relied-on" | "own-copy" | "unknown";

/** A vtable, a VTT, or the type information of a class. */
const CLASS_DATA = /^_ZT[VTIS]|^\?\?_[78R]/;
/** Thunks, guard variables, construction vtables and what is local to a function come with the thing that they serve. */
const HELPER = /^_Z[TGZ]/;
const RUNTIME_NAME = /^_Z(?:T[VTIS]|GV)?Z?N?[rVKRO]*(?:S[tabsiod]|9__gnu_cxx|10__cxxabiv1)/;

/** The compiler made it up, so no debug info describes it. */
export function isCompilerMade({ name }: ExportedSymbol): boolean {
  return CLASS_DATA.test(name) || HELPER.test(name) || name.startsWith("??_");
}

/** The class whose vtable or type information the symbol is, or null. */
export function classOf({ name, displayName }: ExportedSymbol): string | null {
  return CLASS_DATA.test(name) ? (/ for (.+)$/s.exec(displayName)?.[1] ?? null) : null;
}

export class RelianceTest {
  /** A constructor has several symbols with one name in the source. */
  private readonly variants: ReadonlyMap<string, readonly ExportedSymbol[]>;
  private readonly isRuntimeLibrary: boolean;
  /** With -Bsymbolic the linker binds the library's own calls, so that even its copies of inline functions look unused. */
  private readonly hidesUses: boolean;
  private classesWithCode: Set<string> | undefined;

  constructor(surface: Surface) {
    const symbols = symbolsOf(surface.api);
    this.variants = groupBy(symbols, ({ displayName }) => displayName);
    this.isRuntimeLibrary = symbols.some(({ name, binding }) => binding === "global" && /^_ZNSt9exceptionD/.test(name));
    const functions = symbols.filter(({ kind }) => kind === "function");
    const isInlineCopy = (symbol: ExportedSymbol): boolean =>
      symbol.binding !== "global" &&
      symbol.name.startsWith("_Z") &&
      (RUNTIME_NAME.test(symbol.name) || !isTemplateInstance(symbol));
    this.hidesUses = !functions.some(({ usedByLibrary }) => usedByLibrary) && functions.some(isInlineCopy);
  }

  of(symbol: ExportedSymbol): Reliance {
    const { name, declaration } = symbol;
    if (declaration !== null && declaration.linkage !== "external") return "own-copy";
    if (symbol.binding === "global" || !name.startsWith("_Z")) return "relied-on";
    // The C++ runtime library exports only the instances that its headers declare as extern.
    if (this.isRuntimeLibrary) return "relied-on";
    if (this.isRuntimeCopy(symbol)) return "own-copy";
    const owner = classOf(symbol);
    if (owner !== null) return this.hasCodeOf(owner) ? "relied-on" : "own-copy";
    if (HELPER.test(name)) return "own-copy";
    // A compiler emits a copy only where it is used. One that the library never uses was asked for, for programs' sake.
    const variants = this.variants.get(symbol.displayName) ?? [];
    const uses = variants.map(({ usedByLibrary }) => (this.hidesUses ? undefined : usedByLibrary));
    if (uses.every((isUsed) => isUsed === false)) return "relied-on";
    if (!isTemplateInstance(symbol)) return "own-copy";
    const isHidden = isSourceFile(declaration?.location?.file ?? "");
    if (uses.includes(true)) return isHidden ? "unknown" : "own-copy";
    // Programs cannot instantiate a template whose definition is in none of the headers.
    return isHidden ? "relied-on" : "unknown";
  }

  /** Whether the symbol is the library's copy of something from the standard library's headers. */
  isRuntimeCopy({ name, binding, declaration }: ExportedSymbol): boolean {
    if (binding === "global" || this.isRuntimeLibrary) return false;
    const file = declaration?.location?.file;
    return RUNTIME_NAME.test(name) || (name.startsWith("_Z") && file !== undefined && isSystemFile(file));
  }

  /** A class's vtable is left to the library when a member function is, and otherwise each program has its own. */
  private hasCodeOf(owner: string): boolean {
    this.classesWithCode ??= new Set(
      [...this.variants.values()]
        .flat()
        .filter((symbol) => symbol.kind === "function" && !isCompilerMade(symbol) && this.of(symbol) === "relied-on")
        .map(({ displayName }) => scopeOf(displayName)),
    );
    return this.classesWithCode.has(owner);
  }
}

/** The name without its parameters, in which only the brackets of templates are left. */
function bareName(displayName: string): string {
  return displayName.replace(/\boperator\b.*/s, "operator").replace(/(?<!::|^)\((?!anonymous).*/s, "");
}

function isTemplateInstance({ displayName }: ExportedSymbol): boolean {
  return bareName(displayName).includes("<");
}

function scopeOf(displayName: string): string {
  return bareName(displayName).replace(/::[^:]*$/, "");
}
