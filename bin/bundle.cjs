// Loads the one file that holds every command, with the bytecode that the build has saved for it. Finding, parsing and
// compiling hundreds of modules would take longer than most commands do.

const { readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/bundle/truelayout.js");
/** Bytecode takes time to load whether or not it runs, so each kind of work has a cache of its own. */
const CACHES = { help: /^(-|help$|$)/, cly: /^(calc|test|init|targets)$/, inputs: /./ };

/**
 * V8 checks only its own version, and crashes on bytecode that another build of that version has written, such as the one
 * for another system. So the file's name says which build of Node it is for, and any other Node runs without it.
 */
function cachePath(name) {
  const node = [process.version, process.platform, process.arch, statSync(process.execPath).size].join("-");
  return join(__dirname, `../dist/bundle/${name}-${node}.cache`);
}

function readCache(command) {
  try {
    return readFileSync(cachePath(Object.keys(CACHES).find((name) => CACHES[name].test(command))));
  } catch {
    return undefined;
  }
}

function load(command = "") {
  // The bundle is one function, and holds only ASCII.
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData: readCache(command) });
  const module = { exports: {} };
  script.runInThisContext()(module, require, BUNDLE);
  return { exports: module.exports, script };
}

module.exports = { BUNDLE, CACHES, cachePath, load };
