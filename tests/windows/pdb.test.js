import { existsSync, readdirSync } from "node:fs";
import { join, win32 } from "node:path";
import { readLayoutFile } from "../../dist/core/debuginfo/read-file.js";
import { loadInput } from "../../dist/core/input/load.js";
import { resolveTarget } from "../../dist/core/targets/target-names.js";
import { inspect, lint } from "../../dist/index.js";
import { build, figuresOf, ZIG } from "../helpers/binaries.js";
import { testWith } from "../helpers/needs.js";
import { EMBEDDED_HEADERS } from "../helpers/sources.js";

const pdbYaml = (flags) => `---
PdbStream: { Age: 1, Guid: '{00000000-0000-0000-0000-000000000001}', Signature: 1, Features: [ VC140 ], Version: VC70 }
DbiStream: { VerHeader: V70, Age: 1, Flags: ${flags}, MachineType: Amd64 }
...
`;

testWith("llvm-pdbutil-22")("a PDB without types gets MSVC's advice, and is called stripped if it is", async (t) => {
  const files = { "public.yaml": pdbYaml(2), "empty.yaml": pdbYaml(0) };
  const commands = ["public", "empty"].map((name) => `llvm-pdbutil-22 yaml2pdb -pdb=${name}.pdb ${name}.yaml`);
  const { path } = await build(t, files, ...commands);
  const stripped = await t.throwsAsync(inspect(path("public.pdb")), { code: "no-debug-info" });
  t.regex(stripped.message, /is a stripped PDB.*\/PDBSTRIPPED/);
  const empty = await t.throwsAsync(inspect(path("empty.pdb")), { code: "no-debug-info" });
  t.regex(empty.message, /Compile with \/Zi/);
  t.notRegex(stripped.message + empty.message, / -[gf]/);
});

// The npm package node-pty ships PDBs that MSVC 19.44 wrote.
const NODE_PTY = join(process.env.TRUELAYOUT_NODE_PTY ?? "", "prebuilds/win32-x64");

testWith("$TRUELAYOUT_NODE_PTY")("lint leaves the SDK's and the C library's types alone", async (t) => {
  const pdb = join(NODE_PTY, "winpty-agent.pdb");
  const filesOf = ({ findings }) => findings.map(({ location }) => location?.file ?? "");
  const isOwn = (file) => file.includes("\\winpty\\src\\");
  const files = filesOf(await lint(pdb));
  t.true(files.length > 0 && files.every(isOwn), files.join("\n"));
  t.false(filesOf(await lint(pdb, { systemTypes: true })).every(isOwn));
});

/** The SDK gives some members more views, in unions, than MinGW does. So each of our members must be among MSVC's. */
function disagreements(ours, theirs) {
  const [mine, other] = [figuresOf(ours), figuresOf(theirs)];
  const offsets = new Set(Object.values(other.members).map(([offset]) => offset));
  // C sees the vtable pointer of a COM interface as a member.
  delete mine.members.lpVtbl;
  const misplaced = Object.entries(mine.members).filter(([name, place]) =>
    name in other.members ? String(place) !== String(other.members[name]) : !offsets.has(place[0]),
  );
  const wrong = [...(mine.sizeBits === other.sizeBits ? [] : ["size"]), ...misplaced.map(([name]) => name)];
  return wrong.map((what) => `${ours.name}: ${what}`);
}

const withHeaders = testWith(ZIG, EMBEDDED_HEADERS, "$TRUELAYOUT_NODE_PTY");

withHeaders("the embedded headers agree with MSVC's PDBs", async (t) => {
  const pdbs = readdirSync(NODE_PTY).filter((name) => name.endsWith(".pdb"));
  const sets = await Promise.all(pdbs.map((name) => readLayoutFile(join(NODE_PTY, name))));
  // Microsoft builds its C library with private headers, whose _PEB and _TEB are not those of the SDK's <winternl.h>.
  const isPrivate = ({ location }) => /\\internal\\sdk\\inc\\(pebteb|ntpsapi_x)\.h$/.test(location?.file ?? "");
  const records = sets
    .flatMap(([{ types }]) => types)
    .filter((type) => type.kind !== "enum" && /^\w+$/.test(type.name) && !isPrivate(type));
  const headers = records
    .map(({ location }) => win32.basename(location?.file ?? "").toLowerCase())
    .filter((name) => name.endsWith(".h") && existsSync(join(EMBEDDED_HEADERS, "libc/include/any-windows-any", name)));
  const included = new Set(["winsock2.h", "windows.h", "stdio.h", "time.h", "wchar.h", "sys/stat.h", ...headers]);
  const text = [...included].map((name) => `#include <${name}>\n`).join("");
  const types = [...new Set(records.map(({ name }) => name))];
  const options = { targets: [resolveTarget("x86_64-pc-windows-msvc")], types, language: "c" };
  const [{ layouts }] = await loadInput({ name: "sdk.h", text }, options);
  const ours = new Map(layouts.types.map((type) => [type.name, type]));
  const shared = records.filter(({ name }) => ours.has(name));
  const count = new Set(shared.map(({ name }) => name)).size;
  t.log(`${count} records compared`);
  t.true(count > 150);
  t.deepEqual([...new Set(shared.flatMap((record) => disagreements(ours.get(record.name), record)))], []);
});
