// Each command declares its options once, in a table. The command line makes its flags and its help from that table,
// and both faces pass what they were given through `readOptions`, so a feature gets the same settings from either.
//
//   export const TEST_OPTIONS = {
//     strict: { kind: SWITCH, flag: "--strict", help: "also fail on outdated files" },
//     onWarning: { kind: callback<(message: string) => void>() }, // With no flag, only the library has it.
//   } satisfies OptionTable<TestOptions>;

import { type TruelayoutError, userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn } from "../../core/support/warnings.js";
import type { ValueKind } from "./values.js";

export interface OptionRow<Value = unknown> {
  kind: ValueKind<Value>;
  /** As the help shows it: `-o, --output <file>`. The long name is the option's key, with dashes. */
  flag?: string;
  help?: string;
  /** The help of a second flag, `--no-NAME`, which turns the switch off. */
  negatedHelp?: string;
  /** The heading under which the help lists the flag. */
  group?: string;
  /** The flag is accepted, and the help does not list it. */
  hidden?: boolean;
  default?: Value;
  required?: true;
  /** The keys of the options that cannot go with this one. */
  conflicts?: readonly string[];
}

export type AnyOptionTable = Readonly<Record<string, OptionRow>>;

/** Has a row for each key of a public options type, and no other row. */
export type OptionTable<Options> = { readonly [Key in keyof Options]-?: OptionRow };

type ValueOf<Row> = Row extends { kind: ValueKind<infer Value> } ? Value : never;
type KeysWithValue<Table> = {
  [Key in keyof Table]: Table[Key] extends { default: unknown } | { required: true } ? Key : never;
}[keyof Table];

/** The options after they have been checked, with their defaults, and with each single name made a list. */
export type Settings<Table> = { [Key in keyof Table]?: ValueOf<Table[Key]> } & {
  [Key in KeysWithValue<Table>]: ValueOf<Table[Key]>;
};

/** Checks the options that the table has, and ignores any other key. Null counts as absent. */
export function readOptions<Table extends AnyOptionTable>(table: Table, options: object): Settings<Table> {
  const settings: Record<string, unknown> = {};
  for (const [key, row] of Object.entries(table)) {
    const given: unknown = Reflect.get(options, key) ?? row.default;
    if (given === undefined && !row.required) continue;
    settings[key] = row.kind.read(given);
    // A caller may write `onWarning: isVerbose && log`.
    const isTurnedOff = given === false && row.flag === undefined;
    if (settings[key] === undefined && !isTurnedOff) throw wrongValue(key, row.kind, given);
  }
  for (const [key, { conflicts = [] }] of Object.entries(table)) {
    const other = conflicts.find((each) => settings[key] && settings[each]);
    if (other !== undefined)
      throw userError("invalid-option", message`${option(key)} cannot go with ${option(other)}.`);
  }
  return settings as Settings<Table>;
}

function wrongValue(key: string, kind: ValueKind<unknown>, given: unknown): TruelayoutError {
  const detail = given === undefined ? undefined : kind.explain?.(given);
  const text = message`${option(key)} takes ${kind.expected}${detail === undefined ? "." : `; ${detail}`}`;
  return userError("invalid-option", text);
}

/** An unknown option is no error, since programs that pass one worked with earlier releases. */
export function warnOfUnknownOptions(table: AnyOptionTable, options: object, warn: Warn): void {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || Object.hasOwn(table, key)) continue;
    const text = `the option '${key}' is unknown, and was ignored.${didYouMean(key, Object.keys(table))}`;
    warn({ code: "unknown-option", text });
  }
}
