// Asks a source's compiler where the values of some signatures go: writes their probes, compiles them, and traces them.

import { availableParallelism } from "node:os";
import type { CodeDump, LoadedSource } from "../../core/input/loaded.js";
import { recordOf } from "../../core/layout/members.js";
import { type FunctionDeclaration, underlying } from "../../core/layout/model.js";
import { type CallPlacement, NOWHERE, type Placement, placeName, UNKNOWN } from "../../core/layout/placement.js";
import { spell } from "../../core/layout/spelling.js";
import { mapInParallel } from "../../core/support/parallel.js";
import type { Target } from "../../core/targets/targets.js";
import { leavesOf } from "./leaves.js";
import {
  bytesOf,
  PROBE_NAME,
  type Probe,
  type ProbeSettings,
  preambleFor,
  type Signature,
  writeProbe,
} from "./probes/probe.js";
import { isHardToName } from "./probes/type-names.js";
import { pointerTo, VOID } from "./stand-in-types.js";
import { gccRegisters } from "./trace/gcc-registers.js";
import { traceMir } from "./trace/mir.js";
import type { Trace } from "./trace/origins.js";
import { parameterPlacement, resultPlacement } from "./trace/pieces.js";
import { traceRtl } from "./trace/rtl.js";

export interface LocatedCall extends CallPlacement {
  /** Why some of the pieces are null, as a clause. It is null when all are known. */
  whyUnknown: string | null;
}

/** A dump takes up to 100 kB for each probe, and has to fit in a string. */
const MAX_PROBES_PER_COMPILE = 2000;
/** Each compile reads the source again, which fewer probes would not repay. */
const MIN_PROBES_PER_CORE = 250;
/** A compiler that crashes names only the probe that it was working on, so each such probe costs a compile. */
const MAX_COMPILES = 24;
const NOT_TRACED = "the compiler's code for it could not be followed";

export function signatureOf({ name, type, thisType }: FunctionDeclaration, { language }: LoadedSource): Signature {
  return { type, thisType, ...(language === "c" && { declaredAs: name }) };
}

/** Gives an answer for each signature, in order. Their types are those of `source`. */
export async function locateCalls(source: LoadedSource, signatures: readonly Signature[]): Promise<LocatedCall[]> {
  const tests = signatures.map((each) => hiddenPointerTests(each, source.target));
  const all = [...signatures, ...tests.flat()];
  const shares = Math.min(availableParallelism(), Math.ceil(all.length / MIN_PROBES_PER_CORE));
  const size = Math.min(Math.ceil(all.length / shares), MAX_PROBES_PER_COMPILE);
  const batches = Array.from({ length: Math.ceil(all.length / size) }, (_, at) =>
    all.slice(at * size, (at + 1) * size),
  );
  const located = (await mapInParallel(batches, undefined, (batch) => locateBatch(source, batch))).flat();
  const tested = located.splice(signatures.length);
  return located.map((call, at) => {
    const answers = tested.splice(0, tests[at]?.length);
    if (answers.length === 0 || call.result.byReference) return call;
    const result = hiddenPointerIn(answers);
    return { ...call, result, whyUnknown: call.whyUnknown ?? (result.pieces ? null : NOT_TRACED) };
  });
}

/**
 * An empty struct has no data that a probe could write, and yet some conventions return it through a pointer. For such a
 * result, these are two functions that take a pointer. One returns the empty struct, and the other nothing.
 */
function hiddenPointerTests({ type, thisType }: Signature, target: Target): Signature[] {
  const record = recordOf(type.returns);
  if (record === null || leavesOf(record, target.architecture).length > 0) return [];
  const parameters = [pointerTo(VOID, target)];
  return [type.returns, VOID].map((returns) => ({ type: { ...type, returns, parameters }, thisType }));
}

/** A hidden pointer shows by taking the place of another parameter. */
function hiddenPointerIn(tests: readonly CallPlacement[]): Placement {
  const [after = [], before = []] = tests.map(({ parameters }) => parameters.map(({ pieces }) => pieces?.[0]));
  for (const [at, place] of before.entries()) {
    const now = after[at];
    if (!place || !now) return UNKNOWN;
    if (placeName(place) !== placeName(now)) return { byReference: true, pieces: [place] };
  }
  return NOWHERE;
}

async function locateBatch(source: LoadedSource, signatures: readonly Signature[]): Promise<LocatedCall[]> {
  const { target, language, scalars } = source;
  const hasDouble = scalars.some(({ name, sizeBits }) => name === "double" && sizeBits === 64);
  const settings: ProbeSettings = { target, isCpp: language === "c++", hasDouble };
  const reasons = new Map<number, string>();
  const pending = new Map<number, { signature: Signature; probe: Probe }>();
  for (const [number, signature] of signatures.entries()) {
    const incomplete = [...signature.type.parameters, signature.type.returns].find((each) => bytesOf(each) === null);
    if (incomplete) reasons.set(number, `the size of ${spell(incomplete)} is not known`);
    else pending.set(number, { signature, probe: writeProbe(signature, number, settings) });
  }
  let traces = new Map<number, Trace>();
  for (let compiles = 1; pending.size > 0; compiles++) {
    const [numbers, probes] = [[...pending.keys()], [...pending.values()].map(({ probe }) => probe)];
    const outcome = await source.dumpCode(
      preambleFor(probes, settings),
      probes.map(({ text }) => text),
    );
    if ("dump" in outcome) {
      traces = tracesIn(outcome, source);
      break;
    }
    const refused = new Map([...outcome.refusals].map(([index, said]) => [numbers[index] ?? -1, said]));
    const crashedOn = Number(PROBE_NAME.exec(outcome.messages)?.[1]);
    if (refused.size === 0 && pending.has(crashedOn)) refused.set(crashedOn, outcome.summary);
    const givesUp = compiles === MAX_COMPILES || !numbers.some((number) => refused.has(number));
    for (const [number, { signature }] of [...pending].filter(([number]) => givesUp || refused.has(number))) {
      const loosened = givesUp ? null : withoutExactType(signature);
      if (loosened) pending.set(number, { signature: loosened, probe: writeProbe(loosened, number, settings) });
      else {
        pending.delete(number);
        reasons.set(number, `the compiler refused a function of that type (${refused.get(number) ?? outcome.summary})`);
      }
    }
  }
  return signatures.map((signature, number) => {
    const [probe, trace] = [pending.get(number)?.probe, traces.get(number)];
    if (!probe || !trace) return unknownCall(signature, reasons.get(number) ?? NOT_TRACED);
    const parameters = probe.parameters.map((value) => parameterPlacement(value, trace, target));
    const result = resultPlacement(probe.result, trace, target);
    return {
      parameters,
      result,
      whyUnknown: [...parameters, result].every(({ pieces }) => pieces) ? null : NOT_TRACED,
    };
  });
}

export function unknownCall({ type, thisType }: Signature, whyUnknown: string): LocatedCall {
  const parameters = [...(thisType ? [thisType] : []), ...type.parameters].map(() => UNKNOWN);
  const result = underlying(type.returns).kind === "void" ? NOWHERE : UNKNOWN;
  return { parameters, result, whyUnknown };
}

/** The signature for a second try, in which pointers are `void *`. Null when that would not help. */
function withoutExactType({ type, thisType, declaredAs }: Signature): Signature | null {
  return declaredAs !== undefined && [type.returns, ...type.parameters].some(isHardToName) ? { type, thisType } : null;
}

function tracesIn({ dump, family }: CodeDump, { target, scalars }: LoadedSource): Map<number, Trace> {
  if (family !== "gcc") return traceMir(dump, target);
  // MIPS's n32 ABI, which a flag selects, has 32-bit pointers in 64-bit registers. It alone has such a long double too.
  const isN32 =
    target.architecture === "mips" && scalars.some(({ name, sizeBits }) => name === "long double" && sizeBits === 128);
  const registers = gccRegisters(isN32 ? { ...target, pointerBits: 64 } : target, dump);
  return registers === null ? new Map() : traceRtl(dump, target, registers);
}
