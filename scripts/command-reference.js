// Makes docs/commands.md from the commands' own definitions, so that the page cannot drift from `--help`.
import { Command } from "commander";
import { COMMANDS } from "../dist/cli/command-table.js";

const PAGES = {
  generate: "suite.md#generate",
  test: "suite.md#test",
  calc: "cly.md",
  fuzz: "own-calculator.md#fuzz",
  init: "suite.md",
  doctor: "compilers.md",
  completion: "#shell-completion",
};

const INTRODUCTION = `# Commands

<!-- \`npm run surface\` writes this page from the commands' definitions. Do not edit it. -->

Every command exits with 0 when all is well, 1 when it found something, and 2 when it could not run. Results go to
standard output, and warnings and errors to standard error. \`truelayout COMMAND --help\` prints the same flags.

A file is written whole or not at all. A write follows symbolic links, keeps an existing file's mode, and goes into a pipe or
a device in place. \`-o\` and \`--save\` refuse to replace a file that the run read, such as a header that the input includes.
`;

const COMPLETION = `### Shell completion

Save the script once, as above, and open a new shell. Tab then completes commands, flags, their choices, the names of targets,
and files. \`truelayout\` must be on the PATH, and zsh needs \`fpath+=(~/.zfunc)\` before \`compinit\`.
For one session, \`source <(truelayout completion bash)\` will do.`;

/** Each command, with its arguments and flags defined. */
export function defineCommands() {
  return Promise.all(
    Object.entries(COMMANDS).map(async ([name, { summary, load }]) => {
      const command = new Command(name).description(summary);
      (await load()).define(command);
      return command;
    }),
  );
}

const prose = (text) => text.replace(/[\\*<|[_]/g, "\\$&");
const sentence = (text) => `${text[0].toUpperCase()}${prose(text.slice(1))}.`;

function rowOf({ flags, description, argChoices, defaultValue }) {
  const choices = argChoices ? ` One of ${argChoices.map((choice) => `\`${choice}\``).join(", ")}.` : "";
  const fallback = ["string", "number"].includes(typeof defaultValue) ? ` Default: \`${defaultValue}\`.` : "";
  return `| \`${flags.replaceAll("|", "\\|")}\` | ${sentence(description)}${choices}${fallback} |`;
}

const table = (rows) => (rows.length === 0 ? [] : [["| Flag | Meaning |", "| --- | --- |", ...rows].join("\n")]);

export async function commandReference() {
  const commands = await defineCommands();
  const rowsOf = (command) => command.options.filter(({ hidden }) => !hidden).map(rowOf);
  const readers = commands.filter((command) => command.options.some(({ long }) => long === "--within"));
  const accepts = (command, row) => command.options.map(rowOf).includes(row);
  const shared = rowsOf(readers[0]).filter((row) => readers.every((command) => accepts(command, row)));
  const sections = commands.flatMap((command) => {
    const name = command.name();
    const readsInputs = readers.includes(command);
    const refused = command.options.filter((flag) => flag.hidden && shared.includes(rowOf(flag)));
    const exceptions = refused.map(({ long }) => `, except \`${long}\``).join("");
    const alsoTakes = readsInputs ? ` It also takes the [flags for inputs](#flags-for-inputs)${exceptions}.` : "";
    const examples = COMMANDS[name].examples.map((words) => `truelayout ${words}`);
    return [
      `## ${name}`,
      `\`\`\`\ntruelayout ${name} ${command.usage()}\n\n${examples.join("\n")}\n\`\`\``,
      `${sentence(command.description())} [More](${PAGES[name] ?? `${name}.md`}).${alsoTakes}`,
      ...table(rowsOf(command).filter((row) => !(readsInputs && shared.includes(row)))),
    ];
  });
  const inputs = ["## Flags for inputs", "[Inputs](inputs.md) explains them. Flags after `--` go to the compiler."];
  return `${[INTRODUCTION.trimEnd(), ...sections, COMPLETION, ...inputs, ...table(shared)].join("\n\n")}\n`;
}
