// Compiles the source to dist/, and then makes the bundle that bin/ starts, with its code cache.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild-wasm";
import { BUNDLE, CACHES } from "../bin/bundle.cjs";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The bundle's `require` is that of bin/, so these paths start from there. */
const keepOutside = {
  name: "keep-outside",
  setup(bundler) {
    bundler.onResolve({ filter: /import-module\.cjs$/ }, () => ({
      path: "../dist/support/import-module.cjs",
      external: true,
    }));
  },
};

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

try {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd: root, stdio: "inherit" });
} catch {
  process.exit(1);
}

// V8 tells a stale cache only by the length of its source.
rmSync(dirname(BUNDLE), { recursive: true, force: true });
const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["dist/cli/main.js"],
  outfile: BUNDLE,
  write: false,
  metafile: true,
  bundle: true,
  platform: "node",
  format: "cjs",
  minify: true,
  legalComments: "none",
  supported: { "dynamic-import": false },
  // These are large, and few runs need them.
  external: ["xz-decompress", "diff", "cli-progress"],
  banner: {
    js: '(function(module,require,__filename){"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;',
  },
  footer: { js: "})" },
  define: { "import.meta.url": "bundleUrl" },
  plugins: [keepOutside],
});
await stop();
mkdirSync(dirname(BUNDLE), { recursive: true });
// esbuild escapes every other character, but leaves those in a regular expression.
writeFileSync(
  BUNDLE,
  outputFiles[0].text.replace(/[^\0-\x7f]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`),
);
writeFileSync(join(dirname(BUNDLE), "LICENSES.txt"), licencesOf(metafile).join("\n\n"));
// Without the cache every command still works, so a failure here does not fail the build.
for (const name of Object.keys(CACHES))
  spawnSync(process.execPath, ["scripts/code-cache.js", name], { cwd: root, stdio: "ignore" });
