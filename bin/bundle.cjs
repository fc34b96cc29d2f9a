// Loads the one file that holds every command, with the bytecode that the build has saved for it. Finding, parsing and
// compiling hundreds of modules would take longer than most commands do. A Node of another version ignores the bytecode.

const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/bundle/truelayout.js");
/** Bytecode takes time to load whether or not it runs, so each kind of work has a cache of its own. */
const CACHES = { help: /^(-|help$|$)/, cly: /^(calc|test|init|targets)$/, inputs: /./ };

function cachePath(name) {
  return join(__dirname, `../dist/bundle/${name}.cache`);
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
