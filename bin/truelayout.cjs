#!/usr/bin/env node
const command = process.argv[2];
if (command === "calc" || command === "test") require(`../dist/quick/${command}.cjs`);
else if (command === "compiler-script") import("../dist/cli/compiler-script.js");
else import("../dist/cli/main.js");
