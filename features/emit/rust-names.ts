// The names that bindgen gives to types and members.
import { isRecord, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import { IDENTIFIER } from "./c-names.js";
import type { MemberCheck } from "./checks.js";
import type { Nesting } from "./nesting.js";

export interface RustNaming {
  /** The path of the module that holds the bindings. */
  bindings: string;
  /** `r#type`, as people write it, in place of bindgen's `type_`. */
  rawIdentifiers: boolean;
  /** From a name in C to the name in the bindings. */
  renamed: ReadonlyMap<string, string>;
  nestings: ReadonlyMap<Type, Nesting>;
  /** By default bindgen leaves an inline namespace out of a name. */
  keepsInlineNamespaces: boolean;
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));
const KEYWORDS = words(`abstract as async await become box break const continue do dyn else enum extern false final fn
  for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type
  typeof unsafe unsized use virtual where while yield`);
const NEVER_RAW = words("crate self Self super _");
/** These are not keywords, but bindgen adds an underscore to them too. */
const AVOIDED = words(
  "alignof offsetof proc pure sizeof str bool f32 f64 usize isize u8 u16 u32 u64 u128 i8 i16 i32 i64 i128",
);
/** Keywords that are newer than Debian's bindgen, which leaves them as they are. */
const LEFT_ALONE = words("await gen");

function identifier(name: string, { renamed, rawIdentifiers }: RustNaming): string {
  const chosen = renamed.get(name);
  if (chosen !== undefined) return chosen;
  if (name.includes("$") || NEVER_RAW.has(name)) return `${name.replaceAll("$", "_")}_`;
  if (KEYWORDS.has(name)) return rawIdentifiers || LEFT_ALONE.has(name) ? `r#${name}` : `${name}_`;
  return AVOIDED.has(name) && !rawIdentifiers ? `${name}_` : name;
}

/** Null where the bindings have no name that can be told from here, as for a template. */
export function rustTypeName(type: Type, naming: RustNaming): string | null {
  const own = "name" in type ? (type.name ?? "") : "";
  const short = ("shortName" in type && type.shortName) || own;
  const chosen = naming.renamed.get(own) ?? naming.renamed.get(short);
  if (chosen !== undefined) return `${naming.bindings}::${chosen}`;
  const scopes = (naming.keepsInlineNamespaces ? own : short).split("::");
  for (let nesting = naming.nestings.get(type); nesting; nesting = naming.nestings.get(nesting.holder)) {
    if (nesting.declaredEarlier) break;
    if (!nesting.certain) return null;
    scopes.unshift(nesting.holder.name ?? "");
  }
  return scopes.every((scope) => IDENTIFIER.test(scope))
    ? `${naming.bindings}::${identifier(scopes.join("_"), naming)}`
    : null;
}

/** The path to a member, as `offset_of!` takes it. Null for a member that it cannot reach. */
export function rustDesignator({ steps, bitField }: MemberCheck, naming: RustNaming): string | null {
  const names: string[] = [];
  for (const step of steps) {
    if (!("within" in step) || bitField || isWrappedUnion(step.within)) return null;
    if (step.kind === "anonymous") names.push(`__bindgen_anon_${step.number}`);
    else if (IDENTIFIER.test(step.name)) names.push(identifier(step.name, naming));
    else return null;
  }
  return names.join(".");
}

const wrapped = new WeakMap<RecordType, boolean>();

/** bindgen wraps the members of a union that cannot be `Copy`, in ways that differ between its releases. */
function isWrappedUnion(record: RecordType): boolean {
  if (record.kind !== "union") return false;
  if (!wrapped.has(record)) {
    const held = new Set<Type>([record]);
    for (const type of held) {
      if (type.kind === "array") held.add(underlying(type.element));
      else if (isRecord(type)) for (const member of type.members) held.add(underlying(member.type));
    }
    wrapped.set(
      record,
      [...held].some((type) => type.kind === "array" && !type.length),
    );
  }
  return wrapped.get(record) === true;
}
