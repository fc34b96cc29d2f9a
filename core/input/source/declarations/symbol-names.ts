// The symbol that a declaration stands for, in the spelling of `Declaration.linkageName`.

import { demangle } from "../../../debuginfo/demangle/demangle.js";
import { microsoftSpecialMember } from "../../../debuginfo/demangle/microsoft.js";
import type { Target } from "../../../targets/targets.js";

/** An asm label is the symbol as it is written, with the underscore that some targets put before every C name. */
export function symbolOfLabel(label: string, { container, architecture }: Target): string {
  const hasPrefix = container === "macho" || (container === "coff" && architecture === "x86");
  return hasPrefix ? label.replace(/^_/, "") : label;
}

/** Solaris's pragma, which gcc and clang both take, does what an asm label does. */
export function renamedByPragmas(pragmas: readonly string[]): Map<string, string> {
  const matches = pragmas.map((line) => /pragma\s+redefine_extname\s+(\S+)\s+(\S+)/.exec(line));
  return new Map(matches.flatMap((match) => (match ? [[match[1] ?? "", match[2] ?? ""]] : [])));
}

/**
 * gcc's debug info names a constructor by the variant C4, which stands for them all. Programs call C1. The same letters
 * may occur in a name or a template argument, so a change counts only if the result still reads the same.
 */
export function completeObjectVariant(symbol: string): string {
  const shown = demangle(symbol)?.displayName;
  const changed = [...symbol.matchAll(/(?<=[CD])4/g)].map(
    ({ index }) => `${symbol.slice(0, index)}1${symbol.slice(index + 1)}`,
  );
  return changed.find((each) => demangle(each)?.displayName === shown) ?? symbol;
}

/** The symbol of a constructor or destructor, from that of a method called `twin` which has the same parameters. */
export function symbolFromTwin(
  symbol: string,
  twin: string,
  member: { isDestructor: boolean; isVirtual: boolean },
): string {
  if (symbol.startsWith("?")) return microsoftSpecialMember(symbol, member);
  return symbol.replace(`${twin.length}${twin}`, member.isDestructor ? "D1" : "C1");
}

/** The mangled names of the static members that an object mentions, by their qualified names. */
export function staticMembersIn(object: Buffer): Map<string, string> {
  const symbols = object.toString("latin1").match(/_ZN[\w$\x80-\xff]+E(?![\w$])|\?[\w$]+@[!-~]*@@[0-2][!-~]+/g) ?? [];
  return new Map(symbols.map((symbol) => [demangle(symbol)?.displayName.replace(/\[abi:[^\]]*\]/g, "") ?? "", symbol]));
}
