// Holds `abi`'s report, in each form, to what the old program did. It shrinks the cases in which the two disagree.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { withDir } from "tmp-promise";
import { describeCase, headerOf, partsOf, simplerCases } from "./cases.js";
import { FORMS, reportOn } from "./forms.js";
import { buildAndRun, casesIn, PLATFORMS, suits } from "./platforms.js";

const FAULTS = ["silent miss", "false break", "needless review", "needless doubt"];

/** For each case, the gravest thing that the report says of it. */
function answersIn({ changes, notChecked }, count) {
  const answers = Array.from({ length: count }, () => ({ says: "nothing", entries: [] }));
  const note = (entries, says) => {
    for (const entry of entries) {
      const { subject, path, reachedFrom = [], alsoChanges = [], message, reason } = entry;
      const indexes = new Set(casesIn([subject, path, ...reachedFrom, ...alsoChanges].join()));
      if (indexes.size === 0 && says === "breaking") throw new Error(`no case explains ${subject}: ${message}`);
      for (const index of indexes) {
        answers[index].says = says;
        answers[index].entries.push(`${says}: ${subject}: ${message ?? reason}`);
      }
    }
  };
  note(notChecked, "not checked");
  note(
    changes.filter(({ review }) => review),
    "review",
  );
  note(
    changes.filter(({ breaking }) => breaking),
    "breaking",
  );
  return answers;
}

/** A fault is excused only where the form does not hold the fact that would show it. */
function outcomeOf(each, breaks, says, form) {
  const [edit, ...others] = partsOf(each);
  const needs = [edit.blind, others.at(-1)?.isUntyped && breaks && "unreached types"];
  const outcome = strictOutcomeOf(each, breaks, says, form);
  return isFault({ outcome }) && needs.some((fact) => form.lacks?.includes(fact)) ? "beyond the form" : outcome;
}

function strictOutcomeOf(each, breaks, says, form) {
  const [edit, ...others] = partsOf(each);
  if (!breaks) return says === "breaking" ? "false break" : "right";
  if (says === "breaking") return "right";
  if (says === "nothing") return "silent miss";
  // Only the headers tell which types are public, and whether a class is plain old data.
  if (says === "not checked") return form.hasHeaders ? "needless doubt" : "not checked";
  const isPlainlyAllocated = each.holders.length === 0 && others[0]?.allocates && !edit.isVersioned;
  return edit.growsAtEnd && !isPlainlyAllocated ? "to review" : "needless review";
}

/** Gives a result for each case in each of the forms that suits it. The cases must be in one language. */
export async function judge(cases, formNames, folder) {
  if (folder === undefined) return withDir(({ path }) => judge(cases, formNames, path), { unsafeCleanup: true });
  const results = [];
  const platforms = new Set(formNames.map((name) => FORMS[name].platform));
  if (platforms.has("apple")) platforms.add("linux");
  let breaksOnLinux;
  for (const platform of Object.keys(PLATFORMS).filter((name) => platforms.has(name))) {
    const own = cases.filter((each) => suits(platform, each));
    if (own.length === 0) continue;
    const home = join(folder, platform);
    mkdirSync(home, { recursive: true });
    const breaks = (await buildAndRun(platform, own, home)) ?? own.map((each) => breaksOnLinux[cases.indexOf(each)]);
    if (platform === "linux") breaksOnLinux = breaks;
    for (const form of formNames.filter((name) => FORMS[name].platform === platform)) {
      const answers = answersIn(await reportOn(FORMS[form], home, own[0].language), own.length);
      for (const [index, each] of own.entries()) {
        const { says, entries } = answers[index];
        const outcome = outcomeOf(each, breaks[index], says, FORMS[form]);
        results.push({ case: each, form, breaks: breaks[index], outcome, entries });
      }
    }
  }
  return results;
}

export function isFault({ outcome }) {
  return FAULTS.includes(outcome);
}

/** Simplifies each fault for as long as it stays the same fault. Each round builds all candidates as one library. */
export async function shrink(faults) {
  const candidates = faults.map((fault) => simplerCases(fault.case));
  if (candidates.flat().length === 0) return faults;
  const results = await judge(candidates.flat(), [...new Set(faults.map(({ form }) => form))]);
  const simpler = faults.map(({ form, outcome }, index) =>
    results.find((each) => each.form === form && each.outcome === outcome && candidates[index].includes(each.case)),
  );
  return [...faults.filter((_, index) => !simpler[index]), ...(await shrink(simpler.filter(Boolean)))];
}

export function describeFault({ case: each, form, outcome, entries }) {
  const versions = ["old", "new"].map((side) => `${side}: ${headerOf(each, side).replace(/\s+/g, " ").trim()}`);
  return [`${outcome} as ${form}: ${describeCase(each)}`, ...versions, ...entries].join("\n  ");
}
