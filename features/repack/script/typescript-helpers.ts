// The helper functions of a generated TypeScript file.

type HelperSource = (use: (name: string) => string) => string;

const HELPER_SOURCES: Readonly<Record<string, HelperSource>> = {
  viewOfBytes: () => `// Making a DataView takes longer than decoding most records, so the last one is kept.
const lastViewed = { bytes: new Uint8Array(0) as Uint8Array, length: 0, view: new DataView(new ArrayBuffer(0)) as DataView };

function viewOfBytes(bytes: Uint8Array): DataView {
  if (bytes !== lastViewed.bytes || bytes.length !== lastViewed.length) {
    lastViewed.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    lastViewed.bytes = bytes;
    lastViewed.length = bytes.length;
  }
  return lastViewed.view;
}`,

  holdsBytes: (use) => `/** When this returns true, \`lastViewed.view\` is a view of the bytes. */
function holdsBytes(bytes: Uint8Array, offset: number, size: number): boolean {
  if (bytes === lastViewed.bytes && (offset | 0) === offset && offset >= 0 && offset + size <= lastViewed.length) return true;
  return Number.isInteger(offset) && offset >= 0 && offset + size <= ${use("viewOfBytes")}(bytes).byteLength;
}`,

  tooFewBytes: () => `/** Names the first member that the buffer cuts. \`ends\` tells where each member ends. */
function tooFewBytes(type: string, bytes: Uint8Array, offset: number, size: number, ends: Record<string, number>): RangeError {
  if (!Number.isInteger(offset) || offset < 0) return new RangeError(\`\${type}: \${offset} is not an offset\`);
  const left = Math.max(bytes.length - offset, 0);
  const cut = Object.entries(ends).find(([, end]) => end > left);
  return new RangeError(\`\${cut ? \`\${type}.\${cut[0]}\` : type}: the buffer has \${left} of the \${size} bytes that are needed\`);
}`,

  doesNotFit: () => `function doesNotFit(member: string, value: unknown, expected: string): RangeError {
  return new RangeError(\`\${member}: \${String(value)} does not fit; it takes \${expected}\`);
}`,

  checkedInt: (use) => `function checkedInt(value: number, least: number, most: number, member: string): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return Number(${use("checkedBigInt")}(value, BigInt(least), BigInt(most), member));
}`,

  checkedBigInt: (
    use,
  ) => `function checkedBigInt(value: bigint | number, least: bigint, most: bigint, member: string): bigint {
  const whole = typeof value === "bigint" ? value : Number.isSafeInteger(value) ? BigInt(value) : null;
  if (whole !== null && whole >= least && whole <= most) return whole;
  throw ${use("doesNotFit")}(member, value, \`a whole number from \${least} to \${most}\`);
}`,

  checkedBool: (use) => `function checkedBool(value: boolean | number, member: string): number {
  if (value === true || value === 1) return 1;
  if (value === false || value === 0) return 0;
  throw ${use("doesNotFit")}(member, value, "true or false");
}`,

  checkedFloat32: (use) => `function checkedFloat32(value: number, member: string): number {
  if (typeof value === "number" && (Number.isFinite(Math.fround(value)) || !Number.isFinite(value))) return value;
  throw ${use("doesNotFit")}(member, value, "a number in the range of a 32-bit float");
}`,

  checkedFloat64: (use) => `function checkedFloat64(value: number, member: string): number {
  if (typeof value === "number") return value;
  throw ${use("doesNotFit")}(member, value, "a number");
}`,

  checkedLength: (use) => `function checkedLength(length: number, member: string): number {
  if (Number.isInteger(length) && length >= 0) return length;
  throw ${use("doesNotFit")}(member, \`a length of \${length}\`, "a whole number of elements");
}`,

  checkedItems: (
    use,
  ) => `function checkedItems<Items extends { length: number }>(items: Items, length: number, member: string): Items {
  if (items?.length === length) return items;
  throw ${use("doesNotFit")}(member, \`a length of \${items?.length}\`, \`\${length} elements\`);
}`,

  readItems: () => `function readItems<Item>(length: number, read: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(read(index));
  return items;
}`,

  getRawBytes: () => `function getRawBytes(view: DataView, at: number, size: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, size).slice();
}`,

  setRawBytes: (
    use,
  ) => `function setRawBytes(view: DataView, at: number, size: number, value: Uint8Array, member: string): void {
  if (!ArrayBuffer.isView(value) || value.byteLength !== value.length) throw ${use("doesNotFit")}(member, value, "a Uint8Array");
  new Uint8Array(view.buffer, view.byteOffset + at, size).set(${use("checkedItems")}(value, size, member));
}`,

  clearPaddingBits: () => `/** Each piece is an offset, a count of bytes, and the bits to keep in each of them. */
function clearPaddingBits(view: DataView, at: number, pieces: [number, number, number][]): void {
  for (const [offset, size, keep] of pieces) {
    for (let byte = at + offset; byte < at + offset + size; byte++) view.setUint8(byte, view.getUint8(byte) & keep);
  }
}`,

  signExtended: () => `function signExtended(bits: number, width: number): number {
  return (bits << (32 - width)) >> (32 - width);
}`,

  getWideBits:
    () => `/** Reads \`width\` bits, which lie \`shift\` bits from the bottom of a number of \`size\` bytes. */
function getWideBits(view: DataView, at: number, size: number, shift: number, width: number, little: boolean): bigint {
  let whole = 0n;
  for (let i = 0; i < size; i++) whole = (whole << 8n) | BigInt(view.getUint8(at + (little ? size - 1 - i : i)));
  return BigInt.asUintN(width, whole >> BigInt(shift));
}`,

  setWideBits: (
    use,
  ) => `function setWideBits(view: DataView, at: number, size: number, shift: number, width: number, bits: bigint, little: boolean): void {
  const changes = (${use("getWideBits")}(view, at, size, shift, width, little) ^ BigInt.asUintN(width, bits)) << BigInt(shift);
  for (let i = 0; i < size; i++) {
    const byte = at + (little ? i : size - 1 - i);
    view.setUint8(byte, view.getUint8(byte) ^ Number((changes >> BigInt(8 * i)) & 0xffn));
  }
}`,

  AnonymousUnion: (
    use,
  ) => `/** Encodes members that share their bytes. It starts from the decoded bytes, and writes each member that has changed. */
class AnonymousUnion {
  private readonly decoded: DataView;
  private readonly changes: { member: string; write: (view: DataView) => void }[] = [];

  constructor(bytes: Uint8Array | undefined, size: number, member: string) {
    this.decoded = new DataView(new ArrayBuffer(size));
    if (bytes !== undefined) ${use("setRawBytes")}(this.decoded, 0, size, bytes, member);
  }

  add<Value>(
    member: string,
    value: Value | undefined,
    read: (view: DataView, at: number) => Value,
    write: (view: DataView, at: number, value: Value) => void,
  ): void {
    if (value === undefined) return;
    const given = AnonymousUnion.after(this.decoded, (view) => write(view, 0, value));
    const unchanged = AnonymousUnion.after(this.decoded, (view) => write(view, 0, read(this.decoded, 0)));
    if (given.join() !== unchanged.join()) this.changes.push({ member, write: (view) => write(view, 0, value) });
  }

  bytes(): Uint8Array {
    const bytes = AnonymousUnion.after(this.decoded, (view) => this.changes.forEach(({ write }) => write(view)));
    const lost = this.changes.find(({ write }) => AnonymousUnion.after(new DataView(bytes.buffer), write).join() !== bytes.join());
    if (lost) throw new RangeError(\`\${lost.member}: another member of its union has a different value for the same bytes\`);
    return bytes;
  }

  private static after(start: DataView, write: (view: DataView) => void): Uint8Array {
    const bytes = ${use("getRawBytes")}(start, 0, start.byteLength);
    write(new DataView(bytes.buffer));
    return bytes;
  }
}`,
};

/** These names are reserved only in a file with text, since other files may already give them to types. */
const TEXT_HELPER_SOURCES: Readonly<Record<string, HelperSource>> = {
  getText:
    () => `/** Reads UTF-8 up to the first zero. A byte that is not UTF-8 becomes U+DC80 to U+DCFF, and is written back as it was. */
function getText(view: DataView, at: number, size: number): string {
  let text = "";
  for (let i = 0; i < size && view.getUint8(at + i) !== 0; i++) {
    const first = view.getUint8(at + i);
    const more = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    let code = more === 0 || i + more >= size ? -1 : first & (0x3f >> more);
    for (let k = 1; k <= more && code >= 0; k++) {
      const next = view.getUint8(at + i + k);
      code = (next & 0xc0) === 0x80 ? (code << 6) | (next & 0x3f) : -1;
    }
    const least = more === 3 ? 0x10000 : more === 2 ? 0x800 : 0x80;
    const isValid = code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    text += String.fromCodePoint(isValid ? code : first < 0x80 ? first : 0xdc00 + first);
    if (isValid) i += more;
  }
  return text;
}`,

  bytesOfText: (use) => `function bytesOfText(text: string, member: string): number[] {
  if (typeof text !== "string") throw ${use("doesNotFit")}(member, text, "a string");
  const bytes: number[] = [];
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    const more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    if (code !== 0 && bytes[bytes.length - 1] === 0) throw doesNotFit(member, text, "text without a zero inside");
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) bytes.push(code & 0xff);
    else if (code >= 0xd800 && code <= 0xdfff) throw doesNotFit(member, text, "text without a lone surrogate");
    else {
      bytes.push(((0xff80 >> more) & 0xff) | (code >> (6 * more)));
      for (let k = more - 1; k >= 0; k--) bytes.push(0x80 | ((code >> (6 * k)) & 0x3f));
    }
  }
  return bytes;
}`,

  setText: (
    use,
  ) => `/** Fills what the text leaves free with zeros. Text may take all the bytes, and then no zero ends it. */
function setText(view: DataView, at: number, size: number, text: string, member: string): void {
  const bytes = ${use("bytesOfText")}(text, member);
  if (bytes.length > size) throw doesNotFit(member, \`text of \${bytes.length} bytes\`, \`up to \${size}\`);
  for (let i = 0; i < size; i++) view.setUint8(at + i, bytes[i] ?? 0);
}`,
};

export function isTypeScriptTextHelper(name: string): boolean {
  return Object.hasOwn(TEXT_HELPER_SOURCES, name);
}

const BIT_FIELD_HELPER = /^([gs])etBitsOf(8|16|24|32)$/;
const VARIABLES = ["lastViewed"];

export function isTypeScriptHelper(name: string): boolean {
  return Object.hasOwn(HELPER_SOURCES, name) || BIT_FIELD_HELPER.test(name) || VARIABLES.includes(name);
}

export function defineTypeScriptHelper(name: string, use: (name: string) => string): string {
  const [, verb, bits] = BIT_FIELD_HELPER.exec(name) ?? [];
  return bits === undefined
    ? ((HELPER_SOURCES[name] ?? TEXT_HELPER_SOURCES[name])?.(use) ?? "")
    : bitFieldHelper(name, verb === "g", bits);
}

/** Reads or writes a bit-field that lies within one to four bytes. */
function bitFieldHelper(name: string, reads: boolean, bits: string): string {
  const order = bits === "8" ? "" : ", little";
  const orderParameter = order && ", little: boolean";
  const [low, high] = ["little ? at : at + 1", "little ? at + 2 : at"];
  const load =
    bits === "24"
      ? `view.getUint16(${low}, little) | (view.getUint8(${high}) << 16)`
      : `view.getUint${bits}(at${order})`;
  if (reads) {
    return `/** Reads \`width\` bits, which lie \`shift\` bits from the bottom of ${bits}. */
function ${name}(view: DataView, at: number, shift: number, width: number${orderParameter}): number {
  const whole = ${load};
  return (whole >>> shift) & (-1 >>> (32 - width));
}`;
  }
  const store =
    bits === "24"
      ? `view.setUint16(${low}, whole, little);\n  view.setUint8(${high}, whole >>> 16);`
      : `view.setUint${bits}(at, whole${order});`;
  return `function ${name}(view: DataView, at: number, shift: number, width: number, bits: number${orderParameter}): void {
  const mask = (-1 >>> (32 - width)) << shift;
  const whole = (${bits === "24" ? `(${load})` : load} & ~mask) | ((bits << shift) & mask);
  ${store}
}`;
}
