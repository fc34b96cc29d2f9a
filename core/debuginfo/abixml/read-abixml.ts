// Reads the XML that libabigail's abidw writes of an ELF library, which it calls ABIXML. The format holds less than DWARF
// does: no widths of bit-fields, no alignments, and no vtable pointers.

import { isRecord, type LayoutSet, type RecordType, underlying } from "../../layout/model.js";
import { reachableTypes, rootsOf } from "../../layout/reachable.js";
import { userError } from "../../support/errors.js";
import { DraftSet } from "../drafts.js";
import type { ApiDraft } from "../exports/api-drafts.js";
import { link } from "../link/link.js";
import { explainOverflow } from "../reading.js";
import { childrenOf, descendantsOf, type Element, isSet, parseDocument } from "./document.js";
import { XmlDrafter } from "./drafter.js";
import { machineOf, symbolsIn } from "./symbols.js";

export function readAbiXml(text: string, file: string): LayoutSet {
  const root = parseDocument(text, file);
  // A kernel and its modules are written as a group.
  const corpora =
    root.tag === "abi-corpus" ? [root] : root.tag === "abi-corpus-group" ? childrenOf(root, "abi-corpus") : [];
  const [first] = corpora;
  if (first === undefined)
    throw userError("unknown-format", `${file} is XML, but has no <abi-corpus> as abidw's does.`);
  const set = new DraftSet(machineOf(first), { withFunctions: true });
  const drafter = new XmlDrafter(root, set, file);
  if (set.api) for (const corpus of corpora) addSymbols(corpus, drafter, set.api);
  try {
    const layouts = link(set);
    for (const type of reachableTypes(rootsOf(layouts))) if (isRecord(type)) inferBitFields(type);
    return { ...layouts, debugFormat: "abixml" };
  } catch (error) {
    throw explainOverflow(error, file);
  }
}

function addSymbols(corpus: Element, drafter: XmlDrafter, api: ApiDraft): void {
  const declarations = new Map<string, Element>();
  // abidw may write only another unit's declaration of a function, and then does not attach it to the symbol.
  const unattached = new Map<string, Element>();
  for (const element of descendantsOf(corpus)) {
    const id = element.attributes["elf-symbol-id"];
    if (id !== undefined && !declarations.has(id)) declarations.set(id, element);
    if (id !== undefined || (element.tag !== "function-decl" && element.tag !== "var-decl")) continue;
    const name =
      element.attributes["mangled-name"] ?? (element.parent?.tag === "abi-instr" ? element.attributes.name : undefined);
    // A C function that is declared without a prototype is written as one that has only variable arguments.
    const [first] = childrenOf(element, "parameter");
    if (name !== undefined && !(first && isSet(first, "is-variadic"))) unattached.set(name, element);
  }
  const listed = symbolsIn(corpus);
  const aliasesOf = new Map(
    listed.flatMap(({ id, aliases }) =>
      aliases.length === 0 ? [] : [id, ...aliases].map((each) => [each, [id, ...aliases]] as const),
    ),
  );
  api.soname ??= corpus.attributes.soname ?? null;
  api.symbols ??= [];
  for (const { symbol, id } of listed) {
    const byName = symbol.isDefaultVersion ? unattached.get(symbol.name) : undefined;
    const [element = byName] = [id, ...(aliasesOf.get(id) ?? [])].flatMap((each) => declarations.get(each) ?? []);
    // What abidw describes at an ifunc's address is its resolver.
    const entity = element && !symbol.indirect ? drafter.entityOf(element) : null;
    api.symbols.push({
      symbol,
      entity: entity?.kind === symbol.kind ? entity : null,
      byOwnName: entity?.name === symbol.name,
    });
    if (symbol.version !== null) api.versions.push(symbol.version);
  }
}

/** An integer that starts inside a byte, or has no room for its type, is a bit-field. It gets the most bits that it may have. */
function inferBitFields({ kind, members, sizeBits }: RecordType): void {
  for (const [index, member] of kind === "union" ? [] : members.entries()) {
    const type = underlying(member.type);
    if (member.offsetBits === null || !type.sizeBits || (type.kind !== "scalar" && type.kind !== "enum")) continue;
    const next = members[index + 1]?.offsetBits ?? sizeBits ?? 0;
    const room = next - member.offsetBits;
    if (room <= 0 || (member.offsetBits % 8 === 0 && room >= type.sizeBits)) continue;
    member.bitField = true;
    member.sizeBits = Math.min(room, type.sizeBits);
  }
}
