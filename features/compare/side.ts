import type { EnumType, FunctionDeclaration, LayoutSet, RecordType, TypedefType } from "../../core/layout/model.js";

import type { Note } from "./reasons.js";

export type Subject = RecordType | EnumType | TypedefType;

/** One input on one machine. */
export interface Side {
  /** Null when all sides are of one input. */
  input: string | null;
  /** The target's name, or what a binary tells of its machine. */
  machine: string;
  set: LayoutSet;
  /** The types to judge. */
  subjects: readonly Subject[];
}

/** For each of the first side's functions that has any, the notes on where its values go. */
export type PlacementNotes = ReadonlyMap<FunctionDeclaration, readonly Note[]>;
