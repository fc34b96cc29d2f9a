// The oracle of the C writer: a compiler compiles what was written, and the layouts are read back from its debug info.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { readLayoutFile } from "../../dist/core/debuginfo/read-file.js";
import { isRecord, underlying } from "../../dist/core/layout/model.js";
import { compilerOf } from "../../dist/core/render/c/header.js";
import { CWriter } from "../../dist/core/render/c/writer.js";

const FLAGS = ["-c", "-g", "-fno-eliminate-unused-debug-types", "-Werror"];

/** Writes all the types of `set`, and asserts each alignment that the input states. */
export function writeAll(set, target) {
  const writer = new CWriter(target, { compiler: compilerOf(set) });
  writer.add([...set.types, ...set.typedefs]);
  const records = set.types.filter((type) => isRecord(type) && type.sizeBits !== null);
  const names = records.map((record) => writer.typeName(record));
  const checks = records.flatMap((record, index) => {
    const name = names[index];
    if (name === null) return [];
    const stated = record.alignBits !== null && !record.alignInferred && record.sizeBits % record.alignBits === 0;
    const alignment = `_Static_assert(_Alignof(${name}) == ${record.alignBits / 8}, "alignment of ${name}");`;
    return stated ? [alignment] : [];
  });
  return { source: `${writer.text()}${checks.join("\n")}\n`, records, names, losses: writer.losses };
}

/** Compiles `written` in `folder` with `command`, and says where a record differs from the original. */
export async function readBack({ source, records, names }, [program, ...args], folder) {
  writeFileSync(join(folder, "written.c"), source);
  const { failed, stderr } = await execa(program, [...args, ...FLAGS, "written.c", "-o", "written.o"], {
    cwd: folder,
    reject: false,
  });
  if (failed) return { members: 0, differences: [`does not compile: ${stderr.slice(0, 3000)}`] };
  const [compiled] = await readLayoutFile(join(folder, "written.o"));
  const byName = new Map(compiled.types.map((type) => [`${type.kind} ${type.name}`, type]));
  const differences = [];
  let members = 0;
  for (const [index, record] of records.entries()) {
    const copy = byName.get(names[index]);
    if (copy?.sizeBits !== record.sizeBits) {
      differences.push(`${record.name}: ${record.sizeBits} bits became ${copy?.sizeBits}`);
      continue;
    }
    const found = new Map();
    for (const each of membersOf(copy, 0, true)) found.set(each.offset, [...(found.get(each.offset) ?? []), each]);
    for (const member of membersOf(record, 0, false)) {
      members++;
      if (found.get(member.offset)?.some((each) => isSameMember(member, each))) continue;
      differences.push(`${record.name}: ${member.name} (${member.size} bits at ${member.offset}) is missing`);
    }
  }
  return { members, differences };
}

function isSameMember(original, copy) {
  const letters = (name) => name.replace(/___\d+$|^(_vptr).*/, "$1").replace(/[^\p{L}\d]/gu, "");
  const isNamedAlike = letters(copy.name).endsWith(letters(original.name));
  if (original.size === null) return isNamedAlike;
  const hasSameKind = original.kind === null || original.kind === copy.kind;
  return isNamedAlike && hasSameKind && (copy.size ?? 0) === original.size;
}

/** What kind of values the type holds, or null where C may have only a stand-in. */
function kindOf(given) {
  const type = underlying(given);
  if (type.kind === "array") return kindOf(type.element);
  if (isRecord(type)) return type.sizeBits ? "record" : null;
  if (type.kind === "pointer") return type.style === "member-pointer" ? null : "integer";
  if (type.kind === "enum") return "integer";
  if (type.kind !== "scalar" || type.encoding === "other" || type.sizeBits === 0) return null;
  return ["signed", "unsigned", "bool"].includes(type.encoding) ? "integer" : type.encoding;
}

function holdsData(type) {
  const record = underlying(type);
  return !isRecord(record) || [...record.bases, ...record.members].some((part) => part.virtual || holdsData(part.type));
}

/** The named members, with those of bases and of unnamed records. In the copy, a base is a member called `base_...`. */
function membersOf(record, start, isCopy) {
  const inherited = record.bases.flatMap(({ type, offsetBits }) =>
    offsetBits !== null && isRecord(underlying(type)) && holdsData(type)
      ? membersOf(underlying(type), start + offsetBits, isCopy)
      : [],
  );
  const own = record.members.flatMap(({ name, type, offsetBits, sizeBits }) => {
    if (offsetBits === null) return [];
    let inner = underlying(type);
    while (inner.kind === "array") inner = underlying(inner.element);
    const isBase = isCopy && name?.startsWith("base_");
    const offset = start + offsetBits;
    const isOpened = isRecord(inner) && (inner.name === null || name === null || isBase);
    const nested = isOpened ? membersOf(inner, offset, isCopy) : [];
    return name === null ? nested : [{ name, offset, size: sizeBits, kind: kindOf(type) }, ...nested];
  });
  return [...inherited, ...own];
}
