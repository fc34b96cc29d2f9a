// SARIF 2.1.0, as code scanning services take it.
import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { safeJson } from "../../support/safe-json.js";
import type { Finding } from "../engine.js";
import { describeFailure, type LintRun } from "./run.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

export function lintSarif(
  { checks, findings, failures }: LintRun,
  version: string,
  columnOf: (finding: Finding) => number | null,
): string {
  const rules = checks.map(({ name, description }) => ({ id: name, shortDescription: { text: description } }));
  const indexes = new Map(checks.map(({ name }, index) => [name, index]));
  const results = findings.map((finding) => ({
    ruleId: finding.check,
    ruleIndex: indexes.get(finding.check),
    level: "warning",
    message: { text: [finding.message, ...finding.notes.map((note) => `note: ${note}`)].join("\n") },
    locations: [locationOf(finding, columnOf(finding))],
    properties: { targets: finding.targets, details: finding.details },
  }));
  const toolExecutionNotifications = failures.map((failure) => ({
    level: "error",
    message: { text: describeFailure(failure) },
    associatedRule: { id: failure.check, index: indexes.get(failure.check) },
  }));
  const run = {
    tool: { driver: { name: "truelayout", version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${safeJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, 2)}\n`;
}

function locationOf({ location: { file, line }, type, member }: Finding, column: number | null): object {
  const region = line ? { startLine: line, startColumn: column || undefined } : undefined;
  const logical =
    member === null
      ? { kind: "type", fullyQualifiedName: type }
      : { kind: "member", fullyQualifiedName: `${type}.${member}` };
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region }, logicalLocations: [logical] };
}

/** Relative for a file below the current folder, since that is how a service finds it in the repository. */
function uriOf(file: string): string {
  const path = relative(".", file);
  if (isAbsolute(file) && (isAbsolute(path) || path.split(sep)[0] === ".."))
    return pathToFileURL(file).href.replace(/[[\]^|]/g, encodeURIComponent);
  // Going through bytes replaces a lone surrogate, which cannot be encoded.
  return Buffer.from(path).toString().split(sep).map(encodeURIComponent).join("/");
}
