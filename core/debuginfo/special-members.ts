// Works out how a class is passed from the special member functions that its source declares, for the compilers that
// do not state it. The rule is the Itanium C++ ABI's "non-trivial for the purposes of calls".

import type { MicrosoftResult, Passing } from "../layout/model.js";

type Special =
  | "destructor"
  | `${"copy" | "move"}-${"constructor" | "assignment"}`
  /** It takes the class by reference, and then more. It is a copy constructor if the others have default values. */
  | "longer-constructor";

type State = "provided" | "defaulted" | "deleted";

export class SpecialMembers {
  private readonly declared: { special: Special; state: State }[] = [];

  add(special: Special, state: State): void {
    this.declared.push({ special, state });
  }

  /**
   * What the class's own functions imply, whatever its bases and members do. It is null when that cannot be determined.
   * `statesAreKnown` is false where the debug info shows a defaulted or deleted function like any other.
   */
  passing(statesAreKnown: boolean): Passing | null {
    const statesOf = (...specials: Special[]) =>
      this.declared.filter(({ special }) => specials.includes(special)).map(({ state }) => state);
    const copiers = statesOf("copy-constructor", "move-constructor");
    if ([...copiers, ...statesOf("destructor")].includes("provided")) return statesAreKnown ? "by-address" : null;
    // Declaring a move assignment deletes the implicit copy constructor.
    const cannotBeCopied =
      copiers.length > 0 ? copiers.every((state) => state === "deleted") : statesOf("move-assignment").length > 0;
    if (cannotBeCopied) return "by-address";
    // Beside a declared copy constructor, a longer one with default values would make every copy ambiguous.
    return statesOf("longer-constructor").includes("provided") && copiers.length === 0 ? null : "by-value";
  }
}

/** What decides whether Microsoft's ABI may return a class in registers: "x64 calling convention", Return values. */
export interface AggregateFacts {
  hasNonPublicData: boolean;
  /** It declares a constructor that cannot be defaulted: one that is not a default, copy or move constructor. */
  hasConvertingConstructor: boolean;
  /** It declares another constructor, or a copy assignment. Debug info for Windows does not show `= default`. */
  mayBeDefaulted: boolean;
}

export function microsoftResultOf(facts: AggregateFacts): MicrosoftResult | undefined {
  if (facts.hasNonPublicData || facts.hasConvertingConstructor) return "by-address";
  return facts.mayBeDefaulted ? "unknown" : undefined;
}

/** `ns::Box<int>` gives `Box`, which is what its constructors are called. */
export function constructorName(className: string): string {
  let end = className.length;
  if (className.endsWith(">")) {
    let depth = 0;
    do {
      const character = className[--end];
      depth += character === ">" ? 1 : character === "<" ? -1 : 0;
    } while (depth > 0 && end > 0);
  }
  return className.slice(className.lastIndexOf(":", end - 1) + 1, end);
}
