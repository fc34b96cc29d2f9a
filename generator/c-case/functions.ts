// Records where the functions of a case with `calls = true` pass their values. As with types, the compiler shows whether
// the question is faithful: a function is kept only if the question's own C, without the case's flags, is passed alike.

import type { LoadedSource } from "../../core/input/loaded.js";
import { loadSource } from "../../core/input/source/load-source.js";
import { type FunctionDeclaration, type Type, underlying } from "../../core/layout/model.js";
import type { FunctionAnswer, LayoutQuestion, QuestionFunction } from "../../core/question/question.js";
import { QUESTION_SCALARS, scalarInPlainC } from "../../core/question/scalars.js";
import { type LocatedCall, locateCalls, signatureOf } from "../../features/calls/locate.js";
import type { MeasuredCase } from "../../suite/c-expected-file.js";
import type { Description } from "./describe.js";

type Measured = Pick<MeasuredCase, "question" | "answer" | "leftOut">;

const UNFAITHFUL = "where its values go depends on an attribute or a flag that a question cannot express";

/** The types that the functions take and return, which the question must describe. */
export function typesPassedIn({ layouts }: LoadedSource): Type[] {
  const types = (layouts.api?.functions ?? []).flatMap(({ type }) => [...type.parameters, type.returns]);
  return types.filter((type) => !["void", "incomplete"].includes(underlying(type).kind));
}

export async function withFunctions(
  measured: Measured,
  { names }: Description,
  source: LoadedSource,
  timeoutSeconds: number,
): Promise<Measured> {
  const { question, answer } = measured;
  const leftOut = new Map(Object.entries(measured.leftOut));
  const kept = new Set([...QUESTION_SCALARS.keys(), ...question.types.map(({ name }) => name)]);
  const nameOf = (type: Type): string => (underlying(type).kind === "void" ? "void" : (names.get(type) ?? ""));
  const described = (source.layouts.api?.functions ?? []).flatMap((declaration) => {
    const { name, type } = declaration;
    const asked: QuestionFunction = {
      name,
      parameters: type.parameters.map(nameOf),
      result: nameOf(type.returns),
      ...(type.variadic && { variadic: true }),
    };
    if (type.variadic && type.parameters.length === 0) leftOut.set(`${name}()`, "it has no prototype");
    else if ([...asked.parameters, asked.result].every((each) => each === "void" || kept.has(each)))
      return [{ declaration, asked }];
    else leftOut.set(`${name}()`, "it takes or returns a type that is left out");
    return [];
  });
  const real = await locate(
    source,
    described.map(({ declaration }) => declaration),
  );
  const asWritten = await locateAsWritten(
    question,
    described.map(({ asked }) => asked),
    source,
    timeoutSeconds,
  );
  const [functions, answers]: [QuestionFunction[], FunctionAnswer[]] = [[], []];
  for (const { asked } of described) {
    const [call, twin] = [real.get(asked.name), asWritten.get(asked.name)];
    const reason = call?.whyUnknown ?? (JSON.stringify(call) === JSON.stringify(twin) ? null : UNFAITHFUL);
    if (call === undefined || reason !== null) leftOut.set(`${asked.name}()`, reason ?? UNFAITHFUL);
    else {
      functions.push(asked);
      answers.push({ name: asked.name, parameters: call.parameters, result: call.result });
    }
  }
  return {
    leftOut: Object.fromEntries(leftOut),
    question: { ...question, functions },
    answer: { ...answer, functions: answers },
  };
}

async function locate(
  source: LoadedSource,
  functions: readonly FunctionDeclaration[],
): Promise<Map<string, LocatedCall | undefined>> {
  const calls = await locateCalls(
    source,
    functions.map((each) => signatureOf(each, source)),
  );
  return new Map(functions.map(({ name }, at) => [name, calls[at]]));
}

async function locateAsWritten(
  question: LayoutQuestion,
  functions: readonly QuestionFunction[],
  { target, family }: LoadedSource,
  timeoutSeconds: number,
): Promise<Map<string, LocatedCall | undefined>> {
  if (functions.length === 0) return new Map();
  const spellings = new Map([["void", "void"], ...question.types.map(({ name, c }): [string, string] => [name, c])]);
  const spell = (name: string): string => spellings.get(name) ?? scalarInPlainC(name, target.platform.clang.int);
  // A function may have the name of a struct, which the question writes as a typedef, or that of a built-in function.
  const prefix = "truelayout_asked_";
  const prototypes = functions.map(({ name, parameters, result, variadic }) => {
    const list = [...parameters.map(spell), ...(variadic ? ["..."] : [])].join(", ");
    return `${spell(result)} ${prefix}${name}(${list || "void"});\n`;
  });
  const options = { targets: [target], compiler: family, language: "c", withFunctions: true, timeoutSeconds } as const;
  const [compiled] = await loadSource({ name: "question.h", text: question.c + prototypes.join("") }, options);
  const calls = compiled ? await locate(compiled, compiled.layouts.api?.functions ?? []) : [];
  return new Map([...calls].map(([name, call]) => [name.slice(prefix.length), call]));
}
