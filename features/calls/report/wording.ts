// The words for where a value goes, which `calls`, `abi` and `compare` share.

import type { Architecture, FunctionDeclaration, Type } from "../../../core/layout/model.js";
import { type Piece, type Placement, placeName } from "../../../core/layout/placement.js";
import { abridged } from "../../../core/support/abridge.js";
import { type Leaf, leavesOf } from "../leaves.js";

/** The names of a call's parameters. A method's first is `this`. */
export function parameterNames({ thisType, parameterNames: names, type }: FunctionDeclaration): (string | null)[] {
  return [...(thisType ? ["this"] : []), ...type.parameters.map((_, at) => names[at] ?? null)];
}

export function parameterTypes({ thisType, type }: Pick<FunctionDeclaration, "thisType" | "type">): Type[] {
  return [...(thisType ? [thisType] : []), ...type.parameters];
}

interface ValueRole {
  architecture: Architecture | null;
  isResult: boolean;
  asPhrase?: boolean;
}

/** Such as `xmm1`, `by reference in rdx` or `x, y in xmm0; z in rdi`. With `asPhrase`, the first is `in xmm1`. */
export function describePlacement({ byReference, pieces }: Placement, type: Type, role: ValueRole): string {
  if (pieces === null) return "unknown";
  const [first] = pieces;
  if (first === undefined) return "no data";
  if (byReference) return `${role.isResult ? "through a pointer" : "by reference"} ${located(first)}`;
  if (pieces.length === 1) return role.asPhrase ? located(first) : placeName(first);
  const leaves = leavesOf(type, role.architecture);
  return pieces.map((piece) => `${contentsOf(piece, leaves)} ${located(piece)}`).join("; ");
}

function located(piece: Piece): string {
  return `${piece.stackOffset === undefined ? "in" : "at"} ${placeName(piece)}`;
}

/** The members in a piece, or else its bytes, if it holds only a part of some member. */
function contentsOf({ offsetBits, sizeBits }: Piece, leaves: readonly Leaf[]): string {
  const [start, end] = [offsetBits / 8, (offsetBits + sizeBits) / 8];
  const inside = leaves.filter((leaf) => leaf.start < end && leaf.end > start);
  const areWhole =
    inside.length > 0 && inside.every((leaf) => leaf.path !== "" && leaf.start >= start && leaf.end <= end);
  if (areWhole) return abridged(inside.map(({ path }) => path));
  return end - start === 1 ? `byte ${start}` : `bytes ${start}-${end - 1}`;
}
