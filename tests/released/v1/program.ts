// A program written against the exports of commit 5045ee1. It must compile and run in every later release.
import {
  type CalculateOptions,
  type Calculator,
  type CalculatorQuestion,
  type Check,
  type CompareDocument,
  type CompareOptions,
  calculate,
  compare,
  defineCheck,
  type FuzzOptions,
  type FuzzResult,
  fuzz,
  type InspectOptions,
  inspect,
  type JsonBase,
  type JsonMember,
  type JsonType,
  type LayoutDocument,
  type LayoutInput,
  matchers,
  registerSuite,
  type TestOptions,
  type TestReport,
  TruelayoutError,
  testSuite,
} from "truelayout";

const target = "i686-linux-gnu";
const calculator: Calculator = ({ input, target, compiler }: CalculatorQuestion) => {
  const options: CalculateOptions = { target, compiler };
  return calculate(input, options);
};

const input: LayoutInput = { source: "Pair = struct { tag char, count long }", language: "cly", name: "pair" };
const inspectOptions: InspectOptions = { target, types: ["Pair"], compiler: "gcc", expand: true, first: false };
const layouts: LayoutDocument = await inspect(input, { ...inspectOptions, flags: [], debugFolders: [] });
const pair: JsonType | undefined = layouts.types[0];
const members: JsonMember[] = pair?.members ?? [];
const bases: JsonBase[] = pair?.bases ?? [];
const warnings: string[] = layouts.inputs.flatMap((each) => each.warnings);

const compareOptions: CompareOptions = { from: target, to: ["aarch64-linux-gnu"], opaque: [], customRepack: [] };
const comparison: CompareDocument = await compare(input, compareOptions);
const reasons: string[] = comparison.types.flatMap((type) => type.reasons);

const testOptions: TestOptions = { calculator, target, tests: "pack*", strict: false, onWarning: console.error };
const report: TestReport = await testSuite("suite", testOptions);
const titles: string[] = [];
registerSuite((title) => titles.push(title), "suite", testOptions);

const fuzzOptions: FuzzOptions = { calculator, seed: 1, count: 5, target: "i686-unknown-freebsd", without: ["enums"] };
const fuzzed: FuzzResult[] = await fuzz(fuzzOptions);

const check: Check = defineCheck({ name: "none", description: "", matcher: matchers.record(), run() {} });
const refusal = await inspect("absent.o").catch((error: unknown) => error instanceof TruelayoutError);

console.log(
  JSON.stringify({
    offsets: members.map(({ offsetBits }) => offsetBits),
    bases,
    warnings,
    reasons,
    passed: report.passed,
    titles,
    disagreements: fuzzed.map(({ disagreements }) => disagreements),
    check: check.name,
    refusal,
    own: new TruelayoutError("a plug-in's own", { cause: 1 }).message,
  }),
);
