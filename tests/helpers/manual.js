// Follows a page of the manual as a user would: saves its files, and types its commands.
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { ROOT, scratch, writeFiles } from "./cli.js";
import { unpackedPackage } from "./package.js";

export const readPage = (page) => readFileSync(join(ROOT, page), "utf8");

/** A block whose first line is a comment with only a file's name is that file. A `console` block holds commands. */
function stepsOf(page) {
  return [...readPage(page).matchAll(/^```(\w*)\n([\s\S]*?)^```/gm)].flatMap(([, language, text]) => {
    const file = /^(?:\/\/|#) ([\w/-]+\.\w+)\n/.exec(text)?.[1];
    if (language !== "console") return file === undefined ? [] : [{ file, text }];
    return text
      .split(/^\$ /m)
      .slice(1)
      .map((example) => {
        const [command, ...output] = example.trimEnd().split("\n");
        return { command, output };
      });
  });
}

/** A line of `...` stands for any lines. */
function patternOf(lines) {
  const parts = lines.map((line) =>
    line === "..." ? "(.*\\n)*" : `${line.replace(/[^\w ]/g, (mark) => (mark < "~" ? `\\${mark}` : mark))}\\n`,
  );
  return new RegExp(`^${parts.join("")}\\n*$`);
}

const REPORTS_A_FINDING = /warning:|Disagreement|[1-9] failed|^breaking:|: repackable with|^[1-9]\d* mismatch/m;

/** A project that has truelayout and Node's types installed, with a copy of examples/ as a clone has it. */
function newProject(t, installed) {
  const programs = {
    truelayout: `'${process.execPath}' '${join(installed, "bin/truelayout.cjs")}'`,
    tsc: `'${process.execPath}' '${join(ROOT, "node_modules/typescript/bin/tsc")}'`,
    clang: "clang-22",
  };
  const scripts = Object.entries(programs).map(([name, words]) => [`bin/${name}`, `#!/bin/sh\nexec ${words} "$@"\n`]);
  const folder = scratch(t, Object.fromEntries(scripts));
  for (const [path] of scripts) chmodSync(join(folder, path), 0o755);
  mkdirSync(join(folder, "node_modules/@types"), { recursive: true });
  symlinkSync(installed, join(folder, "node_modules/truelayout"));
  symlinkSync(join(ROOT, "node_modules/@types/node"), join(folder, "node_modules/@types/node"));
  cpSync(join(installed, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

let installation;

/** The commands run from the packed package, so a file that it lacks makes them fail. */
export async function followPage(t, page) {
  installation ??= unpackedPackage();
  let cwd = newProject(t, await installation);
  const env = { PATH: [join(cwd, "bin"), process.env.PATH].join(delimiter), GOCACHE: join(cwd, "go-cache") };
  for (const { file, text, command, output } of stepsOf(page)) {
    if (file !== undefined) writeFiles(cwd, { [file]: text });
    else if (command.startsWith("cd ")) cwd = join(cwd, command.slice("cd ".length));
    else {
      const options = { shell: true, cwd, env, reject: false, stripFinalNewline: false };
      const { stdout, stderr, exitCode } = await execa(command, options);
      t.regex(stdout, patternOf(output), `${command}\n${stderr}`);
      t.true(exitCode === 0 || (exitCode === 1 && REPORTS_A_FINDING.test(stdout)), `${command}\n${stderr}`);
    }
  }
}
