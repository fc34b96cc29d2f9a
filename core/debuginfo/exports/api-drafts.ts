// The drafts of a file's exported functions and variables. They are filled only when functions are asked for.

import type { AbiVariant, Dependency, SourceLocation } from "../../layout/model.js";
import type { TableSymbol } from "./export-table.js";

/** An index into a set's drafts. */
type Key = number;

interface EntityDraftBase {
  /** As the debug info gives it. A mangled symbol tells the qualified name better. */
  name: string;
  type: Key;
  location: SourceLocation | null;
}

export interface FunctionDraft extends EntityDraftBase {
  kind: "function";
  parameterNames: (string | null)[];
  thisType: Key | null;
}

export interface VariableDraft extends EntityDraftBase {
  kind: "variable";
  threadLocal: boolean;
}

export type EntityDraft = FunctionDraft | VariableDraft;

export interface MatchedSymbol {
  symbol: TableSymbol;
  entity: EntityDraft | null;
  /** False when the symbol is an alias of the entity. */
  byOwnName: boolean;
}

export class ApiDraft {
  /** Null until a file with a symbol table has been read. */
  symbols: MatchedSymbol[] | null = null;
  /** The external definitions of the files that have no symbol table, by linkage name. */
  readonly unlisted = new Map<string, EntityDraft>();
  /** What is declared in the file `declarationsIn`, whether or not it is defined, and the variables in `variableNames`. */
  readonly declared: [linkageName: string, EntityDraft][] = [];
  readonly versions: string[] = [];
  readonly dependencies: Dependency[] = [];
  soname: string | null = null;
  isSymbolic: boolean | undefined;
  abiVariant: AbiVariant | undefined;

  constructor(
    readonly declarationsIn: string | null,
    readonly variableNames: readonly string[],
  ) {}
}
