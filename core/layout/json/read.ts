import { reasonOf, userError } from "../../support/errors.js";
import type { Warning } from "../../support/warnings.js";
import { ARCHITECTURES, CONTAINERS, isRecord, type LayoutSet, type Machine } from "../model.js";
import { FAMILIES, HEADER_KINDS, type Provenance } from "../provenance.js";
import type { TitledSet } from "../selection.js";
import { readApi, readConstant } from "./api.js";
import { Fields } from "./fields.js";
import { provenanceFromOldProducer } from "./migrate.js";
import { GraphReader } from "./read-types.js";

/** Reads a document that `inspect --format json` wrote, and gives a set of layouts for each of its inputs. */
export function readLayoutJson(text: string, file: string): TitledSet[] {
  const document = new Fields(parse(text, file), file, "");
  if (document.count("version") !== 1) throw document.wrong("version", "1");
  if (!document.has("types")) throw document.wrong("types", "a list");
  const inputs = document.objects("inputs");
  if (inputs.length === 0) throw document.wrong("inputs", "a list that names the machine");
  const lists = ["types", "typedefs", "referenced", "declarations", "symbols", "constants"].map((key) =>
    document.objects(key),
  );
  const stray = lists.flat().find((entry) => (entry.count("input") ?? 0) >= inputs.length);
  if (stray) throw stray.wrong("input", "an index into inputs");
  return inputs.map((input, index) => {
    const [types = [], typedefs = [], referenced = [], declarations = [], symbols = [], constants = []] = lists.map(
      (list) => list.filter((entry) => (entry.count("input") ?? 0) === index),
    );
    const graph = new GraphReader([...types, ...typedefs, ...referenced]);
    const set: LayoutSet = {
      machine: readMachine(input.object("machine")),
      producer: input.stringOrNull("producer"),
      provenance: readProvenance(input),
      types: types.map((entry) => {
        const type = graph.complete(entry);
        if (isRecord(type) || type.kind === "enum") return type;
        throw entry.wrong("kind", "struct, class, union or enum");
      }),
      typedefs: typedefs.map((entry) => {
        const type = graph.complete(entry);
        if (type.kind === "typedef") return type;
        throw entry.wrong("kind", "typedef");
      }),
      warnings: readWarnings(input),
      ...(input.has("debugFormat") && { debugFormat: input.oneOf("debugFormat", ["btf", "abixml"] as const) }),
    };
    const typeAt = (from: Fields, key: string, id?: string) => graph.complete(graph.entryFor(from, key, id));
    if (input.has("api")) set.api = readApi(input.object("api"), declarations, symbols, typeAt);
    if (set.api && input.object("api").flag("hasConstants")) set.constants = constants.map(readConstant);
    return { title: input.string("name"), set };
  });
}

function parse(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw userError("invalid-baseline", `${file}: not valid JSON: ${reasonOf(error)}`);
  }
}

function readProvenance(input: Fields): Provenance | null {
  if (!input.states("target")) return provenanceFromOldProducer(input.stringOrNull("producer") ?? "");
  if (!input.has("target")) return null;
  return {
    target: input.string("target"),
    compiler: input.oneOf("compiler", FAMILIES),
    version: input.stringOrNull("version"),
    standInFor: input.oneOfOrNull("standInFor", FAMILIES),
    headers: input.oneOfOrNull("headers", HEADER_KINDS),
    library: input.stringOrNull("library"),
  };
}

/** A baseline from commit 5045ee1 has only the warnings' sentences. */
function readWarnings(input: Fields): Warning[] {
  if (!input.has("warningDetails")) return input.strings("warnings").map((text) => ({ code: "stored", text }));
  return input.objects("warningDetails").map((entry) => ({
    code: entry.string("code"),
    text: entry.string("message"),
    ...(entry.has("types") && { types: entry.strings("types") }),
  }));
}

function readMachine(machine: Fields): Machine {
  return {
    container: machine.oneOfOrNull("container", CONTAINERS),
    architecture: machine.oneOfOrNull("architecture", ARCHITECTURES),
    byteOrder: machine.oneOf("byteOrder", ["little", "big"]),
    pointerBits: machine.count("pointerBits"),
  };
}
