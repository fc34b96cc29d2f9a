import type { Machine, Member, RecordType, SourceLocation, Type } from "../../../core/layout/model.js";
import type { Matcher } from "./matchers.js";
import type { LintInput, View } from "./view.js";

export type OptionValue = number | boolean | string | readonly string[] | Readonly<Record<string, number>>;
export type OptionValues = Readonly<Record<string, OptionValue>>;

/** A type that a check's matcher accepted, on one target. */
export interface Match<Found = Type, Bound = object> {
  /** The type's name. A type that has none gets the path to it, such as `Packet.header`. */
  name: string;
  /** True for a type that is written inside another. */
  nested: boolean;
  type: Found;
  /** The nodes that `bind` named. */
  bound: Bound;
  target: string;
  machine: Machine;
  /** Only the built-in checks may rely on this. It can change in any release. */
  view: View;
}

export interface Report {
  message: string;
  /** A member or a type. The default is the matched type, which also stands in for a node with no source location. */
  at?: { location?: SourceLocation | null };
  /** The member, or the path to it, that the finding is about. */
  member?: string;
  notes?: readonly string[];
  /** The targets that it holds on. The default is those of the matches at hand. */
  targets?: readonly string[];
  /** In a report from `run`, this names the targets after the message even when the finding holds on all of them. */
  namesTargets?: boolean;
  /** A better order for all the members of a record. `--fix` applies it to cly if it makes the record smaller. */
  fix?: { record: RecordType; order: readonly Member[] };
  /** More keys for the JSON output. */
  details?: Readonly<Record<string, unknown>>;
}

export interface Context<Options = OptionValues> {
  options: Options;
  report(finding: Report): void;
}

export interface Check<Found = Type, Bound = object, Options = OptionValues> {
  name: string;
  /** One line that says what the check finds. */
  description: string;
  /** A few sentences on why a finding matters and what to do about it. Code scanning shows them beside an alert. */
  help?: string;
  offByDefault?: boolean;
  /** The options, with their defaults. A value in `truelayout.toml` must be of its default's type. */
  options?: Options;
  matcher: Matcher<Type, Bound, Found>;
  /** Called for each match on each target. Equal findings from several targets become one. */
  run?(match: Match<Found, Bound>, context: Context<Options>): void;
  /** Called once for each type, with its matches on all targets. */
  runAcrossTargets?(matches: readonly [Match<Found, Bound>, ...Match<Found, Bound>[]], context: Context<Options>): void;
  /** Returns what is wrong with the options, or null. Their types have been checked already. */
  refuseOptions?(options: Options): string | null;
  /** Returns why the check cannot apply to this input, or null. Plug-ins may not rely on this hook. */
  whyIdle?(input: LintInput, options: Options): string | null;
  /** Returns a warning for each option that looks wrong for this input. Plug-ins may not rely on this hook. */
  doubts?(input: LintInput, options: Options): string[];
}

/** Infers the types of a check's matches and options from its matcher and its defaults. */
export function defineCheck<Found, Bound extends object, Options extends OptionValues>(
  check: Check<Found, Bound, Options>,
): Check {
  // The engine hands a check only what its own matcher found, and options of its defaults' types.
  return check as unknown as Check;
}

/** The `whyIdle` of a check that reads only cly. */
export function needsCly({ kind }: LintInput): string | null {
  return kind === "cly" ? null : "it reads only cly";
}
