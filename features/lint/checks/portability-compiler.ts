import { defineCheck, needsCly } from "../api/check.js";
import { type, unless, where } from "../api/matchers.js";
import { describeDifference } from "../portability/first-difference.js";
import { isAlias } from "../type-chains.js";

export const portabilityCompiler = defineCheck({
  name: "portability-compiler",
  description: "gcc, clang and MSVC disagree on one target (cly only)",
  help: "Code from compilers that disagree cannot share the type. Use explicit padding and plain members of fixed width.",
  matcher: type(unless(where(isAlias))),
  whyIdle: needsCly,
  run({ name, nested, type, view }, { report }) {
    // A nested type is reported through the type that holds it.
    if (nested || view.cly === null) return;
    const sides = view.cly.byCompiler(type).map(({ compiler, ...side }) => ({ label: compiler, ...side }));
    const finding = describeDifference(sides, `the compilers disagree on '${name}'`, "with");
    if (finding !== null) report({ ...finding, namesTargets: true });
  },
});
