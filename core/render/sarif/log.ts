// Writes SARIF 2.1.0, with every property that GitHub code scanning marks as required.
import { Sources } from "../../input/source-texts.js";
import type { SourceLocation } from "../../layout/model.js";
import { packageVersion } from "../../support/package-root.js";
import { safeJson } from "../../support/safe-json.js";
import type { Warn } from "../../support/warnings.js";
import { hashOf, lineFingerprints } from "./fingerprint.js";
import { limitedDescription, warnOfGitHubLimits } from "./limits.js";
import { uriOf } from "./uri.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

export interface SarifRule {
  id: string;
  /** One line, which becomes the alert's title. */
  summary: string;
  /** What the rule finds, and why that matters. The default is the summary. */
  description?: string;
  /** What the user can do about a result. The default is the description. */
  help?: string;
}

export interface SarifResult {
  ruleId: string;
  level: "error" | "warning" | "note";
  text: string;
  /** Where no source is known, name the input file with a null line. */
  location: SourceLocation;
  /** What the column counts. The default is bytes, as compilers count. */
  columnUnit?: "bytes" | "utf-16";
  /** The thing that the result is about, such as the member `Packet.kind`. */
  subject: { kind: "type" | "member" | "function" | "variable" | "module"; name: string };
  properties?: object;
}

export interface SarifRun {
  rules: readonly SarifRule[];
  results: readonly SarifResult[];
  /** The rules that could not be applied. With any, the run counts as unsuccessful. */
  failures?: readonly { ruleId: string; text: string }[];
  /** The texts of the source files, when the caller has some that are not on disk. */
  sources?: Sources;
}

/** The text of a log with one run. It warns when the log is past one of GitHub's limits. */
export function sarifLog({ rules, results, failures = [], sources = new Sources() }: SarifRun, warn: Warn): string {
  const ruleIndexes = new Map(rules.map(({ id }, index) => [id, index]));
  const fingerprintOf = fingerprinter(sources);
  const run = {
    tool: { driver: { name: "truelayout", version: packageVersion(), rules: rules.map(describeRule) } },
    invocations: [
      {
        executionSuccessful: failures.length === 0,
        toolExecutionNotifications: failures.map(({ ruleId, text }) => ({
          level: "error",
          message: { text },
          associatedRule: { id: ruleId, index: ruleIndexes.get(ruleId) },
        })),
      },
    ],
    columnKind: "utf16CodeUnits",
    results: results.map((result) => ({
      ruleId: result.ruleId,
      ruleIndex: ruleIndexes.get(result.ruleId),
      level: result.level,
      message: { text: result.text || result.ruleId },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: uriOf(result.location.file) },
            region: regionOf(result, sources),
          },
          logicalLocations: [{ kind: result.subject.kind, fullyQualifiedName: result.subject.name }],
        },
      ],
      partialFingerprints: { primaryLocationLineHash: fingerprintOf(result) },
      properties: result.properties,
    })),
  };
  const log = `${safeJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, 2)}\n`;
  warnOfGitHubLimits(log, results.length, warn);
  return log;
}

/** GitHub takes an empty text for a missing one, so each falls back on the one before it. */
function describeRule({ id, summary, description, help }: SarifRule): object {
  const short = summary || id;
  const full = description || short;
  return {
    id,
    shortDescription: { text: limitedDescription(short) },
    fullDescription: { text: limitedDescription(full) },
    help: { text: help || full },
  };
}

/** From the result's column to the end of its line. GitHub needs all four numbers, so an unknown one is 1. */
function regionOf({ location: { file, line, column }, columnUnit }: SarifResult, sources: Sources): object {
  const text = line ? (sources.linesOf(file)[line - 1] ?? "") : "";
  let startColumn = column || 1;
  if (columnUnit !== "utf-16" && startColumn <= Buffer.byteLength(text)) {
    startColumn = Buffer.from(text).toString("utf8", 0, startColumn - 1).length + 1;
  }
  const endColumn = Math.max(text.trimEnd().length, startColumn) + 1;
  return { startLine: line || 1, startColumn, endLine: line || 1, endColumn };
}

/** A result whose source line cannot be read is identified by its subject, which also stays the same between runs. */
function fingerprinter(sources: Sources): (result: SarifResult) => string {
  const byFile = new Map<string, (line: number) => string>();
  const counts = new Map<string, number>();
  return ({ ruleId, subject, location: { file, line } }) => {
    if (line && line <= sources.linesOf(file).length) {
      const fingerprints = byFile.get(file) ?? lineFingerprints(sources.linesOf(file));
      byFile.set(file, fingerprints);
      return fingerprints(line);
    }
    const key = [ruleId, file, subject.name].join("\0");
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return `${hashOf(`${subject.kind} ${subject.name}`)}:${count}`;
  };
}
