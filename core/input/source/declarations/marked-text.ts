// Changes the preprocessed source so that its debug info describes the functions and variables that it only declares.
// Each entity has a number, and line markers put all that concerns it on that line of a file of our own. So the debug
// info, and the compiler's complaints too, say which entity they are about.

import { type Entity, isMember, isQualified, pathOf } from "../../../c-syntax/entities.js";
import { type Item, textOf } from "../../../c-syntax/items.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { PROBE_PREFIX } from "../probes/probe-text.js";

export const MARKED_FILE = "truelayout-declarations";

export function probeName(line: number): string {
  return `${PROBE_PREFIX}entity_${line}_`;
}

export function isConstructorOrDestructor({ name, scope }: Declared): boolean {
  return scope.classEnd !== null && name.text.replace("~", "") === scope.path.at(-1);
}

interface Insertion {
  at: number;
  text: string;
}

/** `entities` are keyed by their lines in the marked file. */
export function markedText(
  source: string,
  entities: ReadonlyMap<number, Entity>,
  language: { isCpp: boolean; isGcc: boolean },
): string {
  const insertions = [...entities].flatMap(([line, entity]) => {
    if (language.isCpp) return entity.flatMap((each) => cppInsertions(source, each, line, language.isGcc));
    // C has no overloads, so a pointer to the name's type says all.
    return {
      at: source.length,
      text: `\n# ${line} "${MARKED_FILE}"\n__typeof__(${entity[0].name.text}) *${probeName(line)};\n`,
    };
  });
  insertions.sort((a, b) => a.at - b.at);
  const pieces = insertions.map(({ at, text }, index) => source.slice(insertions[index - 1]?.at ?? 0, at) + text);
  return pieces.join("") + source.slice(insertions.at(-1)?.at ?? 0);
}

function cppInsertions(source: string, declared: Declared, line: number, isGcc: boolean): Insertion[] {
  const { name, end, scope, keywords } = declared;
  // Code that is allowed only in a system header must stay in one.
  const marker = `\n# ${line} "${MARKED_FILE}"${name.file.written.slice(name.file.written.lastIndexOf('"') + 1)}\n`;
  const back = ({ last }: Item) => `\n# ${last.line} ${last.file.written}\n`;
  const after = (item: Item, text: string): Insertion => ({ at: item.end, text: marker + text + back(item) });
  const marked = [
    { at: name.start, text: marker },
    { at: name.end, text: back(name) },
  ];
  if (isQualified(declared)) return marked;
  if (isMember(declared)) {
    const probe = isGcc ? null : memberProbe(source, declared, probeName(line));
    return probe === null ? marked : [...marked, after(end, probe)];
  }
  // Compilers describe what a using-declaration names. clang does so only for the latest overload, so one follows each.
  const spelled = name.children ? source.slice(name.start, name.end).replace(/\s+/g, " ") : name.text;
  const path = [...pathOf(declared).filter((part) => part !== null), spelled].join("::");
  const using = `namespace ${probeName(line)} { using ::${path}; }`;
  if (!keywords.has("friend") || scope.classEnd === null) return [...marked, after(end, using)];
  // A friend can be named only once its namespace declares it too.
  const again = declared.statement.filter(({ text }) => text !== "friend");
  return [...marked, after(scope.classEnd, `${textOf(again, source)}; ${using}`)];
}

/**
 * clang's debug info has no symbol for a constructor, a destructor or a static member. The first two get a twin method,
 * whose symbol differs only in its name. The last gets a use, which puts its symbol in the object.
 */
function memberProbe(source: string, declared: Declared, probe: string): string | null {
  const { name, parameters, isFunction } = declared;
  if (!isFunction)
    return `__attribute__((used)) static const volatile void *${probe}() { return __builtin_addressof(${name.text}); }`;
  return isConstructorOrDestructor(declared) && parameters ? `void ${probe}${textOf([parameters], source)};` : null;
}
