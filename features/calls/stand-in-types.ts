// Types that no input declares, for signatures that are made here.

import type { Machine, Type } from "../../core/layout/model.js";

export const VOID: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };

export const BYTE: Type = { kind: "opaque", name: "byte", sizeBits: 8, alignBits: 8, alignInferred: false };

export function pointerTo(target: Type, { pointerBits }: Machine): Type {
  return { kind: "pointer", style: "pointer", target, sizeBits: pointerBits, alignBits: null, alignInferred: false };
}
