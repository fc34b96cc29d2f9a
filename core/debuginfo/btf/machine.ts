// Raw BTF states only its byte order. The architecture and the pointer size are inferred from the types.

import type { Architecture, Machine } from "../../layout/model.js";
import { type BtfFile, type BtfType, Kind } from "./btf-file.js";
import { isRecord, membersOf, nameOf, underlyingType } from "./parts.js";

const LONG = /^(long( int)?|long unsigned( int)?|unsigned long( int)?|[iu]size)$/;

/** Each of these members of Linux's `struct pt_regs` exists on one architecture only. The 32-bit name comes first. */
const REGISTERS: Readonly<Record<string, readonly [Architecture, Architecture]>> = {
  orig_ax: ["x86", "x86_64"],
  orig_x0: ["aarch64", "aarch64"],
  uregs: ["arm", "arm"],
  badaddr: ["riscv", "riscv"],
  orig_gpr2: ["s390", "s390"],
  orig_gpr3: ["powerpc", "powerpc64"],
  cp0_epc: ["mips", "mips"],
  csr_era: ["loongarch", "loongarch"],
};

export function inferMachine(file: BtfFile): Machine {
  const typesOf = (kind: Kind) => [...(file.base?.ownTypes(kind) ?? []), ...file.ownTypes(kind)];
  // BTF is made for Linux and BPF, where a pointer is as wide as a long.
  const longBytes = typesOf(Kind.Integer).find((type) => LONG.test(nameOf(type) ?? ""))?.sizeOrType;
  const pointerBits = longBytes === 4 || longBytes === 8 ? longBytes * 8 : pointerWidth(typesOf(Kind.Struct));
  const [architectures] = [...file.idsNamed("pt_regs"), ...file.idsNamed("user_pt_regs")]
    .flatMap((id) => file.type(id) ?? [])
    .flatMap(memberNames)
    .flatMap((name) => (Object.hasOwn(REGISTERS, name) ? [REGISTERS[name]] : []));
  const architecture = (pointerBits && architectures?.[pointerBits === 64 ? 1 : 0]) || null;
  return { container: "elf", architecture, byteOrder: file.littleEndian ? "little" : "big", pointerBits };
}

/** Includes the members of anonymous records, two levels deep, which is as deep as any `pt_regs` has them. */
function memberNames(record: BtfType): string[] {
  const { file } = record;
  const namesIn = (type: BtfType | undefined, depth: number): string[] =>
    type && isRecord(type) && depth <= 2
      ? membersOf(type).flatMap(({ nameOffset, typeId }) =>
          nameOffset > 0 ? [file.string(nameOffset)] : namesIn(file.type(typeId), depth + 1),
        )
      : [];
  return namesIn(record, 0);
}

/** Infers the size of a pointer from the offsets of the members that follow one. Returns null when that is ambiguous. */
function pointerWidth(structs: readonly BtfType[]): number | null {
  let isWide = false;
  for (const record of structs) {
    const members = membersOf(record);
    const types = members.map(({ typeId }) => underlyingType(record.file, typeId));
    // Only a member that may be aligned to 8 bytes can explain padding after a pointer of 4.
    const isSmall = (type: BtfType | undefined) =>
      type?.kind === Kind.Pointer ||
      ((type?.kind === Kind.Integer || type?.kind === Kind.Enum) && type.sizeOrType <= 4);
    for (const [index, { offsetBits }] of members.entries()) {
      if (types[index]?.kind !== Kind.Pointer) continue;
      const next = members[index + 1];
      const room = (next?.offsetBits ?? record.sizeOrType * 8) - offsetBits;
      if (room === 32) return 32;
      isWide ||= room === 64 && (next ? isSmall(types[index + 1]) : types.every(isSmall));
    }
  }
  return isWide ? 64 : null;
}
