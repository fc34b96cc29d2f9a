// Describes what users' scripts and programs can rely on: every flag, and every public type. Run as a command, it
// rewrites the two checked-in reports and docs/commands.md, so that a change to any of them shows in review.
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { commandReference, defineCommands } from "./command-reference.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const REPORTS = join(ROOT, "tests/released");

/** A line for each command, flag and choice, such as `inspect --format=json`. */
export async function listFlags() {
  const lines = [];
  for (const command of await defineCommands()) {
    const flags = command.options.flatMap(({ short, long, required, argChoices = [] }) => [
      ...[short, long].filter(Boolean).map((flag) => (required ? `${flag} VALUE` : flag)),
      ...argChoices.map((choice) => `${long}=${choice}`),
    ]);
    lines.push(command.name(), ...flags.map((flag) => `${command.name()} ${flag}`));
  }
  return lines.sort();
}

/** Writes `types.api.md` into `folder`. */
export async function writeTypeReport(folder) {
  const { Extractor, ExtractorConfig } = await import("@microsoft/api-extractor");
  const silent = { default: { logLevel: "none" } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, "package.json"),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: join(ROOT, "dist/index.d.ts"),
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: "NodeNext", target: "ES2023", types: ["node"], strict: true, skipLibCheck: true },
          files: [join(ROOT, "dist/index.d.ts")],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: "types",
        reportFolder: folder,
        reportTempFolder: folder === REPORTS ? tmpdir() : join(folder, "new"),
        // An option's type is part of the promise, whether or not index.ts gives it a name.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(join(REPORTS, "flags.txt"), `${(await listFlags()).join("\n")}\n`);
  writeFileSync(join(ROOT, "docs/commands.md"), await commandReference());
  await writeTypeReport(REPORTS);
}
