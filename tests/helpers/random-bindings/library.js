// Makes a random C library: records, functions and constants, and its header.

export const SCALARS = [
  "int8_t",
  "uint8_t",
  "int16_t",
  "uint16_t",
  "int32_t",
  "uint32_t",
  "int64_t",
  "uint64_t",
].concat(["int", "long", "unsigned long", "size_t", "float", "double", "void *"]);
const UNITS = { uint8_t: 8, uint16_t: 16, uint32_t: 32, uint64_t: 64 };
const WORDS = "count flags kind size next owner limit stamp level mode width depth ratio state index".split(" ");

/** Each member has a `scalar` or a `record`, and may have `lengths` (0 for a flexible array) or `bits`. */
export function randomLibrary(random, { types, functions }) {
  const records = [];
  for (let index = 0; index < types; index++) records.push(randomRecord(random, index, records.slice(-30)));
  const value = () => {
    const record = random.pick(records);
    if (random.chance(0.15)) return { pointerTo: record };
    return random.chance(0.1) && !record.isFlexible ? { record } : { scalar: random.pick(SCALARS) };
  };
  return {
    records,
    functions: Array.from({ length: functions }, (_, index) => ({
      name: `lib_call${index}`,
      returns: random.chance(0.2) ? { scalar: "void" } : value(),
      parameters: Array.from({ length: random.between(0, 6) }, value),
    })),
    constants: Array.from({ length: Math.ceil(functions / 2) }, (_, index) => ({
      name: `LIB_LIMIT${index}`,
      value: random.between(-1000, 2 ** 30),
    })),
  };
}

function randomRecord(random, index, earlier) {
  const kind = random.chance(0.12) ? "union" : "struct";
  const words = random.shuffled(WORDS).slice(0, random.between(kind === "union" ? 2 : 1, 7));
  const nestable = earlier.filter(({ isFlexible, depth }) => !isFlexible && depth < 2);
  const isPacked = kind === "struct" && random.chance(0.08);
  const hasBitFields = kind === "struct" && !isPacked && random.chance(0.15);
  const unit = random.pick(Object.keys(UNITS));
  const members = words.map((name) => {
    if (hasBitFields && random.chance(0.6)) {
      const scalar = random.chance(0.8) ? unit : random.pick(Object.keys(UNITS));
      return { name, scalar, bits: random.between(1, UNITS[scalar] - 1) };
    }
    const isNested = nestable.length > 0 && random.chance(0.12);
    const type = isNested ? { record: random.pick(nestable) } : { scalar: random.pick(SCALARS) };
    const dimensions = random.chance(0.2) ? random.between(1, isNested ? 1 : 2) : 0;
    return { name, ...type, lengths: Array.from({ length: dimensions }, () => random.between(2, 5)) };
  });
  const isFlexible = kind === "struct" && random.chance(0.05);
  if (isFlexible) members.push({ name: "tail", scalar: "uint8_t", lengths: [0] });
  const depth = Math.max(0, ...members.map(({ record }) => (record ? record.depth + 1 : 0)));
  return { name: `lib_item${index}`, kind, members, isPacked, isFlexible, depth };
}

/** In C each member has the prefix `it_`, which a binding may drop. */
export function headerOf({ records, functions, constants }) {
  const spell = ({ scalar, record, pointerTo }) =>
    pointerTo ? `${spell({ record: pointerTo })} *` : (scalar ?? `${record.kind} ${record.name}`);
  const declare = (member) => {
    const lengths = (member.lengths ?? []).map((length) => `[${length || ""}]`).join("");
    return `  ${spell(member)} it_${member.name}${lengths}${member.bits ? ` : ${member.bits}` : ""};\n`;
  };
  return [
    "#include <stddef.h>\n#include <stdint.h>",
    ...records.map(({ kind, name, members, isPacked }) => {
      const text = `${kind} ${name} {\n${members.map(declare).join("")}};`;
      return isPacked ? `#pragma pack(push, 1)\n${text}\n#pragma pack(pop)` : text;
    }),
    ...functions.map(
      ({ name, returns, parameters }) => `${spell(returns)} ${name}(${parameters.map(spell).join(", ") || "void"});`,
    ),
    ...constants.map(({ name, value }) => `#define ${name} (${value})`),
    "",
  ].join("\n");
}
