import { isRecord, type Member, type Type, underlying } from "../../../core/layout/model.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import { defineCheck } from "../api/check.js";
import { record } from "../api/matchers.js";
import { bytes, memberPath, position } from "../wording.js";

interface NestedMember {
  member: Member;
  outer: NestedMember | null;
  offsetBits: number;
}

export const cachelineStraddle = defineCheck({
  name: "cacheline-straddle",
  description: "an atomic or small member lies across two cache lines",
  help: "An access that spans two cache lines is slower, and an atomic one may lock the bus. Move or align the member.",
  offByDefault: true,
  options: {
    line_bytes: 64,
    small_bytes: 16,
    atomic_types: ["atomic_*", "atomic64_t", "std::atomic<*", "std::*::atomic<*"],
  },
  refuseOptions: ({ line_bytes }) =>
    Number.isInteger(Math.log2(line_bytes)) ? null : "'line_bytes' must be a power of two.",
  matcher: record(),
  run({ name, type }, { options, report }) {
    const line = options.line_bytes * 8;
    const pending = type.members.map(
      (member): NestedMember => ({ member, outer: null, offsetBits: member.offsetBits ?? 0 }),
    );
    const entered = new Map<Type, Set<number>>();
    for (const placed of pending) {
      const { member, offsetBits } = placed;
      const size = member.offsetBits === null ? 0 : (member.sizeBits ?? 0);
      const within = offsetBits % line;
      if (within + size <= line || (member.bitField && member.name === null)) continue;
      const atomic = isAtomic(member.type, options.atomic_types);
      if (size <= line && (atomic || size <= options.small_bytes * 8)) {
        const path = pathTo(placed);
        const boundaryBits = offsetBits - within + line;
        const extent = `${member.bitField ? "a bit-field" : bytes(size)} at ${position(offsetBits)}`;
        report({
          message: `${atomic ? "atomic " : ""}member '${memberPath(path)}' of '${name}' (${extent}) crosses the cache line at ${position(boundaryBits)}`,
          at: path[0],
          member: memberPath(path),
          details: { offsetBits, sizeBits: size, boundaryBits, atomic },
        });
        continue;
      }
      // A nested record that starts on a cache line is checked separately. At any other offset within a line it is searched once.
      const inner = underlying(member.type);
      const starts = entered.get(inner) ?? new Set([0]);
      if (!isRecord(inner) || starts.has(within)) continue;
      entered.set(inner, starts.add(within));
      for (const each of inner.members) {
        pending.push({ member: each, outer: placed, offsetBits: offsetBits + (each.offsetBits ?? 0) });
      }
    }
  },
});

function pathTo(placed: NestedMember): Member[] {
  const path: Member[] = [];
  for (let step: NestedMember | null = placed; step !== null; step = step.outer) path.push(step.member);
  return path.reverse();
}

function isAtomic(type: Type, patterns: readonly string[]): boolean {
  for (let layer = type; ; layer = layer.target) {
    if ("name" in layer && layer.name !== null && matchesAny(patterns, layer.name)) return true;
    if (layer.kind === "qualified" && layer.qualifier === "_Atomic") return true;
    if (layer.kind !== "typedef" && layer.kind !== "qualified") return false;
  }
}
