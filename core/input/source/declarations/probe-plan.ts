// Decides how the compiler is made to describe each function and variable, and what to try when it refuses.

import {
  type Entity,
  hasDefinition,
  isMember,
  isQualified,
  outline,
  parameterTypesText,
  qualifiedName,
} from "../../../c-syntax/entities.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { groupBy } from "../../../support/group.js";
import { PROBE_FILE } from "../../../toolchain/compiler-messages.js";

/** Line markers put all that concerns a probe on one line of this file, which does not exist. */
export const MARKED_FILE = "truelayout-declarations";

/**
 * - `name`: a using-declaration or a pointer names it. A member needs neither, since its class lists it.
 * - `emit`: `__attribute__((used))` makes the compiler emit a definition that nothing calls.
 * - `define`: it gets a body or an initializer. That is the only way to reach a specialization or a friend.
 * - `redeclare`: a friend is declared again after its class, and is then named.
 * - `mark`: only its line is set. Another declaration may lead to it.
 * - `instantiate`: a function takes a pointer to a class, which tells how the compiler spells that class.
 */
export type Technique = "name" | "emit" | "define" | "redeclare" | "mark" | "instantiate";

export interface Probe {
  entity: Entity;
  /** Those still to try, best first. With none left, the compiler is not asked. */
  techniques: Technique[];
  /** Whether a second function with the same parameters is declared, to tell which overload this is. */
  hasTwin: boolean;
  /** Set for an explicit instantiation of a class, and for the members of its template. */
  isForInstantiation?: boolean;
}

/** These change what the source means, so they can cause errors far from their own lines. */
const INTRUSIVE: readonly (Technique | undefined)[] = ["emit", "define", "redeclare"];

export function probesFor(entities: readonly Entity[], { isCpp, isGcc }: { isCpp: boolean; isGcc: boolean }): Probe[] {
  if (!isCpp) return entities.map((entity) => ({ entity, techniques: ["name"], hasTwin: false }));
  const keyOf = ([first]: Entity) => `${qualifiedName(first)} ${outline(first)}`;
  const byOutline = groupBy(entities, keyOf);
  return entities.map((entity) => {
    const [first] = entity;
    // These may be one function, whose parameters are spelled in several ways.
    const alike = byOutline.get(keyOf(entity)) ?? [entity];
    const isFree = first.isFunction && !isMember(first) && !isQualified(first) && first.head === null;
    return { entity, techniques: techniquesFor(entity, alike, isGcc), hasTwin: isFree && alike.length > 1 };
  });
}

function isFriend([first]: Entity): boolean {
  return first.keywords.has("friend");
}

function techniquesFor(entity: Entity, alike: readonly Entity[], isGcc: boolean): Technique[] {
  const [first] = entity;
  const isDefined = entity.some(hasDefinition);
  const forced = isDefined ? "emit" : "define";
  if (first.head !== null) return [forced];
  if (isQualified(first)) return ["emit", "mark"];
  if (isFriend(entity)) {
    const isDeclaredOutside = alike.some(
      (other) => !isFriend(other) && parameterTypesText(other[0]) === parameterTypesText(first),
    );
    return isDefined ? ["emit", "mark"] : isDeclaredOutside ? ["mark"] : ["define", "redeclare", "mark"];
  }
  // clang describes only the overload that was introduced last, and a friend declaration may have introduced this one.
  if (!isGcc && !isMember(first) && alike.some(isFriend)) return [forced, "name"];
  // gcc describes a class before a typedef gives it a name, when its methods have no symbols yet.
  if (isGcc && first.isFunction && first.scope.isNamedByTypedef) return [forced, "name"];
  // A class's debug info leaves out the methods whose result is deduced, or gives them no type.
  const isDeduced = first.keywords.has("auto") && first.isFunction && !first.suffix.some(({ text }) => text === "->");
  return isDeduced && isDefined ? ["emit", "name"] : ["name"];
}

/** The probes of one source, by their lines in the marked file. */
export class ProbePlan {
  /** Set while a compile without the intrusive techniques shows whether they caused a failure. */
  private beforeTrial: Map<Probe, Technique[]> | null = null;

  constructor(readonly probes: ReadonlyMap<number, Probe>) {}

  /** Moves the probes that the compiler's messages blame on to their next techniques. Returns false if there are none. */
  dropRejected(messages: string): boolean {
    const blamed = (severity: string) => {
      const lines = messages.matchAll(new RegExp(`${MARKED_FILE}:(\\d+)[:\\d]* (?:${severity})`, "g"));
      const probes = [...lines].flatMap(([, line]) => this.probes.get(Number(line)) ?? []);
      return [...new Set(probes)].filter(({ techniques }) => techniques.length > 0);
    };
    // After a definition that we added, the error is at the real one, and only a note points to ours.
    const intrusive = [...new Set([...blamed("(?:fatal )?error|note"), ...this.aroundErrors(messages)])].filter(
      isIntrusive,
    );
    const friends = intrusive.filter(({ entity }) => isFriend(entity));
    const rejected = [friends, intrusive].find(({ length }) => length > 0) ?? blamed("(?:fatal )?error");
    for (const { techniques } of rejected) techniques.shift();
    return rejected.length > 0 || (!messages.includes(PROBE_FILE) && this.tryWithoutIntrusive());
  }

  /** The probes in whose declarations there is an error. gcc places some after the name, which alone is marked. */
  private aroundErrors(messages: string): Probe[] {
    const errors = groupBy([...messages.matchAll(/^(.+?):(\d+)[:\d]* error/gm)], ([, file]) => file);
    const holdsError = ({ name, end }: Declared) =>
      errors.get(name.file.path)?.some(([, , line]) => Number(line) >= name.line && Number(line) <= end.endLine);
    return [...this.probes.values()].filter(({ entity }) => entity.some(holdsError));
  }

  /** Call it after a compile that succeeded. */
  accept(): void {
    this.beforeTrial = null;
  }

  private tryWithoutIntrusive(): boolean {
    if (this.beforeTrial !== null) {
      for (const [probe, techniques] of this.beforeTrial) probe.techniques = techniques;
      this.beforeTrial = null;
      return false;
    }
    const intrusive = [...this.probes.values()].filter(isIntrusive);
    if (intrusive.length === 0) return false;
    this.beforeTrial = new Map(intrusive.map((probe) => [probe, probe.techniques]));
    for (const probe of intrusive) probe.techniques = probe.techniques.filter((each) => !INTRUSIVE.includes(each));
    return true;
  }
}

function isIntrusive({ techniques }: Probe): boolean {
  return INTRUSIVE.includes(techniques[0]);
}
