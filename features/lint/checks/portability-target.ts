import { defineCheck } from "../api/check.js";
import { type, unless, where } from "../api/matchers.js";
import { describeDifference } from "../portability/first-difference.js";
import { isAlias } from "../type-chains.js";

export const portabilityTarget = defineCheck({
  name: "portability-target",
  description: "a layout differs among the chosen targets",
  help: "The type's bytes cannot pass between these targets as they are. Use members of fixed width and explicit padding.",
  matcher: type(unless(where(isAlias))),
  whyIdle: ({ views }) => (views.length > 1 ? null : "it needs two or more targets"),
  runAcrossTargets(matches, { report }) {
    const [{ name, nested }] = matches;
    // A nested type is reported through the type that holds it.
    if (nested) return;
    const sides = matches.map(({ target, type, view }) => ({ label: target, type, view }));
    const finding = describeDifference(sides, `'${name}' differs among the targets`, "on");
    if (finding !== null) report(finding);
  },
});
