// Each program prints its own compiler's answers, as lines of `type member figure value`, in bytes.

import { execa } from "execa";
import { spell } from "../../../dist/core/layout/spelling.js";
import { build, only } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

/** Checks every answer, and returns the figures that the reader left unknown. The member `-` is the type itself, and `~` is a space. */
function checkAnswers(t, set, prefix, output) {
  const unknown = [];
  const lines = output.trim().split("\n");
  t.true(lines.length > 20);
  for (const line of lines) {
    const [name, memberName, figure, bytes] = line.trim().split(/\s+/);
    const record = only(set, prefix + name.replaceAll("~", " "));
    const subject = memberName === "-" ? record : record.members.find((member) => member.name === memberName);
    const bits = subject[`${figure}Bits`];
    if (bits === null) unknown.push(`${name}.${memberName} ${figure}`);
    else t.is(bits, 8 * Number(bytes), line);
  }
  t.deepEqual(set.warnings, []);
  return unknown;
}

const GO_TYPES = {
  Wide: ["a byte", "b int64", "c float64", "d complex128", "e complex64"],
  Calls: ["a bool", "f func(int, string) (int, error)", "h Handler", "table [2]func()", "z uint16"],
  Builtins: [
    "m map[string]int",
    "c chan int",
    "s []int16",
    "text string",
    "any interface{}",
    "e error",
    "p unsafe.Pointer",
  ],
  Nested: ["a int8", "grid [2][3]int32", "inner Wide", "next *Nested", "end struct{}"],
  Counter: ["x int32", "n atomic.Int64"],
  Forced: ["none [0]int64", "b [8]byte"],
  Small: ["a, b byte"],
};

function goProgram() {
  const lines = Object.entries(GO_TYPES).map(([name, fields]) => {
    const answers = fields
      .map((field) => /\w+/.exec(field)[0])
      .flatMap((field) => [
        `"${field} offset", unsafe.Offsetof(v${name}.${field})`,
        `"${field} size", unsafe.Sizeof(v${name}.${field})`,
      ]);
    answers.push(`"- size", unsafe.Sizeof(v${name})`, `"- align", unsafe.Alignof(v${name})`);
    const prints = answers.map((answer) => `println("${name}", ${answer})`).join("; ");
    return `type ${name} struct { ${fields.join("; ")} }\nvar v${name} ${name}\nfunc init() { kept = append(kept, &v${name}); ${prints} }`;
  });
  const head =
    'package main\nimport ("sync/atomic"; "unsafe")\ntype Handler func(int) error\nvar kept []interface{}\nfunc main() {}';
  return [head, ...lines].join("\n");
}

testWith("go", "qemu-arm")("Go, on a 32-bit machine, where its alignments are not C's", async (t) => {
  const built = await build(t, { "main.go": goProgram() });
  const env = { GOARCH: "arm", GOOS: "linux", CGO_ENABLED: "0", GOCACHE: built.path("cache") };
  // Without optimisation, the runtime takes half as long to compile.
  await execa("go", ["build", "-gcflags=all=-N -l", "-o", "app", "main.go"], { cwd: built.folder, env });
  const { stderr } = await execa("qemu-arm", [built.path("app")]);
  t.deepEqual(checkAnswers(t, await built.read("app"), "main.", stderr), []);
});

const RUST = `#![allow(dead_code)]
use std::{fmt::Debug, mem::{align_of_val, size_of_val}};
#[repr(C)] struct Tail<T: ?Sized> { id: u32, flag: u8, data: T }
struct Outer<T: ?Sized> { first: u8, inner: Tail<T> }
#[repr(C)] struct Roomy { wide: u64, narrow: u8, bytes: [u8] }
#[repr(C)] struct Named { id: u8, text: str }
#[derive(Debug)] struct Pair(u8, u8);
#[repr(C, packed)] struct Packed { a: u8, b: u64 }
#[repr(align(64))] struct Varied { a: u8, big: u128, call: fn(u8) -> u8, unit: (), text: &'static str, pairs: &'static [Pair], maybe: Option<u32>, grid: [[u16; 3]; 2] }
macro_rules! answers { ($name:expr, $value:expr $(, $field:ident)*) => {{
  let value = std::hint::black_box($value);
  println!("{0} - size {1}\\n{0} - align {2}", $name, size_of_val(value), align_of_val(value));
  $(println!("{0} {1} offset {2}\\n{0} {1} size {3}", $name, stringify!($field),
    (&raw const value.$field).addr() - (&raw const *value).addr(), size_of_val(&value.$field));)*
}}}
fn main() {
  answers!("Tail<u16>", &Tail { id: 1, flag: 2, data: 3u16 }, id, flag, data);
  answers!("Tail<[u16]>", &Tail { id: 1, flag: 2, data: [3u16; 9] } as &Tail<[u16]>, id, flag, data);
  answers!("Tail<[app::Pair]>", &Tail { id: 1, flag: 2, data: [Pair(1, 2), Pair(3, 4)] } as &Tail<[Pair]>, flag, data);
  answers!("Pair", &Pair(1, 2));
  answers!("Outer<[u8]>", &Outer { first: 0, inner: Tail { id: 1, flag: 2, data: [3u8; 9] } } as &Outer<[u8]>, first, inner);
  answers!("Tail<dyn~core::fmt::Debug>", &Tail { id: 1, flag: 2, data: 3u64 } as &Tail<dyn Debug>, flag, data);
  let store = [0u64; 8];
  let bytes = std::ptr::slice_from_raw_parts(store.as_ptr().cast::<u8>(), 20);
  answers!("Roomy", unsafe { &*(bytes as *const Roomy) }, narrow, bytes);
  answers!("Named", unsafe { &*(bytes as *const Named) }, text);
  answers!("Packed", &Packed { a: 1, b: 2 }, a);
  let varied = Varied { a: 1, big: 2, call: |x| x, unit: (), text: "", pairs: &[], maybe: None, grid: [[0; 3]; 2] };
  answers!("Varied", &varied, a, big, call, unit, text, pairs, maybe, grid);
}`;

testWith("rustc")("Rust, where only what depends on an unsized tail is unknown", async (t) => {
  const built = await build(t, { "app.rs": RUST }, "rustc -g --edition 2021 app.rs");
  const set = await built.read("app");
  const unknown = checkAnswers(t, set, "app::", (await execa(built.path("app"))).stdout);
  const tails = {
    "Tail<[u16]>": "data",
    "Tail<[app::Pair]>": "data",
    "Outer<[u8]>": "inner",
    Roomy: "bytes",
    Named: "text",
  };
  const ofTraitObject = ["- size", "- align", "data offset", "data size"].map(
    (each) => `Tail<dyn~core::fmt::Debug>.${each}`,
  );
  const ofSlices = Object.entries(tails).flatMap(([name, tail]) => [`${name}.- size`, `${name}.${tail} size`]);
  t.deepEqual(unknown.sort(), [...ofSlices, ...ofTraitObject].sort());
  t.is(spell(only(set, "app::Tail<[u8]>").members.at(-1).type), "u8[]");
});

const FORTRAN_MEMBERS = {
  name: "character(len=7) :: name",
  letter: "character :: letter",
  wide: "character(len=3, kind=4) :: wide",
  tags: "character(len=4) :: tags(2)",
  cell: "real(8) :: cell(2, 3)",
  shifted: "integer(2) :: shifted(-3:4, 0:1, 5)",
  quad: "real(16) :: quad",
  wave: "complex :: wave",
  flag: "logical(1) :: flag",
};
const FORTRAN = `program app
  type :: varied
    ${Object.values(FORTRAN_MEMBERS).join("\n")}
    real, allocatable :: heap(:, :)
    integer :: none(5:2)
    integer(1) :: last
  end type
  type, extends(varied) :: child
    integer(1) :: own
  end type
  type(varied) :: v
  type(child) :: c
  print *, "varied - size", storage_size(v) / 8
  print *, "child - size", storage_size(c) / 8
  print *, "child own offset", loc(c%own) - loc(c)
  ${[...Object.keys(FORTRAN_MEMBERS), "none", "last"].map((name) => `print *, "varied ${name} offset", loc(v%${name}) - loc(v)\nprint *, "varied ${name} size", sizeof(v%${name})`).join("\n")}
  write (0, *) loc(v%cell(2, 1)) - loc(v%cell), loc(v%cell(1, 2)) - loc(v%cell)
end program
`.replace('print *, "varied none offset", loc(v%none) - loc(v)\n', "");

testWith("gfortran")("Fortran, whose first subscript is C's last", async (t) => {
  const built = await build(t, { "app.f90": FORTRAN }, "gfortran -g app.f90 -o app");
  const set = await built.read("app");
  const { stdout, stderr } = await execa(built.path("app"));
  t.deepEqual(checkAnswers(t, set, "", stdout), []);
  const members = Object.fromEntries(only(set, "varied").members.map((member) => [member.name, member]));
  const row = members.cell.type.element;
  t.deepEqual([row.element.sizeBits / 8, row.sizeBits / 8], stderr.trim().split(/\s+/).map(Number));
  t.is(spell(members.shifted.type), "integer(kind=2)[5][2][8]");
  t.is(members.quad.type.floatFormat, "binary128");
  t.is(members.heap.sizeBits, null);
});
