import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { errorCode, fileError, reasonOf, userError } from "../../../core/support/errors.js";
import importModule from "../../../core/support/import-module.cjs";
import { message, option } from "../../../core/support/message.js";
import { type Check, defineCheck } from "../api/check.js";
import * as matchers from "../api/matchers.js";
import { BUILT_IN_CHECKS } from "../checks/index.js";
import { IGNORE_KEY } from "./config.js";

const CHECK_NAME = /^[A-Za-z][\w-]*$/;
/** A check's options are under [lint.NAME], so no check may be named like another key of [lint]. */
const RESERVED_NAMES = ["checks", "targets", "load"];

/** The path of a module that exports checks, or a check that a library caller passed. */
export type PlugIn = string | Check;

/** The built-in checks, and then the plug-ins'. A module can do anything, so a config file can never name one. */
export async function knownChecks(plugIns: readonly PlugIn[]): Promise<Check[]> {
  const checks = [...BUILT_IN_CHECKS];
  const distinct = new Map(plugIns.map((each) => [typeof each === "string" ? resolve(each) : each, each]));
  for (const plugIn of distinct.values()) {
    const isFile = typeof plugIn === "string";
    const offered = isFile ? [await exportOf(plugIn)].flat() : [plugIn];
    if (isFile && offered[0] === undefined) {
      throw userError(
        "invalid-plug-in",
        `${plugIn} has no check. Its default export must be a check or a list of checks.`,
      );
    }
    for (const check of offered) {
      const problem = validateCheck(check, checks);
      if (problem !== null)
        throw userError("invalid-plug-in", message`${isFile ? plugIn : option("load")}: ${problem}`);
      checks.push(check as Check);
    }
  }
  return checks;
}

async function exportOf(file: string): Promise<unknown> {
  try {
    statSync(file);
  } catch (error) {
    throw fileError("load", file, error);
  }
  try {
    const module: { default?: unknown } = await importModule(pathToFileURL(resolve(file)).href);
    // A function needs no import, so it works where truelayout is not installed beside the module.
    return typeof module.default === "function" ? await module.default({ defineCheck, matchers }) : module.default;
  } catch (error) {
    const reason = reasonOf(error);
    const lacksPackage = /MODULE_NOT_FOUND$/.test(errorCode(error) ?? "") && reason.includes("'truelayout'");
    const advice = "\nInstall truelayout in that project, or export a function that takes { defineCheck, matchers }.";
    throw userError("invalid-plug-in", `cannot load ${file}: ${reason}${lacksPackage ? advice : ""}`, error);
  }
}

function validateCheck(offered: unknown, earlier: readonly Check[]): string | null {
  if (typeof offered !== "object" || offered === null) return "the default export must be a check or a list of checks.";
  const { name, description, matcher, run, runAcrossTargets, options = {} }: Partial<Check> = offered;
  if (typeof name !== "string" || !CHECK_NAME.test(name)) return "a check needs a 'name' of letters, digits and '-'.";
  if (RESERVED_NAMES.includes(name) || earlier.some((check) => check.name === name)) {
    return `the name '${name}' is taken.`;
  }
  if (typeof description !== "string") return `'${name}' needs a 'description'.`;
  if (typeof matcher?.hits !== "function") return `'${name}' needs a 'matcher', such as matchers.record().`;
  if (typeof (run ?? runAcrossTargets) !== "function") return `'${name}' needs a 'run' or 'runAcrossTargets' function.`;
  const [badKey] = Object.entries(options ?? {}).find(([key, value]) => key === IGNORE_KEY || !isOption(value)) ?? [];
  if (badKey === undefined) return null;
  if (badKey === IGNORE_KEY) return `'${name}' cannot have an option '${IGNORE_KEY}': every check has it already.`;
  return `the option '${badKey}' of '${name}' must be a number, a boolean, a string, a list of strings or a table of numbers.`;
}

function isOption(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => typeof item === "string");
  if (typeof value === "object" && value !== null) return Object.values(value).every(Number.isFinite);
  return Number.isFinite(value) || typeof value === "string" || typeof value === "boolean";
}
