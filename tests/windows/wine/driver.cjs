// Runs under Wine. Wine's handles for Unix streams fail `fstat`, so each command is started from here, with real Windows
// pipes, and the results go to a file.
const { spawnSync } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");

const [file] = process.argv.slice(2);
const { cwd, env, commands } = JSON.parse(readFileSync(file, "utf8"));
const inherited = Object.entries(process.env).filter(([name]) => !/^(path|comspec|truelayout_.*)$/i.test(name));
const results = Object.entries(commands).map(([name, command]) => {
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env, ...command.env }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(process.execPath, command.args, options);
  return [name, { status, stdout, stderr }];
});
writeFileSync(file, JSON.stringify(Object.fromEntries(results)));
