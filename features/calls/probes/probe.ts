// A probe is a function with the signature in question. It stores each chunk of each parameter to a global, and builds
// its result from other globals. For `double f(struct pair p)` it is much like this:
//
//   double probe(struct pair p0) {
//     g0 = *(float *)((char *)&p0 + 0);
//     g1 = *(float *)((char *)&p0 + 4);
//     double r;
//     *(double *)((char *)&r + 0) = g2;
//     return r;
//   }

import { undefineNames } from "../../../core/input/source/probes/probe-text.js";
import { type FunctionType, isRecord, type Type, underlying } from "../../../core/layout/model.js";
import type { Target } from "../../../core/targets/targets.js";
import { BYTE } from "../stand-in-types.js";
import { type Chunk, type ChunkedValue, chunkValue } from "./chunks.js";
import { typeName } from "./type-names.js";

export interface Signature {
  type: FunctionType;
  /** The pointer that a method gets first, or null. */
  thisType: Type | null;
  /** The name of a C function that has this type. The compiler then confirms that the probe has the same one. */
  declaredAs?: string;
}

export interface ProbedValue extends ChunkedValue {
  /** The global of each chunk. */
  globals: string[];
}

export interface Probe {
  /** One line of source. */
  text: string;
  /** The source's own names that the text uses. */
  spelling: string;
  parameters: ProbedValue[];
  result: ProbedValue;
}

export interface ProbeSettings {
  target: Target;
  isCpp: boolean;
  /** Whether `double` has eight bytes. */
  hasDouble: boolean;
}

/** These find a probe's number, and the name of a global, in a compiler's output. C++ mangles what is around them. */
export const PROBE_NAME = /truelayout_call_(\d+)_/;
export const GLOBAL_NAME = /truelayout_[uf]\d+_\d+/;

const CHUNK_TYPES: Readonly<Record<string, string>> = {
  u1: "unsigned char",
  u2: "__UINT16_TYPE__",
  u4: "__UINT32_TYPE__",
  u8: "__UINT64_TYPE__",
  f4: "float",
  f8: "double",
  f10: "long double",
};
/** A class that is not trivial for calls may have no constructor that a probe could call. This one is returned alike. */
const NOT_TRIVIAL = "truelayout_not_trivial";

/** The size of a value of the type in bytes, or null when the type is incomplete. */
export function bytesOf(type: Type): number | null {
  const { kind, sizeBits } = underlying(type);
  return kind === "void" ? 0 : sizeBits === null ? null : Math.ceil((type.sizeBits ?? sizeBits) / 8);
}

export function writeProbe(signature: Signature, number: number, settings: ProbeSettings): Probe {
  const { type, thisType, declaredAs } = signature;
  const { target, isCpp, hasDouble } = settings;
  let count = 0;
  const probed = (valueType: Type): ProbedValue => {
    const value = chunkValue(valueType, bytesOf(valueType) ?? 0, target);
    const kindOf = ({ size, isFloat }: Chunk): string => (isFloat && (size !== 8 || hasDouble) ? "f" : "u") + size;
    return { ...value, globals: value.chunks.map((chunk) => `truelayout_${kindOf(chunk)}_${count++}`) };
  };
  const moves = ({ chunks, globals }: ProbedValue, address: string, write: (chunk: string, global: string) => string) =>
    chunks.map(({ offset }, at) => {
      const global = globals[at] ?? "";
      return write(`*(${global.replace(/_\d+$/, "")} *)((char *)${address} + ${offset})`, global);
    });
  const nameOf = (each: Type): string => typeName(each, declaredAs === undefined);
  const addressOf = (name: string): string => (isCpp ? `__builtin_addressof(${name})` : `&${name}`);

  const names = [...(thisType ? ["truelayout_this"] : []), ...type.parameters.map((_, at) => `truelayout_p${at}`)];
  const parameters = [...(thisType ? [thisType] : []), ...type.parameters].map((each) => probed(each));
  const body = thisType ? ["void *truelayout_this = this;"] : [];
  for (const [at, value] of parameters.entries()) {
    body.push(sizeCheck(names[at] ?? "", value.size));
    body.push(...moves(value, addressOf(names[at] ?? ""), (chunk, global) => `${global} = ${chunk};`));
  }

  const returned = underlying(type.returns);
  const isNotTrivial = isRecord(returned) && returned.passing === "by-address" && isCpp;
  const resultName = isNotTrivial ? NOT_TRIVIAL : nameOf(type.returns);
  const result = withoutPadding(probed(isNotTrivial ? BYTE : type.returns));
  if (returned.kind !== "void") {
    const fills = moves(result, "&truelayout_r", (chunk, global) => `${chunk} = ${global};`);
    body.push(sizeCheck(resultName, result.size));
    if (!isCpp || isNotTrivial) body.push(`${resultName} truelayout_r;`, ...fills, "return truelayout_r;");
    else {
      // A C++ class may have no default constructor, so the result is built in bare storage.
      body.push(`char truelayout_r[sizeof(${resultName})] __attribute__((__aligned__(__alignof__(${resultName}))));`);
      body.push(...fills, `return static_cast<${resultName} &&>(*(${resultName} *)truelayout_r);`);
    }
  }

  const list = type.parameters.map((each, at) => `${nameOf(each)} truelayout_p${at}`);
  // In C, an ellipsis with nothing before it stands for a function that has no prototype.
  if (type.variadic && (list.length > 0 || isCpp)) list.push("...");
  const name = `truelayout_call_${number}_`;
  const head = (scope: string): string =>
    `${attributesOf(type)}${resultName} ${scope}${name}(${list.join(", ") || "void"})`;
  const owner = `truelayout_class_${number}`;
  const lines = thisType ? [`struct ${owner} { ${head("")}; };`, head(`${owner}::`)] : [head("")];
  lines.push("{", ...body, "}");
  if (declaredAs !== undefined) {
    const isSame = `__builtin_types_compatible_p(__typeof__(${declaredAs}), __typeof__(${name}))`;
    lines.push(`extern char truelayout_has_the_same_type[${isSame} ? 1 : -1];`);
  }
  return {
    text: lines.join(" "),
    spelling: [declaredAs, resultName, ...type.parameters.map(nameOf)].join(" "),
    parameters,
    result,
  };
}

/** A value that has no data keeps its padding, by which a hidden pointer shows. */
function withoutPadding(value: ProbedValue): ProbedValue {
  const isKept = (_: unknown, at: number): boolean => value.leaves.length === 0 || value.chunks[at]?.isData === true;
  return { ...value, chunks: value.chunks.filter(isKept), globals: value.globals.filter(isKept) };
}

function sizeCheck(operand: string, size: number): string {
  return `(void)sizeof(char[sizeof(${operand}) == ${size} ? 1 : -1]);`;
}

function attributesOf({ convention = "default" }: FunctionType): string {
  if (convention === "default") return "";
  const attributes = convention.split(" ").map((each) => each.replace(/^pcs\("?([\w-]+)"?\)$/, 'pcs("$1")'));
  return `__attribute__((${attributes.join(", ")})) `;
}

/** The declarations that the probes need. */
export function preambleFor(probes: readonly Probe[], { isCpp }: ProbeSettings): string[] {
  const globals = new Set(
    probes.flatMap(({ parameters, result }) => [...parameters, result].flatMap((v) => v.globals)),
  );
  const declarations = [
    ...Object.entries(CHUNK_TYPES).map(([kind, type]) => `typedef ${type} truelayout_${kind};`),
    ...undefineNames(probes),
    ...[...globals].map((name) => `extern volatile ${name.replace(/_\d+$/, "")} ${name};`),
  ];
  if (!isCpp) return declarations;
  const notTrivial = `struct ${NOT_TRIVIAL} { ${NOT_TRIVIAL}() {} ${NOT_TRIVIAL}(const ${NOT_TRIVIAL} &); char byte; };`;
  return ['extern "C" {', ...declarations, "}", notTrivial];
}
