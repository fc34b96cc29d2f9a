// Random C types, each with a value. A value is a list of leaves: the path to a scalar, and the number that it holds.
import { seededRandom } from "../../helpers/random-records.js";

const PRELUDE = "enum colour { RED, GREEN = 200, BLUE = 30000 };\nenum sign { MINUS = -100, PLUS = 100 };\n";

/** `machine` gives the widths of `int`, `long` and pointers, so that every value fits. */
export function randomTypes(seed, count, machine) {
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
  const scalars = [
    ...integers,
    { name: "char", value: () => integer(8, machine.signedChar) },
    { name: "_Bool", value: () => BigInt(random(2)) },
    { name: "enum colour", value: () => pick([0n, 200n, 30000n]) },
    { name: "enum sign", value: () => pick([-100n, 100n]) },
    { name: "char *", value: () => integer(Math.min(machine.pointer, 47), false) },
    ...["float", "double"].map((name) => ({ name, value: () => (random(2 ** 20) - 2 ** 19) / 64 })),
  ];
  const types = [];
  const under = (step, leaves) => leaves.map((leaf) => ({ ...leaf, path: [step, ...leaf.path] }));
  const leafOf = ({ name, value }) => [{ path: [], type: name, value: value() }];

  /** Each member has its text, and a function that makes up its leaves. */
  const member = (names, depth) => {
    const name = `m${names.count++}`;
    const choice = random(16);
    if (choice < 2 && depth < 2) {
      const keyword = choice === 0 ? "struct" : pick(["struct", "union"]);
      const { body, leaves } = record(keyword, names, depth + 1);
      const isNamed = keyword === "struct" && random(2) === 0;
      return {
        text: `${keyword} { ${body} } ${isNamed ? name : ""};`,
        leaves: isNamed ? () => under({ name }, leaves()) : leaves,
      };
    }
    if (choice < 7) {
      const { name: type, bits, signed } = pick(integers);
      const width = 1 + random(bits);
      const unnamed = random(6) === 0 ? `${type} : ${random(2) * width}; ` : "";
      return {
        text: `${unnamed}${type} ${name} : ${width};`,
        leaves: () => [{ path: [{ name }], type, value: integer(width, signed) }],
      };
    }
    const held = choice < 9 && types.length > 0 ? pick(types.slice(0, 40).filter(({ isSmall }) => isSmall)) : undefined;
    const scalar = pick(scalars);
    const lengths = Array.from({ length: pick([0, 0, 0, 1, 1, 2]) }, () => 1 + random(3));
    const elements = ([length, ...rest]) =>
      length === undefined
        ? (held?.leaves() ?? leafOf(scalar))
        : Array.from({ length }, (_, index) => under({ index }, elements(rest))).flat();
    const aligned = random(20) === 0 ? ` __attribute__((aligned(${1 << random(5)})))` : "";
    const text = `${held?.spelling ?? scalar.name} ${name}${lengths.map((length) => `[${length}]`).join("")}${aligned};`;
    return { text, leaves: () => under({ name }, elements(lengths)) };
  };
  const record = (keyword, names, depth) => {
    const members = Array.from({ length: 1 + random(depth === 0 ? 6 : 3) }, () => member(names, depth));
    const leaves = () => (keyword === "union" ? pick(members).leaves() : members.flatMap((each) => each.leaves()));
    return { body: members.map(({ text }) => text).join(" "), leaves };
  };

  for (let index = 0; index < count; index++) {
    const [keyword, name] = [random(10) === 0 ? "union" : "struct", `r${index}`];
    const { body, leaves: plain } = record(keyword, { count: 0 }, 0);
    const asUnion = ({ path: [first, ...rest], ...leaf }) => ({ ...leaf, path: [{ ...first, union: name }, ...rest] });
    const leaves = keyword === "union" ? () => plain().map(asUnion) : plain;
    const packing = random(8);
    const definition = `${keyword} ${name} { ${body} }${packing === 0 ? " __attribute__((packed))" : ""};`;
    const text = packing === 1 ? `#pragma pack(${1 << random(3)})\n${definition}\n#pragma pack()` : definition;
    const value = leaves();
    types.push({ name, spelling: `${keyword} ${name}`, text, leaves, value, isSmall: value.length < 8 });
  }
  return { header: `${PRELUDE}${types.map(({ text }) => text).join("\n")}\n`, types };
}

/** A leaf's value as a C expression. */
export function inC({ type, value }) {
  if (typeof value === "number") return String(value);
  const literal = `${BigInt.asUintN(64, value)}ULL`;
  return type.endsWith("*") ? `(char *)(__UINTPTR_TYPE__)${literal}` : `(${type})${literal}`;
}

export function designator(path) {
  return path.map(({ name, index }) => (name ? `.${name}` : `[${index}]`)).join("");
}
