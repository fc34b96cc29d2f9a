import { createRequire } from "node:module";
import { type Message, message, option } from "../support/message.js";
import type { Region } from "./bytes/region.js";
import { type DebugFileSearch, dsymPaths, separateDebugPaths } from "./companions.js";
import { hasDwarf } from "./dwarf/read-dwarf.js";
import { BareFileError, NoDebugInfoError } from "./errors.js";
import { formatOfRegion, openObject } from "./object/formats.js";
import { universalSlices } from "./object/macho.js";
import type { DebugLinks, ObjectFile } from "./object/object-file.js";
import type { Reading } from "./reading.js";

const CHECKSUM_CHUNK = 2 ** 22;

/** Finds the file that holds a stripped binary's DWARF. When there is none, `absence` says how to get one. */
export function findSeparateFile(
  object: ObjectFile,
  around: DebugFileSearch,
  reading: Reading,
): { found: ObjectFile } | { absence: NoDebugInfoError } {
  const links = object.links();
  const paths = object.machine.container === "macho" ? dsymPaths(around) : separateDebugPaths(links, around);
  const result = reading.find(paths, (region) => {
    const slices = formatOfRegion(region) === "universal" ? universalSlices(region) : [region];
    return slices.map(openObject).find((other) => other && hasDwarf(other) && belongsTo(other, links)) ?? null;
  });
  if ("found" in result) return result;
  const Kind = links.debugLink ? NoDebugInfoError : BareFileError;
  return {
    absence: new Kind(message`${object.region.file} has no debug info.${result.note} ${adviceFor(object, links)}`),
  };
}

function belongsTo(candidate: ObjectFile, { buildId, debugLink }: DebugLinks): boolean {
  const candidateId = candidate.links().buildId;
  if (buildId !== undefined && candidateId !== undefined) return buildId === candidateId;
  return debugLink !== undefined && (debugLink.checksum === null || debugLink.checksum === checksum(candidate.region));
}

function checksum(file: Region): number {
  const zlib: { crc32(data: Uint8Array, value: number): number } = createRequire(import.meta.url)("node:zlib");
  const scratch = Buffer.allocUnsafe(CHECKSUM_CHUNK);
  let value = 0;
  for (let offset = 0; offset < file.size; offset += CHECKSUM_CHUNK) {
    value = zlib.crc32(file.read(offset, Math.min(CHECKSUM_CHUNK, file.size - offset), scratch), value);
  }
  return value;
}

function adviceFor({ machine }: ObjectFile, { buildId, debugLink }: DebugLinks): Message {
  if (machine.container === "macho") {
    return "Compile with -g. For a linked file, also run dsymutil on it and keep the .dSYM beside it.";
  }
  const compile =
    machine.container === "coff" ? "with -g, or with /Z7 and link with /DEBUG" : "with -g and do not strip";
  const names = [debugLink && `debug file ${debugLink.name}`, buildId && `build id ${buildId}`].filter(Boolean);
  if (names.length === 0) return `Compile ${compile}.`;
  return message`No separate file was found for its ${names.join(" or ")}. Install its debug package (-dbg, -dbgsym or -debuginfo), name that package's folder with ${option("debugFolders", "--debug-dir")}, or compile ${compile}.`;
}
