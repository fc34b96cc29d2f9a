// Changes the preprocessed source so that its debug info describes the functions and variables that it only declares.
// Each probe has a number, and line markers put all that concerns it on that line of a file of our own. So the debug
// info, and the compiler's complaints too, say which entity they are about.

import { hasDefinition, isConstructorOrDestructor, isMember, isQualified, pathOf } from "../../../c-syntax/entities.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { type Item, sourceOf } from "../../../c-syntax/tree.js";
import { PROBE_PREFIX } from "../probes/probe-text.js";
import { MARKED_FILE, type Probe } from "./probe-plan.js";

export function probeName(line: number): string {
  return `${PROBE_PREFIX}entity_${line}_`;
}

/** Puts `text` in place of the source from `at` to `until`. */
interface Edit {
  at: number;
  until?: number;
  text: string;
}

export function markedText(
  source: string,
  probes: ReadonlyMap<number, Probe>,
  language: { isCpp: boolean; isGcc: boolean },
): string {
  const edits = [...probes].flatMap(([line, probe]): Edit[] => {
    if (probe.techniques.length === 0) return [];
    if (language.isCpp)
      return probe.entity.flatMap((each) => new Marker(source, line, each, language.isGcc).edits(probe));
    // C has no overloads, so a pointer to the name's type says all.
    const pointer = `__typeof__(${probe.entity[0].name.text}) *${probeName(line)};`;
    return [{ at: source.length, text: `\n# ${line} "${MARKED_FILE}"\n${pointer}\n` }];
  });
  edits.sort((a, b) => a.at - b.at || (a.until ?? 0) - (b.until ?? 0));
  let [result, done] = ["", 0];
  for (const { at, until = at, text } of edits) {
    result += source.slice(done, at) + text;
    done = Math.max(done, until);
  }
  return result + source.slice(done);
}

const USED = "__attribute__((used)) ";

/** Writes the edits for one C++ declaration. */
class Marker {
  private readonly marker: string;
  private readonly probe: string;

  constructor(
    private readonly source: string,
    line: number,
    private readonly declared: Declared,
    private readonly isGcc: boolean,
  ) {
    // Code that is allowed only in a system header must stay in one.
    this.marker = `\n# ${line} "${MARKED_FILE}"${declared.name.file.systemFlags}\n`;
    this.probe = probeName(line);
  }

  edits({ entity, techniques: [technique], hasTwin }: Probe): Edit[] {
    const { declared } = this;
    const { name, end } = declared;
    if (technique === "instantiate") return [this.after(end, this.instantiation())];
    const isFirst = declared === entity[0];
    const isDefinedHere = technique === "define" ? isFirst : technique === "emit" && hasDefinition(declared);
    const edits: Edit[] = [
      { at: name.start, text: this.marker + (isDefinedHere ? USED : "") },
      { at: name.end, text: backTo(name) },
    ];
    if (technique === "define") edits.push(...this.definition(isFirst));
    if (hasTwin && isFirst) edits.push(this.after(end, this.twin()));
    if (technique === "redeclare" && isFirst) edits.push(this.redeclaration());
    if (isQualified(declared) || declared.head !== null || declared.keywords.has("friend")) return edits;
    // Compilers describe what a using-declaration names. clang does so only for the latest overload, so one follows each.
    const extra = isMember(declared) ? this.memberProbe() : this.using(this.textOf(name));
    return extra === null ? edits : [...edits, this.after(end, extra)];
  }

  /** An explicit instantiation becomes an explicit specialization, which has the same symbol. */
  private definition(isFirst: boolean): Edit[] {
    const { head, end, isFunction } = this.declared;
    const keywords = head?.kind.endsWith("instantiation") ? head.items : [];
    const edits = keywords.map(({ start, end: until, text }) => ({
      at: start,
      until,
      text: text === "template" ? "template <>" : "",
    }));
    const body = isFunction ? "{ __builtin_trap(); }" : "{};";
    return isFirst ? [...edits, { at: end.start, until: end.end, text: this.marker + body + backTo(end) }] : edits;
  }

  private twin(): string {
    const { parameters, scope } = this.declared;
    const twin = `void ${this.probe}${parameters ? this.textOf(parameters) : "()"};`;
    return scope.classEnd === null ? `${twin} ${this.using(this.probe, "twin")}` : `static ${twin}`;
  }

  /** A friend can be named only once its namespace declares it too. */
  private redeclaration(): Edit {
    const { statement, scope, name, end } = this.declared;
    const again = statement.filter(({ text }) => text !== "friend").map((item) => this.textOf(item));
    return this.after(scope.classEnd ?? end, `${again.join(" ")}; ${this.using(this.textOf(name))}`);
  }

  private instantiation(): string {
    const type = this.textOf(this.declared.name);
    return `extern "C++" { void ${this.probe}(${type} *, char (*)[sizeof(${type})]); } ${this.using(this.probe)}`;
  }

  /**
   * clang's debug info has no symbol for a constructor, a destructor or a static member. The first two get a twin method,
   * whose symbol differs only in its name. The last gets a use, which puts its symbol in the object.
   */
  private memberProbe(): string | null {
    const { name, parameters, isFunction, keywords, scope } = this.declared;
    if (this.isGcc) return null;
    if (isConstructorOrDestructor(this.declared) && parameters) return `void ${this.probe}${this.textOf(parameters)};`;
    if (isFunction || !keywords.has("static") || scope.template !== null) return null;
    return `${USED}static const volatile void *${this.probe}() { return (const volatile void *)__builtin_addressof(${name.text}); }`;
  }

  private using(name: string, label = ""): string {
    const path = [...pathOf(this.declared).filter((part) => part !== null), name].join("::");
    return `namespace ${this.probe}using${label} { using ::${path}; }`;
  }

  private after(item: Item, text: string): Edit {
    return { at: item.end, text: this.marker + text + backTo(item) };
  }

  private textOf(item: Item): string {
    return sourceOf(item, this.source);
  }
}

/** The line marker that goes back to where an item ends. */
function backTo({ endLine, endFile }: Item): string {
  return `\n# ${endLine} ${endFile.quotedPath}${endFile.systemFlags}\n`;
}
