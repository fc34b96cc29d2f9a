import { withoutKeyword } from "../../layout/spelling.js";
import { matchesAny } from "../../support/wildcard.js";
import type { Region } from "../bytes/region.js";
import type { DebugFileSearch } from "../companions.js";
import type { DraftSet } from "../drafts.js";
import { SymbolMatcher } from "../exports/matcher.js";
import type { ObjectFile } from "../object/object-file.js";
import type { Reading } from "../reading.js";
import { attachBase } from "./base.js";
import { type BtfFile, type BtfType, Kind, readBtfFiles } from "./btf-file.js";
import { BtfDrafter } from "./drafter.js";
import { offerEntities } from "./entities.js";
import { inferMachine } from "./machine.js";
import { isEnum, isRecord, nameOf, referencesOf } from "./parts.js";
import { findInvalidReference } from "./soundness.js";

/** A raw file of BTF, or a `.BTF` section with the object that holds it and that object's symbols. */
export interface BtfSource {
  region: Region;
  object: ObjectFile | null;
  matcher: SymbolMatcher | null;
}

export function readBtf({ region, object, matcher }: BtfSource, around: DebugFileSearch, reading: Reading): void {
  for (const file of readBtfFiles(region)) {
    if (file.isSplit) attachBase(file, object, around, reading);
    const set = reading.setFor(object?.machine ?? inferMachine(file));
    set.hasBtf = true;
    const patterns = (reading.options.types ?? []).map(withoutKeyword);
    if (reading.options.needsOnlyShown && !set.api && draftSelected(file, set, patterns)) continue;
    const drafter = new BtfDrafter(file, set);
    for (const id of rootsOf(file, patterns)) set.roots.push(drafter.add(id));
    if (!set.api) continue;
    // The drafter checks the types that it meets, but not the functions and variables that lead to them.
    const fault = findInvalidReference(file);
    if (fault) throw file.damaged(fault.type, fault.problem);
    offerEntities(file, drafter, matcher ?? new SymbolMatcher(set.api, null));
  }
}

const DEFINITION_KINDS = [Kind.Struct, Kind.Union, Kind.Enum, Kind.Enum64, Kind.Typedef];

/** A module lists its own types, and those of its kernel that are asked for by name. */
function rootsOf(file: BtfFile, patterns: readonly string[]): number[] {
  const { firstId } = file;
  const inBase = patterns.length > 0 ? (file.base?.idsOfKinds(...DEFINITION_KINDS) ?? []) : [];
  return [...inBase, ...file.idsOfKinds(...DEFINITION_KINDS)].filter((id) => {
    const type = file.type(id);
    return type && isNamedDefinition(type) && (id >= firstId || matchesAny(patterns, nameOf(type) ?? ""));
  });
}

/**
 * Drafts only the types of these names and what they hold by value. It does nothing and returns false when a name is a
 * pattern or is not found, since then the caller needs every name, to match it or to suggest it.
 */
function draftSelected(file: BtfFile, set: DraftSet, names: readonly string[]): boolean {
  const isDefinition = (id: number) => {
    const type = file.type(id);
    return type !== undefined && isNamedDefinition(type);
  };
  const selected = names.map((name) => (/^\w+$/.test(name) ? file.idsNamed(name).filter(isDefinition) : []));
  if (selected.length === 0 || selected.some((ids) => ids.length === 0)) return false;
  const held = new Set(selected.flat());
  for (const id of held) {
    const type = file.type(id);
    if (type && type.kind !== Kind.Pointer && type.kind !== Kind.Prototype) {
      for (const inner of referencesOf(type)) held.add(inner);
    }
  }
  const drafter = new BtfDrafter(file, set, (id) => held.has(id));
  for (const id of selected.flat()) drafter.add(id);
  // A typedef gives an untagged record its name only if it is among the roots.
  const typedefs = file.idsOfKinds(Kind.Typedef).filter((id) => drafter.isDrafted(id) && id >= file.firstId);
  const roots = [...new Set([...selected.flat(), ...typedefs])].filter(isDefinition).sort((a, b) => a - b);
  for (const id of roots) set.roots.push(drafter.add(id));
  return true;
}

function isNamedDefinition(type: BtfType): boolean {
  if (type.nameOffset === 0 || type.file.isDistilled) return false;
  return isRecord(type) || type.kind === Kind.Typedef || (isEnum(type) && type.count > 0);
}
