import { isAlias } from "../chains.js";
import { defineCheck } from "../check.js";
import { describeDifference } from "../difference.js";
import { type, unless, where } from "../matchers.js";

export const portabilityTarget = defineCheck({
  name: "portability-target",
  description: "a layout differs among the chosen targets",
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
