// The target that an entry of a compilation database builds for.
import { relativeOf } from "../../targets/relatives.js";
import { findTargetWithLibrary, hostTarget } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import { isMicrosoftDriver } from "../flags/from-cl.js";
import { selectedByFlags, toolchainImpliedBy } from "../flags/machine-flags.js";
import { isEmbeddedCompiler, isMuslWrapper, tripleInName } from "./compiler-names.js";
import type { BuildCommand } from "./database.js";

/** The folders in which Visual Studio keeps each `cl`, by its target architecture. */
const MICROSOFT_FOLDERS: readonly (readonly [RegExp, string])[] = [
  [/(^|_)x86$/i, "i686"],
  [/(^|_)(x64|amd64)$/i, "x86_64"],
  [/(^|_)arm64$/i, "aarch64"],
  [/(^|_)arm$/i, "thumbv7a"],
];

/** Null when the entry is for a machine that we do not know. */
export function targetOfBuild(build: BuildCommand): Target | null {
  const triple = build.flags.triple ?? tripleOfCompiler(build) ?? impliedByFlags(build);
  const target = triple === null ? targetOfPlainName(build.compiler) : findTargetWithLibrary(triple);
  return target === undefined ? null : selectedByFlags(target, build.flags.kept);
}

/** A compiler named `cc` or `gcc` that is given -mcpu=cortex-m4 is a cross compiler, whatever its name says. */
function impliedByFlags({ compiler, flags }: BuildCommand): string | null {
  return (isEmbeddedCompiler(compiler) ? undefined : toolchainImpliedBy(flags.kept, hostTarget())) ?? null;
}

function targetOfPlainName(compiler: string): Target | undefined {
  if (isEmbeddedCompiler(compiler)) return undefined;
  return isMuslWrapper(compiler) ? relativeOf(hostTarget(), { cLibrary: "musl" }) : hostTarget();
}

function tripleOfCompiler({ compiler, compilerFolder }: BuildCommand): string | null {
  if (/^(emcc|em\+\+)$/.test(compiler)) return "wasm32-unknown-emscripten";
  if (!isMicrosoftDriver(compiler)) return tripleInName(compiler);
  const architecture = MICROSOFT_FOLDERS.find(([pattern]) => pattern.test(compilerFolder))?.[1];
  if (architecture === undefined && process.platform === "win32") return null;
  return `${architecture ?? "x86_64"}-pc-windows-msvc`;
}
