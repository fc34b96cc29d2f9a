// Lets `npm start` and `npm test` work in a fresh clone: installs what is missing, then builds.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const installed = (name) => existsSync(new URL(`node_modules/${name}/package.json`, root));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(installed)) {
  // Unlike `npm ci`, this accepts a lock file that lacks another platform's optional packages.
  const install = ["install", "--no-save", "--include=dev", "--ignore-scripts"];
  // On Windows `npm` is a batch file, which needs a shell. npm tells its scripts where its own JavaScript is.
  const npm = process.env.npm_execpath;
  const [program, ...args] = npm?.endsWith(".js") ? [process.execPath, npm, ...install] : ["npm", ...install];
  execFileSync(program, args, { cwd: fileURLToPath(root), stdio: "inherit" });
}
await import("./build.js");
