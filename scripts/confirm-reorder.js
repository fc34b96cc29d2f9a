// Has a C compiler confirm the padding-reorder findings on a binary, by default the kernel.
// Usage: node scripts/confirm-reorder.js [BINARY], with CC naming a compiler for the binary's machine.
//
// The members' types are written as C, and each record is declared in both orders with only the alignments that the debug
// info states. The compiler must give the present order the binary's size and offsets, and the new one the promised size.
import { execFileSync, spawnSync } from "node:child_process";
import { findKernel, NO_KERNEL } from "../bench/kernel.js";
import { TRUELAYOUT } from "../bench/measure.js";
import { readLayoutFile } from "../dist/core/debuginfo/read-file.js";
import { targetForBinary } from "../dist/core/render/c/header.js";
import { CWriter } from "../dist/core/render/c/writer.js";
import { subjectsOf } from "../dist/features/lint/views/subjects.js";

const MIN_FOR_KERNEL = 20;

const binary = process.argv[2] ?? findKernel();
if (binary === null) {
  console.error(NO_KERNEL);
  process.exit(2);
}
const compiler = process.env.CC ?? "gcc";

const [node, ...command] = TRUELAYOUT;
const linted = spawnSync(node, [...command, "lint", binary, "--checks=-*,padding-reorder", "--format=json"], {
  maxBuffer: 2 ** 30,
  stdio: ["ignore", "pipe", "inherit"],
});
if (linted.status > 1) process.exit(2);
const { findings } = JSON.parse(linted.stdout);

const [set] = await readLayoutFile(binary);
const subjects = subjectsOf([{ definitions: [...set.types, ...set.typedefs], cly: null }]);
const writer = new CWriter(targetForBinary(set));
const orders = [];
const aligned = (bits) => (bits === null ? "" : ` __attribute__((aligned(${bits / 8})))`);

/** Declares a struct with the record's members in `order`. They are called `m0`, `m1` and so on, by their present index. */
function inOrder({ members, alignBits, alignInferred }, order) {
  const lines = order.map((index) => {
    const { type, bitField, sizeBits, alignBits: stated } = members[index];
    const name = writer.typeName(type).replace("[]", "[0]");
    return `__typeof__(${name}) m${index}${bitField ? `:${sizeBits}` : ""}${aligned(stated)};`;
  });
  const name = `struct truelayout_order_${orders.length}`;
  orders.push(`${name} { ${lines.join(" ")} }${alignInferred ? "" : aligned(alignBits)};`);
  return name;
}

const questions = findings.map((finding) => {
  const record = subjects
    .flatMap(({ name, instances }) => (name === finding.type ? instances[0].type : []))
    .find((each) => each.members?.length === finding.orderIndexes.length && each.sizeBits === finding.sizeBits);
  const present = inOrder(record, [...record.members.keys()]);
  const offsets = record.members.flatMap(({ bitField, offsetBits }, index) =>
    bitField ? [] : `__builtin_offsetof(${present}, m${index}) == ${offsetBits / 8}`,
  );
  const isFaithful = [`sizeof(${present}) == ${record.sizeBits / 8}`, ...offsets].join(" && ");
  return [isFaithful, `sizeof(${inOrder(record, finding.orderIndexes)})`];
});

// The answers are read from the assembly, so nothing is run and a cross compiler will do.
const answers = questions.flat().map((expression, index) => `int answer_${index} = 1 + (${expression});`);
const assembly = execFileSync(compiler, ["-S", "-w", "-x", "c", "-", "-o", "-"], {
  input: [writer.text(), ...orders, ...answers].join("\n"),
  maxBuffer: 2 ** 30,
  encoding: "utf8",
});
const answerPattern = /^_?answer_(\d+):.*\n\s*\.(?:long|word|4byte)\s+(\d+)/gm;
const values = new Map([...assembly.matchAll(answerPattern)].map(([, index, value]) => [Number(index), value - 1]));

const counts = { confirmed: 0, refuted: 0, "not rebuilt": 0 };
for (const [index, { type, sizeBits, newSizeBits }] of findings.entries()) {
  const size = values.get(2 * index + 1);
  const verdict = values.get(2 * index) !== 1 ? "not rebuilt" : size === newSizeBits / 8 ? "confirmed" : "refuted";
  counts[verdict]++;
  console.log(`${verdict}: ${type}: ${sizeBits / 8} bytes, promised ${newSizeBits / 8}, ${compiler} gives ${size}`);
}
console.log(
  Object.entries(counts)
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(", "),
);
if (counts.refuted > 0 || counts.confirmed < (process.argv[2] ? 1 : MIN_FOR_KERNEL)) process.exitCode = 1;
