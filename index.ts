// Everything exported here is promised for good, so export little.

export type { JsonBase, JsonMember, JsonType, LayoutDocument } from "./core/layout/json/document.js";
export type {
  JsonCalculator,
  LayoutAnswer,
  LayoutQuestion,
  QuestionMember,
  QuestionType,
  TypeAnswer,
} from "./core/question/question.js";
export { type ErrorCode, TruelayoutError } from "./core/support/errors.js";
export type { Outcome } from "./core/support/outcome.js";
export type { ExternalCommand } from "./core/support/run-context.js";
export type { JsonWarning } from "./core/support/warnings.js";
export type { TargetList } from "./core/targets/listing.js";
export type { Calculator, CalculatorQuestion } from "./core/targets/question.js";
export type { AbiDocument, JsonAbiChange } from "./features/abi/report/json.js";
export type { BindingsDocument, JsonBindingFinding } from "./features/bindings/report/json.js";
export type { CallsDocument } from "./features/calls/report/json.js";
export type { CompareDocument } from "./features/compare/report/json.js";
export { type Check, defineCheck } from "./features/lint/api/check.js";
export * as matchers from "./features/lint/api/matchers.js";
export type { JsonFinding, LintDocument } from "./features/lint/report/json.js";
export type { QueryDocument } from "./features/query/session.js";
export type { FuzzResult } from "./generator/fuzz/result.js";
export type { GenerateReport } from "./generator/generation.js";
export { type AbiOptions, type AbiSaveOptions, type AbiSaveResult, abi } from "./library/abi.js";
export { type BindingsOptions, bindings } from "./library/bindings.js";
export { type CalculateOptions, calculate } from "./library/calculate.js";
export { type CallsOptions, calls } from "./library/calls.js";
export { type CompareOptions, compare } from "./library/compare.js";
export { type EmitOptions, emit } from "./library/emit.js";
export { type FuzzOptions, fuzz, type JsonFuzzOptions } from "./library/fuzz.js";
export { type GenerateOptions, generate } from "./library/generate.js";
export type { GeneratedFile } from "./library/generated-file.js";
export type { LayoutInput } from "./library/inputs.js";
export {
  type CHeader,
  type CHeaderOptions,
  cHeader,
  type InspectDocument,
  type InspectOptions,
  inspect,
} from "./library/inspect.js";
export { type LintOptions, type LintResult, lint } from "./library/lint.js";
export { type QueryOptions, query } from "./library/query.js";
export { type RepackOptions, repack } from "./library/repack.js";
export { targets } from "./library/targets.js";
export { type JsonTestOptions, registerSuite, type TestOptions, testSuite } from "./library/test-suite.js";
export type { TestReport } from "./suite/json.js";
