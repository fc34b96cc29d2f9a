// Debug info states few alignments. So the source is compiled again with a probe after it for each type: a small struct
// in which one member points to the type, and the others to arrays that are as long as its alignment and its size.
// The pointer ties the answer to the very type that was measured, whatever else has its name.

import { isRecord, type RecordType, type Type } from "../../../layout/model.js";
import type { Compilation } from "../compile/compilation.js";
import type { AlignmentProbe } from "./plan.js";

export const PROBE_PREFIX = "truelayout_probe_";
export const WIDTHS_PREFIX = `${PROBE_PREFIX}widths_`;
export const NAME_PREFIX = `${PROBE_PREFIX}name_`;
/** The third figure of a C++ class's probe, when the class is not plain old data. */
export const NOT_POD = 2;

/**
 * One line of source, which defines the probe with this index. With `isUsed`, a variable keeps the probe in the debug info
 * of a compile that leaves out unused types. That also makes clang describe the probe's type before all others.
 */
export function probeFor(
  question: AlignmentProbe,
  index: number,
  { settings, toolchain }: Compilation,
  isUsed: boolean,
): string {
  const { spelling, asks, designators = [] } = question;
  const probe = (name: string, members: readonly string[]): string =>
    `struct ${name} { ${spelling} *${PROBE_PREFIX}t; ${members.join(" ")} }${isUsed ? ` *${name}_use` : ""};`;
  if (asks === "typedef-name" || asks === "any-name") return nameProbe(spelling, index, asks === "any-name");
  if (asks === "mention") return probe(`${PROBE_PREFIX}${index}`, [figureMember(0, `sizeof(${spelling})`)]);
  if (asks === "widths") {
    const sizes = designators.map((each, slot) => figureMember(slot, `sizeof((*(${spelling} *)0)${each})`));
    return probe(`${WIDTHS_PREFIX}${index}`, sizes);
  }
  const standard = settings.language === "c++" && toolchain.family === "gcc" ? "alignof" : "_Alignof";
  return probe(`${PROBE_PREFIX}${index}`, [
    figureMember(0, `${asks === "aggregate" ? "__alignof__" : standard}(${spelling})`),
    figureMember(1, `sizeof(${spelling}) < 256 ? sizeof(${spelling}) + 2 : 1`),
    ...(settings.language === "c++" && asks === "aggregate"
      ? [figureMember(2, `__is_pod(${spelling}) ? 1 : ${NOT_POD}`)]
      : []),
  ]);
}

/**
 * A probe that compiles in gcc's C whether or not `name` is a type. In a prototype, `int (NAME)` is a function when NAME
 * is a typedef, and otherwise declares a parameter of that name. And a variable may be declared with an incomplete type.
 */
function nameProbe(name: string, index: number, mayBeTag: boolean): string {
  const probe = `${NAME_PREFIX}${index}`;
  const asTypedef = `void (*${PROBE_PREFIX}t)(int (${name}), __typeof__(${name}) *, char (*)[__alignof__(${name})]);`;
  if (!mayBeTag) return `struct ${probe} { ${asTypedef} };`;
  const asTag = `struct ${name} *${PROBE_PREFIX}tag; ${figureMember(0, `__alignof__(${probe}_value)`)}`;
  return `extern struct ${name} ${probe}_value; struct ${probe} { ${asTypedef} ${asTag} };`;
}

/** A member whose type records the value of a constant expression, and takes no room for it. */
export function figureMember(slot: number, expression: string): string {
  return `char (*${PROBE_PREFIX}${slot})[${expression}];`;
}

/** A header may define a macro with the name of a member or a tag, once it has declared that name. */
export function undefineNames(questions: readonly Pick<AlignmentProbe, "spelling" | "designators">[]): string[] {
  const words = new Set(
    questions.flatMap(
      ({ spelling, designators = [] }) =>
        `${spelling} ${designators}`.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [],
    ),
  );
  words.delete("defined");
  return [...words, "_Alignof"].map((word) => `#undef ${word}`);
}

export function isProbe(type: Type): type is RecordType {
  return isRecord(type) && type.name?.startsWith(PROBE_PREFIX) === true;
}

/** What each member of a probe points to. */
export function pointees({ members }: RecordType): (Type | undefined)[] {
  return members.map(({ type }) => (type.kind === "pointer" ? type.target : undefined));
}

/** The value that `figureMember` recorded, given what that member points to. */
export function figureIn(pointee: Type | undefined): number | null {
  return pointee?.kind === "array" ? pointee.length : null;
}
