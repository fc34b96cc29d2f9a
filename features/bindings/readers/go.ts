import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packagePath } from "../../../core/support/package-root.js";
import type { System } from "../../../core/targets/target-table.js";
import type { Target } from "../../../core/targets/targets.js";
import { inTemporaryFolder } from "../../../core/toolchain/temporary-folder.js";
import { buildAdapter, requireProgram, runAdapter } from "./adapter.js";
import type { Reader } from "./reader.js";

const SYSTEMS: readonly System[] = [
  "android",
  "dragonfly",
  "freebsd",
  "ios",
  "linux",
  "netbsd",
  "openbsd",
  "solaris",
  "windows",
];
/** Go fetches nothing, neither modules nor a newer toolchain. */
const OFFLINE = { CGO_ENABLED: "0", GOPROXY: "off", GOTOOLCHAIN: "local" };

export const readGo: Reader = (request) => {
  const go = requireProgram(["go"], "a Go package", "Install Go 1.18 or later.");
  const source = packagePath("adapters", "readers", "go");
  const cwd = resolve(request.path.endsWith(".go") ? dirname(request.path) : request.path);
  return inTemporaryFolder(async (folder) => {
    const program = join(folder, "read.exe");
    const args = ["build", "-o", program, ...readdirSync(source).map((name) => join(source, name))];
    const env = { ...OFFLINE, GOOS: "", GOARCH: "", GOFLAGS: "", GO111MODULE: "off" };
    await buildAdapter(request, { program: go, args, env, cwd: folder }, "It needs Go 1.18 or later.");
    return runAdapter(request, (target) => {
      const [GOOS, GOARCH] = [
        target.system === "macos" ? "darwin" : SYSTEMS.find((each) => each === target.system),
        goArchOf(target),
      ];
      if (GOOS === undefined || GOARCH === undefined) return "Go does not build for this target";
      return { program, args: [], env: { ...OFFLINE, GOOS, GOARCH }, cwd };
    });
  });
};

function goArchOf({ architecture, pointerBits, byteOrder }: Target): string | undefined {
  const suffix = byteOrder === "little" ? "le" : "";
  const names: Record<string, string> =
    pointerBits === 32
      ? { x86: "386", mips: `mips${suffix}`, ...(suffix && { arm: "arm" }) }
      : {
          x86_64: "amd64",
          mips: `mips64${suffix}`,
          powerpc64: `ppc64${suffix}`,
          riscv: "riscv64",
          s390: "s390x",
          loongarch: "loong64",
          ...(suffix && { aarch64: "arm64" }),
        };
  return names[architecture];
}
