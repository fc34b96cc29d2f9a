// Debug info states few alignments. So the source is compiled again with a small struct after it for each type: one
// member points to the type, and others to arrays as long as its alignment and size. The pointer ties the answer to the
// very type that was measured, whatever else has its name.

import { alignRecord, scalarAlignment } from "../../debuginfo/link/alignment.js";
import {
  type FloatFormat,
  isRecord,
  type LayoutSet,
  type RecordType,
  type Type,
  type TypedefType,
} from "../../layout/model.js";
import { heldPointer, refitPointerHolders, withPointerWidth } from "../../layout/pointer-width.js";
import { reachableTypes } from "../../layout/reachable.js";
import { excerptOf } from "../../toolchain/process.js";
import type { LoadedSource } from "../loaded.js";
import { blamedProbes, type Compilation } from "./compilation.js";
import { planProbes, pointerSlots, type Question, questionsForUnseen } from "./probe-plan.js";

const PREFIX = "truelayout_probe_";
const ENVIRONMENT = `${PREFIX}environment`;
const WIDTHS = `${PREFIX}widths_`;
const SCALARS = ["short", "int", "long", "long long", "float", "double", "long double", "void *"];
const FORMATS_BY_PRECISION: Readonly<Record<number, FloatFormat>> = {
  24: "binary32",
  53: "binary64",
  64: "x87",
  106: "double-double",
  113: "binary128",
};
const MOST_COMPILES = 8;

/** Goes into every compile, which thereby has debug info even when the source has no types. */
export const ENVIRONMENT_PROBE = `struct ${ENVIRONMENT} { ${[
  ...SCALARS.map((scalar) => `sizeof(${scalar})`),
  "__alignof__(void *)",
  "__LDBL_MANT_DIG__",
]
  .map((figure, index) => `char (*${PREFIX}${index})[${figure}];`)
  .join(" ")} };`;

/** Only a macro tells which format `__fp16` has on Arm. */
const HALF_FORMATS: Readonly<Record<string, FloatFormat>> = { IEEE: "binary16", ALTERNATIVE: "arm-alternative-half" };
const HALF_PROBE = Object.keys(HALF_FORMATS).flatMap((format) => [
  `#ifdef __ARM_FP16_FORMAT_${format}`,
  `struct ${PREFIX}${format} { char ${PREFIX}0; };`,
  "#endif",
]);

export interface Measured {
  layouts: LayoutSet;
  scalars: LoadedSource["scalars"];
}

/** `first` came from a compile with only the environment's probe. Measures all that `rootsOf` leads to. */
export async function measure(
  compilation: Compilation,
  first: LayoutSet,
  rootsOf: (layouts: LayoutSet) => Type[],
  askedNames: readonly string[],
): Promise<Measured> {
  const { language } = compilation.settings;
  const unseen = language === "c++" ? questionsForUnseen(askedNames, first) : [];
  // gcc states the size of every pointer, and clang of none.
  const asksWidths = compilation.toolchain.family !== "gcc";
  const asked = new Set<string>();
  let layouts = first;
  let questions: Question[] = [];
  let answered: readonly Question[] = [];
  let unanswered = false;
  for (let compiles = 0; compiles < MOST_COMPILES; compiles++) {
    // In C++ a probe may bring new types to light, by instantiating a template.
    const planned = planProbes(rootsOf(withoutProbes(layouts, answered)), language, asksWidths);
    for (const question of [...planned, ...unseen]) {
      const key = `${question.asks} ${question.spelling}`;
      if (asked.has(key)) continue;
      asked.add(key);
      questions.push(question);
      unanswered = true;
    }
    if (!unanswered) break;
    const probes = questions.map((question, index) => probeFor(question, index, compilation));
    const outcome = await compilation.run([...HALF_PROBE, ...undefineNames(questions)], [ENVIRONMENT_PROBE, ...probes]);
    if ("layouts" in outcome) {
      layouts = outcome.layouts;
      answered = [...questions];
      unanswered = false;
      continue;
    }
    // A type that is local to a function, say, has no name out here. It keeps what was inferred.
    const { stderr, ending } = outcome.failure;
    const blamed = blamedProbes(outcome.failure);
    const remaining = questions.filter((_, index) => !blamed.has(index + 1));
    if (remaining.length === questions.length) {
      compilation.warnings.push({
        code: "inferred-alignment",
        text: `the compiler ${ending} when asked for alignments:\n${excerptOf(stderr, 3)}`,
      });
      break;
    }
    questions = remaining;
  }
  if (unanswered)
    compilation.warnings.push({
      code: "inferred-alignment",
      text: `some alignments in ${compilation.source.name} are inferred, not measured.`,
    });
  return { scalars: applyAnswers(layouts), layouts: withoutProbes(layouts, answered) };
}

function probeFor(
  { spelling, asks, designators = [] }: Question,
  index: number,
  { settings, toolchain }: Compilation,
): string {
  if (asks === "mention")
    return `struct ${PREFIX}${index} { ${spelling} *${PREFIX}t; char ${PREFIX}s[sizeof(${spelling})]; };`;
  if (asks === "widths") {
    const sizes = designators.map((each, slot) => `char (*${PREFIX}${slot})[sizeof((*(${spelling} *)0)${each})];`);
    return `struct ${WIDTHS}${index} { ${spelling} *${PREFIX}t; ${sizes.join(" ")} };`;
  }
  const standard = settings.language === "c++" && toolchain.family === "gcc" ? "alignof" : "_Alignof";
  const alignment = `${asks === "aggregate" ? "__alignof__" : standard}(${spelling})`;
  const members = `${spelling} *${PREFIX}t; char (*${PREFIX}a)[${alignment}]; char (*${PREFIX}s)[sizeof(${spelling}) < 256 ? sizeof(${spelling}) + 2 : 1];`;
  return `struct ${PREFIX}${index} { ${members} };`;
}

/** A header may define a macro with the name of a member or a tag, once it has declared it. */
function undefineNames(questions: readonly Question[]): string[] {
  const words = new Set(
    questions.flatMap(
      ({ spelling, designators = [] }) =>
        `${spelling} ${designators}`.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [],
    ),
  );
  words.delete("defined");
  return [...words, "_Alignof"].map((word) => `#undef ${word}`);
}

function isProbe(type: Type): type is RecordType {
  return isRecord(type) && type.name?.startsWith(PREFIX) === true;
}

/** A type that was asked for as `Box<uint32_t>` gets that for an alias, since debug info spells it otherwise. */
function withoutProbes(layouts: LayoutSet, answered: readonly Question[]): LayoutSet {
  const aliases = answered.flatMap(({ asks, spelling: name }, index): TypedefType[] => {
    if (asks !== "mention" || [...layouts.types, ...layouts.typedefs].some((type) => type.name === name)) return [];
    const probe = layouts.types.filter(isProbe).find((type) => type.name === `${PREFIX}${index}`);
    const [target] = probe ? pointees(probe) : [];
    if (target === undefined || !("location" in target)) return [];
    const { sizeBits, alignBits, alignInferred, location } = target;
    return [{ kind: "typedef", name, target, sizeBits, alignBits, alignInferred, location }];
  });
  const types = layouts.types.filter((type) => !isProbe(type));
  return { ...layouts, types, typedefs: [...layouts.typedefs, ...aliases] };
}

function pointees({ members }: RecordType): (Type | undefined)[] {
  return members.map(({ type }) => (type.kind === "pointer" ? type.target : undefined));
}

function lengthOf(type: Type | undefined): number | null {
  return type?.kind === "array" ? type.length : null;
}

function applyAnswers(layouts: LayoutSet): Measured["scalars"] {
  const measured = new Set<Type>();
  let environment: (number | null)[] = [];
  const probes = layouts.types.filter(isProbe);
  const asksWidths = ({ name }: RecordType): boolean => name?.startsWith(WIDTHS) === true;
  for (const probe of probes.filter((each) => !asksWidths(each))) {
    const [type, alignment, size] = pointees(probe);
    if (probe.name === ENVIRONMENT) environment = pointees(probe).map(lengthOf);
    else if (type !== undefined) applyAnswer(type, lengthOf(alignment), lengthOf(size), measured);
  }
  for (const probe of probes.filter(asksWidths)) applyWidths(probe, layouts);
  const scalars = SCALARS.map((name, index) => ({ name, sizeBits: (environment[index] ?? 0) * 8 || null }));
  const [pointerBytes, pointerAlignment, precision] = environment.slice(SCALARS.length - 1);
  const all = reachableTypes([...layouts.types, ...layouts.typedefs]);
  const half = Object.entries(HALF_FORMATS).find(([format]) => probes.some(({ name }) => name === PREFIX + format));
  refitPointerHolders(all);
  for (const type of all) {
    if (type.kind === "scalar" && type.name.includes("long double")) {
      type.floatFormat = FORMATS_BY_PRECISION[precision ?? 0] ?? null;
    } else if (type.kind === "scalar" && type.name === "__fp16") {
      type.floatFormat = half?.[1] ?? type.floatFormat;
    } else if (
      type.kind === "pointer" &&
      type.style !== "member-pointer" &&
      type.sizeBits === (pointerBytes ?? 0) * 8
    ) {
      applyAnswer(type, pointerAlignment ?? null, null, measured);
    }
  }
  for (const type of all) inherit(type, measured);
  // An anonymous member's type cannot be named, but more can be inferred now. Inner ones were reached last.
  for (const type of [...all].reverse()) {
    if (isRecord(type) && !measured.has(type) && (type.alignBits === null || type.alignInferred)) {
      alignRecord(type, null, false, layouts.machine);
    }
  }
  return scalars;
}

function applyWidths(probe: RecordType, { machine }: LayoutSet): void {
  const [holder, ...answers] = pointees(probe);
  const slots = holder ? pointerSlots(holder) : [];
  if (!holder || slots.length !== answers.length) return;
  for (const [index, { member }] of slots.entries()) {
    const bytes = lengthOf(answers[index]);
    if (bytes === null) continue;
    const isMemberPointer = heldPointer(member?.type ?? holder)?.pointer.style === "member-pointer";
    const alignBits = isMemberPointer ? null : scalarAlignment(bytes * 8, machine);
    const width = { sizeBits: bytes * 8, alignBits, alignInferred: alignBits !== null };
    if (member) member.type = withPointerWidth(member.type, width);
    else withPointerWidth(holder, width);
  }
}

/** `sizePlusTwo` is given only for small types: those, if atomic, whose size the debug info leaves out. */
function applyAnswer(asked: Type, alignBytes: number | null, sizePlusTwo: number | null, measured: Set<Type>): void {
  if (alignBytes === null) return;
  const name = asked.kind === "typedef" ? asked.name : null;
  for (let type = asked; ; ) {
    // Two types that the debug info cannot tell apart may be aligned differently.
    type.alignBits = measured.has(type) && type.alignBits !== alignBytes * 8 ? null : alignBytes * 8;
    type.alignInferred = false;
    if (sizePlusTwo !== null && sizePlusTwo >= 2) type.sizeBits ??= (sizePlusTwo - 2) * 8;
    measured.add(type);
    if (type.kind !== "typedef" && type.kind !== "qualified") return;
    const inner = type.target;
    const takesName = "tagged" in inner && !inner.tagged && inner.name === name;
    const isTransparent = type.kind === "qualified" && type.qualifier !== "_Atomic" && name === null;
    if (!takesName && !isTransparent && !(name !== null && isQualifiedUntagged(inner, name))) return;
    type = inner;
  }
}

function isQualifiedUntagged(type: Type, name: string): boolean {
  let inner = type;
  while (inner.kind === "qualified" && inner.qualifier !== "_Atomic") inner = inner.target;
  return "tagged" in inner && !inner.tagged && inner.name === name;
}

/** Arrays and qualified types are aligned as what they are made of. Members are as large as their types. */
function inherit(start: Type, measured: Set<Type>): void {
  const chain: Type[] = [];
  let type: Type | null = start;
  while (type !== null && !measured.has(type)) {
    chain.push(type);
    type =
      type.kind === "array" && !type.vector
        ? type.element
        : type.kind === "qualified" && type.qualifier !== "_Atomic"
          ? type.target
          : null;
  }
  let inner = type;
  for (const outer of chain.reverse()) {
    if (inner === null) break;
    outer.alignBits = inner.alignBits;
    outer.alignInferred = false;
    if (inner.sizeBits !== null) outer.sizeBits ??= inner.sizeBits * (outer.kind === "array" ? (outer.length ?? 0) : 1);
    measured.add(outer);
    inner = outer;
  }
  if (!isRecord(start)) return;
  for (const member of start.members) {
    if (member.sizeBits !== null) continue;
    if (!isRecord(member.type)) inherit(member.type, measured);
    member.sizeBits = member.type.sizeBits;
  }
}
