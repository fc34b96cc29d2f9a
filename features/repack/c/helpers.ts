// The helper functions and macros of a generated C file. Each is made for the byte order of the side that compiles it.

import type { ByteOrder } from "../../../core/layout/model.js";

type Use = (name: string) => string;

export interface NativeTarget {
  order: ByteOrder;
  /** `memcpy`, or the compiler's own where there may be no C library. */
  memcpy: string;
}

export const DECODE_POINTER = "TRUELAYOUT_DECODE_POINTER";
export const ENCODE_POINTER = "TRUELAYOUT_ENCODE_POINTER";

/** The end of a helper's name for a number of `size` bytes, such as `u32le`. */
export function suffixFor(size: number, order: ByteOrder): string {
  return `u${size * 8}${size === 1 ? "" : order === "little" ? "le" : "be"}`;
}

/** The narrowest standard type that holds `size` bytes. */
export function unsignedType(size: number): string {
  return `uint${size <= 2 ? size * 8 : size <= 4 ? 32 : 64}_t`;
}

const HELPER_SOURCES: Readonly<Record<string, (use: Use, native: NativeTarget) => string>> = {
  [DECODE_POINTER]:
    () => `/* Gives the pointer for an encoded address. Define it before this file to translate addresses. */
#define ${DECODE_POINTER}(address) ((void *)(uintptr_t)(address))`,

  [ENCODE_POINTER]:
    () => `/* Gives the encoded address for a pointer. Define it before this file to translate addresses. */
#define ${ENCODE_POINTER}(pointer) ((uintptr_t)(pointer))`,

  TRUELAYOUT_ZEROS: () => `#if defined(__cplusplus) || defined(__GNUC__) || defined(__clang__)
#define TRUELAYOUT_ZEROS {}
#else
#define TRUELAYOUT_ZEROS {0}
#endif`,

  TRUELAYOUT_EXPECT: () => `#if defined(__cplusplus) || (defined(_MSC_VER) && !defined(__clang__))
#define TRUELAYOUT_EXPECT(test, message) static_assert(test, message " differs here: run 'truelayout repack' again, with the right --to")
#else
#define TRUELAYOUT_EXPECT(test, message) __extension__ _Static_assert(test, message " differs here: run 'truelayout repack' again, with the right --to")
#endif`,

  TRUELAYOUT_EXPECT_SIZE: (use) =>
    `#define TRUELAYOUT_EXPECT_SIZE(size, ...) ${use("TRUELAYOUT_EXPECT")}(sizeof(__VA_ARGS__) == (size), "the size of " #__VA_ARGS__)`,

  TRUELAYOUT_EXPECT_MEMBER: (use) => `#define TRUELAYOUT_EXPECT_MEMBER(T, member, offset, size) \\
    ${use("TRUELAYOUT_EXPECT")}(offsetof(T, member) == (offset) && sizeof(((T *)0)->member) == (size), #T "." #member)`,

  truelayout_get_pointer: (_, { memcpy }) => `static inline void *truelayout_get_pointer(const void *member) {
    void *pointer;
    ${memcpy}(&pointer, member, sizeof pointer);
    return pointer;
}`,

  truelayout_set_pointer: (
    _,
    { memcpy },
  ) => `static inline void truelayout_set_pointer(void *member, const void *pointer) {
    ${memcpy}(member, &pointer, sizeof pointer);
}`,

  truelayout_fits_unsigned: () => `static inline int truelayout_fits_unsigned(uint64_t number, unsigned width) {
    return number >> width == 0;
}`,

  truelayout_fits_signed: () => `static inline int truelayout_fits_signed(int64_t number, unsigned width) {
    return ((uint64_t)number + ((uint64_t)1 << (width - 1))) >> width == 0;
}`,

  truelayout_fits_float: () => `/* A float is rounded to fit. Only a finite one beyond the largest does not fit. */
static inline int truelayout_fits_float(long double number, long double largest) {
    return !((number > largest && number <= LDBL_MAX) || (number < -largest && number >= -LDBL_MAX));
}`,

  truelayout_bits: () => `/* Takes \`width\` bits, which lie \`shift\` bits from the bottom. */
static inline uint64_t truelayout_bits(uint64_t whole, unsigned shift, unsigned width) {
    return (whole >> shift) & (~(uint64_t)0 >> (64 - width));
}`,

  truelayout_signed_bits: (
    use,
  ) => `static inline int64_t truelayout_signed_bits(uint64_t whole, unsigned shift, unsigned width) {
    uint64_t sign = (uint64_t)1 << (width - 1);
    return (int64_t)((${use("truelayout_bits")}(whole, shift, width) ^ sign) - sign);
}`,

  truelayout_swap16: () => `static inline uint16_t truelayout_swap16(uint16_t number) {
    return (uint16_t)((unsigned)number << 8 | number >> 8);
}`,

  truelayout_swap32: () => `static inline uint32_t truelayout_swap32(uint32_t number) {
    return number << 24 | (number & 0xff00) << 8 | (number >> 8 & 0xff00) | number >> 24;
}`,

  truelayout_swap64: (use) => `static inline uint64_t truelayout_swap64(uint64_t number) {
    return (uint64_t)${use("truelayout_swap32")}((uint32_t)number) << 32 | truelayout_swap32((uint32_t)(number >> 32));
}`,

  truelayout_load_long_double: (
    _,
    { memcpy },
  ) => `static inline long double truelayout_load_long_double(const void *from) {
    long double number;
    ${memcpy}(&number, from, sizeof number);
    return number;
}`,

  truelayout_store_long_double: (
    _,
    { memcpy },
  ) => `static inline void truelayout_store_long_double(void *to, long double number) {
    ${memcpy}(to, &number, sizeof number);
}`,
};

/** A helper with its guard, so that two generated files can be included together. */
export function defineCHelper(name: string, use: Use, native: NativeTarget): string {
  const text = HELPER_SOURCES[name]?.(use, native) ?? sizedHelper(name, use, native);
  if (name === name.toUpperCase()) return `#ifndef ${name}\n${text}\n#endif`;
  return `#ifndef ${name.toUpperCase()}\n#define ${name.toUpperCase()}\n${text}\n#endif`;
}

function sizedHelper(name: string, use: Use, native: NativeTarget): string {
  const [, verb, kind, bits = "", suffix] = /^truelayout_([a-z_]+)_([uf]?)(\d+)(le|be)?$/.exec(name) ?? [];
  const size = Number(bits) / 8;
  const order = suffix === "be" ? "big" : "little";
  const lines =
    verb === "reverse"
      ? reverse(size, use)
      : kind === "f"
        ? floatAccess(verb === "load", size, order, use, native)
        : verb === "set_bits"
          ? setBits(size, order, use)
          : integerAccess(verb === "load", size, order, use, native);
  const [signature = "", ...body] = lines;
  return [`static inline ${signature.replace("(", `${name}(`)} {`, ...body.map((line) => `    ${line}`), "}"].join(
    "\n",
  );
}

/** This and the functions below give a signature without its name, and then the statements. */
function integerAccess(loads: boolean, size: number, order: ByteOrder, use: Use, native: NativeTarget): string[] {
  const type = unsignedType(size);
  const signature = loads ? `${type} (const void *from)` : `void (void *to, ${type} number)`;
  if (size === 9) {
    const [low, high] = order === "little" ? ["", 8] : [" + 1", 0];
    return [
      "uint64_t (const void *from, unsigned shift)",
      "const unsigned char *bytes = (const unsigned char *)from;",
      `return ${use(`truelayout_load_${suffixFor(8, order)}`)}(bytes${low}) >> shift | (uint64_t)bytes[${high}] << (64 - shift);`,
    ];
  }
  if ([1, 2, 4, 8].includes(size)) {
    const ordered = size === 1 || order === native.order ? "number" : `${use(`truelayout_swap${size * 8}`)}(number)`;
    if (loads) return [signature, `${type} number;`, `${native.memcpy}(&number, from, ${size});`, `return ${ordered};`];
    return [
      signature,
      ...(ordered === "number" ? [] : [`number = ${ordered};`]),
      `${native.memcpy}(to, &number, ${size});`,
    ];
  }
  const shifts = Array.from({ length: size }, (_, index) => 8 * (order === "little" ? index : size - 1 - index));
  if (loads) {
    const terms = shifts.map((shift, index) => `(${type})bytes[${index}]${shift > 0 ? ` << ${shift}` : ""}`);
    return [signature, "const unsigned char *bytes = (const unsigned char *)from;", `return ${terms.join(" | ")};`];
  }
  const stores = shifts.map(
    (shift, index) => `bytes[${index}] = (unsigned char)${shift > 0 ? `(number >> ${shift})` : "number"};`,
  );
  return [signature, "unsigned char *bytes = (unsigned char *)to;", ...stores];
}

function setBits(size: number, order: ByteOrder, use: Use): string[] {
  const signature = "void (void *to, unsigned shift, unsigned width, uint64_t bits)";
  if (size === 9) {
    const [low, high] = order === "little" ? ["", " + 8"] : [" + 1", ""];
    return [
      signature,
      `${use(`truelayout_set_bits_${suffixFor(8, order)}`)}((unsigned char *)to${low}, shift, 64 - shift, bits);`,
      `${use("truelayout_set_bits_u8")}((unsigned char *)to${high}, 0, width + shift - 64, bits >> (64 - shift));`,
    ];
  }
  const [load, store] = ["load", "store"].map((verb) => use(`truelayout_${verb}_${suffixFor(size, order)}`));
  return [
    signature,
    "uint64_t mask = ~(uint64_t)0 >> (64 - width) << shift;",
    `${store}(to, (${unsignedType(size)})((${load}(to) & ~mask) | (bits << shift & mask)));`,
  ];
}

function floatAccess(loads: boolean, size: number, order: ByteOrder, use: Use, { memcpy }: NativeTarget): string[] {
  const type = size === 4 ? "float" : "double";
  const access = use(`truelayout_${loads ? "load" : "store"}_${suffixFor(size, order)}`);
  const bits = `${unsignedType(size)} bits`;
  return loads
    ? [
        `${type} (const void *from)`,
        `${bits} = ${access}(from);`,
        `${type} number;`,
        `${memcpy}(&number, &bits, ${size});`,
        "return number;",
      ]
    : [`void (void *to, ${type} number)`, `${bits};`, `${memcpy}(&bits, &number, ${size});`, `${access}(to, bits);`];
}

function reverse(size: number, use: Use): string[] {
  const signature = "void (void *to, const void *from)";
  if ([2, 4, 8].includes(size)) {
    return [
      signature,
      `${use(`truelayout_store_${suffixFor(size, "little")}`)}(to, ${use(`truelayout_load_${suffixFor(size, "big")}`)}(from));`,
    ];
  }
  return [
    signature,
    "size_t i;",
    `for (i = 0; i < ${size}; i++) ((unsigned char *)to)[i] = ((const unsigned char *)from)[${size - 1} - i];`,
  ];
}
