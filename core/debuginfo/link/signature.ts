// One spelling for a function's parameters, whichever compiler described them and whichever typedefs the source used.

import { canonicalName } from "../../layout/canonical-name.js";
import { type FunctionType, isRecord, type Type } from "../../layout/model.js";

const MAX_DEPTH = 16;

/** `start(int) const`. Every destructor's is `~()`. */
export function signatureOf(name: string, type: FunctionType, qualifiers: string): string {
  if (name.startsWith("~")) return "~()";
  const isConversion = /^operator (?!new\b|delete\b|co_await\b)/.test(name);
  const shown = isConversion ? `operator ${spellResolved(type.returns, 0)}` : name;
  return `${shown}${parameterList(type, 0)}${qualifiers && ` ${qualifiers}`}`;
}

/** A top-level qualifier on a parameter is not part of the function's type. */
export function withoutQualifiers(type: Type): Type {
  let current = type;
  while (current.kind === "qualified" && current.qualifier !== "_Atomic") current = current.target;
  return current;
}

function parameterList({ parameters, variadic }: FunctionType, depth: number): string {
  const spelled = parameters.map((each) => spellResolved(each, depth + 4).replace(/( const| volatile)+$/, ""));
  return `(${[...spelled, ...(variadic ? ["..."] : [])].join(", ")})`;
}

/** Qualifiers follow what they qualify, as in a demangled name: `char const*`. */
function spellResolved(type: Type, depth: number): string {
  if (depth > MAX_DEPTH) return "…";
  const qualifiers = new Set<string>();
  let current = type;
  while (current.kind === "typedef" || current.kind === "qualified") {
    if (current.kind === "qualified" && current.qualifier !== "restrict") qualifiers.add(current.qualifier);
    current = current.target;
  }
  return [spellUnqualified(current, depth + 1), ...[...qualifiers].sort()].join(" ");
}

function spellUnqualified(type: Type, depth: number): string {
  if (isRecord(type) || type.kind === "enum") return canonicalName(type.name ?? "(anonymous)");
  switch (type.kind) {
    case "pointer": {
      const marks = { pointer: "*", reference: "&", "rvalue-reference": "&&", "member-pointer": "::*" };
      return `${spellResolved(type.target, depth)}${type.memberOf ? ` ${canonicalName(type.memberOf)}` : ""}${marks[type.style]}`;
    }
    case "array":
      return `${spellResolved(type.element, depth)}[${type.length ?? ""}]`;
    case "function":
      return `${spellResolved(type.returns, depth)}${parameterList(type, depth)}`;
    case "scalar":
      return scalarName(type.name);
    default:
      return "name" in type ? canonicalName(type.name) : "";
  }
}

/** gcc writes `long unsigned int`, clang `unsigned long`, and MSVC has `__int64` for `long long`. */
function scalarName(name: string): string {
  if (name.includes("nullptr")) return "decltype(nullptr)";
  const words = name.replace("__int64", "long long").split(" ");
  const isInteger = words.some((word) => ["long", "short", "unsigned", "signed"].includes(word));
  if (!isInteger || words.includes("double") || words.includes("char")) return name;
  const size = words.filter((word) => !["int", "unsigned", "signed"].includes(word)).join(" ") || "int";
  return words.includes("unsigned") ? `unsigned ${size}` : size;
}
