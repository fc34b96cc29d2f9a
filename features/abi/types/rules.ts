// Decides, for one difference that the engine found, its kind of change and whether it breaks old programs.

import { isRecord, type Machine } from "../../../core/layout/model.js";
import type { Difference, DifferenceKind, Site } from "../../compare/diff/findings.js";
import type { ChangeKind } from "../change.js";
import type { TypeNode } from "./graph.js";

/** The differences that are not about a value's representation, and whether each breaks. */
const FIXED_RULINGS: Readonly<Partial<Record<DifferenceKind, readonly [ChangeKind, boolean]>>> = {
  "parameter-count": ["parameter-count-changed", true],
  variadic: ["parameter-count-changed", true],
  "calling-convention": ["calling-convention-changed", true],
  spelling: ["type-respelled", false],
  // A member that is added harms only through the size or the offsets that it changes, and those are found too.
  "member-added": ["member-added", false],
  "alias-added": ["member-added", false],
  "member-removed": ["member-removed", true],
  "alias-removed": ["member-removed", true],
  "member-renamed": ["member-renamed", false],
  regrouped: ["member-regrouped", false],
  "reserved-used": ["member-changed", false],
  "base-added": ["base-added", false],
  "base-removed": ["base-removed", true],
  "base-virtuality": ["base-changed", true],
  "virtual-base-order": ["base-changed", true],
  "vtable-size": ["vtable-size-changed", true],
  "virtual-slot": ["virtual-moved", true],
  "virtual-added": ["virtual-added", false],
  "virtual-removed": ["virtual-removed", true],
  "enumerator-added": ["enumerator-added", false],
  "enumerator-removed": ["enumerator-removed", true],
  "enumerator-value": ["enumerator-changed", true],
  "enumerator-renamed": ["enumerator-renamed", false],
};

export interface Ruling {
  kind: ChangeKind;
  breaking: boolean;
  /** Why a difference that looks harmful is not, or the reverse. */
  remark?: string;
}

/** Null for a difference that says nothing of its own. */
export function rulingOn(node: TypeNode, site: Site, difference: Difference, machine: Machine): Ruling | null {
  const { kind, from, to, of } = difference;
  // An anonymous union's size and alignment show in the offsets and the size of its record.
  if (of === "anonymous-union") return null;
  if (kind === "base-removed" && of === "empty-base") return { kind, breaking: false, remark: "it was empty" };
  if (kind === "base-added" && to === null) return { kind, breaking: true };
  const fixed = FIXED_RULINGS[kind];
  if (fixed !== undefined) return { kind: fixed[0], breaking: fixed[1] };
  switch (kind) {
    case "offset":
      return { kind: site.members[0] === null ? "base-changed" : "member-moved", breaking: true };
    case "passing":
      if (isPassedByValue(node) && goesByAddressAnyway(node, machine)) {
        return { kind: "passing-changed", breaking: false, remark: "functions already took or returned it by address" };
      }
      return isPassedByValue(node)
        ? { kind: "passing-changed", breaking: true }
        : { kind: "passing-changed", breaking: false, remark: "no function takes or returns it by value" };
    case "virtual-purity":
      return { kind: "virtual-changed", breaking: to === "pure" };
    case "virtual-signature":
      // Where the functions' types are known, they are compared, and the name alone is no part of the ABI.
      return { kind: "virtual-changed", breaking: !site.virtual?.type };
    case "array-length":
      // The size of the record or of the variable tells whether an open length matters.
      return from === null || to === null ? null : valueRuling(node, site, difference, true);
    case "alignment":
      return isGuessTooHigh(node, site) ? null : valueRuling(node, site, difference, true);
    case "signedness":
      return valueRuling(node, site, difference, difference.bitField === true || isWidenedInCall(node, site));
    case "kind":
      if (gainsIgnoredResult(node, site, difference, machine)) {
        return { kind: "result-changed", breaking: false, remark: "old programs ignore it" };
      }
      // A void pointer can stand for any other, but not for one more level of pointers.
      return valueRuling(node, site, difference, !isPointeeRetyped(site, from, to));
    case "type":
      return valueRuling(
        node,
        site,
        difference,
        !(site.behindPointer && of === "opaque") && !isPointeeRetyped(site, from, to),
      );
    default:
      return valueRuling(node, site, difference, true);
  }
}

function valueRuling(node: TypeNode, site: Site, difference: Difference, breaking: boolean): Ruling {
  const ownKind = difference.kind === "alignment" ? "alignment-changed" : "size-changed";
  if (isTypedefsOwn(site, difference)) {
    const isEnumSize = site.named?.type.kind === "enum" && difference.kind === "size";
    return { kind: isEnumSize ? ownKind : "typedef-changed", breaking };
  }
  if (node.role === "variable") return { kind: "variable-type-changed", breaking };
  if (node.role === "function") {
    return { kind: site.path[0]?.kind === "result" ? "result-changed" : "parameter-changed", breaking };
  }
  return { kind: site.path.length === 0 ? ownKind : "member-changed", breaking };
}

/** Whether the difference lies in a typedef or an enum that both sides use here, and so is told once under that name. */
export function isTypedefsOwn({ named }: Site, { kind, bitField }: Difference): boolean {
  return named !== null && !bitField && kind !== "spelling" && kind !== "byte-order";
}

/** The result goes in a register that callers already expect to lose. A callback's caller would need it, though. */
function gainsIgnoredResult({ symbol }: TypeNode, site: Site, { from, to }: Difference, machine: Machine): boolean {
  const isResult = symbol !== null && site.path[0]?.kind === "result" && !site.behindPointer;
  const fitsRegisters = (to === "integer" || to === "pointer") && (site.types?.[1].sizeBits ?? 0) <= 64;
  // WebAssembly checks a function's whole type.
  return isResult && from === "void" && fitsRegisters && machine.container !== "wasm";
}

function isPointeeRetyped({ behindPointer }: Site, from: unknown, to: unknown): boolean {
  return behindPointer && [from, to].includes("void") && ![from, to].includes("pointer");
}

/** A caller extends an integer that is narrower than `int`, with its sign or with zeros. */
function isWidenedInCall({ role }: TypeNode, { behindPointer, types }: Site): boolean {
  return role === "function" && !behindPointer && (types?.[0].sizeBits ?? 32) < 32;
}

/** An alignment that was worked out from members is too high for a packed record, which the other side may state. */
function isGuessTooHigh({ from, to }: TypeNode, { path }: Site): boolean {
  if (path.length > 0 || from.alignInferred === to.alignInferred) return false;
  const [guessed, stated] = from.alignInferred ? [from, to] : [to, from];
  return (guessed.alignBits ?? 0) > (stated.alignBits ?? 0);
}

function isPassedByValue({ incoming }: TypeNode): boolean {
  return incoming.some(({ parent, site }) => parent.role === "function" && !site.behindPointer);
}

/** On x86-64, Windows passes by address whatever fits no integer register, and the others return a large record so. */
function goesByAddressAnyway({ from, incoming }: TypeNode, { architecture, container }: Machine): boolean {
  const { sizeBits, alignBits } = from;
  if (architecture !== "x86_64" || sizeBits === null) return false;
  const uses = incoming.filter(({ parent, site }) => parent.role === "function" && !site.behindPointer);
  const isOnlyReturned = uses.every(({ site }) => site.path[0]?.kind === "result");
  if (container === "coff" || container === "pdb") {
    const wasReturnedSo = isRecord(from) && from.microsoftResult === "by-address";
    return ![8, 16, 32, 64].includes(sizeBits) || (isOnlyReturned && wasReturnedSo);
  }
  // A record that is one wide vector may come back in a register.
  return isOnlyReturned && sizeBits > 128 && (alignBits ?? 0) <= 128;
}
