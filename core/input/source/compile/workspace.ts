// The temporary folder in which one source is compiled for one target, and the state that its compiles share.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileError, userError } from "../../../support/errors.js";
import { readIfPresent, readLimited } from "../../../support/text-file.js";
import type { Toolchain } from "../../../toolchain/choose-toolchain.js";
import { type Flag, languageOfStandard } from "../../../toolchain/flags/sort-flags.js";
import { equivalentTargetHeader } from "../../../toolchain/headers/host-headers.js";
import { correctedStdint } from "./fast-integers.js";
import { includeOperand } from "./main-file.js";
import type { ReadableCopies } from "./readable-copies.js";
import type { CompileSettings } from "./settings.js";
import type { Source } from "./source.js";
import type { SetupWarning } from "./user-flags.js";

const MAX_OUTPUT_BYTES = 2 ** 30;

export interface CompilationPlan {
  source: Source;
  settings: CompileSettings;
  toolchain: Toolchain;
  timeoutSeconds: number;
  withClassAbi: boolean;
  withUnnamedEnums: boolean;
  /** Set when the compiler cannot read the user's files as they are. */
  copies: ReadableCopies | null;
}

export class Workspace {
  readonly source: Source;
  readonly settings: CompileSettings;
  readonly toolchain: Toolchain;
  readonly timeoutSeconds: number;
  readonly copies: ReadableCopies | null;
  readonly warnings: SetupWarning[];
  /** The user's file as the compiler sees it, unless it is a header that is looked for along the include path. */
  readonly file: string | null;
  readonly header: string | null;
  /** The operand of the `#include` in our main file. */
  readonly include: string;
  /** The compiler's diagnostics from the first full compile that succeeded. */
  messages: string | null = null;
  /** These start as the flags in `settings`, and lose those that the compiler rejects. */
  buildFlags: Flag[];
  userFlags: Flag[];
  /** With -flto, gcc writes the debug info and then stops. That saves the most on an optimised build. */
  skipsCodeGeneration: boolean;
  /** The purpose of the latest job, if it failed. */
  failedPurpose: string | null = null;

  constructor(
    readonly plan: CompilationPlan,
    readonly folder: string,
  ) {
    const { source, settings, toolchain, copies } = plan;
    this.source = source;
    this.settings = settings;
    this.toolchain = toolchain;
    this.timeoutSeconds = plan.timeoutSeconds;
    this.copies = copies;
    this.warnings = [...settings.warnings, ...toolchain.warnings];
    this.userFlags = settings.userFlags;
    this.buildFlags = settings.buildFlags.filter(
      (flag) => (languageOfStandard(flag) ?? settings.language) === settings.language,
    );
    const path = "path" in source ? resolve(source.path) : this.pathOf("source");
    if (/[\r\n]|".*>|>.*"/.test(path))
      throw userError("invalid-option", `C cannot #include ${source.name}. Rename it.`);
    this.header = "header" in source ? source.header : equivalentTargetHeader(path, toolchain);
    this.file = this.header === null ? path : null;
    this.include = includeOperand(this.header, copies?.pathOf(this.mirror, path) ?? path);
    if (this.header !== null && "path" in source) {
      this.warnings.push({
        code: "header-replaced",
        text: `${source.name} is this machine's, so each target's own <${this.header}> is read in its place.`,
      });
    }
    const mayHaveCode = "path" in source && !/\.(h[a-z+]*|H[A-Z]*)$/.test(path);
    this.skipsCodeGeneration = mayHaveCode && toolchain.family === "gcc" && settings.target.container === "elf";
    if ("text" in source) this.write("source", source.text);
    this.writeShims();
    copies?.writeTo(this.mirror);
  }

  /** Shims are headers of ours that come first on the system include path. */
  private writeShims(): void {
    const { settings, toolchain } = this;
    // glibc's list of unimplemented functions is not embedded for every ABI, and plays no part in a layout.
    if (toolchain.headers === "embedded" && toolchain.library === "glibc") this.write("shims/gnu/stubs.h", "");
    for (const [name, text] of Object.entries(toolchain.shims ?? {})) this.write(`shims/${name}`, text);
    const stdint = correctedStdint(settings, toolchain);
    if (stdint !== null) this.write("shims/stdint.h", stdint);
  }

  /** The folder that holds the `copies`. */
  get mirror(): string {
    return this.pathOf("mirror");
  }

  /** The embedded clang lays types out for Xtensa, but cannot write an object for it. */
  get lacksBackEnd(): boolean {
    return this.toolchain.family === "clang" && this.settings.target.architecture === "xtensa";
  }

  /** Our defaults, and after them the flags of the build and of the user. */
  flags(): Flag[] {
    return [...this.toolchain.leadingFlags.map((word): Flag => [word]), ...this.buildFlags, ...this.userFlags];
  }

  pathOf(name: string): string {
    return join(this.folder, name);
  }

  /** Returns the file's path. */
  write(name: string, text: string): string {
    const path = this.pathOf(name);
    try {
      if (name.includes("/")) mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      return path;
    } catch (error) {
      throw fileError("write", path, error);
    }
  }

  /** What the latest command wrote: an object, or preprocessed text. */
  readOutput(): Buffer {
    return readLimited(this.pathOf("output"), MAX_OUTPUT_BYTES);
  }

  /** The make rule that `-MD` wrote in the latest compile for debug info. */
  dependencyRule(): string {
    return readIfPresent(this.pathOf("dependencies"))?.toString() ?? "";
  }

  /** The paths of the source and of all that it included in the latest compile for debug info. */
  includedFiles(): string[] {
    const words = this.dependencyRule()
      .replace(/\\\r?\n/g, " ")
      .split(/(?<!\\)\s+/);
    return words
      .filter((word) => word !== "" && !word.endsWith(":"))
      .map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"))
      .map((path) => this.originalOf(path));
  }

  /** The user's file for a path that the compiler names, which may be that of a copy. */
  originalOf(path: string): string {
    return this.copies?.originalOf(this.mirror, path) ?? path;
  }
}
