// The entry point of `query`. A session loads its inputs once, and then answers any number of commands.

import { loadInput } from "../../core/input/load.js";
import { warnAbout, warnOfIdleOptions } from "../../core/input/load-all.js";
import type { Loaded } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { Sources } from "../../core/input/source-texts.js";
import type { JsonWarning, Warn } from "../../core/support/warnings.js";
import { assertTypesExist, lintInput } from "../lint/views/from-loaded.js";
import { subjectsOf } from "../lint/views/subjects.js";
import { buildMatcher, evaluate, type QueryValue } from "./build-matcher.js";
import { findMatches, type QueriedInput, type QueryMatch } from "./matches.js";
import { parseCommand } from "./parse.js";
import { queryError } from "./query-error.js";
import { isMatcherName } from "./signatures.js";

/** What one `match` command found. */
export interface QueryResult {
  command: string;
  matches: QueryMatch[];
}

/** What `truelayout query --format json` prints. */
export interface QueryDocument {
  version: 1;
  /** One for each `match` command, in order. */
  results: QueryResult[];
  warnings: JsonWarning[];
}

export type Answer = { kind: "match"; result: QueryResult } | { kind: "let" | "help" | "quit" };

export async function openSession({ inputs, options }: InputRequest, warn: Warn): Promise<QuerySession> {
  const byInput: Loaded[][] = [];
  for (const input of inputs) byInput.push(await loadInput(input, options));
  const { types = [] } = options;
  warnAbout(byInput.flat(), warn);
  warnOfIdleOptions(byInput.flat(), options, warn);
  assertTypesExist(byInput.flat(), types);
  const sources = new Sources();
  const queried = byInput.map((loaded) => lintInput(loaded, types, sources, warn));
  const hasSeveralTargets = queried.some(({ views }) => views.length > 1);
  return new QuerySession(
    queried.map(({ name, views }) => ({ name, subjects: subjectsOf(views) })),
    hasSeveralTargets,
  );
}

export class QuerySession {
  readonly names = new Map<string, QueryValue>();

  constructor(
    readonly inputs: readonly QueriedInput[],
    readonly hasSeveralTargets: boolean,
  ) {}

  /** Throws an error with the code "invalid-query" when the command is wrong. The session can continue after that. */
  run(text: string): Answer {
    const command = parseCommand(text);
    if (command.kind === "match") {
      const matches = findMatches(this.inputs, buildMatcher(command.expression, this.names));
      return { kind: "match", result: { command: text, matches } };
    }
    if (command.kind === "let") {
      const { word } = command.name;
      if (isMatcherName(word)) throw queryError(command.name, `'${word}' is a matcher. Choose another name.`);
      this.names.set(word, evaluate(command.expression, this.names));
    }
    return { kind: command.kind };
  }
}
