import type { Enumerator, EnumType } from "../../../core/layout/model.js";
import { looseName } from "./binding-names.js";
import type { DiffContext } from "./context.js";
import { type Findings, type Site, WHOLE_TYPE } from "./findings.js";
import { pairUp } from "./pairing.js";

/** Compares the enumerators. An enum's size is compared where a value of it is, like any other integer's. */
export function diffEnums(from: EnumType, to: EnumType, context: DiffContext, findings: Findings): void {
  // Compilers differ on whether an enum is signed, so values are compared as bit patterns.
  const width = Math.min(from.sizeBits ?? 64, to.sizeBits ?? 64, 128);
  const bitsOf = ({ value }: Enumerator): string => String(BigInt.asUintN(width, value));
  const { pairs, added } = pairUp(from.enumerators, to.enumerators, [
    ({ name }) => name,
    ({ name }) => (context.acrossLanguages ? looseName(name) : null),
    (enumerator) => (context.acrossVersions || context.acrossLanguages ? bitsOf(enumerator) : null),
  ]);
  const successors = new Map(pairs);
  const siteOf = ({ name }: Enumerator): Site => ({ ...WHOLE_TYPE, path: [{ kind: "enumerator", name }] });
  for (const a of from.enumerators) {
    const b = successors.get(a);
    const { name } = a;
    if (b === undefined) findings.differ(siteOf(a), "enumerator-removed", String(a.value), null, { name });
    else if (bitsOf(a) !== bitsOf(b)) {
      findings.differ(siteOf(a), "enumerator-value", String(a.value), String(b.value), { name });
    } else if (name !== b.name && !context.acrossLanguages) {
      findings.differ(siteOf(a), "enumerator-renamed", name, b.name, { name });
    }
  }
  for (const b of added) findings.differ(siteOf(b), "enumerator-added", null, String(b.value), { name: b.name });
}
