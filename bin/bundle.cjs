// Loads a command's code from one file, with the bytecode that the build has saved for it. Finding, parsing and compiling
// hundreds of modules would take longer than most commands do.

const { readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../dist/bundle");
/**
 * Code takes time to load whether or not it runs, so the quickest commands have smaller bundles. Each row has the words
 * that can follow `truelayout` in a run of that bundle. The bundle `all` serves every other run.
 */
const SMALL_BUNDLES = {
  help: ["--help", "-h", "--version", "-V"],
  cly: ["calc", "test", "init", "targets"],
  inspect: ["inspect"],
};

function bundleFor([first, ...rest]) {
  const name = Object.keys(SMALL_BUNDLES).find((each) => SMALL_BUNDLES[each].includes(first));
  // A command may follow `--help`.
  return name === undefined || (name === "help" && rest.length > 0) ? "all" : name;
}

function bundlePath(name) {
  return join(FOLDER, `${name}.js`);
}

/**
 * V8 checks only its own version, and crashes on bytecode that another build of that version has written, such as the one
 * for another system. So the file's name says which build of Node it is for, and any other Node runs without it.
 */
function cachePath(name) {
  const node = [process.version, process.platform, process.arch, statSync(process.execPath).size].join("-");
  return join(FOLDER, `${name}-${node}.cache`);
}

function readCache(name) {
  try {
    return readFileSync(cachePath(name));
  } catch {
    return undefined;
  }
}

function load(name) {
  const filename = bundlePath(name);
  // A bundle is one function, and holds only ASCII.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache(name) });
  const module = { exports: {} };
  script.runInThisContext()(module, require, filename);
  return { exports: module.exports, script };
}

module.exports = { FOLDER, SMALL_BUNDLES, bundleFor, bundlePath, cachePath, load };
