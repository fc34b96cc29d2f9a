import { isRecord, type Machine, type Member, type Type, underlying } from "../../../core/layout/model.js";
import { defineCheck } from "../api/check.js";
import { bind, bitField, eachMember, member, record, unless, where } from "../api/matchers.js";
import { baseElementType } from "../type-chains.js";
import { bytes, memberPath, position } from "../wording.js";

interface MemberAtOffset {
  path: Member[];
  type: Type;
  offsetBits: number;
}

/** How many members to look through for a scalar, inside a record whose alignment is not known. */
const MAX_VISITS = 256;

export const packedMisaligned = defineCheck({
  name: "packed-misaligned",
  description: "a member is placed below its own alignment",
  help: "A pointer to this member is misaligned, which faults on some processors. Move the member, or copy it with memcpy.",
  matcher: record(eachMember(bind("member", member(where(mayBeMisaligned), unless(bitField()))))),
  run({ name, bound: { member }, machine }, { report }) {
    const pending: MemberAtOffset[] = [{ path: [member], type: member.type, offsetBits: member.offsetBits ?? 0 }];
    for (const { path, type, offsetBits } of pending) {
      const alignBits = guaranteedAlignment(type, machine);
      if (alignBits !== null && offsetBits % alignBits !== 0) {
        const needs = `${type.alignBits === null ? "at least " : ""}${bytes(alignBits)}`;
        report({
          message: `member '${memberPath(path)}' of '${name}' is at ${position(offsetBits)}, but its type is aligned to ${needs}`,
          at: member,
          member: memberPath(path),
          details: { offsetBits, alignBits: type.alignBits },
        });
        return;
      }
      // Debug info does not tell whether a nested record is packed, so look in it for a scalar that ends up misaligned.
      const inner = underlying(type);
      for (const each of alignBits === null && isRecord(inner) ? inner.members : []) {
        if (pending.length >= MAX_VISITS || each.bitField || each.offsetBits === null) continue;
        if (each.offsetBits % (guaranteedAlignment(each.type, machine) ?? 8) !== 0) continue;
        pending.push({ path: [...path, each], type: each.type, offsetBits: offsetBits + each.offsetBits });
      }
    }
  },
});

function mayBeMisaligned({ offsetBits, type }: Member): boolean {
  if (!offsetBits || (type.sizeBits === 0 && underlying(type).kind !== "array")) return false;
  return type.alignBits === null || offsetBits % type.alignBits !== 0;
}

/** An alignment that the type is guaranteed to have, or null. */
function guaranteedAlignment(type: Type, { architecture }: Machine): number | null {
  const element = baseElementType(type);
  if (isRecord(element)) return type.alignInferred ? null : type.alignBits;
  // On 32-bit x86 the 8-byte scalars have 4 or 8, by a flag that debug info does not show.
  const isWideOnX86 = architecture === "x86" && element.kind === "scalar" && element.sizeBits === 64;
  return type.alignBits ?? (isWideOnX86 ? 32 : null);
}
