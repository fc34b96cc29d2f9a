// The work of `truelayout calls`: where each argument and result of a source's functions goes, on each target.

import { loadInputs } from "../../core/input/load-all.js";
import type { LoadedSource } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { loadEach } from "../../core/input/targets.js";
import type { FunctionDeclaration } from "../../core/layout/model.js";
import type { Family } from "../../core/layout/provenance.js";
import { abridged } from "../../core/support/abridge.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn } from "../../core/support/warnings.js";
import { matchesAny } from "../../core/support/wildcard.js";
import type { Target } from "../../core/targets/targets.js";
import { type LocatedCall, locateCalls, signatureOf } from "./locate.js";

/** One function on one target. */
export interface FunctionCall extends LocatedCall {
  declaration: FunctionDeclaration;
  target: Target;
  /** The family that answered, and the one that was wanted if that was another. */
  compiler: Family;
  standInFor: Family | null;
}

/** The functions are in the order of the inputs, then of the targets, then of their declarations. */
export async function findCalls(
  { inputs, options }: InputRequest,
  patterns: readonly string[],
  warn: Warn,
): Promise<FunctionCall[]> {
  const loaded = await loadInputs(inputs, { ...options, withFunctions: true }, warn);
  const sources = loaded.flatMap((each) => {
    if (each.kind === "source") return [each];
    const advice = each.kind === "project" ? "Name the headers or sources, with the same -p." : "Name its header.";
    throw userError("unsupported", `calls asks a compiler, so it takes C or C++, which ${each.name} is not. ${advice}`);
  });
  const isNamed = ({ name, displayName, linkageName }: FunctionDeclaration, wanted: readonly string[]): boolean =>
    [name, displayName, linkageName].some((each) => matchesAny(wanted, each));
  const declared = sources.flatMap(({ layouts }) => layouts.api?.functions ?? []);
  for (const pattern of patterns.filter((each) => !declared.some((one) => isNamed(one, [each])))) {
    const hint = didYouMean(pattern, [...new Set(declared.map(({ name }) => name))]);
    const advice = hint || message` For those of the files that it includes, add ${option("withIncludes")}.`;
    throw userError(
      "invalid-option",
      message`${sources[0]?.name ?? "the input"} declares no function '${pattern}'.${advice}`,
    );
  }
  if (declared.length === 0) {
    const text = message`no function is declared in ${abridged([...new Set(sources.map(({ name }) => name))])}. For those of included files, add ${option("withIncludes")}.`;
    warn({ code: "no-functions", text });
  }
  const found = await loadEach(sources, options, (source) => {
    const chosen = (source.layouts.api?.functions ?? []).filter(
      (each) => patterns.length === 0 || isNamed(each, patterns),
    );
    return callsOf(source, chosen.sort(byLocation));
  });
  warnOfUnknown(found.flat(), warn);
  return found.flat();
}

async function callsOf(source: LoadedSource, functions: readonly FunctionDeclaration[]): Promise<FunctionCall[]> {
  const located = await locateCalls(
    source,
    functions.map((each) => signatureOf(each, source)),
  );
  // A real MSVC may have measured the types, but it is always clang that compiles the probes.
  const compiler = source.family === "msvc" ? "clang" : source.family;
  const answeredBy = {
    target: source.target,
    compiler,
    standInFor: source.family === "msvc" ? source.family : source.standsInFor,
  };
  return functions.flatMap((declaration, at) => (located[at] ? { ...located[at], declaration, ...answeredBy } : []));
}

function byLocation({ location: a }: FunctionDeclaration, { location: b }: FunctionDeclaration): number {
  const [first = "", second = ""] = [a?.file, b?.file];
  return Number(first > second) - Number(first < second) || (a?.line ?? 0) - (b?.line ?? 0);
}

function warnOfUnknown(calls: readonly FunctionCall[], warn: Warn): void {
  const distinct = (names: string[]): string => abridged([...new Set(names)]);
  for (const [why, each] of groupBy(calls, ({ whyUnknown }) => whyUnknown)) {
    if (why === null) continue;
    const [names, targets] = [
      each.map(({ declaration }) => declaration.displayName),
      each.map(({ target }) => target.name),
    ];
    warn({
      code: "place-unknown",
      text: `cannot tell where some values of ${distinct(names)} go on ${distinct(targets)}: ${why}.`,
    });
  }
}
