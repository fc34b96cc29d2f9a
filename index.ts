// Everything exported here is promised for good, so export little.

export type { CompareDocument } from "./compare/report/json.js";
export type { FuzzResult } from "./generator/fuzz/result.js";
export type { GenerateReport } from "./generator/generation.js";
export type { JsonBase, JsonMember, JsonType, LayoutDocument } from "./layout/json/document.js";
export { type CalculateOptions, calculate } from "./library/calculate.js";
export { type CompareOptions, compare } from "./library/compare.js";
export { type EmitOptions, emit } from "./library/emit.js";
export { type FuzzOptions, fuzz } from "./library/fuzz.js";
export { type GenerateOptions, generate } from "./library/generate.js";
export type { GeneratedFile } from "./library/generated-file.js";
export type { LayoutInput } from "./library/inputs.js";
export { type InspectOptions, inspect } from "./library/inspect.js";
export { type LintOptions, type LintResult, lint } from "./library/lint.js";
export { type QueryOptions, query } from "./library/query.js";
export { type RepackOptions, repack } from "./library/repack.js";
export { targets } from "./library/targets.js";
export { registerSuite, type TestOptions, testSuite } from "./library/test-suite.js";
export { type Check, defineCheck } from "./lint/api/check.js";
export * as matchers from "./lint/api/matchers.js";
export type { JsonFinding, LintDocument } from "./lint/report/json.js";
export type { QueryDocument } from "./query/session.js";
export type { TestReport } from "./suite/json.js";
export { type ErrorCode, TruelayoutError } from "./support/errors.js";
export type { JsonWarning } from "./support/warnings.js";
export type { TargetList } from "./targets/listing.js";
export type { Calculator, CalculatorQuestion } from "./targets/question.js";
