// In the Itanium C++ ABI, a class that is not plain old data (POD) lends the padding at its end to the classes derived
// from it. A member that the library adds there overwrites theirs.

import { isRecord, type RecordType } from "../../../core/layout/model.js";
import { baseBits } from "../../../core/layout/padding.js";
import { isSurelyNotPod } from "../../../core/layout/pod.js";
import type { Found } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isHeadersOnly, symbolsOf } from "../surface.js";
import type { NodeChange } from "./changes.js";
import type { TypeNode } from "./graph.js";

const LENT = "it takes the padding at the end, where derived classes keep their own members";

/** Makes a function that rules on the members that a record gains in its tail padding. */
export function tailPaddingRule({ before }: SurfacePair, found: Found): (node: TypeNode, all: NodeChange[]) => void {
  const { target, set, api } = before;
  const names = symbolsOf(api).map(({ name }) => name);
  const isMicrosofts =
    target?.systemCompiler === "msvc" || set.machine.container === "pdb" || names.some((name) => name.startsWith("?"));
  const isCpp = names.some((name) => name.startsWith("_Z"));
  return (node, all) => {
    const { from, to, inHeaders } = node;
    if (isMicrosofts || !isRecord(from) || from.kind === "union" || from.sizeBits !== to.sizeBits) return;
    const added = all.filter((each) => each.change.kind === "member-added" && isInTail(from, each));
    if (added.length === 0) return;
    const isNotPod = [from, inHeaders].some(
      (type) => type && isRecord(type) && (type.passing === "by-address" || isSurelyNotPod(type, set.machine)),
    );
    // A compiler tells whether a class in a header is POD. In debug info, a member's initialiser leaves no trace.
    const isInDoubt = !isNotPod && isCpp && inHeaders === undefined && !isHeadersOnly(before) && !before.headers;
    const hasMethods = node.incoming.some(({ site }) => site.path[0]?.kind === "this");
    for (const each of added) {
      if (isNotPod || (isInDoubt && hasMethods)) {
        each.change.breaking = true;
        each.remark = isNotPod ? LENT : `${LENT}, unless the class is plain old data, which only its headers can tell`;
      } else if (isInDoubt) {
        const reason =
          "it takes the padding at the end of a class, which derived classes use unless the class is plain old data; only the headers can tell that";
        found.notChecked.push({ subject: each.change.subject, reason });
      }
    }
  };
}

function isInTail(record: RecordType, { site: { offsets, members } }: NodeChange): boolean {
  const used = baseBits({ type: record, offsetBits: 0, virtual: false });
  return used !== null && (offsets[1] ?? 0) + (members[1]?.sizeBits ?? 0) > used;
}
