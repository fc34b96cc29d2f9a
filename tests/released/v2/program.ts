// A program written against the exports of commit 289b5bc. It must compile and run in every later release.
import {
  type AbiDocument,
  type AbiOptions,
  type AbiSaveOptions,
  type AbiSaveResult,
  abi,
  type EmitOptions,
  type ErrorCode,
  emit,
  type GeneratedFile,
  type GenerateOptions,
  type GenerateReport,
  generate,
  type JsonAbiChange,
  type JsonFinding,
  type JsonWarning,
  type LintDocument,
  type LintOptions,
  type LintResult,
  lint,
  type QueryDocument,
  type QueryOptions,
  query,
  type RepackOptions,
  repack,
  type TargetList,
  TruelayoutError,
  targets,
} from "truelayout";

const target = "i686-linux-gnu";
const input = { source: "Pair = struct { tag char, count long, last char }", language: "cly", name: "pair" } as const;

const saveOptions: AbiSaveOptions = { save: "saved.abi.json", debugDir: [] };
const saved: AbiSaveResult = await abi("libmotor.so", saveOptions);
const same: AbiDocument = await abi(["saved.abi.json", "libmotor.so"]);
const abiOptions: AbiOptions = { target, allow: "allow.toml", timeout: 120 };
const allowed: AbiDocument = await abi("old", "new", abiOptions);
const removal: JsonAbiChange | undefined = allowed.changes.find(({ kind }) => kind === "symbol-removed");

const emitOptions: EmitOptions = { lang: "rust", target, sizesOnly: true, output: "pair.rs" };
const emitted: GeneratedFile = await emit(input, emitOptions);
const checked: GeneratedFile = await emit(input, { ...emitOptions, check: true });

const repackOptions: RepackOptions = { lang: "python", from: target };
const repacked: GeneratedFile = await repack(input, repackOptions);
const warnings: JsonWarning[] = repacked.warnings;

const lintOptions: LintOptions = { target, checks: "-*,padding-*", format: "text" };
const linted: LintResult = await lint(input, lintOptions);
const lintDocument: LintDocument = linted;
const findings: JsonFinding[] = lintDocument.findings;

const queryOptions: QueryOptions = { target, command: 'match record(named("P*"))' };
const queried: QueryDocument = await query(input, queryOptions);

const generateOptions: GenerateOptions = { check: true, target };
const generated: GenerateReport = await generate("../v1/suite", generateOptions);

const listed: TargetList = targets(target);
const code: ErrorCode | undefined = await abi("absent.so", "libmotor.so").then(
  () => undefined,
  (error: unknown) => (error instanceof TruelayoutError ? error.code : undefined),
);

console.log(
  JSON.stringify({
    saved: [saved.symbolCount, saved.targets],
    verdicts: [same.verdict, allowed.verdict],
    removal: [removal?.subject, removal?.breaking, removal?.allowed],
    emitted: [emitted.text.includes("size_of"), checked.check?.status],
    repacked: [repacked.text.includes("class Pair"), warnings],
    findings: findings.map(({ check }) => check),
    hasText: linted.text?.includes("padding-reorder"),
    matches: queried.results.map(({ matches }) => matches.length),
    generated: [generated.missing, generated.outdated],
    targets: listed.targets.map(({ name }) => name),
    code,
  }),
);
