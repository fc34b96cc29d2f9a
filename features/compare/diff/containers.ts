// A node container, such as std::list, holds only pointers to untyped links. Its members never lead to its elements, so
// they are found through the template arguments in its name.

import { canonicalName } from "../../../core/layout/canonical-name.js";
import { isRecord, type LayoutSet, type RecordType, type Type, underlying } from "../../../core/layout/model.js";
import { reachableTypes, rootsOf } from "../../../core/layout/reachable.js";
import { type DiffContext, isOneArchitecture } from "./context.js";
import { type Findings, type Site, WHOLE_TYPE } from "./findings.js";
import { isEmptyRecord } from "./parts.js";
import { diffValues } from "./values.js";

const NODE_CONTAINER = /^std::(?:__\w+::)*(?:(?:forward_)?list|(?:unordered_)?(?:multi)?(set|map))</;
const FUNDAMENTAL_TYPE = /^(?:(?:un)?signed|char\w*|wchar_t|short|int|long|float|double|bool|void|__int\d+| )+$/;
/** How many types are searched for a template's argument, before it counts as out of reach of the members. */
const MAX_SEARCHED = 400;

export function diffElements(from: RecordType, to: RecordType, context: DiffContext, findings: Findings): void {
  if (!from.name?.endsWith(">") || !to.name?.endsWith(">")) return;
  const container = NODE_CONTAINER.exec(from.name);
  if (container === null || !NODE_CONTAINER.test(to.name)) {
    for (const name of hiddenArguments(from, context.from)) findings.unstated(WHOLE_TYPE, "elements", name);
    return;
  }
  const [before, after] = [templateArguments(from.name), templateArguments(to.name)];
  const roles = container[1] === "map" ? (["key", "value"] as const) : (["element"] as const);
  for (const [index, name] of roles.entries()) {
    const site: Site = { ...WHOLE_TYPE, path: [{ kind: "contents", name }], behindPointer: true };
    const [nameA = "", nameB = ""] = [before[index], after[index]];
    const [a, b] = [typeNamed(nameA, context.from), typeNamed(nameB, context.to)];
    if (a !== undefined && b !== undefined) diffValues({ type: a }, { type: b }, site, context, findings);
    else if (!isOneArchitecture(context)) findings.unstated(WHOLE_TYPE, "elements", nameA);
    else if (nameKey(withoutConst(nameA)) !== nameKey(withoutConst(nameB))) findings.differ(site, "type", nameA, nameB);
    else if (!FUNDAMENTAL_TYPE.test(bareName(nameA))) findings.unstated(WHOLE_TYPE, "elements", nameA);
  }
}

/** The types that `diffElements` looks up by name for this record. */
export function elementTypesOf({ name }: RecordType, set: LayoutSet): Type[] {
  const container = name?.endsWith(">") ? NODE_CONTAINER.exec(name) : null;
  const elements = container ? templateArguments(name ?? "").slice(0, container[1] === "map" ? 2 : 1) : [];
  return elements.flatMap((element) => typeNamed(bareName(element), set) ?? []);
}

/** The arguments of the last template in a name: `int` and `Box<char, 2>` for `Outer<long>::Pair<int, Box<char, 2> >`. */
function templateArguments(name: string): string[] {
  const found: string[] = [];
  let depth = 0;
  let end = name.length - 1;
  for (let index = end; index >= 0; index--) {
    const character = name.charAt(index);
    if (">)".includes(character)) depth++;
    else if ("<(".includes(character)) depth--;
    if (depth > 1 || (depth === 1 && character !== ",")) continue;
    found.unshift(name.slice(index + 1, end).trim());
    end = index;
    if (depth === 0) break;
  }
  return found;
}

/** `const` changes no representation, even inside the signature of a callback. */
function withoutConst(name: string): string {
  return name.replace(/ const\b|\bconst /g, "");
}

function bareName(name: string): string {
  return name.replace(/^((const|volatile) )+|( ?\*| ?\b(const|volatile)| )+$/g, "");
}

/** `canonicalName` unifies the spellings of integers only inside a template's brackets. */
function nameKey(name: string): string {
  return canonicalName(`<${name}>`);
}

const typesByName = new WeakMap<LayoutSet, Map<string, Type>>();

function typeNamed(spelling: string, set: LayoutSet): Type | undefined {
  let index = typesByName.get(set);
  if (index === undefined) {
    index = new Map();
    for (const type of reachableTypes(rootsOf(set))) {
      const name = isRecord(type) || type.kind === "enum" || type.kind === "scalar" ? type.name : null;
      if (name !== null && !index.has(nameKey(name))) index.set(nameKey(name), type);
    }
    typesByName.set(set, index);
  }
  const bare = bareName(spelling);
  let type = index.get(nameKey(bare));
  const sized = { sizeBits: set.machine.pointerBits, alignBits: null, alignInferred: false };
  for (const character of spelling.slice(spelling.indexOf(bare) + bare.length)) {
    if (character === "*" && type !== undefined) type = { kind: "pointer", style: "pointer", target: type, ...sized };
  }
  return type;
}

/**
 * The records that another library's template is given, but that its members do not lead to. If it has a pointer at
 * all, it may keep such records behind it, as Qt's and Boost's containers do.
 */
function hiddenArguments(record: RecordType, set: LayoutSet): string[] {
  // The standard library's other templates have typed pointers, and its helpers are given types that they do not hold.
  if (/^(std|__gnu_\w+|core|alloc)::/.test(record.name ?? "")) return [];
  const reached = new Set<Type>([record]);
  let hasPointer = false;
  for (const type of reached) {
    if (reached.size > MAX_SEARCHED) break;
    hasPointer ||= type.kind === "pointer";
    if (isRecord(type)) {
      for (const base of type.bases) reached.add(underlying(base.type));
      for (const member of type.members) if (!member.artificial) reached.add(underlying(member.type));
    } else if (type.kind === "array") reached.add(underlying(type.element));
    else if (type.kind === "pointer") reached.add(underlying(type.target));
  }
  if (!hasPointer) return [];
  const reachedNames = new Set([...reached].map((type) => ("name" in type ? type.name : null)));
  return templateArguments(record.name ?? "").filter((argument) => {
    const type = FUNDAMENTAL_TYPE.test(argument) ? undefined : typeNamed(bareName(argument), set);
    return type !== undefined && isRecord(type) && !isEmptyRecord(type) && !reachedNames.has(type.name);
  });
}
