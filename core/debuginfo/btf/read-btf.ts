import { withoutKeyword } from "../../layout/spelling.js";
import { matchesAny } from "../../support/wildcard.js";
import type { Region } from "../bytes/region.js";
import type { Surroundings } from "../companions.js";
import { SymbolMatcher } from "../exports/matcher.js";
import type { ObjectFile } from "../object/object-file.js";
import type { Reading } from "../reading.js";
import { attachBase } from "./base.js";
import { type BtfFile, type BtfType, Kind, readBtfFiles } from "./btf-file.js";
import { BtfDrafter } from "./drafter.js";
import { offerEntities } from "./entities.js";
import { inferMachine } from "./machine.js";
import { isEnum, isRecord, nameOf } from "./parts.js";
import { findFault } from "./soundness.js";

/** A raw file of BTF, or a `.BTF` section with the object that holds it and that object's symbols. */
export interface BtfSource {
  region: Region;
  object: ObjectFile | null;
  matcher: SymbolMatcher | null;
}

export function readBtf({ region, object, matcher }: BtfSource, around: Surroundings, reading: Reading): void {
  for (const file of readBtfFiles(region)) {
    if (file.isSplit) attachBase(file, object, around, reading);
    const fault = findFault(file);
    if (fault) throw file.damaged(fault.type, fault.problem);
    const set = reading.setFor(object?.machine ?? inferMachine(file));
    set.hasBtf = true;
    const drafter = new BtfDrafter(file, set);
    for (const id of rootsOf(file, reading.options.types ?? [])) set.roots.push(drafter.add(id));
    if (set.api) offerEntities(file, drafter, matcher ?? new SymbolMatcher(set.api, null));
  }
}

/** A module lists its own types, and those of its kernel that are asked for by name. */
function rootsOf(file: BtfFile, askedFor: readonly string[]): number[] {
  const patterns = askedFor.map(withoutKeyword);
  const { firstId, endId } = file;
  const ids: number[] = [];
  for (let id = patterns.length > 0 ? 1 : firstId; id < endId; id++) {
    const type = file.type(id);
    if (!type || !isNamedDefinition(type)) continue;
    if (id >= firstId || matchesAny(patterns, nameOf(type) ?? "")) ids.push(id);
  }
  return ids;
}

function isNamedDefinition(type: BtfType): boolean {
  if (type.nameOffset === 0 || type.file.isDistilled) return false;
  return isRecord(type) || type.kind === Kind.Typedef || (isEnum(type) && type.count > 0);
}
