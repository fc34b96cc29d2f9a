// repack's code beside what a person would write by hand: a member-by-member copy in C, and DataView calls in TypeScript.
// Exits 1 if a ratio is too high. It needs gcc on x86-64.
import { execFileSync } from "node:child_process";
import { withDir } from "tmp-promise";
import { repack } from "../dist/index.js";
import { toJavaScript } from "../tests/features/repack/round-trip.js";
import { writeFiles } from "../tests/helpers/cli.js";

const MAX_RATIO = 1.2;
const ROUNDS = 41;
const COUNT = 1024;
const FROM = "i686-unknown-linux-gnu";

const HEADER =
  "struct sample { char kind; long count; short x, y; double scale; unsigned long id; long long stamp; float gain; };";

// The person's C has the same duty as ours: it must not cut a value in silence, nor leak padding.
const C_PROGRAM = `#include <stdio.h>
#include <time.h>
#include "repack.h"
struct __attribute__((packed)) guest { char kind, pad[3]; int32_t count; short x, y; double scale; uint32_t id; long long stamp; float gain; };
#define COPY(to, from) to->kind = from->kind; to->count = from->count; to->x = from->x; to->y = from->y; \\
  to->scale = from->scale; to->id = from->id; to->stamp = from->stamp; to->gain = from->gain
static inline int plain_decode(struct sample *value, const void *bytes) { const struct guest *g = bytes; COPY(value, g); return 0; }
static inline int plain_encode(void *bytes, const struct sample *value) {
  struct guest *g = bytes;
  if (value->count != (int32_t)value->count || value->id != (uint32_t)value->id) return 1;
  memset(g->pad, 0, 3); COPY(g, value); return 0;
}
struct sample values[${COUNT}]; unsigned char bytes[${COUNT}][sample_ENCODED_SIZE];
#define TIMED(name, call) __attribute__((noipa)) static double name(void) { struct timespec a, b; int failed = 0; \\
  clock_gettime(CLOCK_MONOTONIC, &a); \\
  for (int round = 0; round < 500; round++) { for (int i = 0; i < ${COUNT}; i++) failed |= call; __asm__ volatile("" ::: "memory"); } \\
  clock_gettime(CLOCK_MONOTONIC, &b); return failed ? -1 : (b.tv_sec - a.tv_sec) * 1e9 + b.tv_nsec - a.tv_nsec; }
TIMED(a, sample_decode(values + i, bytes[i])) TIMED(b, plain_decode(values + i, bytes[i]))
TIMED(c, sample_encode(bytes[i], values + i)) TIMED(d, plain_encode(bytes[i], values + i))
int main(void) { for (int round = 0; round < ${ROUNDS}; round++) printf("%f %f %f %f\\n", a(), b(), c(), d()); }`;

const TYPESCRIPT_PROGRAM = `import { sample } from "./repack.mjs";
const bytes = new Uint8Array(${COUNT} * sample.size).map((_, index) => index % 61);
const view = new DataView(bytes.buffer);
const plainDecode = (view, at) => ({ kind: view.getInt8(at), count: view.getInt32(at + 4, true), x: view.getInt16(at + 8, true),
  y: view.getInt16(at + 10, true), scale: view.getFloat64(at + 12, true), id: view.getUint32(at + 20, true),
  stamp: view.getBigInt64(at + 24, true), gain: view.getFloat32(at + 32, true) });
function plainEncode(value) {
  const bytes = new Uint8Array(36), view = new DataView(bytes.buffer);
  view.setInt8(0, value.kind); view.setInt32(4, value.count, true); view.setInt16(8, value.x, true); view.setInt16(10, value.y, true);
  view.setFloat64(12, value.scale, true); view.setUint32(20, value.id, true); view.setBigInt64(24, value.stamp, true);
  view.setFloat32(32, value.gain, true);
  return bytes;
}
const values = Array.from({ length: ${COUNT} }, (_, i) => plainDecode(view, i * 36)), kept = [...values];
${["sample.decode(bytes, i * 36)", "plainDecode(view, i * 36)", "sample.encode(values[i])", "plainEncode(values[i])"]
  .map(
    (call, index) => `function time${index}(bytes, view) { const start = performance.now();
    for (let round = 0; round < 30; round++) for (let i = 0; i < ${COUNT}; i++) kept[i] = ${call};
    return performance.now() - start; }`,
  )
  .join("\n")}
for (let round = 0; round < ${ROUNDS}; round++) console.log(...[time0, time1, time2, time3].map((time) => time(bytes, view)));`;

/** Each line has one round's times: our decoding, the plain one, our encoding, the plain one. */
function report(language, output) {
  const rounds = output
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  for (const [index, verb] of ["decode", "encode"].entries()) {
    const ratios = rounds.map((times) => times[2 * index] / times[2 * index + 1]).sort((a, b) => a - b);
    const ratio = ratios[Math.floor(ratios.length / 2)];
    console.log(`${language} ${verb}: ${ratio.toFixed(2)}x of the hand-written code; at most ${MAX_RATIO}`);
    if (!(ratio > 0 && ratio <= MAX_RATIO)) process.exitCode = 1;
  }
}

await withDir(
  async ({ path: cwd }) => {
    writeFiles(cwd, { "api.h": HEADER, "main.c": C_PROGRAM, "main.mjs": TYPESCRIPT_PROGRAM });
    await repack(`${cwd}/api.h`, { from: FROM, lang: "c", output: `${cwd}/repack.h` });
    writeFiles(cwd, { "repack.mjs": toJavaScript((await repack(`${cwd}/api.h`, { from: FROM, lang: "ts" })).text) });
    execFileSync("gcc", ["-O2", "main.c", "-o", "main"], { cwd });
    report("C", execFileSync(`${cwd}/main`));
    report("TypeScript", execFileSync(process.execPath, ["main.mjs"], { cwd }));
  },
  { unsafeCleanup: true },
);
