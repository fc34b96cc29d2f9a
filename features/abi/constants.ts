// Compares the integer constants of two sets of headers. Programs have the old values compiled in, but only a person can
// tell whether the library depends on one, so a change is for review.

import type { IntegerConstant } from "../../core/layout/model.js";
import { type Change, UNREACHED } from "./change.js";
import type { Surface } from "./surface.js";

/** Such a word ends the name of a version number. Elsewhere in a name, as in HTTP_VERSION_2, it tells nothing. */
const VERSION_NAME =
  /(^|_)(VERSION|VER|VERNUM|PATCHLEVEL|REVISION)(_(NUM|NUMBER|INT|CODE|HEX|ID|\d\d+))?_*$|VERSION_*$/;
const VERSION_PART = /(MAJOR|MINOR|MICRO|PATCH|PATCH_?LEVEL|TWEAK|RELEASE|BUILD|(SUB)?REVISION|SUBMINOR|POINT)/;
const INCLUDE_GUARD = /_(H|HH|HPP|HXX|INCLUDED|DEFINED)_*$/;

export function constantChanges(before: Surface, after: Surface): Change[] {
  const [old, now] = [before.set.constants, after.set.constants];
  if (old === undefined || now === undefined) return [];
  const [oldEnumerators, newEnumerators] = [enumeratorsOf(before), enumeratorsOf(after)];
  const oldNames = new Set(old.map(({ name }) => name));
  const byName = new Map(now.map((constant) => [constant.name, constant]));
  const isVersion = versionTest([...old, ...now]);
  // An enumerator that also has a macro of its name is told with its enum.
  const counts = ({ name, value }: IntegerConstant): boolean =>
    !oldEnumerators.has(name) && !(value === 1n && INCLUDE_GUARD.test(name));
  const changed = old.filter(counts).flatMap(({ name, value, location }): Change[] => {
    const successor = byName.get(name);
    const to = successor?.value ?? newEnumerators.get(name);
    if (to === value) return [];
    const remark = isVersion(name) ? "; it is a version number" : "";
    return [
      {
        kind: to === undefined ? "constant-removed" : "constant-changed",
        subject: name,
        breaking: false,
        review: remark === "",
        message: (to === undefined ? `is gone, and was ${value}` : `value ${value} → ${to}`) + remark,
        from: String(value),
        to: to === undefined ? null : String(to),
        location: successor?.location ?? location,
        reach: UNREACHED,
      },
    ];
  });
  const added = now
    .filter((constant) => !oldNames.has(constant.name) && counts(constant) && !newEnumerators.has(constant.name))
    .map(({ name: subject, value, location }): Change => {
      const [message, to] = [`is added, as ${value}`, String(value)];
      return { kind: "constant-added", subject, breaking: false, message, from: null, to, location, reach: UNREACHED };
    });
  return [...changed, ...added];
}

/** By the names that a constant in their place would have. */
function enumeratorsOf({ declaredTypes }: Surface): Map<string, bigint> {
  return new Map(
    declaredTypes.flatMap((type) => {
      if (type.kind !== "enum") return [];
      const scope = type.name === null ? type.scope : /^(.*)::/s.exec(type.name)?.[1];
      return type.enumerators.map(({ name, value }) => [scope ? `${scope}::${name}` : name, value] as const);
    }),
  );
}

/** A part such as FT_PATCH counts when there are also FT_MAJOR and FT_MINOR, so that TTY_MAJOR and KEY_RELEASE do not. */
function versionTest(all: readonly IntegerConstant[]): (name: string) => boolean {
  const inCapitals = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|::/g, "_").toUpperCase();
  const names = new Set(all.map(({ name }) => inCapitals(name)));
  return (given) => {
    const name = inCapitals(given);
    if (VERSION_NAME.test(name) && !/CONVERSION|INVERSION/.test(name)) return true;
    if (!VERSION_PART.test(name)) return false;
    return ["MAJOR", "MINOR"].every((part) => names.has(name.replace(VERSION_PART, part)));
  };
}
