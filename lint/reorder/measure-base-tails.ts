// Asks the compiler how much of each base's tail padding a derived class can use. Debug info often cannot tell.
import type { LoadedSource } from "../../input/loaded.js";
import { recordOf } from "../../layout/members.js";
import { isRecord, type RecordType } from "../../layout/model.js";
import { TruelayoutError } from "../../support/errors.js";
import { baseTailsOf, dataEndOf, lastBaseOf } from "./base-tails.js";

/** A longer tail comes only from `alignas`. It is not measured, since that takes a declaration for each byte. */
const MOST_TAIL_BYTES = 128;

interface Question {
  record: RecordType;
  sizeBits: number;
  tailBytes: number;
  /** The declaration at index N compiles if N bytes fit in the tail. The first compiles if the class can be named. */
  lines: string[];
}

/** Runs the compiler once, and only if a class that could be reordered follows a base with tail padding. */
export async function measureBaseTails(source: LoadedSource): Promise<void> {
  const reorderable = source.layouts.types.filter(isRecord).filter(({ members }) => members.length > 1);
  const bases = reorderable.flatMap((record) => {
    const last = lastBaseOf(record);
    return (last && recordOf(last.type)) ?? [];
  });
  const questions = [...new Set(bases)].flatMap((record, index) => questionAbout(record, index) ?? []);
  if (questions.length === 0) return;
  const rejected = await rejectedLines(
    source,
    questions.flatMap(({ lines }) => lines),
  );
  const tails = baseTailsOf(source.layouts);
  for (const { record, sizeBits, tailBytes, lines } of questions) {
    const fitting = lines.findIndex((line) => rejected.has(line)) - 1;
    const everySize = Array.from({ length: tailBytes + 1 }, (_, bytes) => sizeBits - bytes * 8);
    // If the class cannot be named, as when it is private, any size is possible. So it is if too many bytes fit.
    tails.setSizesAsBase(record, fitting < 0 ? everySize : [sizeBits - fitting * 8]);
  }
}

function questionAbout(record: RecordType, index: number): Question | null {
  const { name, sizeBits } = record;
  const dataEnd = dataEndOf(record);
  if (name === null || sizeBits === null || dataEnd === null) return null;
  const tailBytes = (sizeBits - dataEnd) / 8;
  if (tailBytes <= 0 || tailBytes > MOST_TAIL_BYTES) return null;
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
    // The source itself has compiled, so a failure here must cost only the answers.
    if (error instanceof TruelayoutError) return new Set(lines);
    throw error;
  }
}
