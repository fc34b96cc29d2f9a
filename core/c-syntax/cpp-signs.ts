// Tells whether a file that failed to compile as C may be C++.

import { type Declarator, readDeclaration } from "./declarator.js";
import { includesIn } from "./directives.js";
import { languageOfName } from "./language.js";
import { codeTokens } from "./lexer.js";
import { phrasesOf } from "./phrases.js";
import { statementsIn } from "./statements.js";
import { descendants, type Item, parseTree } from "./tree.js";

/** Sequences of tokens that C has no use for, with a space between each two. */
const CPP_SIGNS = [
  /\b(namespace|class|using|constexpr|virtual|friend|explicit|mutable|typename) [\w{~:]/,
  /\b(template|\w+_cast) </,
  /\w :: [\w~]|\b(public|protected|private) :|\boperator [^\w;,)]|\bextern "C|\b(nullptr|noexcept|decltype)\b/,
  // A base class, an enum's own type, a reference, and a default argument.
  /\b(struct|enum) \w+ : \w|[(,] (const )?\w+ &&? \w* ?[,)]|[(,] \w+ (\* )?\w+ = [^;]{1,80} [,)] [;{]/,
];

export function looksLikeCpp(text: string): boolean {
  if (
    includesIn(text).some(({ name, isAngled }) => (isAngled && !name.includes(".")) || languageOfName(name) === "c++")
  ) {
    return true;
  }
  const all = descendants(parseTree(text, "unexpanded").items);
  const words = codeTokens(text).map((token) => (token.kind === "string" ? token.text.slice(0, 2) : token.text));
  const code = words.join(" ");
  return CPP_SIGNS.some((sign) => sign.test(code)) || usesTagAsTypeName(words) || all.some(hasCppMembers);
}

/** In C, `struct point` cannot be called `point` without a typedef. */
function usesTagAsTypeName(words: readonly string[]): boolean {
  const isTag = (index: number) => /^(struct|union|enum)$/.test(words[index] ?? "");
  const tags = new Set(words.filter((_, index) => isTag(index - 1) && words[index + 1] === "{"));
  if (words.includes("typedef")) {
    for (const [index, word] of words.entries())
      if (!isTag(index - 1) && /^[;,]$/.test(words[index + 1] ?? "")) tags.delete(word);
  }
  return words.some(
    (word, index) =>
      tags.has(word) && /^([;{(,]|const)$/.test(words[index - 1] ?? "") && /^[\w*]/.test(words[index + 1] ?? ""),
  );
}

/** Whether braces hold what only a class can: a default value, a function or a static member. */
function hasCppMembers({ text, children }: Item, index: number, all: readonly Item[]): boolean {
  const isRecord =
    text === "{" && all.slice(Math.max(0, index - 2), index).some((each) => /^(struct|union)$/.test(each.text));
  if (!isRecord) return false;
  return statementsIn(children ?? [], true).some(({ items, end }) => {
    const { specifiers, declarators } = readDeclaration(phrasesOf(items, true), end.text === "{", {
      isCpp: true,
      className: all[index - 1]?.text,
    });
    // A name in capitals is more likely a macro than a method.
    const isCppOnly = ({ name, isFunction, suffix }: Declarator) =>
      name !== null && (isFunction ? /[a-z]/.test(name.text) : suffix.some((each) => /^[={]$/.test(each.text)));
    return declarators.some(isCppOnly) || specifiers.some((each) => each.text === "static");
  });
}
