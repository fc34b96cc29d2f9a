// Reads and writes the types of sensor.h as i686-unknown-linux-gnu lays them out.
// Written by 'truelayout repack'. Do not edit.

// enum unit
export const UNIT_VOLT = 0;
export const UNIT_AMP = 5;

export interface range {
  low: number; // int16_t
  high: number; // int16_t
}

export const range = {
  size: 4,

  decode(bytes: Uint8Array, offset = 0): range {
    if (!holdsBytes(bytes, offset, 4)) {
      throw tooFewBytes("range", bytes, offset, 4, { low: 2, high: 4 });
    }
    return read_range(lastViewed.view, offset);
  },

  encode(value: range): Uint8Array {
    const bytes = new Uint8Array(4);
    write_range(new DataView(bytes.buffer), 0, value);
    return bytes;
  },
};

function read_range(view: DataView, at: number): range {
  return {
    low: view.getInt16(at, true),
    high: view.getInt16(at + 2, true),
  };
}

function write_range(view: DataView, at: number, value: range): void {
  view.setInt16(at, checkedInt(value.low, -0x8000, 0x7fff, "range.low"), true);
  view.setInt16(at + 2, checkedInt(value.high, -0x8000, 0x7fff, "range.high"), true);
}

export interface reading {
  channel: number; // uint8_t
  value: number; // long int
  unit: number; // enum unit
  valid: boolean; // _Bool
  gain: number; // unsigned int : 3
  trim: number; // int : 5
  label: number[]; // char[4]
  ranges: range[];
  scale: number; // double
  stamp: bigint; // uint64_t
}

export const reading = {
  size: 44,

  decode(bytes: Uint8Array, offset = 0): reading {
    if (!holdsBytes(bytes, offset, 44)) {
      throw tooFewBytes("reading", bytes, offset, 44, { channel: 1, value: 8, unit: 12, valid: 13, gain: 14, trim: 14, label: 18, ranges: 26, scale: 36, stamp: 44 });
    }
    return read_reading(lastViewed.view, offset);
  },

  encode(value: reading): Uint8Array {
    const bytes = new Uint8Array(44);
    write_reading(new DataView(bytes.buffer), 0, value);
    return bytes;
  },
};

function read_reading(view: DataView, at: number): reading {
  return {
    channel: view.getUint8(at),
    value: view.getInt32(at + 4, true),
    unit: view.getUint32(at + 8, true),
    valid: view.getUint8(at + 12) !== 0,
    gain: getBitsOf8(view, at + 13, 0, 3),
    trim: signExtended(getBitsOf8(view, at + 13, 3, 5), 5),
    label: [
      view.getInt8(at + 14),
      view.getInt8(at + 15),
      view.getInt8(at + 16),
      view.getInt8(at + 17),
    ],
    ranges: [read_range(view, at + 18), read_range(view, at + 22)],
    scale: view.getFloat64(at + 28, true),
    stamp: view.getBigUint64(at + 36, true),
  };
}

function write_reading(view: DataView, at: number, value: reading): void {
  view.setUint8(at, checkedInt(value.channel, 0, 255, "reading.channel"));
  view.setInt32(at + 4, checkedInt(value.value, -0x80000000, 0x7fffffff, "reading.value"), true);
  view.setUint32(at + 8, checkedInt(value.unit, 0, 0xffffffff, "reading.unit"), true);
  view.setUint8(at + 12, checkedBool(value.valid, "reading.valid"));
  setBitsOf8(view, at + 13, 0, 3, checkedInt(value.gain, 0, 7, "reading.gain"));
  setBitsOf8(view, at + 13, 3, 5, checkedInt(value.trim, -16, 15, "reading.trim"));
  checkedItems(value.label, 4, "reading.label");
  for (let i = 0; i < 4; i++) {
    view.setInt8(at + 14 + i, checkedInt(value.label[i]!, -128, 127, "reading.label"));
  }
  checkedItems(value.ranges, 2, "reading.ranges");
  for (let i = 0; i < 2; i++) {
    write_range(view, at + 18 + i * 4, value.ranges[i]!);
  }
  view.setFloat64(at + 28, checkedFloat64(value.scale, "reading.scale"), true);
  view.setBigUint64(at + 36, checkedBigInt(value.stamp, 0n, 0xffffffffffffffffn, "reading.stamp"), true);
}

/** A union is its bytes. Each `as_` function reads one member, and each `from_` function makes a union of one. */
export type word = Uint8Array;

export const word = {
  size: 4,

  decode(bytes: Uint8Array, offset = 0): word {
    if (!holdsBytes(bytes, offset, 4)) {
      throw tooFewBytes("word", bytes, offset, 4, { whole: 4, bytes: 4 });
    }
    return read_word(lastViewed.view, offset);
  },

  encode(value: word): Uint8Array {
    const bytes = new Uint8Array(4);
    write_word(new DataView(bytes.buffer), 0, value);
    return bytes;
  },

  as_whole(value: word): number {
    const [view, at] = [viewOfBytes(checkedItems(value, 4, "word.whole")), 0];
    return view.getUint32(at, true);
  },

  from_whole(member: number): word {
    const value = new Uint8Array(4);
    const [view, at] = [new DataView(value.buffer), 0];
    view.setUint32(at, checkedInt(member, 0, 0xffffffff, "word.whole"), true);
    return value;
  },

  as_bytes(value: word): number[] {
    const [view, at] = [viewOfBytes(checkedItems(value, 4, "word.bytes")), 0];
    return [
      view.getUint8(at),
      view.getUint8(at + 1),
      view.getUint8(at + 2),
      view.getUint8(at + 3),
    ];
  },

  from_bytes(member: number[]): word {
    const value = new Uint8Array(4);
    const [view, at] = [new DataView(value.buffer), 0];
    checkedItems(member, 4, "word.bytes");
    for (let i = 0; i < 4; i++) {
      view.setUint8(at + i, checkedInt(member[i]!, 0, 255, "word.bytes"));
    }
    return value;
  },
};

function read_word(view: DataView, at: number): word {
  return getRawBytes(view, at, 4);
}

function write_word(view: DataView, at: number, value: word): void {
  setRawBytes(view, at, 4, value, "word");
}

export interface batch {
  count: number; // uint32_t
  samples: number[]; // uint16_t[]
}

export const batch = {
  size: 4,

  /** The bytes do not tell how many elements `samples` has, so `length` does. */
  decode(bytes: Uint8Array, offset = 0, length = 0): batch {
    const size = Math.max(4, 4 + checkedLength(length, "batch.samples") * 2);
    if (!holdsBytes(bytes, offset, size)) {
      throw tooFewBytes("batch", bytes, offset, size, { count: 4, samples: 4 + length * 2 });
    }
    return read_batch(lastViewed.view, offset, length);
  },

  encode(value: batch): Uint8Array {
    const size = Math.max(4, 4 + checkedLength(value.samples.length, "batch.samples") * 2);
    const bytes = new Uint8Array(size);
    write_batch(new DataView(bytes.buffer), 0, value, value.samples.length);
    return bytes;
  },
};

function read_batch(view: DataView, at: number, length = 0): batch {
  return {
    count: view.getUint32(at, true),
    samples: readItems(length, (i) => view.getUint16(at + 4 + i * 2, true)),
  };
}

function write_batch(view: DataView, at: number, value: batch, length = 0): void {
  view.setUint32(at, checkedInt(value.count, 0, 0xffffffff, "batch.count"), true);
  checkedItems(value.samples, length, "batch.samples");
  for (let i = 0; i < length; i++) {
    view.setUint16(at + 4 + i * 2, checkedInt(value.samples[i]!, 0, 0xffff, "batch.samples"), true);
  }
}

function doesNotFit(member: string, value: unknown, expected: string): RangeError {
  return new RangeError(`${member}: ${String(value)} does not fit; it takes ${expected}`);
}

function checkedBigInt(value: bigint | number, least: bigint, most: bigint, member: string): bigint {
  const whole = typeof value === "bigint" ? value : Number.isSafeInteger(value) ? BigInt(value) : null;
  if (whole !== null && whole >= least && whole <= most) return whole;
  throw doesNotFit(member, value, `a whole number from ${least} to ${most}`);
}

function checkedInt(value: number, least: number, most: number, member: string): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return Number(checkedBigInt(value, BigInt(least), BigInt(most), member));
}

/** Names the first member that the buffer cuts. `ends` tells where each member ends. */
function tooFewBytes(type: string, bytes: Uint8Array, offset: number, size: number, ends: Record<string, number>): RangeError {
  if (!Number.isInteger(offset) || offset < 0) return new RangeError(`${type}: ${offset} is not an offset`);
  const left = Math.max(bytes.length - offset, 0);
  const cut = Object.entries(ends).find(([, end]) => end > left);
  return new RangeError(`${cut ? `${type}.${cut[0]}` : type}: the buffer has ${left} of the ${size} bytes that are needed`);
}

// Making a DataView takes longer than decoding most records, so the last one is kept.
const lastViewed = { bytes: new Uint8Array(0) as Uint8Array, length: 0, view: new DataView(new ArrayBuffer(0)) as DataView };

function viewOfBytes(bytes: Uint8Array): DataView {
  if (bytes !== lastViewed.bytes || bytes.length !== lastViewed.length) {
    lastViewed.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    lastViewed.bytes = bytes;
    lastViewed.length = bytes.length;
  }
  return lastViewed.view;
}

/** When this returns true, `lastViewed.view` is a view of the bytes. */
function holdsBytes(bytes: Uint8Array, offset: number, size: number): boolean {
  if (bytes === lastViewed.bytes && (offset | 0) === offset && offset >= 0 && offset + size <= lastViewed.length) return true;
  return Number.isInteger(offset) && offset >= 0 && offset + size <= viewOfBytes(bytes).byteLength;
}

/** Reads `width` bits, which lie `shift` bits from the bottom of 8. */
function getBitsOf8(view: DataView, at: number, shift: number, width: number): number {
  const whole = view.getUint8(at);
  return (whole >>> shift) & (-1 >>> (32 - width));
}

function signExtended(bits: number, width: number): number {
  return (bits << (32 - width)) >> (32 - width);
}

function checkedBool(value: boolean | number, member: string): number {
  if (value === true || value === 1) return 1;
  if (value === false || value === 0) return 0;
  throw doesNotFit(member, value, "true or false");
}

function setBitsOf8(view: DataView, at: number, shift: number, width: number, bits: number): void {
  const mask = (-1 >>> (32 - width)) << shift;
  const whole = (view.getUint8(at) & ~mask) | ((bits << shift) & mask);
  view.setUint8(at, whole);
}

function checkedItems<Items extends { length: number }>(items: Items, length: number, member: string): Items {
  if (items?.length === length) return items;
  throw doesNotFit(member, `a length of ${items?.length}`, `${length} elements`);
}

function checkedFloat64(value: number, member: string): number {
  if (typeof value === "number") return value;
  throw doesNotFit(member, value, "a number");
}

function setRawBytes(view: DataView, at: number, size: number, value: Uint8Array, member: string): void {
  if (!ArrayBuffer.isView(value) || value.byteLength !== value.length) throw doesNotFit(member, value, "a Uint8Array");
  new Uint8Array(view.buffer, view.byteOffset + at, size).set(checkedItems(value, size, member));
}

function getRawBytes(view: DataView, at: number, size: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, size).slice();
}

function readItems<Item>(length: number, read: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(read(index));
  return items;
}

function checkedLength(length: number, member: string): number {
  if (Number.isInteger(length) && length >= 0) return length;
  throw doesNotFit(member, `a length of ${length}`, "a whole number of elements");
}
