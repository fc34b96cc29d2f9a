// The oracle for `bindings`. C's figures come from its compiler, and the binding's from its own runtime. A record is right
// when those agree, and only then may it go unreported. Then faults are planted, and each must be reported, once.
import { join } from "node:path";
import { loadInput } from "../../../dist/core/input/load.js";
import { resolveInputTargets } from "../../../dist/core/input/targets.js";
import { readerFor } from "../../../dist/features/bindings/readers/choose.js";
import { Random } from "../../../dist/generator/fuzz/random.js";
import { bindings } from "../../../dist/index.js";
import { writeFiles } from "../cli.js";
import { bindingOf, plantInFunction, plantInRecord } from "./binding.js";
import { JNA, LANGUAGES } from "./languages.js";
import { headerOf, randomLibrary, SCALARS } from "./library.js";

/** The one reason for which a record may go unchecked. */
const UNDEFINED = /by an undefined amount/;

/** `runner` is the command that runs the language on the target. For Rust it is rustc's name for the target. */
export async function runTrial(folder, { language: languageName, target: targetName, seed, types, functions, runner }) {
  process.env.CLASSPATH = JNA;
  const [language, [target], random] = [LANGUAGES[languageName], resolveInputTargets([targetName]), new Random(seed)];
  const library = randomLibrary(random, { types, functions });
  const header = join(folder, "api.h");
  writeFiles(folder, {
    "api.h": `${headerOf(library)}struct all_scalars { ${SCALARS.map((each, index) => `${each} m${index};`).join(" ")} };\n`,
  });
  const [{ layouts }] = await loadInput(header, { targets: [target] });
  const inC = new Map(layouts.types.map((type) => [type.name, type]));
  const bitsOf = (scalar) => inC.get("all_scalars").members[SCALARS.indexOf(scalar)].sizeBits;
  const binding = bindingOf(library, inC, language, random);
  const write = (name) => join(folder, name, language.write(join(folder, name), binding, { bitsOf }));

  const path = write("plain");
  const measured = new Map(
    language
      .measure(join(folder, "plain"), { target, runner })
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(" "))
      .map(([name, ...figures]) => [name, figures.map(Number)]),
  );
  const { problems, undefinedByLanguage } = await compareLayouts(path, target, binding, measured);
  const wrong = new Set();
  const expected = new Map();
  const holds = (record, set) => record.members.some((member) => set.has(member.record));
  for (const record of binding.records) {
    const [size, ...offsets] = measured.get(record.name);
    const isMoved = ({ stands }, index) => stands && stands.offsetBits !== offsets[index];
    const differs = size !== record.c.sizeBits || record.members.some(isMoved);
    // Whether a record that holds a wrong one is also wrong in itself, the figures cannot tell.
    if (holds(record, wrong) || undefinedByLanguage.has(record.name)) expected.set(record.c.name, { isOptional: true });
    else if (differs) expected.set(record.c.name, { fault: "the language's own layout" });
    if (expected.has(record.c.name)) wrong.add(record);
  }
  const check = async (file) =>
    problems.push(...judge(await bindings(header, file, { target: targetName }), expected, binding));
  await check(path);
  const tally = { right: types - wrong.size, wrongByLanguage: wrong.size, planted: 0, plantedInFunctions: functions };

  // A record that holds a faulty one gets no fault of its own, and must not be reported.
  const held = new Set(binding.records.flatMap(({ members }) => members.map(({ record }) => record)));
  const faulty = new Set();
  for (const record of binding.records.filter((each) => !wrong.has(each))) {
    const plant =
      holds(record, faulty) || (held.has(record) && random.chance(0.8)) ? null : plantInRecord(record, random);
    if (plant || holds(record, faulty)) faulty.add(record);
    if (plant) expected.set(record.c.name, plant);
    tally.planted += plant ? 1 : 0;
  }
  for (const record of wrong) if (holds(record, faulty)) expected.set(record.c.name, { isOptional: true });
  for (const each of binding.functions) expected.set(each.name, plantInFunction(each, bitsOf, language, random));
  for (const constant of binding.constants) {
    constant.value += random.pick([-1, 1, 256]);
    expected.set(constant.name, { fault: "value", kinds: ["constant"] });
  }
  await check(write("faulty"));
  return { problems, tally };
}

/** Holds what the reader says of the language's layouts to the runtime's figures. */
async function compareLayouts(path, target, binding, measured) {
  const [{ types, reasons }] = await (await readerFor(path))({ path, targets: [target], options: {}, warn() {} });
  const read = new Map(types.map(({ type }) => [type.name, type]));
  const undefinedByLanguage = new Set(
    [...read.keys()].filter((name) => UNDEFINED.test(reasons.get(read.get(name)) ?? "")),
  );
  const problems = binding.records.flatMap(({ name }) => {
    if (undefinedByLanguage.has(name)) return [];
    const [type, real] = [read.get(name), measured.get(name)];
    const said = [type?.sizeBits, ...(type?.members ?? []).map(({ offsetBits }) => offsetBits)];
    const agrees =
      real.length === said.length && real.every((figure, index) => figure === said[index] || figure === -1);
    return agrees ? [] : `${name}: the runtime gives ${real}, and the reader ${said}`;
  });
  return { problems, undefinedByLanguage };
}

function judge({ mismatches, notChecked, counts }, expected, binding) {
  const problems = notChecked
    .filter(({ reason }) => !UNDEFINED.test(reason))
    .map(({ subject, reason }) => `${subject}: not checked, as ${reason}`);
  for (const category of ["types", "functions", "constants"]) {
    const judged = counts[category].agree + counts[category].mismatch + counts[category].notChecked;
    const { length } = binding[category === "types" ? "records" : category];
    if (judged !== length) problems.push(`${judged} of ${length} ${category} were judged`);
  }
  for (const { subject, message } of mismatches)
    if (!expected.has(subject)) problems.push(`${subject}: false: ${message}`);
  for (const [name, { fault, kinds, parts, isOptional }] of expected) {
    const found = mismatches.filter(({ subject }) => subject === name);
    const fits = ({ kind, part }) => kinds.includes(kind) && (parts?.includes(part) ?? true);
    if (isOptional || (kinds ? found.length === 1 && fits(found[0]) : found.length > 0)) continue;
    problems.push(
      `${name}: for a fault in ${fault} ${parts ?? ""}: ${found.map(({ message }) => message).join(" | ") || "nothing"}`,
    );
  }
  return problems;
}
