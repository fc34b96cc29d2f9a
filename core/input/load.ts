// Every command loads its inputs here. The code for each kind of input is imported only when that kind is met.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { extname } from "node:path";
import { languageOfName, systemHeaderIn } from "../c-syntax/language.js";
import { formatOf } from "../debuginfo/object/formats.js";
import type { LayoutSet } from "../layout/model.js";
import { withoutKeyword } from "../layout/spelling.js";
import { fileError, type TruelayoutError, userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { decodeKeepingLineEnds, MAX_ANNOTATED_BYTES, readLimited, STANDARD_INPUT } from "../support/text-file.js";
import { isDatabase } from "../toolchain/database/database-path.js";
import type { Input, Loaded, LoadedFile, LoadOptions } from "./loaded.js";
import type { Source } from "./source/compile/source.js";
import { couldBe, machineName } from "./targets.js";

/** About the longest string that V8 can hold. */
const MAX_JSON_BYTES = 500 * 2 ** 20;
/** This many bytes are enough to see past the comments at the top of a text. */
const PEEK_BYTES = 2 ** 16;
const STANDARD_INPUT_NAME = "<stdin>";

/** Gives a result for each target, or for each machine in a binary or a baseline. There is always at least one. */
export async function loadInput(given: Input, options: LoadOptions = {}): Promise<Loaded[]> {
  const input = rereadable(given);
  const load = (chosen: LoadOptions): Promise<Loaded[]> => loadByKind(input, chosen);
  const loaded =
    options.selectsVariables && options.types?.length
      ? await (await import("./variable-types.js")).loadWithVariableTypes(options, load)
      : await load(options);
  if (!options.within?.length && !options.onlyProjectTypes) return loaded;
  const { narrowed } = await import("./scope/scope.js");
  return loaded.map((each) => (each.kind === "source" || each.kind === "project" ? each : narrowed(each, options)));
}

async function loadByKind(input: Input, options: LoadOptions): Promise<Loaded[]> {
  if (typeof input !== "string") {
    if ("bytes" in input) return loadBytes(input.name, input.bytes, options);
    return loadText(input.name, input.text, { ...options, language: input.language ?? options.language });
  }
  const header = systemHeaderIn(input);
  if (header !== null) return loadSource({ name: input, header }, options);
  const start = peek(input);
  if (isDatabase(input, options.buildFolder))
    return (await import("./project/load-project.js")).loadProject(input, options);
  if (typeof start !== "string" && formatOf(start) === null) {
    const kind = kindOfText(input, decodeKeepingLineEnds(start), options);
    if (kind === "source") return loadSource({ name: input, path: input }, options);
    if (kind !== null)
      return loadBytes(input, readLimited(input, kind === "cly" ? undefined : MAX_JSON_BYTES), options);
    if (start.length > 0 && !start.includes(0)) throw unknownKind(input);
  }
  const { readLayoutFile } = await import("../debuginfo/read-file.js");
  return chooseMachines(input, await binaries(input, await readLayoutFile(input, options), options), options);
}

function peek(path: string): Buffer | "folder" | "stream" {
  try {
    const status = statSync(path);
    if (status.isDirectory()) return "folder";
    // What is read from a pipe cannot be read again.
    if (!status.isFile()) return "stream";
    const descriptor = openSync(path, "r");
    try {
      const start = Buffer.alloc(PEEK_BYTES);
      return start.subarray(0, readSync(descriptor, start));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
}

async function loadBytes(name: string, bytes: Uint8Array, options: LoadOptions): Promise<Loaded[]> {
  if (formatOf(bytes) === null) {
    const text = decodeKeepingLineEnds(bytes);
    if (kindOfText(name, text, options) !== null || !/^$|\0/.test(text)) return loadText(name, text, options);
  }
  const { readInputBytes } = await import("../debuginfo/read.js");
  return chooseMachines(name, await binaries(name, await readInputBytes(bytes, name, options), options), options);
}

async function loadText(name: string, text: string, options: LoadOptions): Promise<Loaded[]> {
  switch (kindOfText(name, text, options)) {
    case "cly":
      return (await import("./load-cly.js")).loadClyInput({ name, text }, options);
    case "source":
      return loadSource({ name, text }, options);
    case "baseline":
      return chooseMachines(name, (await import("./load-baseline.js")).loadBaseline(name, text), options);
    case null:
      throw unknownKind(name);
  }
}

async function loadSource(source: Source, options: LoadOptions): Promise<Loaded[]> {
  return (await import("./source/load-source.js")).loadSource(source, options);
}

function kindOfText(name: string, start: string, { language }: LoadOptions): "cly" | "source" | "baseline" | null {
  if (extname(name) === ".json" || /^\s*\{\s*"/.test(start)) return "baseline";
  if (language !== undefined) return language === "cly" ? "cly" : "source";
  if (extname(name) === ".cly") return "cly";
  if (languageOfName(name) !== null) return "source";
  // A suite keeps its cly in .txt files. No C file starts with an assignment.
  const code = start
    .slice(0, PEEK_BYTES)
    .replace(/\/\/.*/g, "")
    .trimStart();
  return /^(const\s+)?\w+\s*=/.test(code) ? "cly" : null;
}

function unknownKind(name: string): TruelayoutError {
  return userError(
    "unknown-format",
    message`${name} is not a binary that truelayout reads (ELF, Mach-O, PE, COFF, wasm, ar, PDB, BTF), and its name does not say what text it holds. Add ${option("language")} c, c++ or cly.`,
  );
}

async function binaries(name: string, sets: readonly LayoutSet[], { types = [] }: LoadOptions): Promise<LoadedFile[]> {
  for (const set of sets.filter((each) =>
    each.types.some((type) => type.kind === "union" && type.members.length === 0),
  )) {
    set.warnings.push(...(await import("./unrecorded-members.js")).unrecordedMembers(set, types.map(withoutKeyword)));
  }
  return sets.map((layouts) => ({ kind: "binary", name, layouts, target: null }));
}

function chooseMachines(name: string, held: LoadedFile[], { targets = [] }: LoadOptions): LoadedFile[] {
  if (targets.length === 0) return held;
  const chosen = targets.flatMap((wanted) =>
    held.filter(({ target, layouts }) => (target ? target.name === wanted.name : couldBe(layouts.machine, wanted))),
  );
  if (chosen.length > 0) return [...new Set(chosen)];
  const wanted = targets.length === 1 ? targets[0]?.name : "any of the targets";
  throw userError(
    "wrong-machine",
    `${name} is for ${held.map(machineOf).join(" and ")}, not for ${wanted}. Only cly and sources can change target.`,
  );
}

/** The name of the input's target. A binary has no target, so its machine is described instead. */
export function machineOf({ target, layouts }: Loaded): string {
  return target?.name ?? machineName(layouts.machine);
}

/** The input's name, followed by its machine when the same input was loaded for several. */
export function titleOf(loaded: Loaded, all: readonly Loaded[]): string {
  const isAlone = all.every(
    (other) => other === loaded || other.name !== loaded.name || machineOf(other) === machineOf(loaded),
  );
  const { architecture, pointerBits } = loaded.layouts.machine;
  const machine = loaded.target?.name ?? `${architecture ?? "unknown machine"}, ${pointerBits ?? "?"}-bit`;
  return isAlone ? loaded.name : `${loaded.name} (${machine})`;
}

/** Reads standard input or a pipe into memory, so that it can be loaded more than once. Other inputs stay as they are. */
export function rereadable(input: Input): Input {
  if (input === "-") return { name: STANDARD_INPUT_NAME, bytes: readLimited(STANDARD_INPUT, MAX_ANNOTATED_BYTES) };
  if (typeof input !== "string" || systemHeaderIn(input) !== null || peek(input) !== "stream") return input;
  return { name: input, bytes: readLimited(input, MAX_ANNOTATED_BYTES) };
}
