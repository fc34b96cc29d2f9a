// The assembly with which the oracle records a call on each machine. Nothing here says which register carries what: it
// only saves and restores all that might.
//
// `point` sets a scratch register to the address of `state`, and `store` and `load` move a register to and from an offset
// in it. `call` calls the function whose address is at an offset, and `leave` jumps to the address at one.

import { gccRowOf } from "../../../../dist/core/toolchain/gcc-table.js";

const range = (prefix, first, last) => Array.from({ length: last - first + 1 }, (_, at) => `${prefix}${first + at}`);
const bank = (names, bytes, store, load) => names.map((name) => ({ name, bytes, store, load }));
const STDCALL = ["", "", "", "", "", "stdcall", "fastcall", "regparm(3)"];

function x86(word) {
  const [base, sp] = word === 8 ? ["%r11", "%rsp"] : ["", "%esp"];
  const at = (offset) => (word === 8 ? `${offset}(${base})` : `state+${offset}`);
  const moves = (move) => [(r, o) => `${move} %${r}, ${at(o)}`, (r, o) => `${move} ${at(o)}, %${r}`];
  const integers = word === 8 ? ["rax", "rdi", "rsi", "rdx", "rcx", "r8", "r9"] : ["eax", "ecx", "edx"];
  // fnsave writes 28 bytes of status, and then st0 to st7.
  const x87 = { name: "x87", bytes: 112, store: (_, o) => `fnsave ${at(o)}`, load: (_, o) => `frstor ${at(o)}` };
  x87.parts = { st0: [28, 10], st1: [38, 10] };
  return {
    word,
    registers: [...bank(integers, word, ...moves("mov")), ...bank(range("xmm", 0, 7), 16, ...moves("movups")), x87],
    point: word === 8 ? `lea state(%rip), ${base}` : "",
    storeStack: (o) => `mov ${sp}, ${at(o)}`,
    loadStack: (o) => `mov ${at(o)}, ${sp}`,
    storeReturn: (o) => `pop ${at(o)}`,
    returnAddressBytes: word,
    call: (o) => `call *${at(o)}`,
    leave: (o) => `jmp *${at(o)}`,
    // Microsoft's convention has the callee keep rsi, rdi and xmm6 to xmm15, so callers keep nothing there at -O0.
    system:
      word === 8
        ? "mov %rcx, %rax; syscall; ret"
        : "push %ebx; mov 8(%esp), %ebx; mov 12(%esp), %ecx; mov 16(%esp), %edx; mov 20(%esp), %eax; int $0x80; pop %ebx; ret",
    numbers: word === 8 ? [1, 60] : [4, 1],
    lacks: word === 8 ? [] : ["__int128", "vector8"],
  };
}

function arm(isHard) {
  const moves = (prefix) => ["str", "ldr"].map((move) => (r, o) => `${prefix}${move} ${r}, [ip, #${o}]`);
  const singles = bank(isHard ? range("s", 0, 15) : [], 4, ...moves("v"));
  const wider = (prefix, count) =>
    range("", 0, 16 / count - 1).map((n) => [prefix + n, range("s", n * count, n * count + count - 1)]);
  return {
    word: 4,
    registers: [...bank(range("r", 0, 3), 4, ...moves("")), ...singles],
    aliases: Object.fromEntries([...wider("d", 2), ...wider("q", 4)]),
    start: `.arm${isHard ? "; .fpu vfp" : ""}`,
    point: "ldr ip, =state",
    storeStack: (o) => `str sp, [ip, #${o}]`,
    loadStack: (o) => `ldr sp, [ip, #${o}]`,
    storeReturn: (o) => `str lr, [ip, #${o}]`,
    call: (o) => `ldr ip, [ip, #${o}]; blx ip`,
    leave: (o) => `ldr pc, [ip, #${o}]`,
    system: "push {r7, lr}; mov r7, r3; svc 0; pop {r7, pc}",
    numbers: [4, 1],
    lacks: ["__int128"],
  };
}

function aarch64() {
  const moves = ["str", "ldr"].map((move) => (r, o) => `${move} ${r.replace("v", "q")}, [x16, #${o}]`);
  return {
    word: 8,
    registers: [...bank(range("x", 0, 8), 8, ...moves), ...bank(range("v", 0, 7), 16, ...moves)],
    point: "ldr x16, =state",
    storeStack: (o) => `mov x17, sp; str x17, [x16, #${o}]`,
    loadStack: (o) => `ldr x17, [x16, #${o}]; mov sp, x17`,
    storeReturn: (o) => `str x30, [x16, #${o}]`,
    call: (o) => `ldr x17, [x16, #${o}]; blr x17`,
    leave: (o) => `ldr x17, [x16, #${o}]; br x17`,
    system: "mov x8, x3; svc 0; ret",
    numbers: [64, 93],
  };
}

function riscv(word) {
  const size = word === 8 ? "d" : "w";
  const moves = (...names) => names.map((move) => (r, o) => `${move} ${r}, ${o}(t0)`);
  const [store, load] = moves(`s${size}`, `l${size}`);
  return {
    word,
    registers: [...bank(range("a", 0, 7), word, store, load), ...bank(range("fa", 0, 7), 8, ...moves("fsd", "fld"))],
    point: "lla t0, state",
    storeStack: (o) => store("sp", o),
    loadStack: (o) => load("sp", o),
    storeReturn: (o) => store("ra", o),
    call: (o) => `${load("t1", o)}; jalr t1`,
    leave: (o) => `${load("t1", o)}; jr t1`,
    system: "mv a7, a3; ecall; ret",
    numbers: [64, 93],
    lacks: word === 8 ? [] : ["__int128"],
    linkFlags: ["-Wl,--no-relax"],
  };
}

/** With `descriptors`, as in the ELFv1 ABI, a function's address is that of a pointer to its code. */
function powerpc(word, { descriptors = false } = {}) {
  const moves = (...names) => names.map((move) => (r, o) => `${move} ${r.slice(1)}, ${o}(11)`);
  const [store, load] = word === 8 ? moves("std", "ld") : moves("stw", "lwz");
  const vectors = ["stvx", "lvx"].map((move) => (r, o) => `li 0, ${o}; ${move} ${r.slice(1)}, 11, 0`);
  return {
    word,
    registers: [
      ...bank(range("r", 3, 10), word, store, load),
      ...bank(range("f", 1, 13), 8, ...moves("stfd", "lfd")),
      ...bank(word === 8 ? range("v", 2, 13) : [], 16, ...vectors),
    ],
    start: `.machine power7${word === 8 && !descriptors ? "; .abiversion 2" : ""}`,
    label:
      descriptors &&
      ((name) => `.section .opd, "aw"; .align 3; ${name}: .quad .L${name}, .TOC.@tocbase, 0; .text; .L${name}:`),
    point: "lis 11, state@ha; addi 11, 11, state@l",
    storeStack: (o) => store("r1", o),
    loadStack: (o) => load("r1", o),
    storeReturn: (o) => `mflr 0; ${store("r0", o)}`,
    call: (o) => `${load("r12", o)}; ${descriptors ? "ld 2, 8(12); ld 12, 0(12); " : ""}mtctr 12; bctrl`,
    leave: (o) => `${load("r0", o)}; mtlr 0; blr`,
    system: "mr 0, 6; sc; blr",
    numbers: [4, 1],
    lacks: word === 8 ? [] : ["__int128"],
  };
}

function s390x() {
  const moves = (...names) => names.map((move) => (r, o) => `${move} %${r}, ${o}(%r1)`);
  const [store, load] = moves("stg", "lg");
  // r6 carries an argument and yet the callee must keep it. Callers keep nothing else there at -O0.
  return {
    word: 8,
    registers: [...bank(range("r", 2, 6), 8, store, load), ...bank(["f0", "f2", "f4", "f6"], 8, ...moves("std", "ld"))],
    point: "larl %r1, state",
    storeStack: (o) => store("r15", o),
    loadStack: (o) => load("r15", o),
    storeReturn: (o) => store("r14", o),
    call: (o) => `${load("r1", o)}; basr %r14, %r1`,
    leave: (o) => `${load("r1", o)}; br %r1`,
    system: "lgr %r1, %r5; svc 0; br %r14",
    numbers: [4, 1],
  };
}

function mips(word) {
  const moves = (...names) => names.map((move) => (r, o) => `${move} $${r}, ${o}($24)`);
  const [store, load] = word === 8 ? moves("sd", "ld") : moves("sw", "lw");
  const floats = word === 8 ? [...range("f", 0, 2), ...range("f", 12, 19)] : ["f0", "f2", "f4", "f6", "f12", "f14"];
  return {
    word,
    registers: [
      ...bank(["v0", "v1", ...range("a", 0, word - 1)], word, store, load),
      ...bank(floats, 8, ...moves("sdc1", "ldc1")),
    ],
    point: `${word === 8 ? "dla" : "la"} $24, state`,
    storeStack: (o) => store("sp", o),
    loadStack: (o) => load("sp", o),
    storeReturn: (o) => store("ra", o),
    call: (o) => `${load("25", o)}; jalr $25`,
    leave: (o) => `${load("25", o)}; jr $25`,
    system: "move $2, $7; syscall; jr $ra",
    numbers: word === 8 ? [5001, 5058] : [4004, 4001],
    lacks: word === 8 ? [] : ["__int128"],
    flags: ["-mno-abicalls", "-G0"],
  };
}

function sparc(word) {
  const moves = (...names) => [(r, o) => `${names[0]} %${r}, [%g1+${o}]`, (r, o) => `${names[1]} [%g1+${o}], %${r}`];
  const [store, load] = word === 8 ? moves("stx", "ldx") : moves("st", "ld");
  return {
    word,
    registers: [...bank(range("o", 0, 5), word, store, load), ...bank(range("f", 0, 31), 4, ...moves("st", "ld"))],
    aliases: Object.fromEntries(
      range("", 0, 15).flatMap((n) => [
        [`d${2 * n}`, range("f", 2 * n, 2 * n + 1)],
        [`q${2 * n}`, range("f", 2 * n, 2 * n + 3)],
      ]),
    ),
    // The register windows go to the stack first, since the stack pointer is about to change.
    point: "flushw; set state, %g1",
    storeStack: (o) => store("sp", o),
    loadStack: (o) => load("sp", o),
    storeReturn: (o) => store("o7", o),
    call: (o) => `${load("g1", o)}; call %g1; nop`,
    leave: (o) => `${load("o7", o)}; retl; nop`,
    stackBias: 2047,
    system: "mov %o3, %g1; ta 0x6d; retl; nop",
    numbers: [4, 1],
  };
}

/** `flags` and `linkFlags` only make the program freestanding. They change no convention. */
export const MACHINES = {
  x86_64: { target: "x86_64-unknown-linux-gnu", qemu: "qemu-x86_64", ...x86(8) },
  ms_abi: { target: "x86_64-unknown-linux-gnu", qemu: "qemu-x86_64", ...x86(8), conventions: ["ms_abi"] },
  i686: { target: "i686-unknown-linux-gnu", qemu: "qemu-i386", ...x86(4), conventions: STDCALL },
  aarch64: { target: "aarch64-unknown-linux-gnu", qemu: "qemu-aarch64", ...aarch64() },
  aarch64_be: { target: "aarch64_be-unknown-linux-gnu", qemu: "qemu-aarch64_be", ...aarch64() },
  armel: { target: "armv7-unknown-linux-gnueabi", qemu: "qemu-arm", ...arm(false) },
  armhf: { target: "armv7-unknown-linux-gnueabihf", qemu: "qemu-arm", ...arm(true) },
  riscv64: { target: "riscv64-unknown-linux-gnu", qemu: "qemu-riscv64", ...riscv(8) },
  riscv32: { target: "riscv32-unknown-linux-gnu", qemu: "qemu-riscv32", ...riscv(4) },
  powerpc64: { target: "powerpc64-unknown-linux-gnu", qemu: "qemu-ppc64", ...powerpc(8, { descriptors: true }) },
  powerpc64le: { target: "powerpc64le-unknown-linux-gnu", qemu: "qemu-ppc64le", ...powerpc(8) },
  powerpc: { target: "powerpc-unknown-linux-gnu", qemu: "qemu-ppc", ...powerpc(4) },
  s390x: { target: "s390x-unknown-linux-gnu", qemu: "qemu-s390x", ...s390x() },
  mips: { target: "mips-unknown-linux-gnu", qemu: "qemu-mips", ...mips(4) },
  mips64el: { target: "mips64el-unknown-linux-gnuabi64", qemu: "qemu-mips64el", ...mips(8) },
  mips64: { target: "mips64-unknown-linux-gnuabi64", qemu: "qemu-mips64", ...mips(8) },
  sparc64: { target: "sparc64-unknown-linux-gnu", qemu: "qemu-sparc64", ...sparc(8) },
};

/** The programs without which the oracle cannot run for a machine. */
export function programsFor({ target, qemu }) {
  return [qemu, `${gccRowOf(target).triples[0]}-gcc`];
}
