// Opens a file of any format, and hands each object in it to the reader for its kind of debug info.

import { dirname, resolve } from "node:path";
import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { readBtf } from "./btf/read-btf.js";
import type { Region } from "./bytes/region.js";
import { type DebugFileSearch, recordedPaths } from "./companions.js";
import { DwarfReader, hasDwarf } from "./dwarf/read-dwarf.js";
import { BareFileError, NoDebugInfoError, UnsupportedError } from "./errors.js";
import { SymbolMatcher } from "./exports/matcher.js";
import { readExports } from "./exports/read-exports.js";
import { archiveMembers } from "./object/archive.js";
import { CoffFile } from "./object/coff.js";
import { formatOfRegion, openObject } from "./object/formats.js";
import { universalSlices } from "./object/macho.js";
import type { ObjectFile } from "./object/object-file.js";
import { packageFormat, stabsBesideDwarf, unreadDebugInfo, unreadFileFormat } from "./object/unread-formats.js";
import { CodeViewObject } from "./pdb/codeview-object.js";
import { PdbFile } from "./pdb/pdb-file.js";
import type { Reading } from "./reading.js";
import { findSeparateFile } from "./separate-file.js";

/** Containers nest: a universal file may hold archives, and an archive may hold other archives. */
const MAX_CONTAINER_DEPTH = 3;

type DwarfStrategy = (reader: DwarfReader) => void;
const readSequentially: DwarfStrategy = (reader) => reader.readAll();

/**
 * Adds the types in `region` to the reading. The region is the file at `path`, or a part of it. `readDwarf` lets the
 * caller read a lone object on several threads; the objects in a container are always read in turn.
 */
export function readRegion(
  region: Region,
  path: string | null,
  reading: Reading,
  readDwarf = readSequentially,
  depth = 0,
): void {
  if (depth > MAX_CONTAINER_DEPTH) throw region.damaged(0, "containers are nested in each other without end");
  const object = openObject(region);
  if (object) {
    reading.scoped(() => readObject(object, reading.around(path), reading, readDwarf));
    return;
  }
  const unpacking = packageFormat(region);
  if (unpacking !== null) throw new UnsupportedError(unpacking);
  switch (formatOfRegion(region)) {
    case "pdb": {
      const pdb = new PdbFile(region);
      pdb.addTypes(reading.setFor(pdb.machine));
      return;
    }
    case "universal":
      for (const slice of universalSlices(region)) {
        reading.orSkip("That slice", () =>
          recordMissingDebugInfo(reading, () => readRegion(slice, path, reading, readSequentially, depth + 1)),
        );
      }
      return;
    case "archive":
      readArchive(region, path, reading, depth);
      return;
    case "btf":
      readBtf({ region, object: null, matcher: null }, reading.around(path), reading);
      return;
    case "compressed":
      throw new UnsupportedError(`${region.file} is compressed inside another file. Unpack that file first.`);
    case "bitcode":
      throw new NoDebugInfoError(
        `${region.file} is LLVM bitcode, which is not read. Link it, or compile without -flto.`,
      );
    case "portable-pdb":
      throw new UnsupportedError(`${region.file} is a .NET portable PDB, which describes no native types.`);
    default: {
      const known = unreadFileFormat(region);
      if (known !== null) throw new UnsupportedError(known);
      if (region.size === 0) throw userError("unknown-format", `${region.file} is empty.`);
      throw userError(
        "unknown-format",
        `${region.file} is not an ELF, Mach-O, PE, COFF, wasm, archive, PDB or BTF file.`,
      );
    }
  }
}

function recordMissingDebugInfo(reading: Reading, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof NoDebugInfoError)) throw error;
    (error instanceof BareFileError ? reading.bare : reading.missing).push(error.text);
  }
}

function readArchive(archive: Region, path: string | null, reading: Reading, depth: number): void {
  let objects = 0;
  const readMember = (contents: Region, memberPath: string | null) => {
    // Archives also hold import stubs and other compilers' metadata.
    if (formatOfRegion(contents) === null) return;
    objects++;
    reading.orSkip("That member", () =>
      recordMissingDebugInfo(reading, () => readRegion(contents, memberPath, reading, readSequentially, depth + 1)),
    );
  };
  for (const { name, contents } of archiveMembers(archive)) {
    if (contents) {
      readMember(contents, path);
      continue;
    }
    objects++;
    reading.scoped(() => {
      const result = reading.find(path === null ? [] : [resolve(dirname(path), name)], (region) => region);
      if ("found" in result) readMember(result.found, result.found.file);
      else reading.missing.push(`${archive.file} is a thin archive, and its member ${name} was not found.`);
    });
  }
  if (objects === 0) throw new NoDebugInfoError(`${archive.file} has no debug info: the archive holds no objects.`);
}

function readObject(object: ObjectFile, around: DebugFileSearch, reading: Reading, readDwarf: DwarfStrategy): void {
  const { withFunctions, declarationsIn } = reading.options;
  const table = withFunctions && declarationsIn === undefined ? readExports(object) : null;
  const api = table && reading.setFor(object.machine).api;
  if (!api) {
    readDebugInfo(object, around, reading, readDwarf, null);
    return;
  }
  // A file without debug info still gives its symbols.
  const matcher = new SymbolMatcher(api, table);
  recordMissingDebugInfo(reading, () => readDebugInfo(object, around, reading, readDwarf, matcher));
}

function readDebugInfo(
  object: ObjectFile,
  around: DebugFileSearch,
  reading: Reading,
  readDwarf: DwarfStrategy,
  matcher: SymbolMatcher | null,
): void {
  const readItsBtf = () => {
    const region = object.section(".BTF");
    if (region) readBtf({ region, object, matcher }, around, reading);
    return region !== null;
  };
  if (hasDwarf(object)) {
    const reader = new DwarfReader(object, around, reading, matcher);
    const stabs = stabsBesideDwarf(object);
    if (stabs !== null) reading.missing.push(stabs);
    readDwarf(reader);
    // DWARF may have only line tables, and leave the types to another format.
    if (reader.set.drafts.length > 1 || readItsBtf() || stabs !== null) return;
    const other = unreadDebugInfo(object);
    if (other !== null) reading.missing.push(other);
    return;
  }
  if (object instanceof CoffFile && readCodeView(object, around, reading, matcher)) return;
  const separate = findSeparateFile(object, around, reading);
  if ("found" in separate) {
    readDwarf(new DwarfReader(separate.found, reading.around(separate.found.region.file), reading, matcher));
  } else if (!readItsBtf()) {
    const other = unreadDebugInfo(object);
    throw other === null ? separate.absence : new NoDebugInfoError(other);
  }
}

/** Returns false when the file neither has CodeView types nor names a PDB. */
function readCodeView(
  object: CoffFile,
  around: DebugFileSearch,
  reading: Reading,
  matcher: SymbolMatcher | null,
): boolean {
  const codeView = CodeViewObject.of(object);
  const elsewhere = codeView?.elsewhere;
  const pdbLink = elsewhere?.kind === "pdb" ? elsewhere : object.links().pdb;
  const notFound = (path: string, note: string) =>
    new NoDebugInfoError(
      message`${object.region.file} keeps its types in ${path}, which was not found.${note} Put that file beside it, or name its folder with ${option("debugFolders", "--debug-dir")}.`,
    );
  if (pdbLink) {
    if (reading.alreadyRead.has(pdbLink.guid)) return true;
    const result = reading.find(recordedPaths(pdbLink.path, around), (region) => {
      const pdb = formatOfRegion(region) === "pdb" ? new PdbFile(region) : null;
      return pdb?.guid === pdbLink.guid ? pdb : null;
    });
    if (!("found" in result)) throw notFound(pdbLink.path, result.note);
    reading.alreadyRead.add(pdbLink.guid);
    result.found.addTypes(reading.setFor(object.machine), matcher);
  } else if (elsewhere?.kind === "precompiled") {
    const result = reading.find(recordedPaths(elsewhere.path, around), (region) => {
      const other = openObject(region);
      const header = other instanceof CoffFile ? CodeViewObject.of(other) : null;
      return header?.precompiledSignature === elsewhere.signature ? header : null;
    });
    if (!("found" in result)) throw notFound(elsewhere.path, result.note);
    codeView?.addTypes(reading.setFor(object.machine), result.found, matcher);
  } else {
    codeView?.addTypes(reading.setFor(object.machine), null, matcher);
  }
  return pdbLink !== undefined || codeView !== null;
}
