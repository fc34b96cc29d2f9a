import { readdirSync } from "node:fs";
import { join } from "node:path";
import { userError } from "../../../core/support/errors.js";
import { packagePath } from "../../../core/support/package-root.js";
import { inTemporaryFolder } from "../../../core/toolchain/temporary-folder.js";
import { buildAdapter, requireProgram, runAdapter } from "./adapter.js";
import type { Reader } from "./reader.js";

/** The runs are short, so the optimising compiler would only cost time. A crash writes no log into the user's folder. */
const JVM_FLAGS = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:+SuppressFatalErrorMessage", "-XX:-UsePerfData"];
const NEEDS_JDK = "Install a JDK, of Java 11 or later.";

export const readJava: Reader = (request) => {
  if (request.path.endsWith(".class")) {
    throw userError(
      "unknown-format",
      `${request.path} is one class. Name the folder that holds its top package, or a jar.`,
    );
  }
  const program = requireProgram(["java"], "JNA bindings", NEEDS_JDK);
  const source = packagePath("adapters", "readers", "jna");
  return inTemporaryFolder(async (folder) => {
    const javac = [
      ...JVM_FLAGS,
      "-m",
      "jdk.compiler/com.sun.tools.javac.Main",
      "-proc:none",
      "-cp",
      folder,
      "-d",
      folder,
    ];
    await buildAdapter(
      request,
      { program, args: [...javac, ...readdirSync(source).map((name) => join(source, name))] },
      NEEDS_JDK,
    );
    const args = [...JVM_FLAGS, "-Djava.awt.headless=true", `-Djna.tmpdir=${folder}`, "-cp", folder, "ReadJna"];
    return runAdapter(request, ({ pointerBits, system }) =>
      pointerBits < 32 || system === "none" ? "JNA does not run on this target" : { program, args },
    );
  });
};
