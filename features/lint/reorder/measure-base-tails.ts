// Asks the compiler how much of each base's tail padding a derived class can use. Debug info often cannot tell.
import type { Loaded, LoadedSource } from "../../../core/input/loaded.js";
import { recordOf } from "../../../core/layout/members.js";
import { isRecord, type RecordType } from "../../../core/layout/model.js";
import { TruelayoutError } from "../../../core/support/errors.js";
import { groupBy } from "../../../core/support/group.js";
import { forEachInParallel } from "../../../core/support/parallel.js";
import { type BaseTails, baseTailsOf, dataEndOf, lastBaseOf } from "../base-tails.js";

/** A longer tail comes only from `alignas`. It is not measured, since that takes a declaration for each byte. */
const MAX_TAIL_BYTES = 128;

interface TailProbe {
  record: RecordType;
  sizeBits: number;
  tailBytes: number;
  /** The declaration at index N compiles if N bytes fit in the tail. The first compiles if the class can be named. */
  lines: string[];
}

/** Runs the compiler once for each source in which the answer could change a finding. */
export async function measureBaseTails(loaded: Loaded): Promise<void> {
  if (loaded.kind !== "source" && loaded.kind !== "project") return;
  const tails = baseTailsOf(loaded.layouts);
  // A base can be named in any source that has a class derived from it.
  const sourceOfBase = new Map<RecordType, LoadedSource>();
  for (const record of loaded.layouts.types.filter(isRecord)) {
    const last = lastBaseOf(record);
    const base = last && recordOf(last.type);
    const source = loaded.kind === "source" ? loaded : loaded.sourceOfType.get(record);
    if (base && source && !sourceOfBase.has(base) && hasAmbiguousStart(record, tails)) sourceOfBase.set(base, source);
  }
  const measured = new Map<RecordType, number[]>();
  await forEachInParallel(
    groupBy(sourceOfBase, ([, source]) => source),
    undefined,
    ([source, bases]) =>
      measureIn(
        source,
        bases.map(([base]) => base),
        measured,
      ),
  );
  tails.setSizesAsBases(measured);
}

/** Whether the class's members may start at several offsets, and could end earlier from one of them. */
function hasAmbiguousStart(record: RecordType, tails: BaseTails): boolean {
  const starts = record.members.length > 1 ? (tails.possibleStarts(record) ?? []) : [];
  const ownBits = record.members.reduce(
    (total, { sizeBits, artificial }) => total + (artificial ? 0 : (sizeBits ?? 0)),
    0,
  );
  return starts.length > 1 && Math.min(...starts) + ownBits < (record.sizeBits ?? 0);
}

async function measureIn(
  source: LoadedSource,
  bases: readonly RecordType[],
  measured: Map<RecordType, number[]>,
): Promise<void> {
  const probes = bases.flatMap((record, index) => probeFor(record, index) ?? []);
  if (probes.length === 0) return;
  const rejected = await rejectedLines(
    source,
    probes.flatMap(({ lines }) => lines),
  );
  for (const { record, sizeBits, tailBytes, lines } of probes) {
    const fitting = lines.findIndex((line) => rejected.has(line)) - 1;
    const everySize = Array.from({ length: tailBytes + 1 }, (_, bytes) => sizeBits - bytes * 8);
    // If the class cannot be named, as when it is private, any size is possible. The same holds if too many bytes fit.
    measured.set(record, fitting < 0 ? everySize : [sizeBits - fitting * 8]);
  }
}

function probeFor(record: RecordType, index: number): TailProbe | null {
  const { name, sizeBits } = record;
  const dataEnd = dataEndOf(record);
  if (name === null || sizeBits === null || dataEnd === null) return null;
  const tailBytes = (sizeBits - dataEnd) / 8;
  if (tailBytes <= 0 || tailBytes > MAX_TAIL_BYTES) return null;
  // A base clause finds a class even where a function or a variable has the same name.
  const base = `::${name.replace(/(\(anonymous namespace\)|`anonymous namespace')::/g, "")}`;
  const lines = Array.from({ length: tailBytes + 2 }, (_, bytes) => {
    const derived = `truelayout_tail_${index}_${bytes}`;
    const body = bytes === 0 ? "" : `char truelayout_bytes[${bytes}];`;
    const fits = `sizeof(${derived}) == ${sizeBits / 8}`;
    return `struct ${derived} : ${base} { ${body} }; typedef char ${derived}_fits[${fits} ? 1 : -1];`;
  });
  return { record, sizeBits, tailBytes, lines };
}

async function rejectedLines(source: LoadedSource, lines: string[]): Promise<Set<string>> {
  try {
    return await source.findRejected([], lines);
  } catch (error) {
    // The source itself has compiled, so a failure here only leaves the sizes unmeasured.
    if (error instanceof TruelayoutError) return new Set(lines);
    throw error;
  }
}
