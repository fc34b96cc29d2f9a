import type { Cursor } from "../bytes/cursor.js";
import { hex } from "../errors.js";
import { Form } from "./constants.js";

/** The properties of a unit on which the sizes of its forms depend. */
export interface Sizes {
  version: number;
  addressSize: number;
  offsetSize: number;
}

export const VARIABLE = -1;
const FIRST_VENDOR_FORM = 0x1f00;

export function fixedSize(form: number, sizes: Sizes): number {
  switch (form) {
    case Form.Data1:
    case Form.Flag:
    case Form.Ref1:
    case Form.Strx1:
    case Form.Addrx1:
      return 1;
    case Form.Ref4:
    case Form.Data4:
    case Form.RefSup4:
    case Form.Strx4:
    case Form.Addrx4:
      return 4;
    case Form.Strp:
    case Form.SecOffset:
    case Form.LineStrp:
    case Form.StrpSup:
    case Form.GnuRefAlt:
    case Form.GnuStrpAlt:
      return sizes.offsetSize;
    case Form.FlagPresent:
    case Form.ImplicitConst:
      return 0;
    case Form.Data2:
    case Form.Ref2:
    case Form.Strx2:
    case Form.Addrx2:
      return 2;
    case Form.Strx3:
    case Form.Addrx3:
      return 3;
    case Form.Data8:
    case Form.Ref8:
    case Form.RefSig8:
    case Form.RefSup8:
      return 8;
    case Form.Data16:
      return 16;
    case Form.Addr:
      return sizes.addressSize;
    case Form.RefAddr:
      return sizes.version === 2 ? sizes.addressSize : sizes.offsetSize;
    default:
      return VARIABLE;
  }
}

function isLeb(form: number): boolean {
  switch (form) {
    case Form.Udata:
    case Form.Sdata:
    case Form.RefUdata:
    case Form.Strx:
    case Form.Addrx:
    case Form.Loclistx:
    case Form.Rnglistx:
    case Form.GnuAddrIndex:
    case Form.GnuStrIndex:
      return true;
    default:
      return false;
  }
}

export function isConstant(form: number): boolean {
  return (
    form === Form.Data1 ||
    form === Form.Data2 ||
    form === Form.Data4 ||
    form === Form.Data8 ||
    form === Form.Data16 ||
    form === Form.Udata ||
    form === Form.Sdata ||
    form === Form.ImplicitConst
  );
}

export function isLocalReference(form: number): boolean {
  return form >= Form.Ref1 && form <= Form.RefUdata;
}

/** Reads the length of a block. For any other form, it reads nothing and returns null. */
export function blockLength(cursor: Cursor, form: number): number | null {
  if (form === Form.Exprloc || form === Form.Block) return cursor.uleb();
  if (form === Form.Block1) return cursor.u8();
  if (form === Form.Block2) return cursor.u16();
  return form === Form.Block4 ? cursor.u32() : null;
}

/** The real form of a value, which DW_FORM_indirect puts in front of it. */
export function directForm(cursor: Cursor, form: number): number {
  let direct = form;
  while (direct === Form.Indirect) direct = cursor.uleb();
  return direct;
}

export function skipForm(cursor: Cursor, stated: number, sizes: Sizes): void {
  const form = directForm(cursor, stated);
  const size = fixedSize(form, sizes);
  if (size !== VARIABLE) cursor.skip(size);
  else if (form === Form.String) cursor.skipString();
  else if (isLeb(form)) cursor.uleb();
  else if (form === Form.LlvmAddrxOffset) {
    cursor.uleb();
    cursor.skip(4);
  } else {
    const length = blockLength(cursor, form);
    if (length === null && form >= FIRST_VENDOR_FORM) throw cursor.unsupported(`the vendor's form ${hex(form)}`);
    if (length === null) throw cursor.damaged(`an attribute has the unknown form ${hex(form)}`);
    cursor.skip(length);
  }
}

/** An offset, an index or an unsigned constant. */
export function readNumber(cursor: Cursor, form: number, sizes: Sizes): number {
  const size = fixedSize(form, sizes);
  if (size > 0) return cursor.unsigned(size);
  if (isLeb(form)) return cursor.uleb();
  throw cursor.damaged(`a number has the form ${hex(form)}`);
}

/** Reads DWARF's "initial length", which also distinguishes the 32-bit format from the 64-bit one. */
export function readInitialLength(cursor: Cursor): { length: number; offsetSize: number } {
  const length = cursor.u32();
  return length === 0xffffffff ? { length: cursor.u64(), offsetSize: 8 } : { length, offsetSize: 4 };
}
