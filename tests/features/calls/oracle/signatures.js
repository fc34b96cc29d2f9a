// Seeded random signatures, over a pool of random records.

import { Random } from "../../../../dist/generator/fuzz/random.js";

const INTEGERS = ["char", "unsigned char", "short", "int", "unsigned", "long", "long long", "void *", "enum choice"];
const FLOATS = ["float", "double", "long double"];
const BIT_FIELDS = [
  ["unsigned char", 8],
  ["short", 16],
  ["int", 32],
  ["unsigned long long", 64],
];
const PRELUDE = [
  "enum choice { NO, YES };",
  "typedef float vector16 __attribute__((vector_size(16)));",
  "typedef short vector8 __attribute__((vector_size(8)));",
];
/** A record holds no record with more leaves than this, so that the arguments fit the stack that is recorded. */
const MAX_NESTED_LEAVES = 6;

/**
 * A type is its C `name` and its `leaves`, each with the `path` that leads to it from a value. A function has a `name`,
 * `parameters`, a `result` or null, `attributes`, and may be `variadic`. `lacks` names the scalars that the machine does not
 * have, and `conventions` are attributes of which each function gets one.
 */
export function randomSignatures({ seed, count, lacks = [], conventions = [""] }) {
  const random = new Random(String(seed));
  const others = ["_Bool", "__int128", "vector16", "vector8"].filter((name) => !lacks.includes(name));
  const floats = FLOATS.filter((name) => !lacks.includes(name));
  const float = () => scalar(random.pick([...floats, "float", "double"]));
  const anyScalar = () =>
    random.oneOf([
      [8, () => scalar(random.pick(INTEGERS))],
      [7, float],
      [1, () => scalar(`_Complex ${random.pick(floats)}`)],
      [1, () => scalar(random.pick(others))],
    ]);
  const records = [];
  while (records.length < Math.max(30, count / 4)) records.push(randomRecord(random, records, anyScalar, float));
  const anyType = () => (random.chance(0.5) ? random.pick(records) : anyScalar());
  const functions = Array.from({ length: count }, (_, index) => {
    // A run of one class of scalars uses up its registers, so that the values after it meet the edge.
    const filler = scalar(random.pick(["int", "long", "double", "float"]));
    const fillers = Array(random.chance(0.4) ? random.between(2, 13) : 0).fill(filler);
    const parameters = [...fillers, ...Array.from({ length: random.between(1, 6) }, anyType)];
    const [result, attributes] = [random.chance(0.1) ? null : anyType(), random.pick(conventions)];
    return { name: `f${index}`, parameters, result, attributes, variadic: attributes === "" && random.chance(0.06) };
  });
  return { definitions: [...PRELUDE, ...records.map(({ definition }) => definition)], functions };
}

export function scalar(name) {
  return { name, leaves: [{ path: "", name }] };
}

function randomRecord(random, earlier, anyScalar, float) {
  const name = `${random.chance(0.18) ? "union" : "struct"} r${earlier.length}`;
  const small = earlier.filter(({ leaves }) => leaves.length <= MAX_NESTED_LEAVES);
  const only = random.chance(0.3) ? float() : null;
  const leaves = [];
  const member = (_, index) => {
    if (random.chance(only ? 0.03 : 0.15)) {
      const [type, most] = random.pick(BIT_FIELDS);
      if (random.chance(0.25)) return `${type} : ${random.pick([0, random.between(1, most)])};`;
      leaves.push({ path: `.m${index}`, isBitField: true });
      return `${type} m${index} : ${random.between(1, most)};`;
    }
    const type = small.length > 0 && random.chance(0.15) ? random.pick(small) : (only ?? anyScalar());
    const isLong = type.leaves.length === 1 && !type.definition && !only && random.chance(0.15);
    const length = random.chance(0.18) ? random.between(isLong ? 5 : 1, isLong ? 40 : 3) : null;
    for (const step of length === null ? [""] : Array.from({ length }, (_, at) => `[${at}]`))
      leaves.push(...type.leaves.map((leaf) => ({ ...leaf, path: `.m${index}${step}${leaf.path}` })));
    const aligned = random.chance(0.04) ? ` __attribute__((aligned(${random.pick([8, 16])})))` : "";
    return `${type.name} m${index}${length === null ? "" : `[${length}]`}${aligned};`;
  };
  const members = Array.from({ length: random.pick([0, ...Array(8).fill([1, 2, 2, 3, 4]).flat(), 5, 8]) }, member);
  const attributes = [
    ...(random.chance(0.14) ? ["packed"] : []),
    ...(random.chance(0.1) ? [`aligned(${random.pick([8, 16, 16, 32])})`] : []),
  ];
  const suffix = attributes.length > 0 ? ` __attribute__((${attributes.join(", ")}))` : "";
  return { name, leaves, definition: `${name} { ${members.join(" ")} }${suffix};` };
}

export function prototypeOf({ name, parameters, result, attributes, variadic }) {
  const list = [...parameters.map((type, index) => `${type.name} p${index}`), ...(variadic ? ["..."] : [])];
  return `${attributes ? `__attribute__((${attributes})) ` : ""}${result?.name ?? "void"} ${name}(${list.join(", ")})`;
}

export function headerOf({ definitions, functions }) {
  return [...definitions, ...functions.map((each) => `${prototypeOf(each)};`), ""].join("\n");
}
