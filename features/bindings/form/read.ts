// Checks a document of the JSON form, and gives the bindings that it describes on one target.

import { Fields } from "../../../core/layout/json/fields.js";
import type { LayoutSet } from "../../../core/layout/model.js";
import { reasonOf, userError } from "../../../core/support/errors.js";
import { readText } from "../../../core/support/text-file.js";
import type { Target } from "../../../core/targets/targets.js";
import { BINDING_LANGUAGES, type Bindings, type BoundConstant, type BoundFunction } from "../model.js";
import { FormTypes, readLocation } from "./types.js";

const MAX_FORM_BYTES = 64 * 2 ** 20;
const REMEDY = { code: "invalid-bindings", advice: "docs/bindings-json.md describes the form." } as const;

export function parseFormFile(path: string): unknown {
  const text = readText(path, MAX_FORM_BYTES);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw userError("invalid-bindings", `${path} is not JSON: ${reasonOf(error)}`, error);
  }
}

export function readForm(document: unknown, source: string, target: Target): Bindings {
  const root = new Fields(document, source, "", REMEDY);
  if (!["types", "functions", "constants"].some((key) => root.has(key))) {
    throw root.wrong("", "an object with types, functions or constants");
  }
  const declarations = root.objects("types");
  const types = new FormTypes(declarations, target);
  const listed = declarations.flatMap((fields) => {
    const bound = { name: fields.string("name"), type: types.named(fields, "name"), location: readLocation(fields) };
    return fields.flag("unlisted") || fields.string("kind") === "array" ? [] : bound;
  });
  const functions = root.objects("functions").map((fields) => readFunction(fields, types));
  types.finish();
  const set: LayoutSet = { machine: target, producer: null, provenance: null, types: [], typedefs: [], warnings: [] };
  return {
    language: root.oneOfOrNull("language", BINDING_LANGUAGES) ?? "c",
    set,
    types: listed,
    functions,
    constants: root.objects("constants").map(readConstant),
    omissions: types.omissions,
    reasons: types.reasons,
    unordered: types.unordered,
    unread: root.objects("notChecked").map((each) => ({ name: each.string("name"), reason: each.string("reason") })),
    forOtherTargets: root.strings("forOtherTargets"),
  };
}

function readFunction(fields: Fields, types: FormTypes): BoundFunction {
  const [name, reason] = [fields.string("name"), fields.stringOrNull("unsupported")];
  // A misspelt key would otherwise leave the function unchecked, and yet count it as right.
  if (reason === null && !fields.has("returns") && !fields.has("parameters")) {
    throw fields.wrong("", "a function with returns, parameters or both");
  }
  const type = reason === null ? types.signature(fields) : types.unsupported(name, reason);
  return { name, symbols: fields.strings("symbols"), type, location: readLocation(fields) };
}

function readConstant(fields: Fields): BoundConstant {
  const sizeBits = fields.count("bits");
  if (sizeBits !== null && (sizeBits < 1 || sizeBits > 128)) throw fields.wrong("bits", "between 1 and 128");
  const [name, enumName] = [fields.string("name"), fields.stringOrNull("enum")];
  const value = fields.stringOrNull("unsupported") ?? fields.integer("value");
  return { name, value, sizeBits, enumName, location: readLocation(fields) };
}
