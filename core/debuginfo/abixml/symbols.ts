// The symbol tables of abidw's XML, and its name for the machine.

import type { Architecture, Machine } from "../../layout/model.js";
import { isLinkerSymbol } from "../exports/elf-exports.js";
import { type TableSymbol, tableSymbol } from "../exports/export-table.js";
import { childrenOf, countIn, type Element, isSet } from "./document.js";

/** The name does not tell the byte order. These are the usual ones, and the other side of a check corrects them. */
const MACHINES: readonly (readonly [RegExp, Architecture, Machine["byteOrder"]])[] = [
  [/x86_64/, "x86_64", "little"],
  [/80386/, "x86", "little"],
  [/aarch64/, "aarch64", "little"],
  [/^elf-arm$/, "arm", "little"],
  [/powerpc-64/, "powerpc64", "little"],
  [/powerpc/, "powerpc", "big"],
  [/s390/, "s390", "big"],
  [/riscv/, "riscv", "little"],
  [/mips/, "mips", "little"],
  [/sparc-v9/, "sparc64", "big"],
];
const BINDINGS: Readonly<Record<string, TableSymbol["binding"]>> = {
  "weak-binding": "weak",
  "gnu-unique-binding": "unique",
};

export function machineOf(corpus: Element): Machine {
  const [, architecture = null, byteOrder = "little"] =
    MACHINES.find(([name]) => name.test(corpus.attributes.architecture ?? "")) ?? [];
  const [pointerBits = null] = childrenOf(corpus, "abi-instr").flatMap((unit) => countIn(unit, "address-size") || []);
  return { container: "elf", architecture, byteOrder, pointerBits };
}

export interface ListedSymbol {
  symbol: TableSymbol;
  /** How declarations refer to it: `open`, `open@V1`, or `open@@V2` for the default version. */
  id: string;
  /** The ids of the other symbols at its address. */
  aliases: string[];
}

export function symbolsIn(corpus: Element): ListedSymbol[] {
  const tables = corpus.children.filter(({ tag }) => tag === "elf-function-symbols" || tag === "elf-variable-symbols");
  return tables.flatMap((table) =>
    childrenOf(table, "elf-symbol").flatMap((element): ListedSymbol[] => {
      const { name = "", type, binding = "", visibility, alias } = element.attributes;
      if (element.attributes["is-defined"] === "no" || binding === "local-binding" || isLinkerSymbol(name)) return [];
      const version = element.attributes.version || null;
      const isDefaultVersion = version === null || isSet(element, "is-default-version");
      const size = countIn(element, "size");
      const isVariable = table.tag === "elf-variable-symbols";
      const symbol = tableSymbol(name, {
        ...{ kind: isVariable ? "variable" : "function", version, isDefaultVersion },
        binding: Object.hasOwn(BINDINGS, binding) ? BINDINGS[binding] : "global",
        visibility: visibility === "protected-visibility" ? "protected" : "default",
        sizeBits: isVariable && size !== null ? size * 8 : null,
        threadLocal: type === "tls-type",
        indirect: type === "gnu-ifunc-type",
      });
      const id = version === null ? name : `${name}${isDefaultVersion ? "@@" : "@"}${version}`;
      return [{ symbol, id, aliases: alias?.split(",") ?? [] }];
    }),
  );
}
