import type { Cursor } from "../bytes/cursor.js";

const DW_OP_CONST1U = 0x08;
const DW_OP_CONST8S = 0x0f;
const DW_OP_CONSTU = 0x10;
const DW_OP_CONSTS = 0x11;
const DW_OP_MINUS = 0x1c;
const DW_OP_MUL = 0x1e;
const DW_OP_PLUS = 0x22;
const DW_OP_PLUS_UCONST = 0x23;
const DW_OP_LIT0 = 0x30;
const DW_OP_LIT31 = 0x4f;
const DW_OP_NOP = 0x96;

/**
 * A member's offset in bytes, from an expression that starts with the record's address on the stack. Null when it
 * needs a running program, as a virtual base's does.
 */
export function evaluateOffset(expression: Cursor): number | null {
  const stack = [0];
  while (expression.remaining > 0) {
    const operation = expression.u8();
    if (operation === DW_OP_NOP) continue;
    const constant = readConstant(expression, operation);
    if (constant !== null) {
      stack.push(constant);
      continue;
    }
    const right = operation === DW_OP_PLUS_UCONST ? expression.uleb() : stack.pop();
    const left = stack.pop();
    if (left === undefined || right === undefined) return null;
    if (operation === DW_OP_PLUS || operation === DW_OP_PLUS_UCONST) stack.push(left + right);
    else if (operation === DW_OP_MINUS) stack.push(left - right);
    else if (operation === DW_OP_MUL) stack.push(left * right);
    else return null;
  }
  return stack.pop() ?? null;
}

function readConstant(expression: Cursor, operation: number): number | null {
  if (operation >= DW_OP_LIT0 && operation <= DW_OP_LIT31) return operation - DW_OP_LIT0;
  if (operation === DW_OP_CONSTU) return expression.uleb();
  if (operation === DW_OP_CONSTS) return expression.sleb();
  if (operation < DW_OP_CONST1U || operation > DW_OP_CONST8S) return null;
  // They come in pairs, unsigned then signed, of 1, 2, 4 and 8 bytes.
  const size = 1 << ((operation - DW_OP_CONST1U) >> 1);
  const value = expression.bigUnsigned(size);
  return Number(operation & 1 ? BigInt.asIntN(size * 8, value) : value);
}
