import { execa } from "execa";
import { memberText } from "./records.js";

const FIGURES = /^(.*);\s+\/\*\s+(\d+)(?::\s*(\d+))?\s+\d+ \*\/$/;

/** The C structs and unions that pahole prints. It prints no size for a union, so that is null. */
export async function paholeRecords(file, format = "dwarf", names = []) {
  const flags = ["-F", format, "--anon_include", "--show_private_classes", "--suppress_force_paddings"];
  const { stdout } = await execa("pahole", [...flags, ...(names.length > 0 ? ["-C", names.join()] : []), file], {
    maxBuffer: 2 ** 30,
  });
  const records = [];
  const open = [];
  for (const raw of stdout.split("\n")) {
    const line = raw.replace(/ ?__attribute__\(\((__packed__|__aligned__\(\d+\))\)\)/g, "").trim();
    if (line.endsWith("{")) {
      open.push({ name: /^(?:struct|union) (\S+) \{$/.exec(line)?.[1], sizeBits: null, offsets: [] });
      continue;
    }
    if (open.length === 1 && line.startsWith("}")) {
      const record = open.pop();
      records.push({ ...record, name: record.name ?? /^\} (\w+)/.exec(line)?.[1] });
      continue;
    }
    const size = /^\/\* size: (\d+)/.exec(line);
    if (size && open.length === 1) open[0].sizeBits = size[1] * 8;
    const inner = line.startsWith("}") ? open.pop() : null;
    const [, declaration, bytes, bit = 0] = FIGURES.exec(line) ?? [];
    if (declaration === undefined) continue;
    const [, name, width] =
      /\(\*+(?: ?const +)?(\w+)/.exec(declaration) ?? /(\w+)(?:\[\d*\])*(?::(\d+))?$/.exec(declaration) ?? [];
    open.at(-1).offsets.push(...(name ? [memberText(name, bytes * 8 + Number(bit), width)] : (inner?.offsets ?? [])));
  }
  return records.filter(({ name }) => name !== undefined);
}
