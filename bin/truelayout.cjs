#!/usr/bin/env node
if (process.env.TRUELAYOUT_DEBUG) {
  // The bundle is minified, so a readable stack needs the modules that it was made from.
  process.setSourceMapsEnabled(true);
  import("../dist/cli/main.js").then(({ main }) => main());
} else {
  const { bundleFor, load } = require("./bundle.cjs");
  load(bundleFor(process.argv.slice(2))).exports.main();
}
