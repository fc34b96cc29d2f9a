// Takes abidw's XML as a side. What the format does not hold is taken from the other side, and named as not checked.

import { openFile } from "../../../core/debuginfo/bytes/open-file.js";
import type { Input, LoadedFile } from "../../../core/input/loaded.js";
import type { FunctionType, LayoutSet } from "../../../core/layout/model.js";
import { decodeText, MAX_ANNOTATED_BYTES, readText } from "../../../core/support/text-file.js";
import type { Unchecked } from "../change.js";
import { isMangled, symbolsOf } from "../surface.js";
import { GapFiller } from "./abixml-gaps.js";

const PEEK_BYTES = 4096;
const XML_START = /^\s*<(\?xml|!--|!DOCTYPE|abi-corpus)/;

/** Null for an input that is not XML. */
export async function loadAbiXml(input: Input): Promise<LoadedFile[] | null> {
  const start =
    typeof input === "string"
      ? startOf(input)
      : "text" in input
        ? input.text
        : decodeText(input.bytes.subarray(0, PEEK_BYTES));
  if (!XML_START.test(start)) return null;
  const name = typeof input === "string" ? input : input.name;
  const text =
    typeof input === "string"
      ? readText(input, MAX_ANNOTATED_BYTES)
      : "text" in input
        ? input.text
        : decodeText(input.bytes);
  const { readAbiXml } = await import("../../../core/debuginfo/abixml/read-abixml.js");
  return [{ kind: "binary", name, target: null, layouts: readAbiXml(text, name) }];
}

function startOf(path: string): string {
  const file = openFile(path);
  try {
    return decodeText(file.region.peek(0, PEEK_BYTES));
  } finally {
    file.close();
  }
}

/** abidw can leave out the machine's name, and never states the byte order. */
export function adoptMachine(xml: LayoutSet, { machine: other }: LayoutSet): void {
  const { architecture, pointerBits } = xml.machine;
  if ((architecture ?? other.architecture) !== other.architecture) return;
  xml.machine = { ...other, container: "elf", pointerBits: pointerBits ?? other.pointerBits };
}

/** Changes the types of `xml` in place. Returns what could therefore not be checked. */
export function fillGaps(name: string, xml: LayoutSet, other: LayoutSet): Unchecked[] {
  const filler = new GapFiller(other);
  if (xml.api?.symbols && other.api) {
    const theirs = symbolsOf(other.api);
    const byName = new Map(theirs.map((symbol) => [`${symbol.name}@${symbol.version}`, symbol]));
    for (const { name, version, displayName, declaration } of xml.api.symbols) {
      const partner = (byName.get(`${name}@${version}`) ?? byName.get(`${name}@null`))?.declaration;
      if (!declaration || !partner) continue;
      declaration.location ??= partner.location;
      if (isMangled(name) && declaration.kind === "function" && partner.kind === "function") {
        filler.fillMangledParameters(declaration.type, partner.type, displayName);
      }
      declaration.type = filler.filled(declaration.type, partner.type, displayName) as FunctionType;
      if (declaration.kind === "function" && partner.kind === "function" && declaration.thisType && partner.thisType) {
        filler.filled(declaration.thisType, partner.thisType, displayName);
      }
    }
    // abidw lists neither symbols without a type, such as labels in assembly, nor versions without symbols.
    const listed = new Set(xml.api.symbols.map((symbol) => symbol.name));
    xml.api.symbols.push(...theirs.filter(({ kind, name }) => kind === "unknown" && !listed.has(name)));
    const used = new Set(theirs.map(({ version }) => version));
    const own = new Set(xml.api.versions);
    xml.api.versions = [...new Set([...other.api.versions.filter((each) => own.has(each) || !used.has(each)), ...own])];
  }
  filler.finish();
  const reason =
    "abidw's XML holds no alignments, calling conventions, signs of enums or pure virtual functions, nor how classes are passed, nor types that no symbol leads to";
  return [{ subject: name, reason }, ...filler.notChecked];
}
