// Takes bindings from the debug info of a program or an object that was built with them.

import { loadInput, machineOf } from "../../../core/input/load.js";
import { warnAbout } from "../../../core/input/load-all.js";
import { couldBe } from "../../../core/input/targets.js";
import type { LayoutSet } from "../../../core/layout/model.js";
import { userError } from "../../../core/support/errors.js";
import { message, option } from "../../../core/support/message.js";
import type { BindingLanguage, Bindings } from "../model.js";
import type { Reader } from "./reader.js";

const GO_PACKAGES =
  "archive bufio bytes compress container context crypto database debug embed encoding errors flag fmt go hash html image internal io iter log maps math mime net os path reflect regexp runtime slices sort strconv strings sync syscall testing text time unicode unique unsafe vendor weak";

/** The types of a language's own library, which must not pair with C's by their names. */
const RUNTIME_NAMES: Readonly<Partial<Record<BindingLanguage, RegExp>>> = {
  rust: /^(core|alloc|std|hashbrown|gimli|addr2line|object|miniz_oxide|rustc_demangle)::|[<{([&*]/,
  go: new RegExp(`^(${GO_PACKAGES.replaceAll(" ", "|")})[./]|^[^.]*$|[<{([*]`),
};

export const readBinary: Reader = async ({ path, targets, options: { debugFolders }, warn }) => {
  const loaded = await loadInput(path, { debugFolders, withFunctions: true });
  if (loaded.some(({ layouts }) => layouts.api?.hasDebugInfo === false)) {
    throw userError(
      "no-debug-info",
      `${path} has no debug info. Build it with debug info, or name the bindings' source.`,
    );
  }
  warnAbout(loaded, warn);
  const machines = loaded.map(machineOf).join(" and ");
  const slices = targets.map((target) => loaded.find(({ layouts }) => couldBe(layouts.machine, target)));
  if (slices.every((slice) => slice === undefined)) {
    throw userError(
      "wrong-machine",
      message`${path} is for ${machines}. Say which target that is with ${option("target")}.`,
    );
  }
  return slices.map((slice) => (slice ? bindingsIn(slice.layouts) : `it was built for ${machines}`));
};

function bindingsIn(set: LayoutSet): Bindings {
  const language = set.producer?.includes("rustc") ? "rust" : set.producer?.startsWith("Go ") ? "go" : "c";
  const isOwn = ({ name }: { name: string | null }): boolean => name !== null && !RUNTIME_NAMES[language]?.test(name);
  const types = [...set.types, ...set.typedefs].filter(isOwn);
  // Only a function with a C symbol can be one that the header declares.
  const functions = (set.api?.functions ?? []).filter(({ linkageName }) => /^(?!_[ZR])\w+$/.test(linkageName));
  return {
    language,
    set,
    types: types.map((type) => ({ name: type.name ?? "", type, location: type.location })),
    functions: functions.map(({ name, linkageName, type, location }) => ({
      name,
      symbols: [linkageName],
      type,
      location,
    })),
    constants: types.flatMap((type) => {
      if (type.kind !== "enum") return [];
      const { name: enumName, sizeBits, location } = type;
      return type.enumerators.map(({ name, value }) => ({
        name: `${enumName}::${name}`,
        value,
        sizeBits,
        enumName,
        location,
      }));
    }),
    omissions: new Map(),
    reasons: new Map(),
    unordered: new Map(),
    unread: [],
    forOtherTargets: [],
  };
}
