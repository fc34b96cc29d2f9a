// generate, test and calc, each as a ratio to a yardstick measured in the same run.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measure, measureInTurns, TRUELAYOUT } from "./measure.js";

const READ_ONLY = `const fs = require("node:fs");
for (const name of fs.readdirSync("testfiles")) {
  const folder = "testfiles/" + name + "/";
  for (const file of fs.readdirSync(folder)) if (file !== "output") fs.readFileSync(folder + file);
  for (const file of fs.readdirSync(folder + "output")) fs.readFileSync(folder + "output/" + file);
}`;

const source = process.env.TRUELAYOUT_REPR_C_SUITE ?? fileURLToPath(new URL("..", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "truelayout-bench-"));
process.on("exit", () => rmSync(work, { recursive: true, force: true }));

function copyOfSuite(name, withOutputs) {
  const filter = (path) => withOutputs || !path.endsWith("/output");
  for (const part of ["config.toml", "testfiles"])
    cpSync(join(source, part), join(work, name, part), { recursive: true, filter });
  return join(work, name);
}

function line(what, ratio, goal, detail) {
  console.log(`${what.padEnd(52)} ${ratio.toFixed(2).padStart(6)}  (${goal}; ${detail})`);
}

const ms = ({ seconds }) => `${Math.round(seconds * 1000)} ms`;
const both = (a, b) => `${ms(a)} and ${ms(b)}`;
const megabytes = ({ peakMegabytes }) => (peakMegabytes === null ? "unknown" : `${Math.round(peakMegabytes)} MB`);

function generation() {
  const run = (flag) => measure([...TRUELAYOUT, "generate", flag, copyOfSuite(flag, false)], { exitCodes: [0, 1] });
  const [batch, single] = [run("--batch"), run("--no-batch")];
  const same = measure(["diff", "-r", join(work, "--batch"), join(work, "--no-batch")]);
  line("generate: --no-batch against --batch", single.seconds / batch.seconds, "at least 10", both(single, batch));
  console.log(
    `  the two wrote the same files (compared in ${ms(same)}); peak memory ${megabytes(batch)} and ${megabytes(single)}`,
  );
}

function testing() {
  const cwd = copyOfSuite("whole", true);
  writeFileSync(join(work, "read.cjs"), READ_ONLY);
  const [tested, read] = measureInTurns(
    [
      [...TRUELAYOUT, "test"],
      [process.execPath, join(work, "read.cjs")],
    ],
    15,
    { cwd },
  );
  line("test against only reading the files", tested.seconds / read.seconds, "at most 2", both(tested, read));
  console.log(`  peak memory ${megabytes(tested)}`);
}

/** The built-in rules as an external command, over each protocol. cly takes minutes, so only a shard of it is timed. */
function protocols() {
  const SHARDS = 40;
  const cwd = copyOfSuite("protocols", true);
  const shell = (words) => words.map((word) => `'${word}'`).join(" ");
  const overCly = `${shell(TRUELAYOUT)} calc --target "$TARGET" --compiler "$COMPILER" "$INPUT" > "$OUTPUT"`;
  const overJson = shell([process.execPath, fileURLToPath(new URL("json-calculator.js", import.meta.url))]);
  const [shard, json] = measureInTurns(
    [
      [...TRUELAYOUT, "test", "--calculator", overCly, "--shard", `1/${SHARDS}`],
      [...TRUELAYOUT, "test", "--calculator", overJson, "--protocol", "json"],
    ],
    3,
    { cwd },
  );
  const cly = { seconds: shard.seconds * SHARDS };
  line("test: a calculator over cly against over JSON", cly.seconds / json.seconds, "at least 30", both(cly, json));
  console.log(`  cly is ${SHARDS} times one of ${SHARDS} shards, and JSON is the whole suite`);
}

function calculating() {
  writeFileSync(join(work, "small.cly"), "Packet = @pragma_pack(2) struct { tag char, kind int:3, body [4]short }\n");
  const [calc, node] = measureInTurns(
    [
      [...TRUELAYOUT, "calc", "small.cly"],
      [process.execPath, "-e", "0"],
    ],
    41,
    { cwd: work },
  );
  line("calc on a small file against node -e 0", calc.seconds / node.seconds, "at most 1.5", both(calc, node));
}

/** `casesOf(n)` gives the inputs of a suite of size n. */
function scaling(what, size, casesOf) {
  const folders = [size * 10, size].map((n) => {
    const folder = join(work, `${what}-${n}`);
    casesOf(n).forEach((input, index) => {
      mkdirSync(join(folder, "testfiles", `case-${index}`), { recursive: true });
      writeFileSync(join(folder, "testfiles", `case-${index}`, "input.txt"), input);
    });
    return folder;
  });
  const targets = ["x86_64-unknown-linux-gnu", "aarch64-apple-macosx", "x86_64-pc-windows-msvc"].flatMap((name) => [
    "--target",
    name,
  ]);
  for (const command of [["generate", "--force"], ["test"]]) {
    const [large, small] = measureInTurns(
      folders.map((folder) => [...TRUELAYOUT, ...command, folder, ...targets]),
      3,
    );
    line(
      `${command[0]}: ${size * 10} ${what} against ${size}`,
      large.seconds / small.seconds,
      "at most 12",
      both(large, small),
    );
  }
}

const record = (fields) =>
  `A = struct {\n${Array.from({ length: fields }, (_, n) => `m${n} ${n % 2 ? "long" : "int:3"},\n`).join("")}}\n`;
const PARTS = {
  generation,
  testing,
  protocols,
  calculating,
  scaling() {
    scaling("cases", 300, (count) => Array.from({ length: count }, (_, n) => record(1 + (n % 20))));
    scaling("fields", 3000, (count) => [record(count)]);
  },
};

console.log(
  `Suite: ${readdirSync(join(source, "testfiles")).length} cases. Set TRUELAYOUT_REPR_C_SUITE to measure on repr-c's.`,
);
for (const [name, part] of Object.entries(PARTS)) if (process.argv.length === 2 || process.argv.includes(name)) part();
