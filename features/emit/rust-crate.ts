// Leaves out of Rust's tests the types and members that the crate lacks or keeps private, since an assertion that names
// one would not compile, and its error would bury the real ones.

import { abridged } from "../../core/support/abridge.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { plural } from "../../core/support/printable.js";
import type { ReadRequest } from "../bindings/readers/reader.js";
import { withDocuments } from "../bindings/readers/rust/document.js";
import { VisibleNames } from "../bindings/readers/rust/visible-names.js";
import type { TargetChecks } from "./blocks.js";
import { type RustNaming, rustDesignator, rustTypeName } from "./rust-names.js";

/** The checks that the crate at `request.path` can compile. A target that cannot be read keeps all of its own. */
export async function keepWhatCrateHas(
  all: readonly TargetChecks[],
  naming: RustNaming,
  request: Omit<ReadRequest, "targets">,
): Promise<TargetChecks[]> {
  const { path, warn } = request;
  const crates = await withDocuments(
    { ...request, targets: all.map(({ target }) => target) },
    (documents) => new VisibleNames(documents),
  );
  const [types, members] = [new Set<string>(), new Set<string>()];
  const kept = all.map((each, index): TargetChecks => {
    const crate = crates[index] ?? "";
    if (typeof crate === "string") {
      warn({
        code: "crate-not-read",
        text: `nothing is left out for ${each.target.name}, for which ${path} cannot be read: ${crate}.`,
      });
      return each;
    }
    const checks = each.checks.flatMap((check) => {
      const name = rustTypeName(check.type, naming);
      if (name === null) return check;
      const hasMember = crate.membersOf(name);
      if (hasMember === null) types.add(check.name);
      const isKept = (member: (typeof check.members)[number]): boolean => {
        const designator = rustDesignator(member, naming);
        if (designator === null || hasMember?.(designator)) return true;
        members.add(`${check.name}.${designator}`);
        return false;
      };
      return hasMember === null ? [] : { ...check, members: check.members.filter(isKept) };
    });
    return { ...each, checks };
  });
  if (kept.every(({ checks }) => checks.length === 0)) {
    const advice = message`Name the module that holds the bindings with ${option("bindings")}.`;
    throw userError(
      "no-types",
      message`${naming.bindings} in ${path} has none of the types, such as ${abridged([...types])}. ${advice}`,
    );
  }
  for (const [noun, names] of [
    ["type", types],
    ["member", members],
  ] as const) {
    const text = `left out ${plural(names.size, noun)} that ${path} lacks or keeps private: ${abridged([...names])}.`;
    if (names.size > 0) warn({ code: "not-in-crate", text });
  }
  return kept;
}
