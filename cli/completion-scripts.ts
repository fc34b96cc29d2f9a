// The scripts that hook truelayout into a shell's completion. On each Tab they run `truelayout completion-server`, so they
// stay right when commands, flags or targets are added.

export const SHELLS = ["bash", "zsh", "fish"] as const;
export type Shell = (typeof SHELLS)[number];

/** With this answer, the scripts for zsh and fish complete a file's name. bash does so when there is no answer. */
export const COMPLETE_FILES = "__tabtab_complete_files__";

/** tabtab's script for fish passes the line through `eval`, which would take the input '<stdio.h>' for two redirections. */
const FISH_SCRIPT = `function _truelayout_completion
  set -l earlier (commandline -opc)
  set -l current (commandline -ct)
  set -l answers (env SHELL=fish COMP_CWORD=(count $earlier) truelayout completion-server -- $earlier "$current")
  if test "$answers" = ${COMPLETE_FILES}
    __fish_complete_path "$current"
  else
    string join \\n -- $answers
  end
end

complete -c truelayout -f -a '(_truelayout_completion)'
`;

export async function completionScript(shell: Shell): Promise<string> {
  if (shell === "fish") return FISH_SCRIPT;
  const { getCompletionScript } = (await import("@pnpm/tabtab")).default;
  return getCompletionScript({ name: "truelayout", completer: "truelayout", shell });
}
