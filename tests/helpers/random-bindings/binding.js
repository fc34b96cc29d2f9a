// Writes down a binding of a random library in no language yet, in the styles that people use, and plants faults in it.

const capitalized = (name) => name.replace(/(^|_)(.)/g, (_, __, letter) => letter.toUpperCase());
const NAMINGS = {
  same: (name) => `it_${name}`,
  withoutPrefix: (name) => capitalized(name),
  unrelated: (_, index) => `field${index}`,
};
const bytes = (name, count) => ({ name, scalar: "uint8_t", lengths: [count] });

/**
 * `layouts` has the C compiler's record for each name. In the binding, a member's `stands` is the C member whose place
 * it should have, if it stands for just one.
 */
export function bindingOf(library, layouts, language, random) {
  const bound = new Map();
  const typeOf = ({ scalar, record, pointerTo }) => {
    if (pointerTo) return random.chance(0.3) ? { scalar: "void *" } : { pointerTo: bound.get(pointerTo) };
    if (record) return { record: bound.get(record) };
    return { scalar: scalar === "void *" && random.chance(0.3) ? "size_t" : scalar };
  };
  for (const record of library.records) {
    const naming = random.pick(Object.keys(NAMINGS));
    const layout = layouts.get(record.name);
    const own = record.members.map((member, index) => ({
      ...member,
      ...typeOf(member),
      name: NAMINGS[naming](member.name, index),
      stands: layout.members[index],
    }));
    const shape = shapeOf(record, layout, own, language, random);
    bound.set(record, { name: capitalized(record.name.slice("lib_".length)), c: layout, naming, ...shape });
  }
  return {
    records: [...bound.values()],
    functions: library.functions.map(({ name, returns, parameters }) => ({
      name,
      returns: typeOf(returns),
      parameters: parameters.map(typeOf),
    })),
    constants: library.constants.map((constant) => ({ ...constant })),
  };
}

function shapeOf({ kind, isPacked }, layout, own, language, random) {
  const size = layout.sizeBits / 8;
  if (kind === "union" && (!language.hasUnions || random.chance(0.3))) {
    const largest = own.find(({ stands }) => stands.sizeBits === layout.sizeBits);
    const member = largest && random.chance(0.5) ? largest : bytes("raw", size);
    return { kind: "struct", members: [member], isRegrouped: true };
  }
  const keepsBitFields = language.hasBitFields && random.chance(0.7);
  const usesUnits = !keepsBitFields && own.some(({ bits }) => bits);
  const padsByHand = kind === "struct" && (usesUnits || (!own.some(({ bits }) => bits) && random.chance(0.3)));
  const members = [];
  let end = 0;
  const padTo = (offset) => {
    if (padsByHand && offset > end)
      members.push({ ...bytes(language.paddingName(members.length), offset - end), isPadding: true });
  };
  for (const member of own) {
    const { offsetBits, sizeBits } = member.stands;
    const [first, last] = [Math.floor(offsetBits / 8), Math.ceil((offsetBits + sizeBits) / 8)];
    if (member.lengths?.[0] === 0 && (!language.hasEmptyArrays || random.chance(0.5))) continue;
    if (!usesUnits || !member.bits) {
      padTo(first);
      members.push(member);
    } else if (members.at(-1)?.isUnit) members.at(-1).lengths[0] += last - end;
    else {
      padTo(first);
      members.push({ ...bytes(`unit${members.length}`, last - first), isUnit: true });
    }
    end = last;
  }
  padTo(size);
  return { kind, members, isPacked: isPacked && language.canPack };
}

const isFloat = ({ scalar }) => scalar === "float" || scalar === "double";

/** Another scalar that is of another width, or else of the same width and another kind. */
function wrongScalar(value, sizeBits, changesKind, random) {
  if (changesKind) return isFloat(value) ? `int${sizeBits}_t` : { 32: "float", 64: "double" }[sizeBits];
  if (isFloat(value)) return value.scalar === "float" ? "double" : "float";
  return `int${random.pick([8, 16, 32, 64].filter((bits) => bits !== sizeBits))}_t`;
}

/** Changes the record, and returns what must be reported of it: the `kinds` that would do, and perhaps the `parts`. */
export function plantInRecord(record, random) {
  const { members, naming, kind } = record;
  const plain = members.filter(({ scalar, stands, bits, lengths }) => scalar && stands && !bits && lengths[0] !== 0);
  if (plain.length === 0 || record.isRegrouped) return null;
  const member = random.pick(plain);
  const at = members.indexOf(member);
  const next = members[at + 1];
  const elementBits = member.lengths.reduce((bits, length) => bits / length, member.stands.sizeBits);
  // Without names, which of two like members is wrong cannot be told.
  const parts = naming === "unrelated" ? undefined : [member.stands.name];
  const fault = random.pick(["width", "kind", "length", "swap", "drop"]);
  if (fault === "swap" && parts && kind === "struct" && plain.includes(next)) {
    members.splice(at, 2, next, member);
    return { fault, kinds: ["member-order"], parts };
  }
  if (
    fault === "drop" &&
    kind === "struct" &&
    plain.length > 1 &&
    members.every(({ stands, bits }) => stands && !bits)
  ) {
    members.splice(at, 1);
    return { fault, kinds: parts ? ["member-missing"] : ["member-missing", "size", "value-kind"], parts };
  }
  if (fault === "length" && member.lengths.length > 0) {
    member.lengths = [member.lengths[0] + 1, ...member.lengths.slice(1)];
    return { fault, kinds: ["size"], parts };
  }
  const changesKind = fault === "kind" && elementBits >= 32;
  member.scalar = wrongScalar(member, elementBits, changesKind, random);
  return { fault: changesKind ? "kind" : "width", kinds: [changesKind ? "value-kind" : "size"], parts };
}

export function plantInFunction(declared, bitsOf, language, random) {
  const { returns, parameters } = declared;
  const fault = random.pick(["parameter", "parameter", "result", "count", "restype"]);
  const change = (value) => {
    const bits = bitsOf(value.scalar);
    value.scalar = wrongScalar(value, bits, bits >= 32 && random.chance(0.4), random);
  };
  const scalars = parameters.filter(({ scalar }) => scalar);
  if (fault === "parameter" && scalars.length > 0) {
    const parameter = random.pick(scalars);
    change(parameter);
    return { fault, kinds: ["parameter"], parts: [`parameter ${parameters.indexOf(parameter) + 1}`] };
  }
  if (fault === "result" && returns.scalar && returns.scalar !== "void") {
    change(returns);
    return { fault, kinds: ["result"] };
  }
  if (fault === "restype" && language.hasRestype && (returns.pointerTo || /64|\*/.test(returns.scalar ?? ""))) {
    declared.returns = null;
    return { fault, kinds: ["missing-restype"] };
  }
  if (parameters.length > 0 && random.chance(0.5)) parameters.pop();
  else parameters.push({ scalar: "int32_t" });
  return { fault: "count", kinds: ["parameter-count"] };
}
