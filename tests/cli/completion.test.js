// Types into real shells, and looks at the line that they run after Tab.
import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { BIN, scratch } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

const BASH_COMPLETION = "/usr/share/bash-completion/bash_completion";

/** What is typed before Tab, and the arguments that the command then gets. */
const CASES = {
  insp: "inspect",
  "help repa": "help repack",
  "inspect --with-i": "inspect --with-includes",
  "inspect '<stdio.h>' --target thumbv7em-none-eabih": "inspect <stdio.h> --target thumbv7em-none-eabihf",
  "compare --from=msp4": "compare --from=msp430-none-elf",
  "lint --format sa": "lint --format sarif",
  "emit --lang c pack": "emit --lang c packet.h",
  "targets hexa": "targets hexagon-unknown-linux-musl",
};

const SHELLS = [
  ["bash", [], "bash --norc -i", "source <(truelayout completion bash)"],
  [
    "bash with bash-completion",
    [BASH_COMPLETION],
    "bash --norc -i",
    `source ${BASH_COMPLETION}; source <(truelayout completion bash)`,
  ],
  ["zsh", [], "zsh -f -i", "autoload -U compinit; compinit -u -D; source <(truelayout completion zsh)"],
  ["fish", [], "fish --no-config -i", "truelayout completion fish | source"],
];

for (const [title, needs, shell, setUp] of SHELLS) {
  testWith(
    "script",
    shell.split(" ")[0],
    ...needs,
  )(`Tab completes commands, flags, targets and files in ${title}`, async (t) => {
    const home = scratch(t, {
      "bin/truelayout": `#!/bin/sh
        case $1 in completion*) exec '${process.execPath}' '${BIN}' "$@" ;; *) echo "$*" >>"$HOME/ran" ;; esac\n`,
      "work/packet.h": "",
      // With this folder, fish does not start to make completions from every manual page.
      ".local/share/fish/generated_completions/keep": "",
    });
    const env = {
      HOME: home,
      TERM: "xterm",
      SHELL: "/bin/sh",
      PATH: [join(home, "bin"), process.env.PATH].join(delimiter),
    };
    // `script` gives the shell a terminal. The next line is typed once the shell has run the one before it.
    const session = execa("script", ["-qec", shell, "/dev/null"], {
      cwd: join(home, "work"),
      env,
      extendEnv: false,
      timeout: 200_000,
    });
    const typed = [setUp, ...Object.keys(CASES).map((line) => `truelayout ${line}\t`)];
    let [output, next] = ["", 0];
    const typeNext = () => session.stdin.write(next < typed.length ? `${typed[next++]}\necho done-$HOME\n` : "exit\n");
    session.stdout.on("data", (chunk) => {
      output += chunk;
      if (!output.includes(`done-${home}`)) return;
      output = "";
      typeNext();
    });
    typeNext();
    await session;
    t.deepEqual(readFileSync(join(home, "ran"), "utf8").trimEnd().split("\n"), Object.values(CASES));
    t.deepEqual(readdirSync(join(home, "work")), ["packet.h"]);
  });
}
