import { readdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { ZIG } from "../../helpers/binaries.js";
import { ARM, checkFiles, LINUX, summaryOf, WINDOWS } from "../../helpers/bindings.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { JNA } from "../../helpers/random-bindings/languages.js";

const HEADER = `#include <stdint.h>
#include <stddef.h>
struct job { int32_t id; int64_t due; };
struct slot { long index; };
enum job_state { JOB_STATE_NEW, JOB_STATE_DONE };
int job_runW(struct job *job, const wchar_t *name, size_t *count);
#define JOB_ALL 0xFFFFFFFFu
`;

testWith(
  ZIG,
  "javac",
  JNA,
)("JNA is laid out for each target, with its mappers, and a bad class costs only itself", async (t) => {
  const cwd = scratch(t, {
    "api.h": HEADER,
    "Jobs.java": `import com.sun.jna.*; import com.sun.jna.ptr.*; import com.sun.jna.win32.*;
public interface Jobs extends Library {
  Jobs INSTANCE = Native.load("absent", Jobs.class, W32APIOptions.UNICODE_OPTIONS);
  int JOB_ALL = -1;
  interface State { int NEW = 0; int DONE = 2; }
  @Structure.FieldOrder({"id", "due"}) class Job extends Structure { public int id; public long due; }
  @Structure.FieldOrder({"index"}) class Slot extends Structure { public long index; }
  class Child extends Gone {}
  int job_run(Job job, String name, IntByReference count);
}
class Gone {}`,
  });
  await execa("javac", ["-cp", JNA, "-d", "out", "Jobs.java"], { cwd });
  await execa("rm", ["out/Gone.class"], { cwd });
  const args = ["bindings", "api.h", "out", "--format", "json", "--target", LINUX, "--target", "i686-linux-gnu"];
  const result = JSON.parse((await truelayout(args, { cwd, env: { CLASSPATH: JNA } })).stdout);
  t.deepEqual(summaryOf(result), [
    "slot index size on i686-unknown-linux-gnu",
    `job_runW parameter count pointee on ${LINUX}`,
    "JOB_STATE_DONE constant",
  ]);
  t.like(result.mismatches[0], { rightType: "NativeLong", bindingLocation: { file: "Jobs.java", line: 7 } });
  t.like(result.notChecked, [{ subject: "Jobs$Child" }]);
  t.regex(result.notChecked[0].reason, /needs the class Gone.*CLASSPATH/);
  t.like(await truelayout(args.slice(0, 3), { cwd, env: { CLASSPATH: "" } }), { exitCode: 2 });
});

testWith(ZIG, "go")("Go takes each target's files, and aligns 64-bit integers to 4 on Arm", async (t) => {
  const files = {
    "api.h": HEADER,
    "jobs/job.go":
      "package jobs\ntype Job struct { ID int32; Due int64 }\ntype State int\nconst ( StateNew State = iota; StateDone )\n",
    "jobs/slot_linux.go": "package jobs\ntype Slot struct { Index int }\n",
    "jobs/slot_windows.go": "package jobs\ntype Slot struct { Index int32 }\n",
  };
  const result = await checkFiles(t, files, "jobs", { target: [LINUX, ARM, WINDOWS] });
  t.deepEqual(summaryOf(result), [`job due offset on ${ARM}`]);
  t.like(result.counts, { types: { agree: 1 }, constants: { agree: 2 } });
});

const CRATE = {
  "api.h": HEADER,
  "jobs/Cargo.toml":
    '[package]\nname = "jobs-sys"\nversion = "0.1.0"\nedition = "2021"\n[dependencies]\nbase = { path = "../base" }\n',
  "jobs/build.rs": 'fn main() { println!("cargo:rustc-cfg=wide"); }',
  "jobs/src/lib.rs": `mod ffi {
    #[cfg(wide)] #[repr(C)] pub struct job { pub id: base::Id, due: i64 }
    #[repr(C)] pub struct slot { pub index: i32 }
    #[repr(C)] pub enum JobState { New, Done }
    extern "C" { #[link_name = "job_runW"] fn run(job: Option<&mut job>, name: *const i32) -> i32; }
}
pub use ffi::*;
pub const JOB_ALL: u32 = !0;`,
  "base/Cargo.toml": '[package]\nname = "base"\nversion = "0.1.0"\nedition = "2021"\n',
  "base/src/lib.rs": "pub type Id = core::ffi::c_int;",
};

testWith(ZIG, "cargo")("a crate is read with its build script and dependencies, and stays as it was", async (t) => {
  const cwd = scratch(t, CRATE);
  const args = ["bindings", "api.h", "jobs", "--format", "json", "--target", LINUX, "--target", "s390x-linux-gnu"];
  const result = JSON.parse((await truelayout(args, { cwd })).stdout);
  t.deepEqual(summaryOf(result), [`slot index size on ${LINUX}`, `job_runW parameter-count on ${LINUX}`]);
  t.like(result.counts, { types: { agree: 2 }, constants: { agree: 3 } });
  t.like(result.notChecked, [{ subject: "jobs", targets: ["s390x-unknown-linux-gnu"] }]);
  t.deepEqual(readdirSync(join(cwd, "jobs")).sort(), ["Cargo.toml", "build.rs", "src"]);
});

testWith(ZIG, "rustdoc")("a Rust struct without repr(C) is a mismatch, unless it only wraps the binding", async (t) => {
  const bare = "pub struct Job { id: i32, due: i64 }";
  const check = (text) => checkFiles(t, { "api.h": HEADER, "lib.rs": text }, "lib.rs");
  t.deepEqual(summaryOf(await check(bare)), ["job representation"]);
  t.deepEqual(summaryOf(await check(`${bare} #[repr(C)] struct job { id: i32, due: i64 }`)), []);
});

testWith(ZIG, "rustdoc")(
  "emit --crate leaves out what the crate lacks or keeps private, so only real errors stay",
  async (t) => {
    const cwd = scratch(t, {
      "api.h": `${HEADER}struct absent { int a; }; struct hidden { int a; };`,
      "lib.rs": `#![allow(warnings)]
mod ffi { #[repr(C)] pub struct job { pub id: i32, due: i64 } #[repr(C)] pub struct slot { pub index: i32 } struct hidden; }
pub use ffi::*;
mod layout;`,
    });
    const emitted = await truelayout(["emit", "api.h", "--lang", "rust", "--crate", "lib.rs", "-o", "layout.rs"], {
      cwd,
    });
    t.regex(emitted.stderr, /left out 3 types .*: absent, hidden, job_state\.\n.*left out 1 member .*: job\.due\./);
    const { stderr } = await execa("rustc", ["--edition=2021", "--crate-type=lib", "--emit=metadata", "lib.rs"], {
      cwd,
      reject: false,
    });
    const errors = stderr.match(/^error\[.*/gm);
    t.true(errors.length > 0 && errors.every((line) => line.includes("E0080")), stderr);
    t.regex(stderr, /size of crate::slot/);
    t.notRegex(stderr, /crate::job/);
  },
);

testWith(ZIG, "rustc")(
  "a binary's types pair through their modules, for bindings and for compare --pair",
  async (t) => {
    const cwd = scratch(t, {
      "api.h": `#include <stdint.h>
struct entry { uint8_t e_kind; uint32_t e_length; union { uint32_t offset; uint64_t address; } e_at; uint8_t e_text[]; };
struct tint { unsigned char r, g, b; };`,
      "lib.rs": `mod a { #[repr(C)] pub struct Entry { pub kind: u8, _pad: [u8; 3], pub length: u32, pub at: [u64; 1] } }
mod b { #[repr(C)] pub struct Tint { pub r: u8, pub b: u8, pub g: u8 } }
#[no_mangle] pub fn keep(_: &a::Entry, _: &b::Tint) {}`,
    });
    await execa("rustc", ["-g", "--crate-type=lib", "--crate-name=ffi", "--emit=obj", "lib.rs", "-o", "ffi.o"], {
      cwd,
    });
    const run = async (...args) =>
      JSON.parse((await truelayout([...args, "api.h", "ffi.o", "--format", "json"], { cwd })).stdout);
    t.deepEqual(summaryOf(await run("bindings")), ["tint g member-order"]);
    const { types } = await run("compare", "--pair", "*=ffi::*");
    t.deepEqual(Object.fromEntries(types.map(({ name, verdict }) => [name, verdict])), {
      entry: "compatible",
      tint: "repackable",
    });
  },
);
