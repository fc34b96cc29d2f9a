// Random C types, each with a value. A value is a list of leaves: the path to a scalar or a text, and what it holds.
import { seededRandom } from "../../helpers/random-records.js";

/** The header is C and C++ at once. In C++, a COUNTED struct counts its constructions, and may have private members. */
const PRELUDE = `enum colour { RED, GREEN = 200, BLUE = 30000 };
enum sign { MINUS = -100, PLUS = 100 };
typedef __UINT16_TYPE__ __be16, __le16;
typedef __UINT32_TYPE__ __be32, __le32, net32;
typedef __UINT64_TYPE__ __be64, __le64;
#define IS_little (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#define IS_big (!IS_little)
#define SWAPPED(type, x) (sizeof(type) == 1 ? (x) : sizeof(type) == 2 ? __builtin_bswap16((__UINT16_TYPE__)(x)) : \\
  sizeof(type) == 4 ? __builtin_bswap32((__UINT32_TYPE__)(x)) : __builtin_bswap64(x))
#if IS_little
#define LOW_FIRST(low, high) low, high
#else
#define LOW_FIRST(low, high) high, low
#endif
#ifdef __cplusplus
#define _Bool bool
/* A packed holder constructs its members at any address. */
#define COUNTS __attribute__((no_sanitize("alignment")))
#define COUNTED(name) friend struct Checker; COUNTS name() { lifetimes++; } COUNTS name(const name &) { lifetimes++; } \\
  COUNTS ~name() { lifetimes++; } void operator&() const = delete;
#define ACCESS(level) level:
extern int lifetimes;
#else
#define COUNTED(name)
#define ACCESS(level)
#endif
`;

/** Each is a piece of text as a script has it, and its bytes. The last is no UTF-8. */
const CHARACTERS = [...'aZ 0"\\é€😀'].map((text) => [text, [...Buffer.from(text)]]).concat([["\udcff", [0xff]]]);

/** The float whose bytes are those of `value` in reverse. */
function swappedFloat(value, Floats) {
  return new Floats(new Uint8Array(Floats.of(value).buffer).reverse().buffer)[0];
}

/**
 * `machine` gives the widths of `int`, `long` and pointers, so that every value fits. With `strings`, an array of `char`
 * holds a text. With `classes`, many structs are counted classes; without, some have a byte order, which `rules` lists.
 */
export function randomTypes(seed, count, machine, { strings, classes }) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const integer = (bits, signed) => {
    let value = pick([0n, -1n, 1n << BigInt(bits - 1), null, null, null]);
    value ??= [0, 1, 2, 3].reduce((sum) => (sum << 16n) | BigInt(random(65536)), 0n);
    return (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value);
  };
  const integers = Object.entries({
    char: 8,
    short: 16,
    int: machine.int,
    long: machine.long,
    "long long": 64,
  }).flatMap(([name, bits]) =>
    [true, false].map((signed) => ({
      name: `${signed ? "signed" : "unsigned"} ${name}`,
      bits,
      signed,
      value: () => integer(bits, signed),
    })),
  );
  const float = () => {
    const value = (random(2 ** 20) - 2 ** 19) / 64;
    return Number.isFinite(swappedFloat(value, Float32Array)) ? value : float();
  };
  const ordered = (name, bits, order) => ({ name, order, value: () => integer(bits, false) });
  const rules = ["net32=big"];
  const scalars = [
    ...integers,
    { name: "char", value: () => integer(8, machine.signedChar) },
    ...[16, 32, 64].flatMap((bits) => [ordered(`__be${bits}`, bits, "big"), ordered(`__le${bits}`, bits, "little")]),
    ordered("net32", 32, "big"),
    { name: "_Bool", value: () => BigInt(random(2)) },
    { name: "enum colour", value: () => pick([0n, 200n, 30000n]) },
    { name: "enum sign", value: () => pick([-100n, 100n]) },
    { name: "char *", value: () => integer(Math.min(machine.pointer, 47), false) },
    ...["float", "double"].map((name) => ({ name, value: float })),
  ];
  const types = [];
  const under = (step, leaves) => leaves.map((leaf) => ({ ...leaf, path: [step, ...leaf.path] }));
  const leafOf = ({ name, value, order }) => [{ path: [], type: name, value: value(), order }];
  const textOf = (size) => {
    const leaf = { path: [], type: "text", value: "", bytes: [], size };
    for (
      let [text, bytes] = pick(CHARACTERS);
      leaf.bytes.length + bytes.length <= size && random(8) > 0;
      [text, bytes] = pick(CHARACTERS)
    ) {
      leaf.value += text;
      leaf.bytes.push(...bytes);
    }
    return [leaf];
  };

  /** Each member has its text, and a function that makes up its leaves. `owner` describes the outermost record. */
  const member = (owner, depth) => {
    const name = `m${owner.count++}`;
    const choice = random(18);
    if (choice < 2 && depth < 2) {
      const keyword = choice === 0 ? "struct" : pick(["struct", "union"]);
      const { body, leaves } = record(keyword, owner, depth + 1);
      const isNamed = keyword === "struct" && random(2) === 0;
      return {
        text: `${keyword} { ${body} } ${isNamed ? name : ""};`,
        leaves: isNamed ? () => under({ name }, leaves()) : leaves,
      };
    }
    if (choice < 7) {
      const { name: type, bits, signed } = pick(integers);
      let width = 1 + random(bits);
      // Whether such a bit-field takes a given byte order depends on its offset, which only the compiler knows.
      if (width > 8 && width % 8 === 0 && owner.order) width--;
      owner.takesNoOrder ||= width > 8 && width % 8 === 0;
      const unnamed = random(6) === 0 ? `${type} : ${random(2) * width}; ` : "";
      return {
        text: `${unnamed}${type} ${name} : ${width};`,
        leaves: () => [{ path: [{ name }], type, value: integer(width, signed), width }],
      };
    }
    if (choice === 16) {
      const widths = [1 + random(7)].flatMap((low) => [low, 8 - low]);
      const half = (index) => ({
        path: [{ name: name + "lh"[index] }],
        type: "int",
        value: integer(widths[index], false),
        width: widths[index],
      });
      const declaration = `unsigned char LOW_FIRST(${name}l : ${widths[0]}, ${name}h : ${widths[1]});`;
      return { text: `struct { ${declaration} };`, leaves: () => [half(0), half(1)] };
    }
    const mayHold = (type) =>
      type.isSmall && !(owner.order && type.takesNoOrder) && (!type.isCounted || (owner.isCounted && depth === 0));
    const held = choice < (classes ? 11 : 9) ? pick([undefined, ...types.slice(0, 40).filter(mayHold)]) : undefined;
    owner.takesNoOrder ||= held?.takesNoOrder;
    const scalar = choice === 17 ? scalars.find((each) => each.name === "char") : pick(scalars);
    const lengths = Array.from({ length: pick([0, 0, 0, 1, 1, 2]) }, () => 1 + random(3));
    if (choice === 17) lengths.push(1 + random(9));
    const isText = strings && !held && scalar.name === "char";
    const order =
      !classes && !held && scalar.name !== "char *" && depth === 0 && random(12) === 0 ? pick(["big", "little"]) : null;
    if (order) rules.push(`${owner.name}.${name}=${order}`);
    const elements = ([length, ...rest]) => {
      if (length === undefined) return held?.leaves() ?? leafOf({ ...scalar, order: order ?? scalar.order });
      if (isText && rest.length === 0) return textOf(length);
      return Array.from({ length }, (_, index) => under({ index }, elements(rest))).flat();
    };
    const aligned = random(20) === 0 ? ` __attribute__((aligned(${1 << random(5)})))` : "";
    const access = owner.isCounted && depth === 0 ? `ACCESS(${pick(["public", "private", "protected"])}) ` : "";
    const declaration = `${held?.spelling ?? scalar.name} ${name}${lengths.map((length) => `[${length}]`).join("")}${aligned};`;
    return {
      text: access ? `${access}${declaration} ACCESS(public)` : declaration,
      leaves: () => under({ name }, elements(lengths)),
    };
  };
  const record = (keyword, owner, depth) => {
    const members = Array.from({ length: 1 + random(depth === 0 ? 6 : 3) }, () => member(owner, depth));
    const leaves = () =>
      keyword === "union"
        ? pick(members)
            .leaves()
            .map((leaf) => ({ ...leaf, inUnion: true }))
        : members.flatMap((each) => each.leaves());
    return { body: members.map(({ text }) => text).join(" "), leaves };
  };

  for (let index = 0; index < count; index++) {
    const [keyword, name] = [random(10) === 0 ? "union" : "struct", `r${index}`];
    const packing = random(8);
    const order = !classes && random(6) === 0 ? pick(["big", "little"]) : undefined;
    if (order) rules.push(`${name}=${order}`);
    const owner = {
      name,
      count: 0,
      order,
      isCounted: classes && keyword === "struct" && packing !== 0 && random(3) > 0,
    };
    const { body, leaves: plain } = record(keyword, owner, 0);
    const asUnion = ({ path: [first, ...rest], ...leaf }) => ({ ...leaf, path: [{ ...first, union: name }, ...rest] });
    // A record's order reaches what it holds, as far as a record that has an order of its own.
    const inOrder = (leaf) => ({
      ...leaf,
      order: leaf.order ?? order,
      path: leaf.path.map((step) => ({ heldIn: order, ...step })),
    });
    const own = keyword === "union" ? () => plain().map(asUnion) : plain;
    const leaves = order ? () => own().map(inOrder) : own;
    const counting = owner.isCounted ? `COUNTED(${name}) ` : "";
    const definition = `${keyword} ${name} { ${counting}${body} }${packing === 0 ? " __attribute__((packed))" : ""};`;
    const text = packing === 1 ? `#pragma pack(${1 << random(3)})\n${definition}\n#pragma pack()` : definition;
    const value = leaves();
    types.push({ ...owner, spelling: `${keyword} ${name}`, text, leaves, value, isSmall: value.length < 8 });
  }
  return { header: `${PRELUDE}${types.map(({ text }) => text).join("\n")}\n`, types, rules };
}

/** A leaf's value as a C expression. The compiler itself reverses the bytes of a value that has the other byte order. */
export function inC({ type, value, order, width, bytes }) {
  if (type === "text") return `"${bytes.map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
  if (typeof value === "number") {
    const swapped = `sizeof(${type}) == 4 ? ${swappedFloat(value, Float32Array)} : ${swappedFloat(value, Float64Array)}`;
    return order
      ? `(${type})(IS_${order} ? ${value} : ${swapped})`.replace(/(?<=[?:] -?\d{15,})(?=[ )])/g, ".0")
      : String(value);
  }
  const literal = `${BigInt.asUintN(64, value)}ULL`;
  if (type.endsWith("*")) return `(char *)(__UINTPTR_TYPE__)${literal}`;
  return order && !width ? `(${type})(IS_${order} ? ${literal} : SWAPPED(${type}, ${literal}))` : `(${type})${literal}`;
}

export function designator(path) {
  return path.map(({ name, index }) => (name ? `.${name}` : `[${index}]`)).join("");
}
