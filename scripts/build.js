// Compiles the source to dist/, and then makes the bundles that bin/ starts, each with its code cache.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild-wasm";
import { bundlePath, FOLDER, SMALL_BUNDLES } from "../bin/bundle.cjs";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The bundle's `require` is that of bin/, so these paths start from there. */
const keepOutside = {
  name: "keep-outside",
  setup(bundler) {
    bundler.onResolve({ filter: /import-module\.cjs$/ }, () => ({
      path: "../dist/core/support/import-module.cjs",
      external: true,
    }));
  },
};

/** Leaves out of a small bundle the entry points and the commands that it never loads. */
function onlyCommands(names) {
  return {
    name: "only-commands",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/(commands\/|completion\/|compiler-script)|dwarf\/worker/ }, ({ path, kind }) =>
        kind === "dynamic-import" && !names.includes(basename(path, ".js")) ? { external: true } : undefined,
      );
    },
  };
}

/** The licences of the packages that the bundle has copies of. */
function licencesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders].flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(root, folder, name), "utf8")}`),
  );
}

async function writeBundle(name) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["dist/cli/main.js"],
    outfile: bundlePath(name),
    write: false,
    metafile: true,
    bundle: true,
    platform: "node",
    format: "cjs",
    minify: true,
    legalComments: "none",
    supported: { "dynamic-import": false },
    // These are large, and few runs need them.
    external: ["xz-decompress", "diff", "cli-progress", "@pnpm/tabtab"],
    banner: {
      js: '(function(module,require,__filename){"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: "})" },
    define: { "import.meta.url": "bundleUrl" },
    plugins: [keepOutside, ...(name in SMALL_BUNDLES ? [onlyCommands(SMALL_BUNDLES[name])] : [])],
  });
  // esbuild escapes every other character, but leaves those in a regular expression.
  const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(bundlePath(name), outputFiles[0].text.replace(/[^\0-\x7f]/g, escaped));
  if (name === "all") writeFileSync(join(FOLDER, "LICENSES.txt"), licencesOf(metafile).join("\n\n"));
}

try {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd: root, stdio: "inherit" });
} catch {
  process.exit(1);
}

// V8 tells a stale cache only by the length of its source.
rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
const names = ["all", ...Object.keys(SMALL_BUNDLES)];
for (const name of names) await writeBundle(name);
await stop();
// Without the cache every command still works, so a failure here does not fail the build.
for (const name of names) spawnSync(process.execPath, ["scripts/code-cache.js", name], { cwd: root, stdio: "ignore" });
