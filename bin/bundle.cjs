// Loads the one file that holds every command, with the bytecode that the build has saved for it. Finding, parsing and
// compiling hundreds of modules would take longer than most commands do. A Node of another version ignores the bytecode.

const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/bundle/truelayout.js");
const CODE_CACHE = join(__dirname, "../dist/bundle/truelayout.cache");

function readCodeCache() {
  try {
    return readFileSync(CODE_CACHE);
  } catch {
    return undefined;
  }
}

function load() {
  // The bundle is one function, and holds only ASCII.
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData: readCodeCache() });
  const module = { exports: {} };
  script.runInThisContext()(module, require, BUNDLE);
  return { exports: module.exports, script };
}

module.exports = { BUNDLE, CODE_CACHE, load };
