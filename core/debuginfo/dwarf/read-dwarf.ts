import type { Machine } from "../../layout/model.js";
import { message, option } from "../../support/message.js";
import { type DebugFileSearch, packagePaths, recordedPaths, splitUnitPaths } from "../companions.js";
import type { DraftSet } from "../drafts.js";
import { NoDebugInfoError } from "../errors.js";
import { SymbolMatcher } from "../exports/matcher.js";
import { openObject } from "../object/formats.js";
import type { ObjectFile } from "../object/object-file.js";
import type { Reading } from "../reading.js";
import { Collector } from "./collector.js";
import { DwarfFile } from "./dwarf-file.js";
import { Unit } from "./unit.js";
import type { UnitHeader } from "./unit-headers.js";

export function hasDwarf(object: ObjectFile): boolean {
  return object.has(".debug_info") || object.has(".debug_info.dwo");
}

/** Reads the DWARF of one file, and that of the alternate and split files that it names. */
export class DwarfReader {
  readonly file: DwarfFile;
  readonly set: DraftSet;
  private readonly collector: Collector;
  private readonly matcher: SymbolMatcher | null;
  /** The `.dwp` file, or this file's own `.dwo` sections. It is undefined until the first skeleton unit is met. */
  private pack: SplitFile | null | undefined;

  constructor(
    object: ObjectFile,
    private readonly around: DebugFileSearch,
    readonly reading: Reading,
    /** It holds the symbols of the file that this DWARF describes. */
    matcher: SymbolMatcher | null = null,
  ) {
    this.file = new DwarfFile(object, !object.has(".debug_info"));
    for (const part of this.file.skipped) reading.skipped.push(part);
    this.file.alternate = this.findAlternate();
    this.set = reading.setFor(machineOf(this.file));
    this.set.byteBits = object.byteBits ?? 8;
    this.matcher = matcher ?? (this.set.api && new SymbolMatcher(this.set.api, null));
    this.collector = new Collector(this.file, this.set, this.matcher);
  }

  readAll(): void {
    for (const header of this.file.units) {
      if (this.reading.hasEnough(this.set)) return;
      this.reading.orSkip("That unit", () => this.readUnit(header));
    }
  }

  readUnit(header: UnitHeader): void {
    const unit = this.collector.open(header);
    const { splitName } = unit;
    // With -fsplit-dwarf-inlining and with Clang modules, a skeleton has entries of its own too.
    if (splitName !== null && !splitName.endsWith(".pcm")) this.readSplit(unit, splitName);
    else if (splitName !== null)
      this.reading.missing.push(
        `${this.name} keeps some types in the Clang module ${splitName}, which is not read. Compile without -gmodules, or run dsymutil.`,
      );
    this.collector.collect(unit);
  }

  private get name(): string {
    return this.file.object.region.file;
  }

  private findAlternate(): DwarfFile | null {
    const link = readAlternateLink(this.file.object);
    if (link === null || link.isAlternate) return null;
    const result = this.reading.find(recordedPaths(link.path, this.around, link.id), (region) => {
      const object = openObject(region);
      return object && (object.links().buildId === link.id || readAlternateLink(object)?.id === link.id)
        ? object
        : null;
    });
    if ("found" in result) return new DwarfFile(result.found, false);
    throw new NoDebugInfoError(
      message`${this.name} shares its debug info through dwz's file ${link.path}, which was not found.${result.note} Install it, or name its folder with ${option("debugFolders", "--debug-dir")}.`,
    );
  }

  private readSplit(skeleton: Unit, name: string): void {
    if (this.pack === undefined) this.pack = this.findPack();
    if (this.pack?.read(skeleton)) return;
    this.reading.scoped(() => {
      const result = this.reading.find(splitUnitPaths(name, skeleton.directory, this.around), (region) => {
        const object = openObject(region);
        return object?.has(".debug_info.dwo") && new SplitFile(object, this.set, this.matcher).read(skeleton)
          ? object
          : null;
      });
      if ("found" in result) return;
      this.reading.missing.push(
        `${this.name} keeps its types in ${name}, which was not found.${result.note} Put that file or the .dwp beside it, or compile without -gsplit-dwarf.`,
      );
    });
  }

  private findPack(): SplitFile | null {
    if (this.file.object.has(".debug_info.dwo")) return new SplitFile(this.file.object, this.set, this.matcher);
    const result = this.reading.find(packagePaths(this.around), openObject);
    return "found" in result ? new SplitFile(result.found, this.set, this.matcher) : null;
  }
}

/** A `.dwo` or `.dwp` file. */
class SplitFile {
  private readonly collector: Collector;
  private readonly byId = new Map<bigint | null, UnitHeader>();
  private typeUnits: UnitHeader[];

  constructor(object: ObjectFile, set: DraftSet, matcher: SymbolMatcher | null) {
    const file = new DwarfFile(object, true);
    // A unit that is missing from the list would be taken for one of another build.
    if (file.units.length === 0 && file.skipped[0]) throw file.skipped[0].reason;
    this.collector = new Collector(file, set, matcher);
    this.typeUnits = file.units.filter((header) => header.typeOffset !== null);
    for (const header of file.units) {
      if (header.typeOffset === null) this.byId.set(header.id ?? new Unit(file, header).splitId, header);
    }
  }

  /** Reads the split unit that a skeleton names. Returns false when this file does not hold it. */
  read(skeleton: Unit): boolean {
    const header = this.byId.get(skeleton.splitId);
    if (!header) return false;
    for (const next of [header, ...this.typeUnits.splice(0)]) {
      const unit = this.collector.open(next);
      unit.skeleton = skeleton;
      this.collector.collect(unit);
      unit.skeleton = null;
    }
    return true;
  }
}

function machineOf({ object, units }: DwarfFile): Machine {
  const addressSize = units[0]?.addressSize;
  if (object.machine.container !== "wasm" || addressSize === undefined) return object.machine;
  return { ...object.machine, pointerBits: addressSize * 8 };
}

/** Reads GNU's `.gnu_debugaltlink` or DWARF 5's `.debug_sup`. The alternate file has a `.debug_sup` too. */
function readAlternateLink(object: ObjectFile): { path: string; id: string; isAlternate: boolean } | null {
  const gnu = object.section(".gnu_debugaltlink")?.cursor(true);
  if (gnu) return { path: gnu.string(), id: gnu.take(gnu.remaining).toString("hex"), isAlternate: false };
  const standard = object.section(".debug_sup")?.cursor(true).seek(2);
  if (!standard) return null;
  return {
    isAlternate: standard.u8() !== 0,
    path: standard.string(),
    id: standard.take(standard.uleb()).toString("hex"),
  };
}
