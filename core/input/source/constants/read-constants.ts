// Gives a source its integer constants, with the compiler's values. However many there are, it takes two runs of the
// preprocessor and one compile, and usually one more compile if some are refused.

import { scanDeclarations } from "../../../c-syntax/scan.js";
import { parseTree } from "../../../c-syntax/tree.js";
import type { IntegerConstant } from "../../../layout/model.js";
import { message } from "../../../support/message.js";
import { describeEnding, excerptOf, type RunResult } from "../../../toolchain/process.js";
import type { LoadOptions } from "../../loaded.js";
import type { Compilation } from "../compile/compilation.js";
import { shownPathsOf } from "../compile/shown-paths.js";
import { chooseFiles } from "../declarations/chosen-files.js";
import { type Candidate, constantVariables, ExpansionFilter } from "./candidates.js";
import { evaluate } from "./evaluate.js";
import { expandMacros, objectLikeMacros } from "./macros.js";

/** Call it after a compile that succeeded. When the compiler fails now, there is a warning and no list. */
export async function readConstants(
  compilation: Compilation,
  options: LoadOptions,
): Promise<IntegerConstant[] | undefined> {
  const isCpp = compilation.settings.language === "c++";
  const defined = await compilation.preprocessedWith([], [], ["-dD"]);
  if ("failure" in defined) return warnOfFailure(compilation, defined.failure);
  const tree = parseTree(defined.text, "preprocessed");
  const { items } = tree;
  const isChosen = chooseFiles(compilation, items, options);
  const { declarations } = scanDeclarations(items, isCpp);
  const allMacros = objectLikeMacros(tree);
  const macros = new Map([...allMacros].filter(([, { includedPath }]) => isChosen(includedPath)));
  const inChosenFiles = declarations.filter(({ name }) => isChosen(name.file.includedPath));
  const variables = constantVariables(inChosenFiles, defined.text, isCpp);
  if (macros.size + variables.length === 0) return [];

  const expanded = await expandMacros(compilation, [...macros.keys()]);
  if ("failure" in expanded) return warnOfFailure(compilation, expanded.failure);
  const filter = new ExpansionFilter(items, declarations);
  // A macro hides a variable of its name.
  const candidates: Candidate[] = variables.filter(({ name }) => !expanded.expansions.has(name));
  for (const [name, expansion] of expanded.expansions) {
    const expression = filter.expressionIn(expansion);
    if (expression !== null) candidates.push({ name, kind: "macro", location: macros.get(name) ?? null, expression });
  }

  const expressions = [...new Set(candidates.map(({ expression }) => expression))];
  const result = await evaluate(compilation, expanded.source, expressions, allMacros.has("__SIZEOF_INT128__"));
  if ("failure" in result) return warnOfFailure(compilation, result.failure);
  const values = new Map(expressions.map((expression, index) => [expression, result.values.get(index)]));
  const shownPath = shownPathsOf(compilation);
  return candidates
    .flatMap(({ name, kind, location, expression }): IntegerConstant[] => {
      const found = values.get(expression);
      return found
        ? [
            {
              name,
              kind,
              ...found,
              location: location && { file: shownPath(location.file), line: location.line, column: null },
            },
          ]
        : [];
    })
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

function warnOfFailure({ source, warnings }: Compilation, failure: RunResult): undefined {
  const text = message`the constants of ${source.name} were not read, because the compiler ${describeEnding(failure)} when asked for them:\n${excerptOf(failure.stderr, 3)}`;
  warnings.push({ code: "unread-constants", text });
}
