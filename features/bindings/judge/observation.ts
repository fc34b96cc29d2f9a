import type { SourceLocation, Type } from "../../../core/layout/model.js";
import type { Path } from "../../compare/diff/steps.js";
import type { Category } from "../model.js";
import type { MismatchKind, NoteKind } from "../result.js";

/** A pair of declarations, or a place inside one, that findings are reported under. */
export interface Subject {
  category: Category;
  name: string;
  binding: string;
  /** The way from the declaration to the unnamed record or the callback that is being judged. */
  path: Path;
  headerLocation: SourceLocation | null;
  bindingLocation: SourceLocation | null;
}

/** A mismatch or a note on one target. */
export interface Observation extends Subject {
  kind: MismatchKind | NoteKind;
  text: string;
  /** Set where giving the value another type would mend it. It says whether that type is what a pointer leads to. */
  mendable?: "value" | "pointee";
}

export type Status = "agree" | "mismatch" | "notChecked";

/** The types of the two sides at one place. */
export type TypePair = readonly [c: Type, binding: Type];
