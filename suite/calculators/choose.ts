// Decides which calculator a run tests, from its options and the suite's config.

import type { JsonCalculator } from "../../core/question/question.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { Calculator } from "../../core/targets/question.js";
import { hostTarget } from "../../core/targets/target-names.js";
import type { Target } from "../../core/targets/targets.js";
import { checkTemporaryRoot } from "../../core/toolchain/temporary-root.js";
import type { Adapter, Protocol } from "./names.js";

export interface CalculatorOptions {
  /** A function, or a shell command. */
  calculator?: Calculator | JsonCalculator | string;
  protocol?: Protocol;
  adapter?: Adapter;
  timeout?: number;
}

/** With neither `calculator` nor `adapter`, it is the built-in one. */
export interface CalculatorChoice extends Pick<CalculatorOptions, "calculator" | "adapter"> {
  protocol: Protocol;
  /** An adapter measures an installed library, so it answers only for this machine's target. */
  onlyTarget: Target | null;
  /** Where a command runs. */
  folder: string;
  timeoutSeconds: number;
}

interface SuiteDefaults {
  folder: string;
  configPath: string;
  timeoutSeconds: number;
  config: { calculator?: string; protocol?: Protocol; adapter?: Adapter };
}

export function chooseCalculator(suite: SuiteDefaults, options: CalculatorOptions): CalculatorChoice {
  const { folder, config } = suite;
  const source = options.calculator === undefined && options.adapter === undefined ? config : options;
  const { calculator, adapter } = source;
  const common = { folder, timeoutSeconds: options.timeout ?? suite.timeoutSeconds };
  if (adapter !== undefined) {
    if (calculator !== undefined)
      throw userError("invalid-config", `${suite.configPath}: 'adapter' cannot go with 'calculator'. Take one out.`);
    if ((options.protocol ?? source.protocol) === "cly")
      throw userError("invalid-option", message`an adapter speaks JSON, so ${option("protocol")} cannot be cly.`);
    return { ...common, protocol: "json", adapter, onlyTarget: hostTarget() };
  }
  const protocol = options.protocol ?? config.protocol ?? "cly";
  if (typeof calculator === "string" && calculator.trim() === "")
    throw userError("invalid-option", "the calculator is an empty command. Leave it out for the built-in one.");
  if (typeof calculator === "string" && protocol === "cly") checkTemporaryRoot();
  return { ...common, protocol, calculator, onlyTarget: null };
}

export function isBuiltIn({ calculator, adapter }: CalculatorChoice): boolean {
  return calculator === undefined && adapter === undefined;
}
