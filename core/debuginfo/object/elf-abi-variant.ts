// Some machines have several calling conventions, and an ELF file says which one its code follows.

import type { AbiVariant, Architecture } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";

const EF_ARM_ABI_FLOAT_SOFT = 0x200;
const EF_ARM_ABI_FLOAT_HARD = 0x400;
const EF_MIPS_ABI2 = 0x20;
const TAG_FILE = 1;
const TAG_ABI_VFP_ARGS = 28;
const TAG_COMPATIBILITY = 32;
const MIPS_FP_ABI_OFFSET = 7;
const MIPS_FP_ABI_SOFT = 3;
const FLOAT_ABIS = ["soft-float", "single-float", "hard-float"] as const;

/** `flags` is the header's `e_flags`. Undefined where the machine has one convention, or the file does not tell. */
export function abiVariantOf(
  architecture: Architecture | null,
  flags: number,
  section: (name: string) => Cursor | undefined,
): AbiVariant | undefined {
  if (architecture === "riscv") return FLOAT_ABIS[(flags >> 1) & 3];
  if (architecture === "loongarch") return FLOAT_ABIS[(flags & 7) - 1];
  if (architecture === "powerpc64") return (flags & 3) === 2 ? "elfv2" : "elfv1";
  if (architecture === "mips") {
    const facts = section(".MIPS.abiflags");
    const isSoft =
      facts && facts.remaining > MIPS_FP_ABI_OFFSET && facts.seek(MIPS_FP_ABI_OFFSET).u8() === MIPS_FP_ABI_SOFT;
    return flags & EF_MIPS_ABI2 ? "n32" : isSoft ? "soft-float" : "hard-float";
  }
  if (architecture !== "arm") return undefined;
  if (flags & (EF_ARM_ABI_FLOAT_HARD | EF_ARM_ABI_FLOAT_SOFT))
    return flags & EF_ARM_ABI_FLOAT_HARD ? "hard-float" : "soft-float";
  // Only the linker sets those flags. An object has build attributes.
  const attributes = section(".ARM.attributes");
  return attributes && armFloatAbi(attributes);
}

function armFloatAbi(attributes: Cursor): AbiVariant | undefined {
  // The format's version and the length of the first vendor's part come before the vendor's name.
  if (attributes.remaining < 16 || attributes.seek(5).string() !== "aeabi" || attributes.u8() !== TAG_FILE)
    return undefined;
  const end = attributes.position - 1 + attributes.u32();
  while (attributes.position < end && attributes.remaining > 1) {
    const tag = attributes.uleb();
    const isText = tag === 4 || tag === 5 || (tag > TAG_COMPATIBILITY && tag % 2 === 1);
    const value = isText ? null : attributes.uleb();
    if (tag === TAG_ABI_VFP_ARGS) return value === 1 ? "hard-float" : "soft-float";
    if (isText || tag === TAG_COMPATIBILITY) attributes.string();
  }
  return "soft-float";
}
