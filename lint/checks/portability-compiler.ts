import { isAlias } from "../chains.js";
import { defineCheck, needsCly } from "../check.js";
import { describeDifference } from "../difference.js";
import { type, unless, where } from "../matchers.js";

export const portabilityCompiler = defineCheck({
  name: "portability-compiler",
  description: "gcc, clang and MSVC disagree on one target (cly only)",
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
