// Where the values of a call go. These types are also the JSON form.

/** A register, a stack slot, or one of a wasm function's parameters or results. */
export interface Place {
  /** The psABI's name for the whole register. */
  register?: string;
  /** In bytes from the stack pointer at the function's first instruction. */
  stackOffset?: number;
  /** For wasm: the index among the wasm function's parameters, or among its results. */
  index?: number;
  /** For wasm: the type of that parameter or result, such as `i32`. */
  type?: string;
}

/** A run of a value's bits, and the place that carries it. It starts and ends on a byte. */
export interface Piece extends Place {
  offsetBits: number;
  sizeBits: number;
}

export interface Placement {
  /** When true, the one piece is where a pointer to the value is. */
  byReference: boolean;
  /** In the order of their offsets. Null when it could not be determined, and empty for a value that has no data. */
  pieces: Piece[] | null;
}

export interface CallPlacement {
  /** A method's `this` comes first. */
  parameters: Placement[];
  result: Placement;
}

export const NOWHERE: Readonly<Placement> = { byReference: false, pieces: [] };
export const UNKNOWN: Readonly<Placement> = { byReference: false, pieces: null };

/** Such as `rdi`, `stack+8` or `wasm value 0 (i32)`. Equal places have equal names. */
export function placeName({ register, stackOffset, index, type }: Place): string {
  return register ?? (stackOffset === undefined ? `wasm value ${index} (${type})` : `stack+${stackOffset}`);
}
