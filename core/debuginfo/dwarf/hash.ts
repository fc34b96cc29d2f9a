// Types are told apart by a hash in two 32-bit lanes, which stay in machine registers where one wide number would not.

export function mixLow(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return ((mixed ^ (mixed >>> 15)) + 0x3c6ef372) | 0;
}

export function mixHigh(hash: number, value: number): number {
  const mixed = Math.imul((hash + value) | 0, 0x85ebca6b);
  return mixed ^ (mixed >>> 13) ^ 0x27d4eb2f;
}

/** Receives both lanes from a function, which then need not allocate an object for its result. */
export class Hash {
  low = 0;
  high = 0;

  setToBytes(bytes: Uint8Array, start: number, end: number): void {
    let low = 1;
    let high = 1;
    for (let at = start; at < end; at++) {
      low = mixLow(low, bytes[at] ?? 0);
      high = mixHigh(high, bytes[at] ?? 0);
    }
    this.low = low;
    this.high = high;
  }
}

/** Joins the lanes into 53 bits, which is as much as a number holds exactly. The result is never 0. */
export function joinLanes(low: number, high: number): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0) || 1;
}

/** A hash set that allocates nothing. It is queried once for every named type of every unit. */
export class HashSet {
  private slots = new Int32Array(2 * 1024);
  private count = 0;

  /** Returns false when the hash was in the set already. */
  add(low: number, high: number): boolean {
    const { slots } = this;
    const mask = slots.length - 2;
    // A zero marks an empty slot.
    const mark = high | 1;
    let at = (low << 1) & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === low && slots[at + 1] === mark) return false;
    }
    slots[at] = low;
    slots[at + 1] = mark;
    if (++this.count * 4 > slots.length) this.grow();
    return true;
  }

  delete(low: number, high: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let at = (low << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      // The slot becomes a tombstone, so that a search goes past it. No stored hash is even.
      if (slots[at] === low && slots[at + 1] === (high | 1)) slots[at + 1] = 2;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.count = 0;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] !== 0) this.add(old[at] ?? 0, old[at + 1] ?? 0);
    }
  }
}
