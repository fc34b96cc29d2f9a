// Answers truelayout's JSON questions with the layouts that koffi works out.

import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** The koffi under test is the one that a script in the current folder would get. */
function loadKoffi() {
  try {
    return createRequire(join(process.cwd(), "script.js"))("koffi");
  } catch (error) {
    console.error(error.message.split("\n")[0]);
    process.exit(1);
  }
}

const koffi = loadKoffi();

/** koffi has no way to declare the type. */
class Unsupported extends Error {}

function lookUp(name, known) {
  const found = known.get(name);
  if (found instanceof Error) throw found;
  if (found !== undefined) return found;
  if (name === "long double" || name.endsWith("__int128")) throw new Unsupported("long double and 128-bit integers");
  return name === "signed char" ? "int8_t" : name;
}

function declare(item, known) {
  if (item.align !== undefined) throw new Unsupported("aligned on anything but a member");
  switch (item.kind) {
    case "typedef":
      return lookUp(item.type, known);
    case "array":
      if (!item.length) throw new Unsupported("arrays of no length");
      return koffi.array(lookUp(item.element, known), item.length);
    case "enum":
      if (item.packed) throw new Unsupported("packed enums");
      return koffi.enumeration(Object.fromEntries(item.values.map((value, index) => [`v${index}`, BigInt(value)])));
    default:
      return declareRecord(item, known);
  }
}

function declareRecord({ kind, members, packed, pack }, known) {
  if (pack > 1) throw new Unsupported("#pragma pack with more than 1");
  if ((packed || pack) && kind === "union") throw new Unsupported("packed unions");
  const fields = members.map((member, index) => {
    if (member.bits !== undefined) throw new Unsupported("bit-fields");
    if (member.packed || (member.align && pack)) throw new Unsupported("packed on a member, or aligned under a pragma");
    const type = lookUp(member.type, known);
    // koffi sets a member's alignment, while `aligned` lowers it only in a packed record.
    const align = member.align && Math.max(member.align, packed ? 1 : koffi.alignof(type));
    return [member.name ?? `anonymous_${index}`, align ? [align, type] : type];
  });
  return (kind === "union" ? koffi.union : packed || pack ? koffi.pack : koffi.struct)(Object.fromEntries(fields));
}

function measure(item, type, answers) {
  // The members of an anonymous member count as the record's own.
  const offsets = (item.members ?? []).flatMap((member, index) => {
    const offset = item.kind === "union" ? 0 : koffi.offsetof(type, member.name ?? `anonymous_${index}`) * 8;
    if (member.name !== null) return [[member.name, offset]];
    return Object.entries(answers.get(member.type).offsetBits).map(([name, inner]) => [name, offset + inner]);
  });
  const figures = { sizeBits: koffi.sizeof(type) * 8, alignBits: koffi.alignof(type) * 8 };
  return item.members ? { ...figures, offsetBits: Object.fromEntries(offsets) } : figures;
}

function answer({ types }) {
  const [known, answers] = [new Map(), new Map()];
  for (const item of types) {
    try {
      known.set(item.name, declare(item, known));
      answers.set(item.name, measure(item, known.get(item.name), answers));
    } catch (error) {
      known.set(item.name, error);
      // Without the names that koffi quotes, equal refusals are tallied together.
      const refusal = `koffi refuses it: ${error.message.replace(/'[^']*'|<anonymous_\d+>/g, "_")}`;
      answers.set(item.name, { unsupported: error instanceof Unsupported ? error.message : refusal });
    }
  }
  koffi.reset();
  return { types: Object.fromEntries(answers) };
}

if (process.argv[2] === "--version") console.log(`koffi ${koffi.version}`);
else
  for await (const line of createInterface({ input: process.stdin }))
    console.log(JSON.stringify(answer(JSON.parse(line))));
