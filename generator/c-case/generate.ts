// Compiles the due pairs of the cases that are written in C, and writes their expected files. A header is loaded as
// `inspect` loads it, and every figure comes from the compiler.

import { isAbsolute, parse, relative, resolve, sep } from "node:path";
import type { LoadedSource, WrittenForm } from "../../core/input/loaded.js";
import { loadSource } from "../../core/input/source/load-source.js";
import { type Type, underlying } from "../../core/layout/model.js";
import { select } from "../../core/layout/selection.js";
import { abridged } from "../../core/support/abridge.js";
import { TruelayoutError, userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { forCaseConfig, message } from "../../core/support/message.js";
import { forEachInParallel } from "../../core/support/parallel.js";
import type { Warn, Warning } from "../../core/support/warnings.js";
import { isPackagedScript } from "../../core/toolchain/compiler-script.js";
import { isInHostFolder } from "../../core/toolchain/headers/host-headers.js";
import { isSystemFile } from "../../core/toolchain/headers/system-files.js";
import { CExpectedFiles, type MeasuredCase } from "../../suite/c-expected-file.js";
import type { Case } from "../../suite/case.js";
import type { Suite } from "../../suite/suite.js";
import { type DuePair, finishPair, type GeneratorSettings } from "../due-pairs.js";
import { describeTypes } from "./describe.js";
import { typesPassedIn, withFunctions } from "./functions.js";
import { verify } from "./verify.js";

/**
 * An expected file names the compiler that wrote it, so a stand-in's rules are no cause for doubt here. The others advise
 * flags that only `inspect` has.
 */
const WARNINGS_FOR_INSPECT = new Set(["stand-in-differs", "types-from-includes", "types-in-includes"]);

interface PairNotes {
  target: string;
  leftOut: MeasuredCase["leftOut"];
  warnings: readonly Warning[];
}

export async function generateCPairs(
  suite: Suite,
  due: readonly DuePair[],
  settings: GeneratorSettings,
  warn: Warn,
): Promise<void> {
  if (suite.compiler !== null && !isPackagedScript(suite.compiler)) {
    const text = `${suite.configPath}: 'compiler' does not apply to cases in C. They get the compilers that 'truelayout inspect' chooses.`;
    warn({ code: "compiler-not-run", text });
  }
  const notes = new Map<DuePair, PairNotes>();
  await forEachInParallel(due, settings.jobs, async (pair) => {
    try {
      const { measured, warnings } = await measurePair(pair, settings.timeoutSeconds);
      const text = (): string => new CExpectedFiles(pair.testCase, pair.input).format(measured);
      finishPair(pair, { family: measured.question.compiler, text }, settings);
      if (pair.state.status === "generated")
        notes.set(pair, { target: pair.target.name, leftOut: measured.leftOut, warnings });
    } catch (error) {
      if (!(error instanceof TruelayoutError)) throw error;
      const isUnavailable = error.code === "no-compiler";
      finishPair(pair, { message: forCaseConfig(error.text), isUnavailable, isRejection: !isUnavailable }, settings);
    }
  });
  for (const [testCase, pairs] of groupBy(due, (pair) => pair.testCase))
    warnAboutCase(
      testCase,
      pairs.flatMap((pair) => notes.get(pair) ?? []),
      warn,
    );
}

async function measurePair(
  { testCase, target, state }: DuePair,
  timeoutSeconds: number,
): Promise<{ measured: MeasuredCase; warnings: Warning[] }> {
  const { inputPath, folder, config } = testCase;
  const { types, flags = [], calls = false } = config;
  const [loaded] = await loadSource(
    { name: inputPath, path: inputPath },
    {
      ...{ targets: [target], compiler: state.compiler, language: "c", types, flags, flagsFolder: folder },
      ...{ ignoresDatabase: true, withWrittenForm: true, withFunctions: calls, timeoutSeconds },
    },
  );
  if (loaded?.written === undefined) throw new Error("a source was loaded without its written form");
  const description = describeTypes(
    [...rootsOf(loaded, types), ...typesPassedIn(loaded)],
    loaded,
    loaded.written,
    flags,
  );
  const ofTypes = await verify(description, loaded, timeoutSeconds);
  const verified = calls ? await withFunctions(ofTypes, description, loaded, timeoutSeconds) : ofTypes;
  if (verified.question.types.length === 0 && !verified.question.functions?.length) {
    const reasons = Object.entries(verified.leftOut).map(([name, reason]) => `${name}: ${reason}`);
    const problem =
      reasons.length === 0 ? "defines no type" : `has no type that a question can describe.\n${reasons[0]}`;
    throw userError("no-types", `${inputPath} ${problem}.`);
  }
  return {
    measured: { ...verified, standInFor: loaded.standsInFor, includes: trackedIncludes(testCase, loaded.written) },
    warnings: loaded.layouts.warnings.filter(({ code }) => !WARNINGS_FOR_INSPECT.has(code)),
  };
}

function rootsOf({ name, layouts }: LoadedSource, types: readonly string[] | undefined): Type[] {
  const [listing] = select([{ title: name, set: layouts }], { types });
  const typedefs = (types?.length ? listing?.askedTypedefs : listing?.typedefs) ?? [];
  const hasLayout = (type: Type): boolean => !["void", "incomplete", "function"].includes(underlying(type).kind);
  return [...(listing?.types ?? []), ...typedefs.filter(hasLayout)];
}

/** A path is relative to the case, so that it holds in another checkout, unless the two share only the root. */
function trackedIncludes({ folder, inputPath }: Case, { includedFiles }: WrittenForm): string[] {
  const topFolderOf = (path: string): string | undefined => path.slice(parse(path).root.length).split(sep)[0];
  const paths = includedFiles
    .map((path) => resolve(path))
    .filter((path) => path !== resolve(inputPath))
    .filter((path) => isWithin(folder, path) || !(isSystemFile(path) || isInHostFolder(path)))
    .map((path) => (topFolderOf(path) === topFolderOf(resolve(folder)) ? relative(folder, path) : path));
  return [...new Set(paths.map((path) => path.replaceAll(sep, "/")))].sort();
}

function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return !steps.startsWith("..") && !isAbsolute(steps);
}

/** Gives one warning for each cause, however many targets share it. */
function warnAboutCase(testCase: Case, notes: readonly PairNotes[], warn: Warn): void {
  const { inputPath } = testCase;
  const distinct = (names: readonly string[]): string[] => [...new Set(names)];
  const leftOut = notes.flatMap(({ target, leftOut: reasons }) =>
    Object.entries(reasons).map(([type, reason]) => ({ target, type, reason })),
  );
  for (const [reason, group] of groupBy(leftOut, (each) => each.reason)) {
    const types = distinct(group.map(({ type }) => type));
    const targets = abridged(distinct(group.map(({ target }) => target)), 2);
    warn({
      code: "type-left-out",
      text: `${inputPath}: left out ${abridged(types, 8)} on ${targets}: ${reason}.`,
      types,
    });
  }
  const all = notes.flatMap(({ target, warnings }) => warnings.map((warning) => ({ target, warning })));
  for (const group of groupBy(all, ({ warning }) => warning.code).values()) {
    const [first] = group;
    const others = distinct(group.map(({ target }) => target)).slice(1);
    const more = others.length === 0 ? "" : ` There is a similar warning for ${abridged(others, 2)}.`;
    const shown = group.filter(({ target }) => target === first.target);
    for (const { warning } of shown)
      warn({ ...warning, text: message`${testCase.name}: ${forCaseConfig(warning.text)}${more}` });
  }
}
