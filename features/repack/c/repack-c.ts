// The C side of `repack`: takes compare's verdicts, and asks the compiler what the user's header allows.

import { machineOf } from "../../../core/input/load.js";
import type { Loaded } from "../../../core/input/loaded.js";
import { recordOf } from "../../../core/layout/members.js";
import { abridged } from "../../../core/support/abridge.js";
import { message, option } from "../../../core/support/message.js";
import type { Warn } from "../../../core/support/warnings.js";
import { abiOf } from "../../../core/targets/targets.js";
import type { Overrides } from "../../compare/diff/context.js";
import { isAmong } from "../../compare/diff/context.js";
import { PairGraph } from "../../compare/graph.js";
import { judgementOf } from "../../compare/reasons.js";
import { reasonLines } from "../../compare/report/wording.js";
import { nameOf, pairSubjects } from "../../compare/subjects.js";
import { warnOfByteOrders } from "../byte-order-warnings.js";
import type { FileInfo, SkippedType } from "../code.js";
import { identifierFrom } from "../names.js";
import { ifSupported } from "../plan.js";
import { Planner } from "../planner.js";
import { type SelectedTypes, typedefNamesOf } from "../selection.js";
import { type BothSides, Converter, type RecordConversion } from "./conversion.js";
import { type CompilerQueries, type Header, type HeaderRequest, printHeader } from "./header.js";

export interface CRequest extends FileInfo {
  sides: BothSides<SelectedTypes>;
  overrides: Overrides;
  includes: readonly string[];
  /** Tells the types that are to get no code, although they could. */
  omits(name: string): boolean;
}

export async function repackC(request: CRequest, warn: Warn): Promise<{ text: string; skippedTypes: SkippedType[] }> {
  const native = request.sides.native.loaded;
  const { records, skippedTypes } = convertibleRecords(request, warn);
  const typedefNames = request.format > 1 ? typedefNamesOf(request.sides.native) : new Map();
  const header = await printWithCompiler({
    ...request,
    native,
    nativeMachine: machineOf(native),
    records,
    typedefNames,
    skippedTypes,
  });
  if (header.takenNames.length > 0) {
    const text = `${native.name} already has ${abridged(header.takenNames)}, so the generated file adds an underscore to each such name.`;
    warn({ code: "renamed", text });
  }
  if (header.untranslated.length > 0) {
    const text = message`a pointer inside a union is copied as it is, and not translated, in ${abridged(header.untranslated)}. ${option("customRepack")} hands such a member to your own code.`;
    warn({ code: "pointer-in-union", text, types: header.untranslated });
  }
  return { text: header.text, skippedTypes: [...skippedTypes, ...header.unnameable] };
}

function convertibleRecords(
  { sides, overrides, format, omits }: CRequest,
  warn: Warn,
): Pick<HeaderRequest, "records"> & { skippedTypes: SkippedType[] } {
  const [from, to] = [sides.wire.loaded, sides.native.loaded];
  const graph = new PairGraph({ from: from.layouts, to: to.layouts, overrides });
  const settings = { byteOrders: overrides.byteOrders, strings: false, format };
  const [wirePlanner, nativePlanner] = [new Planner(from.layouts, settings), new Planner(to.layouts, settings)];
  const { pointerBits, byteOrder: order } = to.layouts.machine;
  const converter = new Converter(overrides, { hasBinary64: doubleBits(to) === 64, pointerBits, order }, format);
  const { pairs, added, removed } = pairSubjects(
    { set: from.layouts, subjects: sides.wire.records },
    { set: to.layouts, subjects: sides.native.records },
  );
  const records = new Map<RecordConversion, string>();
  const skippedTypes: SkippedType[] = [
    ...removed.map((type) => ({ name: nameOf(type), reason: `only ${machineOf(from)} has it` })),
    ...added.map((type) => ({ name: nameOf(type), reason: `only ${machineOf(to)} has it` })),
  ];
  for (const [a, b] of pairs) {
    const name = nameOf(b);
    if (omits(name)) continue;
    const [wire, native] = [recordOf(a), recordOf(b)];
    const node = graph.judge(a, b);
    if ([a, b].some((type) => isAmong(type, overrides.opaque)))
      skippedTypes.push({ name, reason: "it is marked as opaque" });
    else if (node.verdict === "incompatible" || wire === null || native === null) {
      skippedTypes.push({ name, reason: reasonLines({ name, ...judgementOf(node) })[0] ?? "it is incompatible" });
    } else {
      const convert = (): RecordConversion =>
        converter.ofRecord(wirePlanner.planOf(wire), nativePlanner.planOf(native));
      const record = ifSupported(convert, (reason) => skippedTypes.push({ name, reason }));
      if (record !== null && !records.has(record)) records.set(record, name);
    }
  }
  // Between machines of one byte order, every value keeps its bytes.
  if (from.layouts.machine.byteOrder !== order) warnOfByteOrders(wirePlanner, null, warn);
  return { records, skippedTypes };
}

function doubleBits(loaded: Loaded): number | null {
  const measured = loaded.kind === "source" ? loaded.scalars.find(({ name }) => name === "double")?.sizeBits : null;
  return measured ?? (loaded.target && abiOf(loaded.target).double);
}

/** Prints the header, has the compiler check each name that it used, and prints it again if any was rejected. */
async function printWithCompiler(request: HeaderRequest): Promise<Header> {
  const { native } = request;
  const macros = native.kind === "source" ? await native.findMacros() : new Set<string>();
  const answers = new Map<string, boolean>();
  for (;;) {
    const questions = new Set<string>();
    const holds = (declaration: string): boolean => {
      if (!answers.has(declaration)) questions.add(declaration);
      return answers.get(declaration) ?? true;
    };
    const queries: CompilerQueries = {
      macros,
      isFree: (name) => holds(`enum { ${name} };`),
      canUse: (type, member) =>
        holds(`static_assert(sizeof(${member ? `(void)((${type} *)0)->${member}, 0` : type}) >= 0, "");`),
      hasConstexprLifetime: (type) => holds(`constexpr ${type} truelayout_${identifierFrom(type)} = {};`),
    };
    const header = printHeader(request, queries);
    if (native.kind !== "source" || questions.size === 0) return header;
    const words = new Set([...questions].flatMap((question) => question.match(/[\p{ID_Continue}$]+/gu) ?? []));
    const undefinitions = [...words]
      .filter((word) => macros.has(word) && word !== "static_assert")
      .map((word) => `#undef ${word}`);
    const refused = await native.findRejected(undefinitions, [...questions]);
    if (refused.size === 0) return header;
    for (const question of questions) answers.set(question, !refused.has(question));
  }
}
