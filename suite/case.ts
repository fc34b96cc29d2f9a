// One case of a suite: its config, its input, and the paths of its output files.

import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { parse } from "../core/cly/parse.js";
import type { Document } from "../core/cly/syntax.js";
import type { Family } from "../core/layout/provenance.js";
import { errorCode, fileError } from "../core/support/errors.js";
import { decodeText, readIfPresent, readLimited } from "../core/support/text-file.js";
import type { Warn } from "../core/support/warnings.js";
import type { Target } from "../core/targets/targets.js";
import { type CaseConfig, MAX_CONFIG_BYTES, parseCaseConfig } from "./config.js";
import { hashOfCase } from "./hash.js";

export type CaseLanguage = "cly" | "c";

export const INPUT_NAMES: Readonly<Record<CaseLanguage, string>> = { cly: "input.txt", c: "input.h" };
export const EXPECTED_SUFFIXES: Readonly<Record<CaseLanguage, string>> = { cly: ".expected.txt", c: ".expected.json" };
/** The same in both protocols, so that one line of a .gitignore covers all actual files. */
export const ACTUAL_SUFFIX = ".actual.txt";

export interface CaseInput {
  /** The decoded text, with LF line ends. */
  text: string;
  /** Whether the file holds exactly that text, in UTF-8. */
  isPlain: boolean;
  hash: string;
  /** The hash of the undecoded bytes, which is the one that repr-c writes. */
  rawHash: string;
}

/** One folder of `testfiles/`. Its paths start with the suite's folder as the user gave it, so messages can show them. */
export class Case {
  readonly config: CaseConfig;
  readonly configPath: string;
  readonly inputPath: string;
  readonly outputFolder: string;
  private readonly configBytes: Buffer;

  constructor(
    readonly name: string,
    readonly folder: string,
    readonly language: CaseLanguage,
    warn: Warn,
  ) {
    const configPath = join(folder, "config.toml");
    this.configPath = configPath;
    this.inputPath = join(folder, INPUT_NAMES[language]);
    this.outputFolder = join(folder, "output");
    this.configBytes = readIfPresent(configPath, MAX_CONFIG_BYTES) ?? Buffer.alloc(0);
    this.config = parseCaseConfig(decodeText(this.configBytes), configPath, language, warn);
  }

  readInput(): CaseInput {
    const raw = readLimited(this.inputPath);
    const text = decodeText(raw);
    const plain = Buffer.from(text);
    const plainConfig = Buffer.from(decodeText(this.configBytes));
    const isPlain = plain.equals(raw);
    const hash = hashOfCase(plain, plainConfig);
    const rawHash = isPlain && plainConfig.equals(this.configBytes) ? hash : hashOfCase(raw, this.configBytes);
    return { text, isPlain, hash, rawHash };
  }

  parse({ text }: CaseInput): Document {
    return parse({ name: this.inputPath, text });
  }

  /** The family that is asked to compile this case for a target. */
  compilerFor({ systemCompiler }: Target): Family {
    return systemCompiler === "msvc" && this.config.use_clang_for_msvc_targets ? "clang" : systemCompiler;
  }

  expectedPath({ name }: Target): string {
    return this.outputFolder + sep + name + EXPECTED_SUFFIXES[this.language];
  }

  actualPath({ name }: Target): string {
    return this.outputFolder + sep + name + ACTUAL_SUFFIX;
  }
}

/** Lists a folder's names in order. A folder that is missing has none. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return [];
    throw fileError("list", folder, error);
  }
}
