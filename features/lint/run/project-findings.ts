// A whole project has too many findings to read in the order of their files, and a template's instances repeat them.
import { withoutTemplateArguments } from "../../../core/layout/canonical-name.js";
import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import type { Finding } from "./findings.js";

/** Puts the largest savings first, and keeps one finding for each template: that of the instance which saves most. */
export function projectFindings(findings: readonly Finding[]): Finding[] {
  const bySaving = findings.toSorted((a, b) => savingOf(b) - savingOf(a));
  return [...groupBy(bySaving, templateKey).values()].flatMap((group) => {
    const [first] = group;
    const instances = [...new Set(group.map(({ type }) => type))];
    if (instances.length === 1) return group;
    const notes = [
      ...first.notes,
      `this also applies to other instances of the template: ${abridged(instances.slice(1))}`,
    ];
    return { ...first, notes, details: { ...first.details, instances } };
  });
}

function savingOf({ details: { savedBits } }: Finding): number {
  return typeof savedBits === "number" ? savedBits : 0;
}

/** A specialisation with members of its own counts as another template. */
function templateKey(finding: Finding): string | Finding {
  const { check, type, member, fix } = finding;
  if (!type.includes("<")) return finding;
  return JSON.stringify([check, withoutTemplateArguments(type), member, fix?.record.members.map(({ name }) => name)]);
}
