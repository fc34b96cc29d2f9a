// The questions about a source are mostly the same on every target. So those that one target needed go into the first
// compile of the next, which then seldom needs a second.

import type { Compilation } from "../compile/compilation.js";
import { MAX_PROBES } from "./ask.js";
import type { AlignmentProbe } from "./plan.js";

export class Guesses {
  private readonly latest = new Map<string, readonly AlignmentProbe[]>();

  for(compilation: Compilation): readonly AlignmentProbe[] {
    return (
      keysOf(compilation)
        .map((key) => this.latest.get(key))
        .find(Boolean) ?? []
    );
  }

  note(compilation: Compilation, questions: readonly AlignmentProbe[]): void {
    if (questions.length <= MAX_PROBES.c) for (const key of keysOf(compilation)) this.latest.set(key, questions);
  }
}

/** From the closest match to the loosest. C++ gets no guesses, since its probes need a flag that can change a program. */
function keysOf({ settings, toolchain: { family, library } }: Compilation): string[] {
  return settings.language === "c" ? [`${family} ${library}`, family] : [];
}

export function identityOf({ asks, spelling, designators }: AlignmentProbe): string {
  return `${asks} ${spelling} ${designators}`;
}
