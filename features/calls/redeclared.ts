// Locates the values of functions that have no source at hand, as those of a binary or a saved file. Their types are
// written back as C, and a compiler for the same machine and ABI variant is asked about that.

import { loadInput } from "../../core/input/load.js";
import type { LoadOptions } from "../../core/input/loaded.js";
import { recordOf } from "../../core/layout/members.js";
import type { AbiVariant, Architecture, FunctionType, LayoutSet, Type } from "../../core/layout/model.js";
import type { Placement } from "../../core/layout/placement.js";
import { spell } from "../../core/layout/spelling.js";
import type { PassingDoubt } from "../../core/render/c/c-type.js";
import { compilerOf, targetForBinary } from "../../core/render/c/header.js";
import { CWriter } from "../../core/render/c/writer.js";
import { TruelayoutError } from "../../core/support/errors.js";
import { wordsFor } from "../../core/support/message.js";
import type { Target } from "../../core/targets/targets.js";
import { type LocatedCall, locateCalls, signatureOf, unknownCall } from "./locate.js";
import type { Signature } from "./probes/probe.js";
import { parameterTypes } from "./report/wording.js";
import { pointerTo, VOID } from "./stand-in-types.js";

/** What is known of how some functions were compiled. */
export interface Build {
  set: LayoutSet;
  /** Null for a binary. */
  target: Target | null;
  abiVariant: AbiVariant | undefined;
  /** The user's options, of which the compiler, its flags and the limits apply. */
  options: LoadOptions;
}

/** The flags that change a calling convention. No other flag is taken from a binary, whose words are not to be trusted. */
const CONVENTION_FLAG =
  /^-(m(float-abi|fpu|abi|regparm)=[\w.+-]+|m(soft|hard)-float|m(no-)?(sse2?|avx|avx2|avx512f|mmx|altivec|vsx|vx)|mrtd|f(pcc|reg)-struct-return)$/;
const MACHINE_FLAG = /^-m(arch|cpu)=[\w.+-]+$/;

const DOUBTS: Readonly<Record<PassingDoubt["kind"], string>> = {
  padding: "has bytes that its debug info does not explain",
  "stand-in": "has no counterpart in C",
  overlap: "has members that overlap",
  "by-address": "holds a class that is not trivial for calls",
};

export async function locateRedeclared(build: Build, signatures: readonly Signature[]): Promise<LocatedCall[]> {
  if (signatures.length === 0) return [];
  if (
    build.target === null &&
    build.abiVariant === undefined &&
    /^(arm|riscv)$/.test(build.set.machine.architecture ?? "") &&
    build.set.machine.container === "elf"
  )
    return signatures.map((each) => unknownCall(each, "the file does not tell its float ABI"));
  try {
    return await locateOn(build.target ?? targetForBinary(build.set, build.options.targets), build, signatures);
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    const [said] = wordsFor("commandLine", error.text).split("\n");
    return signatures.map((each) => unknownCall(each, `no compiler could be asked (${said?.replace(/[.:]$/, "")})`));
  }
}

async function locateOn(target: Target, build: Build, signatures: readonly Signature[]): Promise<LocatedCall[]> {
  const { set, options } = build;
  const wanted = options.compiler ?? compilerOf(set);
  const compiler = wanted && target.platform[wanted] ? wanted : undefined;
  const writer = new CWriter(target, { compiler });
  const written = signatures.map((signature, at) => {
    const lowered = lower(signature, target);
    const { text, doubts } = writer.prototype(lowered.type, `truelayout_redeclared_${at}`);
    const doubt = doubts.find((each) => each !== null);
    return { ...lowered, signature, text, why: lowered.why ?? (doubt && `${doubt.type} ${DOUBTS[doubt.kind]}`) };
  });
  const text = [writer.text(), ...written.flatMap(({ text, why }) => (why ? [] : `${text};`)), ""].join("\n");
  const [source] = await loadInput(
    { name: "the types written as C", text, language: "c" },
    {
      targets: [target],
      compiler,
      flags: flagsFor(target, build),
      timeoutSeconds: options.timeoutSeconds,
      withFunctions: true,
    },
  );
  const declared = source?.layouts.api?.functions ?? [];
  const located =
    source?.kind === "source"
      ? await locateCalls(
          source,
          declared.map((each) => signatureOf(each, source)),
        )
      : [];
  const byName = new Map(declared.map(({ name }, at) => [name, located[at]]));
  return written.map(({ signature, raise, why }, at) => {
    const call = byName.get(`truelayout_redeclared_${at}`);
    return call ? raise(call) : unknownCall(signature, why ?? "the compiler did not describe it");
  });
}

interface Lowered {
  /** A C function that is called as the original is. */
  type: FunctionType;
  /** Turns the answer for that function into one for the original. */
  raise(call: LocatedCall): LocatedCall;
  /** Why no C function is known to be called alike. */
  why?: string;
}

/** Spells out what C++ adds to C's convention: `this`, and the pointers that stand for classes that are not trivial. */
function lower(signature: Signature, target: Target): Lowered {
  const isMicrosofts = target.systemCompiler === "msvc";
  const { type, thisType } = signature;
  const pointer = pointerTo(VOID, target);
  const isMicrosoftX86 = isMicrosofts && target.architecture === "x86";
  const isByAddress = (each: Type): boolean => recordOf(each)?.passing === "by-address";
  const given = parameterTypes(signature);
  const parameters = given.map((each) => (isByAddress(each) || each === thisType ? pointer : each));
  const record = recordOf(type.returns);
  const isHidden = isMicrosofts
    ? record && (thisType || isByAddress(record) || record.microsoftResult === "by-address")
    : isByAddress(type.returns);
  // Microsoft's hidden pointer is an ordinary parameter that follows `this`. Itanium's is that of a large C struct.
  const hiddenAt = isMicrosofts && isHidden ? Number(thisType !== null) : null;
  if (hiddenAt !== null) parameters.splice(hiddenAt, 0, pointer);
  const returns = !isHidden ? type.returns : isMicrosofts ? VOID : largeStruct(pointer);
  const isThiscall =
    target.architecture === "x86" &&
    target.container === "coff" &&
    thisType &&
    !type.variadic &&
    (type.convention ?? "default") === "default";
  const byReference = ({ pieces }: Placement): Placement => ({ byReference: pieces !== null, pieces });
  const raise = (call: LocatedCall): LocatedCall => {
    const placed = [...call.parameters];
    const [hidden] = hiddenAt === null ? [] : placed.splice(hiddenAt, 1);
    const raised = placed.map((each, at) => (given[at] && isByAddress(given[at]) ? byReference(each) : each));
    return { ...call, parameters: raised, result: hidden ? byReference(hidden) : call.result };
  };
  const inPlace = isMicrosoftX86 ? given.find(isByAddress) : undefined;
  const isUndecided = isMicrosofts && !isHidden && record?.microsoftResult === "unknown";
  const why = inPlace
    ? `${spell(inPlace)} is constructed in place on the stack, which C cannot express`
    : isUndecided
      ? `the debug info does not tell whether ${spell(type.returns)} is returned in registers`
      : undefined;
  return { type: { ...type, parameters, returns, ...(isThiscall && { convention: "thiscall" }) }, raise, why };
}

/** No convention returns this many pointers in registers. */
function largeStruct(element: Type): Type {
  const length = 32;
  const sized = { sizeBits: length * (element.sizeBits ?? 0), alignBits: element.alignBits, alignInferred: false };
  const type: Type = { kind: "array", element, length, vector: false, ...sized };
  const member = { name: "words", type, offsetBits: 0, sizeBits: sized.sizeBits, alignBits: null, location: null };
  const members = [{ ...member, bitField: false, artificial: false }];
  return { kind: "struct", name: "truelayout_large", tagged: true, bases: [], members, location: null, ...sized };
}

function flagsFor(target: Target, { set, options, abiVariant: variant }: Build): string[] {
  const isX86 = target.architecture.startsWith("x86");
  const recorded = set.producer?.startsWith("GNU ") && isX86 ? set.producer.split(" ") : [];
  return [
    // On x86, the processor decides which vectors go in registers. Other machines record their variant in the file.
    ...[...recorded, ...(options.flags ?? [])].filter((flag) => CONVENTION_FLAG.test(flag) || MACHINE_FLAG.test(flag)),
    ...((variant && variantFlags(target)[variant]) || []),
  ];
}

function variantFlags({ architecture, pointerBits }: Target): Partial<Record<AbiVariant, string[]>> {
  const abi = `-mabi=${pointerBits === 64 ? "lp64" : "ilp32"}`;
  const flags: Partial<Record<Architecture, Partial<Record<AbiVariant, string[]>>>> = {
    arm: { "soft-float": ["-mfloat-abi=soft"], "hard-float": ["-march=armv7-a", "-mfpu=vfpv3", "-mfloat-abi=hard"] },
    riscv: { "soft-float": [abi], "single-float": [`${abi}f`], "hard-float": [`-march=rv${pointerBits}gc`, `${abi}d`] },
    loongarch: { "soft-float": [`${abi}s`], "single-float": [`${abi}f`], "hard-float": [`${abi}d`] },
    powerpc64: { elfv1: ["-mabi=elfv1"], elfv2: ["-mabi=elfv2"] },
    mips: { "soft-float": ["-msoft-float"], n32: ["-march=mips64r2", "-mabi=n32"] },
  };
  return flags[architecture] ?? {};
}
