import { didYouMean } from "../../../core/support/suggest.js";
import { matchesWildcard } from "../../../core/support/wildcard.js";
import { defineCheck } from "../api/check.js";
import { type } from "../api/matchers.js";
import { isAlias } from "../type-chains.js";
import { bytes } from "../wording.js";

const NO_BUDGETS: Readonly<Record<string, number>> = {};

export const budgetSize = defineCheck({
  name: "budget-size",
  description: "a type is above its configured size",
  help: "The type is larger than truelayout.toml allows. Shrink or reorder its members, or raise its budget.",
  options: { max_bytes: 0, types: NO_BUDGETS },
  matcher: type(),
  whyIdle: (_, { max_bytes, types }) =>
    max_bytes > 0 || Object.keys(types).length > 0
      ? null
      : "no size is set under [lint.budget-size] in truelayout.toml",
  // A budget under a misspelt name would never fail. A name that resembles none may belong to another input.
  doubts({ name: input, views }, { types }) {
    const budgeted = Object.keys(types).filter((name) => !name.includes("*"));
    if (budgeted.length === 0) return [];
    const names = new Set(views.flatMap(({ definitions }) => definitions.flatMap(({ name }) => name ?? [])));
    const unbudgeted = [...names].filter((name) => !Object.hasOwn(types, name));
    return budgeted.flatMap((name) => {
      const hint = names.has(name) ? "" : didYouMean(name.replace(/^(struct|class|union|enum) /, ""), unbudgeted, 1);
      return hint === "" ? [] : [`${input} has no type '${name}'.${hint}`];
    });
  },
  run({ name, nested, type }, { options: { max_bytes, types }, report }) {
    const { sizeBits } = type;
    if (nested || sizeBits === null) return;
    // A typedef of a record is checked only against a budget under its own name. Otherwise each record would be reported twice.
    const general = () => (isAlias(type) ? undefined : (byPattern(name, types) ?? (max_bytes || undefined)));
    const budget = Object.hasOwn(types, name) ? types[name] : general();
    if (budget === undefined || sizeBits <= budget * 8) return;
    report({
      message: `'${name}' is ${bytes(sizeBits)}, which is ${sizeBits / 8 - budget} over its budget of ${budget}`,
      details: { sizeBits, budgetBits: budget * 8 },
    });
  },
});

/** The longest pattern that fits is taken to be the most specific. */
function byPattern(name: string, budgets: Readonly<Record<string, number>>): number | undefined {
  const fitting = Object.entries(budgets).filter(([pattern]) => matchesWildcard(pattern, name));
  return fitting.sort(([a], [b]) => b.length - a.length)[0]?.[1];
}
