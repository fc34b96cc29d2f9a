import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { directivesIn, macroOf } from "../../../c-syntax/directives.js";
import { readLayoutBytes } from "../../../debuginfo/read.js";
import type { LayoutSet } from "../../../layout/model.js";
import { fileError, type TruelayoutError, userError } from "../../../support/errors.js";
import { compilerFlag, message, option } from "../../../support/message.js";
import { readIfPresent, readLimited } from "../../../support/text-file.js";
import type { Warning } from "../../../support/warnings.js";
import { isHostTarget, type Toolchain } from "../../../toolchain/choose-toolchain.js";
import {
  blamedProbes,
  ignoredFlagWarnings,
  PROBE_FILE,
  refusesFlag,
  warningFlags,
} from "../../../toolchain/compiler-messages.js";
import { notOverridden } from "../../../toolchain/flags/machine-flags.js";
import { type Flag, languageOfStandard, withoutOwnFolder, wordsOf } from "../../../toolchain/flags/sort-flags.js";
import { NO_INHERITED_PATHS } from "../../../toolchain/headers/cross-gcc-library.js";
import { foreignHeaderIn, searchHostFoldersLast, targetsOwnHeader } from "../../../toolchain/headers/host-headers.js";
import { excerptOf, type RunResult, runProgram } from "../../../toolchain/process.js";
import { couldBe, machineName } from "../../targets.js";
import { correctedStdint } from "./fast-integers.js";
import type { ReadableCopies } from "./readable-copies.js";
import type { CompileSettings } from "./settings.js";
import type { Source } from "./source.js";

// Firmware has been known to define `double` as `float`.
const KEYWORDS_RESTORED = ["char", "short", "int", "long", "float", "double"].map((keyword) => `#undef ${keyword}`);
const PREPROCESSED = { c: "cpp-output", "c++": "c++-cpp-output" } as const;
const MAX_OBJECT_BYTES = 2 ** 30;
const LACKS_LTO = /\bLTO\b|-f(no-fat-)?lto|linker plugin/;

export type CompileResult = { layouts: LayoutSet } | { failure: RunResult };

/** Changes a source between the preprocessor and the compiler, so that its debug info tells more. */
export interface Rewriter {
  rewrite(preprocessed: string): string;
  /** Returns true when it has caused the failure, and will leave out the cause when it rewrites again. */
  dropRejectedProbes(failure: RunResult): boolean;
  read(object: Buffer, name: string): LayoutSet;
}

export interface CompilationPlan {
  source: Source;
  settings: CompileSettings;
  toolchain: Toolchain;
  timeoutSeconds: number;
  withClassAbi: boolean;
  /** Set when the compiler cannot read the user's files as they are. */
  copies: ReadableCopies | null;
}

/** What a run of the compiler takes in place of our main file. */
interface OtherInput {
  file: string;
  isPreprocessed?: boolean;
}

/** One source, one target and one compiler, in a temporary folder. It can be compiled again with probes after it. */
export class Compilation {
  readonly warnings: Warning[];
  /** The user's file as the compiler sees it, unless it is a header that is looked for along the include path. */
  readonly file: string | null;
  readonly header: string | null;
  /** What the compiler said in the first run that succeeded. */
  messages: string | null = null;
  /** It applies to each run that describes all types. */
  rewriter: Rewriter | null = null;
  readonly source: Source;
  readonly settings: CompileSettings;
  readonly toolchain: Toolchain;
  readonly timeoutSeconds: number;
  private readonly include: string;
  private readonly isForeign: boolean;
  private buildFlags: Flag[];
  private userFlags: Flag[];
  /** With -flto, gcc describes the types and then stops. That saves the most on an optimised build. */
  private skipsCodeGeneration: boolean;

  constructor(
    private readonly plan: CompilationPlan,
    readonly folder: string,
  ) {
    const { source, settings, toolchain, copies } = plan;
    [this.source, this.settings, this.toolchain, this.timeoutSeconds] = [
      source,
      settings,
      toolchain,
      plan.timeoutSeconds,
    ];
    this.warnings = [...settings.warnings, ...toolchain.warnings];
    this.userFlags = settings.userFlags;
    this.isForeign = !isHostTarget(settings.target);
    this.buildFlags = settings.buildFlags.filter(
      (flag) => (languageOfStandard(flag) ?? settings.language) === settings.language,
    );
    const path = "path" in source ? resolve(source.path) : join(folder, "source");
    const header = "header" in source ? source.header : targetsOwnHeader(path, toolchain);
    if (header !== null && "path" in source) {
      this.warnings.push({
        code: "header-replaced",
        text: `${source.name} is this machine's, so each target's own <${header}> is read in its place.`,
      });
    }
    if ("text" in source) this.write("source", source.text);
    // glibc's list of unimplemented functions is not embedded for every ABI, and plays no part in a layout.
    if (toolchain.headers === "embedded" && toolchain.library === "glibc") this.write("shims/gnu/stubs.h", "");
    for (const [name, text] of Object.entries(toolchain.shims ?? {})) this.write(`shims/${name}`, text);
    const stdint = correctedStdint(settings, toolchain);
    if (stdint !== null) this.write("shims/stdint.h", stdint);
    if (/[\r\n]|".*>|>.*"/.test(path))
      throw userError("invalid-option", `C cannot #include ${source.name}. Rename it.`);
    const mayHaveCode = "path" in source && !/\.(h[a-z+]*|H[A-Z]*)$/.test(path);
    this.skipsCodeGeneration = mayHaveCode && toolchain.family === "gcc" && settings.target.container === "elf";
    this.header = header;
    this.file = header === null ? path : null;
    copies?.writeTo(this.mirror);
    this.include = includeOperand(header, copies?.pathOf(this.mirror, path) ?? path);
  }

  movedTo(folder: string): Compilation {
    const settings = { ...this.settings, buildFlags: this.buildFlags, userFlags: this.userFlags };
    return new Compilation({ ...this.plan, settings }, folder);
  }

  get copies(): ReadableCopies | null {
    return this.plan.copies;
  }

  private get mirror(): string {
    return join(this.folder, "mirror");
  }

  /**
   * `probes` are lines of source, which follow `preamble`. More than one may look at private members. The result
   * describes all the types of the source, or only those that are used, which is quicker.
   */
  async run(
    preamble: readonly string[],
    probes: readonly string[],
    describes: "all" | "used" = "all",
  ): Promise<CompileResult> {
    const { toolchain, settings, folder } = this;
    const isCpp = settings.language === "c++";
    // Debian's gcc for AVR is too old for DWARF 5.
    const gcc = [
      settings.target.architecture === "avr" ? "-gdwarf-4" : "-gdwarf-5",
      "-gno-record-gcc-switches",
      "-pipe",
    ];
    if (isCpp) gcc.push("-femit-class-debug-always");
    if (isCpp && describes === "used") gcc.push("-fno-implicit-templates", "-fno-implicit-inline-templates");
    if (this.skipsCodeGeneration) gcc.push("-flto", "-fno-fat-lto-objects");
    const mode = [
      ...(toolchain.family === "gcc" ? gcc : ["-gdwarf-5", "-fstandalone-debug"]),
      ...(isCpp && probes.length > 1 ? ["-fno-access-control"] : []),
      describes === "all" ? "-fno-eliminate-unused-debug-types" : "-feliminate-unused-debug-types",
      ...(this.lacksBackEnd() ? ["-emit-llvm", "-c"] : ["-c"]),
    ];
    const dependencies = ["-MD", "-MF", join(folder, "dependencies")];
    const rewriter = describes === "all" ? this.rewriter : null;
    const failure = rewriter
      ? ((await this.invoke(preamble, probes, ["-E", ...dependencies])) ??
        (await this.compileRewritten(rewriter, mode)))
      : await this.invoke(preamble, probes, [...mode, ...dependencies]);
    if (this.skipsCodeGeneration && (failure ? LACKS_LTO.test(failure.stderr) : !this.hasEarlyDebugInfo())) {
      this.skipsCodeGeneration = false;
      return this.run(preamble, probes, describes);
    }
    const lastFailure = failure ?? (this.lacksBackEnd() ? await this.finishOnOtherMachine() : null);
    return lastFailure === null ? { layouts: this.readObject(rewriter) } : { failure: lastFailure };
  }

  /** Compiles what the preprocessor has just written. */
  private async compileRewritten(rewriter: Rewriter, mode: readonly string[]): Promise<RunResult | null> {
    const preprocessed = this.readOutput().toString();
    const limit = this.toolchain.family === "clang" ? ["-ferror-limit=0", "-fno-spell-checking"] : [];
    for (;;) {
      const file = this.write("rewritten", rewriter.rewrite(preprocessed));
      const failure = await this.invoke([], [], [...mode, ...limit], { file, isPreprocessed: true });
      if (failure === null || !rewriter.dropRejectedProbes(failure)) return failure;
    }
  }

  private readOutput(): Buffer {
    return readLimited(join(this.folder, "output"), MAX_OBJECT_BYTES);
  }

  /** Our defaults, and after them the flags of the build and of the user. */
  flags(): Flag[] {
    return [...this.toolchain.leadingFlags.map((word): Flag => [word]), ...this.buildFlags, ...this.userFlags];
  }

  /** The source with its macros expanded and their definitions kept. Null when the preprocessor fails. */
  async preprocessed(moreFlags: readonly string[]): Promise<string | null> {
    const failure = await this.invoke([], [], ["-E", "-dD", ...moreFlags]);
    return failure === null ? this.readOutput().toString() : null;
  }

  /** The preprocessor's output for the source with `preamble` and `probes` after it. */
  async preprocessedWith(
    preamble: readonly string[],
    probes: readonly string[],
    moreFlags: readonly string[] = [],
  ): Promise<{ text: string } | { failure: RunResult }> {
    const failure = await this.invoke(preamble, probes, ["-E", ...moreFlags]);
    return failure === null ? { text: this.readOutput().toString() } : { failure };
  }

  /** Parses the source, and stops at its first error. Returns that failure, or null. */
  checkSyntax(): Promise<RunResult | null> {
    return this.invoke([], [], ["-fsyntax-only", "-Wfatal-errors"]);
  }

  /** The user's file for a path that the compiler names, which may be that of a copy. */
  originalOf(path: string): string {
    return this.copies?.originalOf(this.mirror, path) ?? path;
  }

  /** Compiles text that is preprocessed already to an object that holds its data. The text may use private members. */
  async objectFrom(preprocessed: string): Promise<{ object: Buffer } | { failure: RunResult }> {
    const mode = [
      ...(this.toolchain.family === "clang"
        ? ["-ferror-limit=0", "-fno-spell-checking", "-fno-caret-diagnostics"]
        : []),
      ...(this.settings.language === "c++" ? ["-fno-access-control"] : []),
      ...["-O0", "-g0", ...(this.lacksBackEnd() ? ["-emit-llvm", "-c"] : ["-c"])],
    ];
    const file = this.write("rewritten", preprocessed);
    const failure =
      (await this.invoke([], [], mode, { file, isPreprocessed: true })) ??
      (this.lacksBackEnd() ? await this.finishOnOtherMachine() : null);
    return failure === null ? { object: this.readOutput() } : { failure };
  }

  /** The embedded clang lays types out for Xtensa, but cannot write an object for it. */
  private lacksBackEnd(): boolean {
    return this.toolchain.family === "clang" && this.settings.target.architecture === "xtensa";
  }

  /** The debug info is complete in LLVM's intermediate form, so any machine of the same width can carry it. */
  private async finishOnOtherMachine(): Promise<RunResult | null> {
    const [program, ...selection] = this.toolchain.command;
    const [output, intermediate] = [join(this.folder, "output"), join(this.folder, "intermediate")];
    renameSync(output, intermediate);
    const args = [...selection, "-target", "riscv32", "-w", "-c", "-x", "ir", intermediate, "-o", output];
    const result = await runProgram(program, args, { timeoutSeconds: this.timeoutSeconds });
    return result.outcome === "ok" ? null : result;
  }

  /** The paths of the source and of all that it included in the last `run`. */
  includedFiles(): string[] {
    const rule = readIfPresent(join(this.folder, "dependencies"))?.toString() ?? "";
    const words = rule.replace(/\\\r?\n/g, " ").split(/(?<!\\)\s+/);
    return words
      .filter((word) => word !== "" && !word.endsWith(":"))
      .map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"))
      .map((path) => this.originalOf(path));
  }

  /** Before version 8, gcc writes no debug info with -flto until the link. */
  private hasEarlyDebugInfo(): boolean {
    return this.readOutput().includes(".gnu.debuglto_.debug_info");
  }

  /** A file that ends too early fails in what we put after it. Compiled alone, it fails at its own end. */
  async againstOwnFile(failure: RunResult): Promise<RunResult> {
    if (this.file === null || blamedProbes(failure).size === 0) return failure;
    const file = this.copies?.pathOf(this.mirror, this.file) ?? this.file;
    return (await this.invoke([], [], ["-fsyntax-only"], { file })) ?? failure;
  }

  async macros(): Promise<Set<string>> {
    const failure = await this.invoke([], [], ["-E", "-dM"]);
    if (failure !== null) throw this.unexpected(failure);
    const macros = directivesIn(this.readOutput().toString()).flatMap((directive) => macroOf(directive) ?? []);
    return new Set(macros.flatMap(({ name, isFunctionLike }) => (isFunctionLike ? [] : name)));
  }

  async rejected(preamble: readonly string[], lines: readonly string[]): Promise<Set<string>> {
    const rejected = new Set<string>();
    // One error may hide another.
    for (let remaining = lines; ; remaining = remaining.filter((line) => !rejected.has(line))) {
      const failure = await this.invoke(preamble, remaining, ["-fsyntax-only"]);
      if (failure === null) return rejected;
      const before = rejected.size;
      for (const index of blamedProbes(failure)) rejected.add(remaining[index] ?? "");
      if (rejected.size === before) throw this.unexpected(failure);
    }
  }

  private unexpected({ ending, stderr }: RunResult): TruelayoutError {
    return userError(
      "compile-failed",
      `${this.toolchain.family} ${ending} on ${this.source.name}:\n${excerptOf(stderr)}`,
    );
  }

  /** Runs the compiler, and returns its failure or null. */
  private async invoke(
    preamble: readonly string[],
    probes: readonly string[],
    mode: readonly string[],
    { file, isPreprocessed }: OtherInput = { file: join(this.folder, "main") },
  ): Promise<RunResult | null> {
    const { toolchain, settings, folder } = this;
    this.write("main", mainText(this.include, preamble, probes));
    const language = isPreprocessed ? PREPROCESSED[settings.language] : settings.language;
    const [program, ...selection] = toolchain.command;
    // A link to ccache may stand in the compiler's place, and these compiles are of no use in its cache.
    const env = { LC_ALL: "C", TMPDIR: folder, CCACHE_DISABLE: "1", ...(this.isForeign ? NO_INHERITED_PATHS : {}) };
    // Only a full compile has all the warnings.
    const notesMessages = this.messages === null && mode.includes("-c");
    let isSilent = !notesMessages;
    const here: Flag = ["-iquote", resolve()];
    const isWanted = ([option]: Flag): boolean => !(isPreprocessed && /^-(include|imacros)$/.test(option));
    for (;;) {
      const given = [...this.buildFlags, ...this.userFlags];
      const flags = withoutOwnFolder(this.copies?.redirect(this.mirror, given) ?? given, (text, index) =>
        this.write(`forced/truelayout-${index}.h`, text),
      );
      const args = [
        ...notOverridden(selection, flags),
        ...toolchain.leadingFlags,
        ...wordsOf((toolchain.headers === "installed" ? flags : searchHostFoldersLast(flags)).filter(isWanted)),
        ...[join(folder, "shims"), ...toolchain.systemFolders].flatMap((each) => ["-isystem", each]),
        ...("text" in this.source ? wordsOf(this.copies?.redirect(this.mirror, [here]) ?? [here]) : []),
        ...(toolchain.family === "clang" && probes.length > 1 ? ["-ferror-limit=0", "-fno-spell-checking"] : []),
        ...[...mode, ...warningFlags(toolchain.family, isSilent), "-x", language, file, "-o", join(folder, "output")],
      ];
      const result = await runProgram(program, args, { env, timeoutSeconds: this.timeoutSeconds });
      if (result.outcome === "ok") {
        if (notesMessages) this.noteMessages(result.stderr);
        return null;
      }
      if (this.dropRefusedFlags(result.stderr)) continue;
      // A pragma in the source may have made a warning an error. Also, the report of a failure should show only errors.
      const wasDisturbed = result.outcome === "failed" && /warning: |\[-W/.test(result.stderr);
      if (!wasDisturbed || isSilent) return { ...result, stderr: this.tidied(result.stderr) };
      isSilent = true;
    }
  }

  private noteMessages(said: string): void {
    this.messages = said;
    this.warnings.push(...ignoredFlagWarnings(this.toolchain.family, said));
  }

  /** The user's own flags are dropped only for a stand-in, since they were written for the compiler that it replaces. */
  private dropRefusedFlags(said: string): boolean {
    const { family } = this.toolchain;
    const isRefused = refusesFlag(said);
    const fromBuild = this.buildFlags.filter(isRefused);
    const fromUser = family === "clang" && this.settings.wanted === "gcc" ? this.userFlags.filter(isRefused) : [];
    for (const flag of [...fromBuild, ...fromUser]) {
      const origin = fromBuild.includes(flag) ? " from the compilation database" : ", and stands in for gcc";
      this.warnings.push({ code: "flag-left-out", text: `${family} does not take ${flag[0]}${origin}; left out.` });
    }
    this.buildFlags = this.buildFlags.filter((flag) => !fromBuild.includes(flag));
    this.userFlags = this.userFlags.filter((flag) => !fromUser.includes(flag));
    return fromBuild.length + fromUser.length > 0;
  }

  private readObject(rewriter: Rewriter | null): LayoutSet {
    const { target } = this.settings;
    const dependencies = this.isForeign ? readIfPresent(join(this.folder, "dependencies")) : null;
    const hostHeader = foreignHeaderIn(dependencies?.toString() ?? "", target);
    if (hostHeader !== undefined) {
      throw userError(
        "wrong-machine",
        message`${this.source.name} reaches ${hostHeader}, which is this machine's own and would give wrong layouts for ${target.name}. Pass that target's headers with ${compilerFlag("--sysroot=FOLDER")}.`,
      );
    }
    const [bytes, name] = [this.readOutput(), `the object compiled from ${this.source.name}`];
    const layouts =
      rewriter?.read(bytes, name) ?? readLayoutBytes(bytes, name, { withClassAbi: this.plan.withClassAbi });
    if (this.lacksBackEnd()) layouts.machine = { ...layouts.machine, architecture: target.architecture };
    if (couldBe(layouts.machine, target)) return layouts;
    throw userError(
      "wrong-machine",
      message`the flags make ${this.toolchain.family} compile for ${machineName(layouts.machine)}, not for ${target.name}. Choose the machine with ${option("target")}.`,
    );
  }

  /** Rewrites the compiler's messages to call the source by the user's name, and to leave out our file that includes it. */
  private tidied(said: string): string {
    const main = join(this.folder, "main");
    const lines = said
      .split("\n")
      .filter((line) => !(line.includes(main) && /^(In file included|\s+) from /.test(line)));
    const text = lines.join("\n").replaceAll(main, () => this.source.name);
    return this.file === null ? text : text.replaceAll(this.file, () => this.source.name);
  }

  /** Returns the file's path. */
  write(name: string, text: string): string {
    try {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
      return join(this.folder, name);
    } catch (error) {
      throw fileError("write", join(this.folder, name), error);
    }
  }
}

/** What follows `#include` for a header on the include path, or else for the file at `path`. */
export function includeOperand(header: string | null, path: string): string {
  return header !== null || path.includes('"') ? `<${header ?? path}>` : `"${path}"`;
}

/** The file that is compiled: the user's source, and our probes after it. */
export function mainText(include: string, preamble: readonly string[], probes: readonly string[]): string {
  return [`#include ${include}`, ...KEYWORDS_RESTORED, ...preamble, `#line 1 "${PROBE_FILE}"`, ...probes, ""].join(
    "\n",
  );
}
