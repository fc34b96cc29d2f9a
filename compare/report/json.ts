import { safeJson } from "../../support/safe-json.js";
import type { Side } from "../compare.js";
import type { CompareResult, Outcome, TypeSummary } from "../groups.js";
import type { Verdict } from "../verdict.js";
import { reasonLines, sidesOfGroup } from "./wording.js";

interface JsonSide {
  /** Null when both sides are of one input. */
  input: string | null;
  /** A target's name, or what a binary tells of its machine. */
  target: string;
  producer: string | null;
}

interface JsonFigures {
  sizeBits: number | null;
  alignBits: number | null;
  alignInferred: boolean;
}

interface JsonJudgement {
  verdict: Verdict;
  /** Worst first, each like `Config.limits[].max: offset 4 → 8`. */
  reasons: string[];
  notes: string[];
}

export interface CompareDocument {
  version: 1;
  /** The pairs of sides that were compared. Those in one group share all their layouts. */
  groups: { name: string; targets: string[]; pairs: { from: JsonSide; to: JsonSide }[] }[];
  /** The verdict is the worst of `outcomes`, of which there is one for each way in which the type fares. */
  types: (JsonJudgement & {
    name: string;
    outcomes: (JsonJudgement & { groups: string[]; targets: string[]; from: JsonFigures; to: JsonFigures })[];
  })[];
  added: string[];
  removed: string[];
}

export function compareDocument(result: CompareResult): CompareDocument {
  const targets = new Map(
    result.groups.map((group) => [group, sidesOfGroup(group, result).map(({ machine }) => machine)]),
  );
  const outcomeOf = (outcome: Outcome) => ({
    groups: outcome.groups.map(({ name }) => name),
    targets: outcome.groups.flatMap((group) => targets.get(group) ?? []),
    verdict: outcome.verdict,
    reasons: reasonLines(outcome),
    notes: outcome.notes,
    from: figures(outcome.from),
    to: figures(outcome.to),
  });
  const typeOf = ({ name, verdict, outcomes }: TypeSummary) => {
    const described = outcomes.map(outcomeOf);
    const all = (key: "reasons" | "notes") => [...new Set(described.flatMap((outcome) => outcome[key]))];
    return { name, verdict, reasons: all("reasons"), notes: all("notes"), outcomes: described };
  };
  return {
    version: 1,
    groups: result.groups.map((group) => ({
      name: group.name,
      targets: targets.get(group) ?? [],
      pairs: group.pairs.map(({ from, to }) => ({ from: side(from), to: side(to) })),
    })),
    types: result.types.map(typeOf),
    added: result.added.map(({ name }) => name),
    removed: result.removed.map(({ name }) => name),
  };
}

function side({ input, machine, set }: Side): JsonSide {
  return { input, target: machine, producer: set.producer };
}

function figures({ sizeBits, alignBits, alignInferred }: JsonFigures): JsonFigures {
  return { sizeBits, alignBits, alignInferred };
}

/** A line for each group and type. */
export function* compareJson(result: CompareResult): Generator<string> {
  const { version, ...lists } = compareDocument(result);
  yield `{\n"version": ${version}`;
  for (const [key, items] of Object.entries(lists)) {
    yield `,\n"${key}": [`;
    for (const [index, item] of items.entries()) yield `${index > 0 ? "," : ""}\n  ${safeJson(item)}`;
    yield items.length > 0 ? "\n]" : "]";
  }
  yield "\n}\n";
}
