// Compares what a C++ class has besides its bytes: its vtable, and the way in which it is passed to functions.

import type { RecordType, VirtualFunction } from "../../../core/layout/model.js";
import { type DiffContext, isOneArchitecture } from "./context.js";
import { type Findings, type Site, WHOLE_TYPE } from "./findings.js";
import { pairUp } from "./pairing.js";
import { partsOf, VTABLE_POINTER } from "./parts.js";

export function diffClassAbi(from: RecordType, to: RecordType, context: DiffContext, findings: Findings): void {
  if (from.passing !== undefined && to.passing !== undefined && from.passing !== to.passing) {
    findings.differ(WHOLE_TYPE, "passing", from.passing, to.passing);
  }
  if (from.vtable === undefined || to.vtable === undefined) {
    // A baseline from the first release holds no vtables.
    const hasPointer =
      from.members.some(({ artificial }) => artificial) && partsOf(from, context.from.machine).has(VTABLE_POINTER);
    if (hasPointer || from.vtable || to.vtable) findings.unstated(WHOLE_TYPE, "vtable");
    return;
  }
  if (from.vtable === null && to.vtable === null) return;
  const [before, after] = [from, to].map(({ vtable }) => (vtable ? vtable.slotCount : 0));
  const isWhole = typeof before === "number" && typeof after === "number";
  if (!isWhole) findings.unstated(WHOLE_TYPE, "vtable");
  else if (before !== after) findings.differ(WHOLE_TYPE, "vtable-size", before, after);

  const { pairs, removed, added } = pairUp(from.vtable?.functions ?? [], to.vtable?.functions ?? [], [
    ({ signature }) => signature,
    // A parameter of type int64_t gives a function another signature on another target.
    ({ name, slot }) => `${name} ${slot}`,
    ({ name }) => name,
    ({ slot }) => (context.acrossVersions && slot !== null ? String(slot) : null),
  ]);
  for (const [a, b] of pairs) diffVirtuals(a, b, context, findings);
  // When a base is only declared, a function that one side lacks may just be inherited from that base.
  if (!isWhole) return;
  for (const each of removed)
    findings.differ(siteOf(each), "virtual-removed", each.slot, null, { name: each.signature });
  for (const each of added) findings.differ(siteOf(each), "virtual-added", null, each.slot, { name: each.signature });
}

/** A destructor's signature is `~()`, so that it matches the one that it overrides. */
function siteOf(virtual: VirtualFunction): Site {
  const { name, signature } = virtual;
  return {
    ...WHOLE_TYPE,
    virtual,
    path: [{ kind: "virtual", name: signature.startsWith("~") ? `${name}()` : signature }],
  };
}

function diffVirtuals(a: VirtualFunction, b: VirtualFunction, context: DiffContext, findings: Findings): void {
  const site = siteOf(a);
  const about = { name: a.signature };
  if (a.slot !== null && b.slot !== null && a.slot !== b.slot)
    findings.differ(site, "virtual-slot", a.slot, b.slot, about);
  const isOnePlatform = isOneArchitecture(context) && isOneTarget(context);
  if (a.signature !== b.signature && isOnePlatform) {
    findings.differ(site, "virtual-signature", a.signature, b.signature, about);
  }
  if (a.pure !== undefined && b.pure !== undefined && a.pure !== b.pure) {
    findings.differ(site, "virtual-purity", a.pure ? "pure" : "defined", b.pure ? "pure" : "defined", about);
  }
  if (a.type !== null && b.type !== null) findings.pair(site, a.type, b.type);
}

/** A binary names no target, so there the kind of file stands for the system. */
function isOneTarget({ from, to }: DiffContext): boolean {
  if (from.provenance && to.provenance) return from.provenance.target === to.provenance.target;
  const [a, b] = [from, to].map(({ machine }) => (machine.container === "pdb" ? "coff" : machine.container));
  return a === b;
}
