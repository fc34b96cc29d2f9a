// The JSON form in which every reader describes bindings. It extends the `types` of a calculator's question, and
// docs/bindings-json.md is its reference:
//
//   { "types": [{ "name": "Point", "kind": "struct", "members": [{ "name": "x", "type": "long" }] }],
//     "functions": [{ "name": "move_point", "returns": "void", "parameters": ["Point *", "int"] }],
//     "constants": [{ "name": "MAX_POINTS", "value": "16" }] }

import type { DeclaredRecord, DeclaredType, QuestionMember } from "../../../core/question/question.js";
import type { BindingLanguage, Unread } from "../model.js";

export interface FormLocation {
  file: string;
  line?: number;
}

export interface FormMember extends QuestionMember {
  offsetBits?: number;
  location?: FormLocation;
}

/** A key that is left out is not compared. */
export interface FormSignature {
  returns?: string;
  /** `returns` is only the language's default, because the binding states none. */
  implicitResult?: boolean;
  parameters?: string[];
  variadic?: boolean;
  /** `cdecl`, `stdcall` and so on. It is compared on 32-bit x86 Windows. */
  convention?: string;
}

export type FormShape =
  | Exclude<DeclaredType, DeclaredRecord>
  // A record that states no figures is laid out by the rules of the target's C compiler.
  | (Omit<DeclaredRecord, "members"> & { members: FormMember[]; sizeBits?: number; alignBits?: number })
  | ({ name: string; kind: "function" } & FormSignature)
  | { name: string; kind: "opaque" }
  | { name: string; kind: "pointer"; to: string }
  // `memberCount` is given for a record whose language leaves the order of its members open.
  | { name: string; kind: "unsupported"; reason: string; memberCount?: number };

/** An `unlisted` type only serves to describe others, and gets no partner by its name. */
export type FormType = FormShape & { unlisted?: boolean; location?: FormLocation };

export interface FormFunction extends FormSignature {
  name: string;
  symbols?: string[];
  /** Why the function cannot be described. */
  unsupported?: string;
  location?: FormLocation;
}

export interface FormConstant {
  name: string;
  /** Without a value, `unsupported` says why there is none. */
  value?: string;
  unsupported?: string;
  bits?: number;
  enum?: string;
  location?: FormLocation;
}

export interface BindingsForm {
  language?: BindingLanguage;
  types: FormType[];
  functions: FormFunction[];
  constants: FormConstant[];
  notChecked?: Unread[];
  forOtherTargets?: string[];
}
