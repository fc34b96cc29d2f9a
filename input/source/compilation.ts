import { mkdirSync, writeFileSync } from "node:fs";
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
import { type Flag, languageOfStandard, notOverridden, wordsOf } from "./flags.js";
import { foreignHeaderIn, searchHostFoldersLast, targetsOwnHeader } from "./host-headers.js";
import type { Settings } from "./settings.js";
import { isHostTarget, type Toolchain } from "./toolchain.js";

export type Source = { name: string } & ({ path: string } | { header: string } | { text: string });

/** A compiler's messages call the probes this, and number them from 1. */
const PROBE_FILE = "truelayout-probes";

// Firmware has been known to define `double` as `float`.
const KEYWORDS_RESTORED = ["char", "short", "int", "long", "float", "double"].map((keyword) => `#undef ${keyword}`);
const MOST_OBJECT_BYTES = 2 ** 30;
const LACKS_LTO = /\bLTO\b|-f(no-fat-)?lto|linker plugin/;
const REFUSED_FLAG = /error: (unrecognized (command.line )?option|unknown argument|unsupported option).*/g;
// Paths in these would add this machine's headers to every target.
const NO_INHERITED_PATHS = { CPATH: "", C_INCLUDE_PATH: "", CPLUS_INCLUDE_PATH: "", SDKROOT: "" };

export type Outcome = { layouts: LayoutSet } | { failure: RunResult };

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
  private readonly include: string;
  private readonly isForeign: boolean;
  private buildFlags: Flag[];
  /** With -flto, gcc describes the types and then stops. That saves the most on an optimised build. */
  private skipsCodeGeneration: boolean;

  constructor(
    readonly source: Source,
    readonly settings: Settings,
    readonly toolchain: Toolchain,
    private readonly folder: string,
    private readonly timeoutSeconds: number,
  ) {
    this.warnings = [...settings.warnings];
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
    const settings = { ...this.settings, buildFlags: this.buildFlags };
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
  ): Promise<Outcome> {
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
    ]);
    if (this.skipsCodeGeneration && (failure ? LACKS_LTO.test(failure.stderr) : !this.hasEarlyDebugInfo())) {
      this.skipsCodeGeneration = false;
      return this.run(preamble, probes, describes);
    }
    return failure === null ? { layouts: this.readObject() } : { failure };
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

  /** Null when all went well. */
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
    const env = { LC_ALL: "C", TMPDIR: folder, ...(this.isForeign ? NO_INHERITED_PATHS : {}) };
    for (;;) {
      const flags = [...this.buildFlags, ...settings.userFlags];
      const args = [
        ...notOverridden(selection, flags),
        ...toolchain.leadingFlags,
        ...wordsOf(toolchain.headers === "installed" ? flags : searchHostFoldersLast(flags)),
        ...[join(folder, "shims"), ...toolchain.systemFolders].flatMap((each) => ["-isystem", each]),
        ...("text" in this.source ? ["-iquote", resolve()] : []),
        ...(toolchain.family === "clang" && probes.length > 1 ? ["-ferror-limit=0", "-fno-spell-checking"] : []),
        ...[...mode, "-w", "-x", settings.language, file, "-o", join(folder, "output")],
      ];
      const result = await runProgram(program, args, { env, timeoutSeconds: this.timeoutSeconds });
      if (result.outcome === "ok") return null;
      if (!this.dropRefusedFlags(result.stderr)) return { ...result, stderr: this.tidied(result.stderr) };
    }
  }

  private dropRefusedFlags(said: string): boolean {
    const complaints = said.match(REFUSED_FLAG) ?? [];
    // A complaint names the flag first, and may go on to suggest another.
    const named = complaints.map((line) => /'([^']+)'/.exec(line)?.[1] ?? "");
    const refused = this.buildFlags.filter(([option]) =>
      named.some((name) => option === name || (name.endsWith("=") && option.startsWith(name))),
    );
    for (const [option] of refused) {
      this.warnings.push({
        code: "flag-left-out",
        text: `${this.toolchain.family} does not take ${option} from the compilation database; left out.`,
      });
    }
    this.buildFlags = this.buildFlags.filter((flag) => !refused.includes(flag));
    return refused.length > 0;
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
    if (couldBe(layouts.machine, target)) return layouts;
    throw userError(
      "wrong-machine",
      message`the flags make ${this.toolchain.family} compile for ${machineName(layouts.machine)}, not for ${target.name}. Choose the machine with ${option("target")}.`,
    );
  }

  /** The compiler's words, with the user's name for the file, and without the file that we included it from. */
  private tidied(said: string): string {
    const main = join(this.folder, "main");
    const lines = said
      .split("\n")
      .filter((line) => !(line.includes(main) && /^(In file included|\s+) from /.test(line)));
    const text = lines.join("\n").replaceAll(main, () => this.source.name);
    return this.file === null ? text : text.replaceAll(this.file, () => this.source.name);
  }

  private write(name: string, text: string): void {
    try {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
    } catch (error) {
      throw fileError("write", join(this.folder, name), error);
    }
  }
}
