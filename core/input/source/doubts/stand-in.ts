// The types that clang, standing in for gcc or MSVC, may lay out differently from that compiler.

import { isRecord, type LayoutSet, type Type } from "../../../layout/model.js";
import { isSystemFile } from "../../../toolchain/headers/system-files.js";
import type { Compilation } from "../compile/compilation.js";
import type { Doubt } from "../doubt.js";
import { flagsToPoseAs, readsDifferently, testsCompiler } from "./compiler-tests.js";
import { gccOddityOf } from "./gcc-oddities.js";
import { findRuleDifferences, type RuleDifference } from "./rule-differences.js";
import type { SourceText } from "./source-text.js";

const CAUSES: Readonly<Record<RuleDifference, string>> = {
  "bit-fields": "places these bit-fields by other rules",
  alignment: "aligns these members by other rules",
  unread: "may place these bit-fields by other rules",
  oversized: "may place a bit-field that is wider than its type by other rules",
  unexplained: "may not heed the same attributes and pragmas",
};

export async function standInDoubts(
  compilation: Compilation,
  layouts: LayoutSet,
  held: readonly Type[],
  text: SourceText,
): Promise<Doubt[]> {
  const { settings, toolchain } = compilation;
  const { target, wanted } = settings;
  if (toolchain.family === wanted) return [];
  const flags = compilation.flags();
  // These include any flag that clang refused.
  const givenFlags = [...settings.buildFlags, ...settings.userFlags];
  const causes = new Map<Type, string>();
  const wantedAbi = target.platform[wanted];
  if (wantedAbi === undefined) {
    for (const type of held)
      if (isRecord(type) && type.members.some((m) => m.bitField)) causes.set(type, CAUSES.unread);
  } else {
    const comparison = {
      standIn: target.platform.clang,
      wanted: wantedAbi,
      flags,
      layouts,
      held,
      isCpp: settings.language === "c++",
    };
    const differences = await findRuleDifferences(comparison, () => text.preprocessed());
    for (const [type, difference] of differences) causes.set(type, CAUSES[difference]);
  }
  for (const type of wanted === "gcc" ? held : []) {
    const oddity = gccOddityOf(type, target, givenFlags, text);
    if (oddity !== null) causes.set(type, oddity);
  }
  for (const type of await typesThatTestCompiler(compilation, held, text)) {
    causes.set(type, "reads another definition, since the source tests for the compiler or its version");
  }
  const name = wanted === "msvc" ? "MSVC" : wanted;
  return [...causes].map(([type, cause]) => ({
    type,
    code: "stand-in-differs",
    reason: `clang stands in for ${name}, which ${cause}.`,
  }));
}

/** The system's headers test for the compiler all the time, but take care that the layouts agree. */
async function typesThatTestCompiler({ settings }: Compilation, held: readonly Type[], text: SourceText) {
  if (!text.projectFiles().some(testsCompiler)) return [];
  const own = await text.preprocessed();
  const posed = await text.preprocessedWith(flagsToPoseAs(settings.wanted));
  if (own === null || posed === null) return [];
  return held.filter(
    (type) =>
      "location" in type && type.location && !isSystemFile(type.location.file) && readsDifferently(type, own, posed),
  );
}
