// A report that prints no member's alignment needs only those of the types that it shows. Their names are known before
// any compile, from --type or from the source's text. So their probes can go into the first compile, and when that
// settles every type that is shown, there is no second one. Otherwise all is measured as usual.
//
// This serves only gcc and C. clang's pointers must be measured too, and the doubts about a stand-in need every member's
// alignment.

import { statSync } from "node:fs";
import { tagDefinitionsIn } from "../../../c-syntax/tag-definitions.js";
import { isRecord, type LayoutSet, type Type, underlying } from "../../../layout/model.js";
import { reachableTypes } from "../../../layout/reachable.js";
import { readText } from "../../../support/text-file.js";
import type { Compilation } from "../compile/compilation.js";
import { applyAnswer } from "./answers.js";
import type { AlignmentProbe } from "./plan.js";
import { figureIn, isProbe, NAME_PREFIX, pointees } from "./probe-text.js";

/** Reading a longer source for its names would cost about as much as the compile that it saves. */
const MAX_SCANNED_BYTES = 2 ** 15;
/** Up to this many bytes, `__alignof__` and `_Alignof` agree on every target. */
const MAX_UNAMBIGUOUS_ALIGNMENT = 4;
/** The first gcc that states in DWARF the alignment that a typedef asks for. */
const MIN_GCC_VERSION = 7;

/** The probes for the types that will be shown: those in `names`, or without any, those that the source defines. */
export function probesForShown(compilation: Compilation, names: readonly string[]): AlignmentProbe[] {
  if (compilation.toolchain.family !== "gcc" || compilation.settings.language !== "c") return [];
  const defined = tagDefinitionsIn(shortTextOf(compilation));
  const direct = (keyword: string, spelling: string): AlignmentProbe => ({
    spelling,
    asks: keyword === "enum" ? "scalar" : "aggregate",
  });
  if (names.length === 0) {
    // A probe for a type that an #if has turned off would cost a third compile.
    if (defined.some(({ isConditional }) => isConditional)) return [];
    return defined.map(({ keyword, name, isTagged }) => direct(keyword, isTagged ? `${keyword} ${name}` : name));
  }
  const probes = names.map((given): AlignmentProbe | null => {
    const [, written, name] = /^(?:(struct|union|enum) )?([A-Za-z_]\w*)$/.exec(given) ?? [];
    if (name === undefined) return null;
    const keyword =
      written ?? defined.find((each) => each.isTagged && !each.isConditional && each.name === name)?.keyword;
    if (keyword !== undefined) return direct(keyword, `${keyword} ${name}`);
    // `struct NAME` is an error when NAME is the tag of a union or an enum, so it is tried only where it is likely.
    return { spelling: name, asks: /[A-Z]|_t$/.test(name) ? "typedef-name" : "any-name" };
  });
  return probes.every((probe) => probe !== null) ? probes : [];
}

function shortTextOf({ source }: Compilation): string {
  if ("text" in source) return source.text.length <= MAX_SCANNED_BYTES ? source.text : "";
  return "path" in source && statSync(source.path).size <= MAX_SCANNED_BYTES ? readText(source.path) : "";
}

/**
 * Applies the answers to the probes for names, and tells whether each of `shown` then has its alignment from the compiler.
 * `measured` holds the types that other probes have settled, and gains those that these do.
 */
export function settleShown(layouts: LayoutSet, shown: readonly Type[], measured: Set<Type>): boolean {
  const gccVersion = Number(/^GNU C\w* (\d+)/.exec(layouts.producer ?? "")?.[1]);
  if (!(gccVersion >= MIN_GCC_VERSION)) return false;
  // Debug info leaves out the size of a small atomic type, and only its own probe gives it.
  if ([...reachableTypes(shown)].some((type) => type.kind === "qualified" && type.qualifier === "_Atomic"))
    return false;
  for (const probe of layouts.types.filter(isProbe).filter(({ name }) => name?.startsWith(NAME_PREFIX))) {
    const [prototype, tagged, tagAlignment] = pointees(probe);
    const [, named, alignment] = prototype?.kind === "function" ? prototype.parameters.map(pointeeOf) : [];
    if (named?.kind === "typedef" && shown.includes(named)) applyToTypedef(named, figureIn(alignment), measured);
    // A struct that is not defined at file scope gets the answer 1, and may be taken for a local one of the same name.
    if (tagged && isRecord(tagged) && figureIn(tagAlignment) !== 1) {
      applyAnswer(tagged, figureIn(tagAlignment), null, measured);
    }
  }
  return shown.every((type) => measured.has(type) || (isRecord(type) && isStated(type)));
}

function applyToTypedef(typedef: Type, alignBytes: number | null, measured: Set<Type>): void {
  const target = underlying(typedef);
  if (!isRecord(target) && (alignBytes ?? 0) > MAX_UNAMBIGUOUS_ALIGNMENT) return;
  // A typedef that states no alignment has that of its target.
  const passesOn = !isStated(typedef) && !measured.has(typedef) && (isRecord(target) || target.kind === "enum");
  applyAnswer(typedef, alignBytes, null, measured);
  if (passesOn) applyAnswer(target, alignBytes, null, measured);
}

function isStated({ alignBits, alignInferred }: Type): boolean {
  return alignBits !== null && !alignInferred;
}

function pointeeOf(type: Type): Type | undefined {
  return type.kind === "pointer" ? type.target : undefined;
}
