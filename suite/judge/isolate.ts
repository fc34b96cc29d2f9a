// A calculator that fails on one type gives no answer for the whole file. This asks it again for parts of the file, so
// that the types which it cannot take do not hide its answers for the others.

import { placeOf } from "../../core/cly/errors.js";
import { parse } from "../../core/cly/parse.js";
import type { Declaration, Document } from "../../core/cly/syntax.js";
import type { Judgement, TypeVerdict } from "./judgement.js";

/** The types that are still unchecked after this long stay unanswered. */
const MAX_MILLISECONDS = 60_000;

/**
 * `expected` is the whole file with a compiler's figures, and `judgePart` puts such a file to the calculator. The result
 * has a verdict on each type declaration. It has several for one whose nested types were judged separately.
 */
export async function isolateFailures(
  expected: Document,
  judgePart: (part: Document) => Promise<Judgement>,
): Promise<TypeVerdict[]> {
  const deadline = performance.now() + MAX_MILLISECONDS;
  const verdicts: TypeVerdict[] = [];
  const refused = new Set<string>();
  const giveUpOn = ({ name }: Declaration, failure?: Judgement["problem"]): void => {
    refused.add(name);
    verdicts.push({ name, declaration: name, status: "unanswered", differences: [], ...(failure && { failure }) });
  };
  let pending = expected.order.filter(({ kind }) => kind === "type");
  // The group doubles after an answer and halves after a failure, so its size follows how common failures are.
  let size = Math.ceil(pending.length / 2);
  while (pending.length > 0 && performance.now() < deadline) {
    const group = pending.slice(0, size);
    const { types, problem } = await judgePart(partOf(expected, group));
    if (problem?.reason !== "calculator") {
      verdicts.push(...verdictsOn(group, types, expected));
      pending = pending.slice(group.length);
      size *= 2;
    } else if (group.length > 1) size = Math.ceil(group.length / 2);
    else {
      for (const declaration of group) giveUpOn(declaration, problem);
      const users = usersOf(expected, refused);
      for (const declaration of pending.slice(1)) if (users.has(declaration.name)) giveUpOn(declaration);
      pending = pending.filter(({ name }) => !refused.has(name));
    }
  }
  for (const declaration of pending) giveUpOn(declaration);
  return verdicts;
}

/** The declarations of `group`, after all those that they use. */
export function withDependencies({ order }: Document, group: readonly Declaration[]): Declaration[] {
  const needed = new Set(group.map(({ name }) => name));
  const kept = order.toReversed().filter(({ name, references }) => {
    if (needed.has(name)) for (const reference of references) needed.add(reference.name);
    return needed.has(name);
  });
  return kept.reverse();
}

/** The names in `used`, and those of all the declarations that use one of them, directly or through others. */
export function usersOf({ order }: Document, used: ReadonlySet<string>): Set<string> {
  const users = new Set(used);
  for (const { name, references } of order) if (references.some((each) => users.has(each.name))) users.add(name);
  return users;
}

function partOf(whole: Document, group: readonly Declaration[]): Document {
  const { name, text } = whole.source;
  const lines = withDependencies(whole, group).map(({ start, end }) => `${text.slice(start, end)}\n`);
  return parse({ name, text: lines.join("") });
}

/** Keeps the verdicts on the group itself, and gives their differences the lines of the whole file. */
function verdictsOn(group: readonly Declaration[], verdicts: readonly TypeVerdict[], whole: Document): TypeVerdict[] {
  const lines = new Map(group.map(({ name, start }) => [name, placeOf(whole.source, start).line]));
  return verdicts.flatMap((verdict) => {
    const line = lines.get(verdict.declaration);
    if (line === undefined) return [];
    return { ...verdict, differences: verdict.differences.map((difference) => ({ ...difference, line })) };
  });
}
