import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readLayoutBytes } from "../../debuginfo/read.js";
import type { LayoutSet } from "../../layout/model.js";
import { fileError, type TruelayoutError, userError } from "../../support/errors.js";
import { compilerFlag, message, option } from "../../support/message.js";
import { readIfPresent, readLimited, readText } from "../../support/text-file.js";
import type { Warning } from "../../support/warnings.js";
import { excerptOf, type RunResult, runProgram } from "../../toolchain/process.js";
import { couldBe, machineName } from "../targets.js";
import { correctedStdint } from "./fast-integers.js";
import { type Flag, languageOfStandard, withoutOwnFolder, wordsOf } from "./flags.js";
import { foreignHeaderIn, searchHostFoldersLast, targetsOwnHeader } from "./host-headers.js";
import { notOverridden } from "./machine-flags.js";
import { NO_INHERITED_PATHS } from "./own-library.js";
import type { Settings } from "./settings.js";
import { isHostTarget, type Toolchain } from "./toolchain.js";

export type Source = { name: string } & ({ path: string } | { header: string } | { text: string });

/** A compiler's messages call the probes this, and number them from 1. */
const PROBE_FILE = "truelayout-probes";

// Firmware has been known to define `double` as `float`.
const KEYWORDS_RESTORED = ["char", "short", "int", "long", "float", "double"].map((keyword) => `#undef ${keyword}`);
const MOST_OBJECT_BYTES = 2 ** 30;
const LACKS_LTO = /\bLTO\b|-f(no-fat-)?lto|linker plugin/;
const REFUSED_FLAG = /error: (unrecognized (command.line )?option|unknown argument|unsupported (option|argument)).*/g;
const IGNORED_FLAG = /warning: (argument unused during compilation|optimization flag|ignoring) ?:? '(-[fm][^']*)'/g;
/** Those of the flags that clang ignores which would shape types in gcc. */
const SHAPING_FLAG = /bitfield|pack|align|enum|struct|double|wchar|abi/;
/** These make each family say which attributes, pragmas and flags it ignored. gcc cannot be told to say nothing else. */
const GCC_WARNINGS = ["-Wattributes", "-Wpragmas", "-Wunknown-pragmas", "-Wsystem-headers"];
const CLANG_WARNINGS = [
  ...["-Wno-everything", "-Wunknown-attributes", "-Wignored-attributes", "-Wunknown-pragmas", "-Wignored-pragmas"],
  ...["-Wignored-optimization-argument", "-Wunused-command-line-argument", "-Woption-ignored", "-Wsystem-headers"],
];

export type CompileResult = { layouts: LayoutSet } | { failure: RunResult };

/** The indexes of the probes that a failure's messages name. */
export function blamedProbes({ stderr }: RunResult): Set<number> {
  return new Set([...stderr.matchAll(new RegExp(`${PROBE_FILE}:(\\d+)`, "g"))].map(([, line]) => Number(line) - 1));
}

/** One source, one target and one compiler, in a temporary folder. It can be compiled again with probes after it. */
export class Compilation {
  readonly warnings: Warning[];
  /** The user's file as the compiler sees it, unless it is a header that is looked for along the include path. */
  readonly file: string | null;
  readonly header: string | null;
  /** What the compiler said in the first run that succeeded. */
  messages: string | null = null;
  private readonly include: string;
  private readonly isForeign: boolean;
  private buildFlags: Flag[];
  private userFlags: Flag[];
  /** With -flto, gcc describes the types and then stops. That saves the most on an optimised build. */
  private skipsCodeGeneration: boolean;

  constructor(
    readonly source: Source,
    readonly settings: Settings,
    readonly toolchain: Toolchain,
    private readonly folder: string,
    private readonly timeoutSeconds: number,
  ) {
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
    if (toolchain.headers === "embedded") this.write("shims/gnu/stubs.h", "");
    for (const [name, text] of Object.entries(toolchain.shims ?? {})) this.write(`shims/${name}`, text);
    const stdint = correctedStdint(settings, toolchain);
    if (stdint !== null) this.write("shims/stdint.h", stdint);
    if (/[\r\n]|".*>|>.*"/.test(path))
      throw userError("invalid-option", `C cannot #include ${source.name}. Rename it.`);
    const mayHaveCode = "path" in source && !/\.(h[a-z+]*|H[A-Z]*)$/.test(path);
    this.skipsCodeGeneration = mayHaveCode && toolchain.family === "gcc" && settings.target.container === "elf";
    this.header = header;
    this.file = header === null ? path : null;
    this.include = header !== null || path.includes('"') ? `<${header ?? path}>` : `"${path}"`;
  }

  movedTo(folder: string): Compilation {
    const settings = { ...this.settings, buildFlags: this.buildFlags, userFlags: this.userFlags };
    return new Compilation(this.source, settings, this.toolchain, folder, this.timeoutSeconds);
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
    const gcc = [settings.target.architecture === "avr" ? "-gdwarf-4" : "-gdwarf-5", "-gno-record-gcc-switches"];
    if (isCpp) gcc.push("-femit-class-debug-always");
    if (isCpp && describes === "used") gcc.push("-fno-implicit-templates", "-fno-implicit-inline-templates");
    if (this.skipsCodeGeneration) gcc.push("-flto", "-fno-fat-lto-objects");
    const failure = await this.invoke(preamble, probes, [
      ...(toolchain.family === "gcc" ? gcc : ["-gdwarf-5", "-fstandalone-debug"]),
      ...(isCpp && probes.length > 1 ? ["-fno-access-control"] : []),
      describes === "all" ? "-fno-eliminate-unused-debug-types" : "-feliminate-unused-debug-types",
      ...["-MD", "-MF", join(folder, "dependencies"), "-c"],
      ...(this.lacksBackEnd() ? ["-emit-llvm"] : []),
    ]);
    if (this.skipsCodeGeneration && (failure ? LACKS_LTO.test(failure.stderr) : !this.hasEarlyDebugInfo())) {
      this.skipsCodeGeneration = false;
      return this.run(preamble, probes, describes);
    }
    const lastFailure = failure ?? (this.lacksBackEnd() ? await this.finishOnOtherMachine() : null);
    return lastFailure === null ? { layouts: this.readObject() } : { failure: lastFailure };
  }

  /** Our defaults, and after them the flags of the build and of the user. */
  flags(): Flag[] {
    return [...this.toolchain.leadingFlags.map((word): Flag => [word]), ...this.buildFlags, ...this.userFlags];
  }

  /** The source with its macros expanded and their definitions kept. Null when the preprocessor fails. */
  async preprocessed(moreFlags: readonly string[]): Promise<string | null> {
    const failure = await this.invoke([], [], ["-E", "-dD", ...moreFlags]);
    return failure === null ? readLimited(join(this.folder, "output"), MOST_OBJECT_BYTES).toString() : null;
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
      .map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
  }

  /** Before version 8, gcc writes no debug info with -flto until the link. */
  private hasEarlyDebugInfo(): boolean {
    return readLimited(join(this.folder, "output"), MOST_OBJECT_BYTES).includes(".gnu.debuglto_.debug_info");
  }

  /** A file that ends too early fails in what we put after it. Compiled alone, it fails at its own end. */
  async againstOwnFile(failure: RunResult): Promise<RunResult> {
    if (this.file === null || blamedProbes(failure).size === 0) return failure;
    return (await this.invoke([], [], ["-fsyntax-only"], this.file)) ?? failure;
  }

  async macros(): Promise<Set<string>> {
    const failure = await this.invoke([], [], ["-E", "-dM"]);
    if (failure !== null) throw this.unexpected(failure);
    const definitions = readText(join(this.folder, "output"), MOST_OBJECT_BYTES).matchAll(
      /^#define ([^\s(]+)(?: |$)/gm,
    );
    return new Set([...definitions].map(([, name = ""]) => name));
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
    mode: string[],
    file = join(this.folder, "main"),
  ): Promise<RunResult | null> {
    const { toolchain, settings, folder } = this;
    const lines = [`#include ${this.include}`, ...KEYWORDS_RESTORED, ...preamble, `#line 1 "${PROBE_FILE}"`, ...probes];
    this.write("main", `${lines.join("\n")}\n`);
    const [program, ...selection] = toolchain.command;
    // A link to ccache may stand in the compiler's place, and these compiles are of no use in its cache.
    const env = { LC_ALL: "C", TMPDIR: folder, CCACHE_DISABLE: "1", ...(this.isForeign ? NO_INHERITED_PATHS : {}) };
    // Some of clang's warnings count as errors unless they are turned off, and -w alone does not do that.
    const silence = toolchain.family === "gcc" ? ["-w"] : ["-w", "-Wno-everything"];
    let warnings = this.messages !== null ? silence : toolchain.family === "gcc" ? GCC_WARNINGS : CLANG_WARNINGS;
    for (;;) {
      const flags = withoutOwnFolder([...this.buildFlags, ...this.userFlags], (text, index) =>
        this.write(`forced/truelayout-${index}.h`, text),
      );
      const args = [
        ...notOverridden(selection, flags),
        ...toolchain.leadingFlags,
        ...wordsOf(toolchain.headers === "installed" ? flags : searchHostFoldersLast(flags)),
        ...[join(folder, "shims"), ...toolchain.systemFolders].flatMap((each) => ["-isystem", each]),
        ...("text" in this.source ? ["-iquote", resolve()] : []),
        ...(toolchain.family === "clang" && probes.length > 1 ? ["-ferror-limit=0", "-fno-spell-checking"] : []),
        ...[...mode, ...warnings, "-x", settings.language, file, "-o", join(folder, "output")],
      ];
      const result = await runProgram(program, args, { env, timeoutSeconds: this.timeoutSeconds });
      if (result.outcome === "ok") {
        if (this.messages === null) this.noteMessages(result.stderr);
        return null;
      }
      if (this.dropRefusedFlags(result.stderr)) continue;
      // A pragma in the source may have made a warning an error. Also, the report of a failure should show only errors.
      const wasDisturbed = result.outcome === "failed" && /warning: |\[-W/.test(result.stderr);
      if (!wasDisturbed || warnings === silence) return { ...result, stderr: this.tidied(result.stderr) };
      warnings = silence;
    }
  }

  private noteMessages(said: string): void {
    this.messages = said;
    for (const [, , flag = ""] of said.matchAll(IGNORED_FLAG)) {
      const text = `${this.toolchain.family} ignores ${flag}, which may shape types in another compiler.`;
      if (SHAPING_FLAG.test(flag)) this.warnings.push({ code: "flag-left-out", text });
    }
  }

  /** The user's own flags are dropped only for a stand-in, since they were written for the compiler that it replaces. */
  private dropRefusedFlags(said: string): boolean {
    const { family } = this.toolchain;
    // A complaint names the flag first, and may go on to suggest another.
    const named = (said.match(REFUSED_FLAG) ?? []).map(
      (line) => (/to option '([^']+)'/.exec(line) ?? /'([^']+)'/.exec(line))?.[1] ?? "",
    );
    const isRefused = ([option]: Flag): boolean =>
      named.some((name) => option === name || (name.endsWith("=") && option.startsWith(name)));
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

  private readObject(): LayoutSet {
    const { target } = this.settings;
    const dependencies = this.isForeign ? readIfPresent(join(this.folder, "dependencies")) : null;
    const hostHeader = foreignHeaderIn(dependencies?.toString() ?? "", target);
    if (hostHeader !== undefined) {
      throw userError(
        "wrong-machine",
        message`${this.source.name} reaches ${hostHeader}, which is this machine's own and would give wrong layouts for ${target.name}. Pass that target's headers with ${compilerFlag("--sysroot=FOLDER")}.`,
      );
    }
    const bytes = readLimited(join(this.folder, "output"), MOST_OBJECT_BYTES);
    const layouts = readLayoutBytes(bytes, `the object compiled from ${this.source.name}`);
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
  private write(name: string, text: string): string {
    try {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
      return join(this.folder, name);
    } catch (error) {
      throw fileError("write", join(this.folder, name), error);
    }
  }
}
