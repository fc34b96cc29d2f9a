// Writes, builds and runs the oracle's program, and reads what it recorded.

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { resolveTarget } from "../../../../dist/core/targets/target-names.js";
import { findCompiler } from "../../../../dist/core/toolchain/find-compiler.js";
import { headerOf, prototypeOf } from "./signatures.js";

const STACK_BYTES = 6144;
const VALUE_BYTES = 4096;
/** The members of `struct state` in runtime.c, of a word each. The registers follow. */
const FIELDS = ["stack", "returnAddress", "calleeStack", "hookStack", "onEntry", "onReturn", "callee", "main"];
const REGISTERS_AT = 64;

/** A function's values: its parameters, and last its result. */
export const valuesOf = ({ parameters, result }) => (result ? [...parameters, result] : parameters);

/** Where each register is in the saved state, as ranges of `[start, length]`. */
export function registerMap({ registers, aliases = {} }) {
  const [ranges, offsets] = [new Map(), new Map()];
  let size = 0;
  for (const { name, bytes, parts = { [name]: [0, bytes] } } of registers) {
    offsets.set(name, size);
    for (const [part, [start, length]] of Object.entries(parts)) ranges.set(part, [[size + start, length]]);
    size += Math.ceil(bytes / 16) * 16;
  }
  const all = [...ranges.values()].flat();
  for (const [name, parts] of Object.entries(aliases))
    ranges.set(
      name,
      parts.flatMap((part) => ranges.get(part) ?? []),
    );
  return { ranges, offsets, all, size: Math.ceil(size / 64) * 64 };
}

function assembly(machine) {
  const { point, word, registers, storeStack, loadStack, storeReturn, call, leave } = machine;
  const { offsets } = registerMap(machine);
  const at = Object.fromEntries(FIELDS.map((name, index) => [name, index * word]));
  const each = (move) => registers.map((r) => r[move](r.name, REGISTERS_AT + offsets.get(r.name)));
  const label = (name) => `.globl ${name}; .type ${name} STT_FUNC; ${machine.label ? machine.label(name) : `${name}:`}`;
  const hook = (name) => [...each("store"), loadStack(at.hookStack), call(at[name]), point, ...each("load")];
  return [
    ...[".text", machine.start ?? ""],
    ...[label("begin"), point, loadStack(at.stack), call(at.main)],
    ...[label("system_call"), machine.system],
    ...[label("spy"), point, storeReturn(at.returnAddress), storeStack(at.stack), ...hook("onEntry")],
    ...[loadStack(at.calleeStack), call(at.callee), point, storeStack(at.calleeStack), ...hook("onReturn")],
    ...[loadStack(at.stack), leave(at.returnAddress), ""],
  ].join("\n");
}

const SHARED = `#include "api.h"
extern unsigned char sent[][${VALUE_BYTES}] __attribute__((aligned(64))), received[][${VALUE_BYTES}] __attribute__((aligned(64)));
extern void (*volatile spy_pointer)(void), emit(const void *, __SIZE_TYPE__), *memset(void *, int, __SIZE_TYPE__);`;
const valueIn = (buffer, type, index) => `*(${type.name} *)${buffer}[${index}]`;
const table = (name, names) => `void (*const ${name}[])(void) = {${names.map((each) => `(void (*)(void))${each}`)}};`;

/** Each type's mask is made by the program itself, by setting every leaf. An x87 value has padding of its own. */
function maskWriter(type) {
  const sets = type.leaves.map(({ path, name, isBitField }) => {
    if (isBitField) return `v${path} = -1;`;
    if (!name.includes("long double")) return `memset(&v${path}, 255, sizeof v${path});`;
    const starts = name.includes("_Complex") ? [0, "sizeof(long double)"] : [0];
    const size = "__LDBL_MANT_DIG__ == 64 ? 10 : sizeof(long double)";
    return starts.map((start) => `memset((char *)&v${path} + ${start}, 255, ${size});`).join(" ");
  });
  const header = "unsigned char size[2] = {sizeof v >> 8, sizeof v & 255}; emit(size, 2);";
  return `{ static ${type.name} v; ${sets.join(" ")} ${header} emit(&v, sizeof v); }`;
}

function callerSource(functions, types) {
  const callers = functions.map((each) => {
    const { name, parameters, result } = each;
    const booleans = valuesOf(each).flatMap((type, index) =>
      type.leaves.flatMap((leaf) =>
        leaf.name === "_Bool" ? `(${valueIn("sent", type, index)})${leaf.path} = 1;` : [],
      ),
    );
    const call = `((__typeof__(${name}) *)spy_pointer)(${parameters.map((type, index) => valueIn("sent", type, index))})`;
    // The result goes to the stack first, where the oracle can follow a hidden pointer.
    const kept = result && `${result.name} r = ${call}; ${valueIn("received", result, parameters.length)} = r`;
    return `static void call_${name}(void) { ${booleans.join(" ")} ${kept ?? call}; }`;
  });
  const names = functions.map(({ name }) => `call_${name}`);
  return [SHARED, ...callers, table("callers", names), "void describe_types(void) {", ...types.map(maskWriter), "}"];
}

function calleeSource(functions) {
  const callees = functions.map((each) => {
    const copies = each.parameters.map((type, index) => `${valueIn("received", type, index)} = p${index};`);
    const result = each.result ? `return ${valueIn("sent", each.result, each.parameters.length)};` : "";
    return `${prototypeOf(each)} { ${copies.join(" ")} ${result} }`;
  });
  return [
    SHARED,
    ...callees,
    table(
      "callees",
      functions.map(({ name }) => name),
    ),
  ];
}

/** A value whose place is unknown keeps all the registers and the whole stack as they are. */
function claimsHeader(machine, functions, claims) {
  const { ranges, all, size } = registerMap(machine);
  const { returnAddressBytes = 0, stackBias = 0, numbers } = machine;
  const list = (pairs) => `(const short[]){${[...pairs.flat(), 0, 0]}}`;
  const piecesOf = (values) => (values.some(({ pieces }) => !pieces) ? null : values.flatMap(({ pieces }) => pieces));
  const idle = (pieces) => {
    const used = new Set(pieces?.flatMap(({ register }) => ranges.get(register) ?? []));
    return list(pieces === null ? [] : all.filter((range) => !used.has(range)));
  };
  const rows = functions.map((each, index) => {
    const { parameters, result } = claims[index];
    const entering = piecesOf(result.byReference || !result.pieces ? [...parameters, result] : parameters);
    const onStack = entering?.filter(({ stackOffset }) => stackOffset !== undefined);
    const stack = onStack?.map(({ stackOffset, sizeBits }) => [stackOffset, sizeBits / 8]);
    // A caller may take a hidden pointer back from a register, and s390x's keeps an argument in r6.
    const leaving = result.byReference ? null : piecesOf([result]);
    const sizes = `(const short[]){${valuesOf(each).map(({ name }) => `sizeof(${name})`)}}`;
    const whole = [[returnAddressBytes + stackBias, STACK_BYTES]];
    return `{${valuesOf(each).length}, ${sizes}, ${idle(entering)}, ${idle(leaving)}, ${list(stack ?? whole)}},`;
  });
  const constants = {
    ...{ STACK_BYTES, VALUE_BYTES, MAX_VALUES: 32, REGISTER_BYTES: size, STACK_BIAS: stackBias },
    ...{ RETURN_ADDRESS_BYTES: returnAddressBytes, SYSTEM_WRITE: numbers[0], SYSTEM_EXIT: numbers[1] },
  };
  return [
    '#include "api.h"',
    ...Object.entries(constants).map(([name, value]) => `#define ${name} ${value}`),
    "struct claim { int count; const short *sizes, *idle_on_entry, *idle_on_return, *stack; };",
    ...["static const struct claim claims[] = {", ...rows, "};"],
  ];
}

/**
 * Runs each function once, built by the compiler families `caller` and `callee`. Gives each type's mask, and for each
 * call the state `onEntry` and `onReturn` and each value as it was `sent` and `received`, or else when it `crashes`.
 */
export async function runCalls({ machine, signatures, claims, caller, callee, folder }) {
  const { functions } = signatures;
  const types = [...new Map(functions.flatMap(valuesOf).map((type) => [type.name, type])).values()];
  const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  write("api.h", [headerOf(signatures)]);
  write("caller.c", callerSource(functions, types));
  write("callee.c", calleeSource(functions));
  write("claims.h", claimsHeader(machine, functions, claims));
  write("spy.s", [assembly(machine)]);
  copyFileSync(new URL("runtime.c", import.meta.url), join(folder, "runtime.c"));
  const compile = (family, ...args) => {
    const [program, ...selection] = findCompiler(resolveTarget(machine.target), family).command;
    const common = ["-w", "-O0", "-fno-pic", "-ffreestanding", "-fno-stack-protector", ...(machine.flags ?? [])];
    return execa(program, [...selection, ...common, ...args], { cwd: folder });
  };
  await compile(caller, "-c", "caller.c", "-o", "caller.o");
  await compile(callee, "-c", "callee.c", "-o", "callee.o");
  const link = ["-nostdlib", "-static", "-no-pie", "-Wl,-e,begin", ...(machine.linkFlags ?? [])];
  // Unoptimised, PowerPC's memcpy would save its arguments in the very area that clang has it copy a struct to.
  await compile("gcc", "-O1", ...link, "runtime.c", "spy.s", "caller.o", "callee.o", "-o", "program");
  const run = async (first, isControl) => {
    const input = Uint8Array.of(first >> 8, first & 255, isControl);
    const options = {
      cwd: folder,
      input,
      encoding: "buffer",
      reject: false,
      stripFinalNewline: false,
      timeout: 300_000,
    };
    const { stdout } = await execa(machine.qemu, ["./program"], options);
    return readRecords(Buffer.from(stdout), machine, functions.slice(first), types);
  };
  const { masks, calls } = await run(0, false);
  while (calls.length < functions.length) {
    const control = await run(calls.length, true);
    calls.push({ crashes: control.calls.length > 0 ? "when overwritten" : "always" });
    if (calls.length < functions.length) calls.push(...(await run(calls.length, false)).calls);
  }
  return { masks, calls };
}

function readRecords(output, machine, functions, types) {
  let position = 0;
  const take = (length) => {
    position += length;
    return output.subarray(position - length, position);
  };
  const masks = new Map(types.map(({ name }) => [name, take(take(2).readUInt16BE())]));
  const { size } = registerMap(machine);
  const state = () => ({
    stackPointer: take(REGISTERS_AT).subarray(0, machine.word),
    registers: take(size),
    stack: take(STACK_BYTES),
  });
  const calls = functions.flatMap((each) => {
    const [onEntry, onReturn] = [state(), state()];
    const lengths = valuesOf(each).map(({ name }) => masks.get(name).length);
    const values = lengths.map((length) => ({ sent: take(length), received: take(length) }));
    return position > output.length ? [] : [{ onEntry, onReturn, values }];
  });
  return { masks, calls };
}
