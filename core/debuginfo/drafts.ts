// A *draft* is a type as a reader finds it, with keys in place of references. link/ resolves drafts into the model.
// They are plain data, so that a worker thread can send them.

import type {
  Base,
  EnumType,
  Machine,
  Member,
  MicrosoftResult,
  OptionalParts,
  Passing,
  PointerType,
  QualifiedType,
  RecordType,
  ScalarType,
  ShapelessType,
  SourceLocation,
} from "../layout/model.js";
import type { Warning } from "../support/warnings.js";
import { ApiDraft } from "./exports/api-drafts.js";

/** An index into a set's drafts. */
export type Key = number;
export const VOID: Key = 0;

/** Stands for template arguments that a name lacks. Such a name does not say which type is meant. */
export const UNSTATED_ARGUMENTS = "<...>";

/** The compiler that wrote the debug info, for the few attributes to which compilers give different meanings. */
export type Dialect = "gcc" | "rustc" | "other";

/** The languages whose layouts have rules that C's do not cover. */
export type OwnRules = "go" | "rust";

export interface MemberDraft extends Omit<Member, "type"> {
  type: Key;
}

export interface BaseDraft extends Omit<Base, "type"> {
  type: Key;
}

interface DefinitionDraft {
  name: string | null;
  shortName?: string;
  tagged: boolean;
  /** True for a type that is defined inside a function. A declaration in another unit cannot refer to such a type. */
  local: boolean;
  sizeBits: number | null;
  alignBits: number | null;
  location: SourceLocation | null;
  unit: string | null;
}

export interface VirtualDraft {
  name: string;
  type: Key;
  /** The cv- and ref-qualifiers that follow the parameters, as in `const &`. */
  qualifiers: string;
  /** As the debug info states it. link/classes.ts knows where that is not to be trusted. */
  slot: number | null;
  pure?: boolean;
}

/** What a record's own member functions say. */
export interface ClassDraft {
  virtuals: VirtualDraft[];
  abi: "itanium" | "microsoft";
  /** Null when it cannot be determined. */
  passing: Passing | null;
  /** True when the compiler stated `passing`, so that bases and members need not be considered. */
  passingIsFinal: boolean;
  /** What the class's own constructors and members imply. */
  microsoftResult?: MicrosoftResult;
  notPod?: boolean;
  hasNonPublicData?: boolean;
}

export interface FunctionTypeDraft {
  kind: "function";
  returns: Key;
  parameters: Key[];
  variadic: boolean;
  convention?: string;
}

export interface RecordDraft extends DefinitionDraft {
  kind: RecordType["kind"];
  /** gcc and rustc state the record's real alignment. clang states the one that the source asked for, which may be less. */
  alignmentIsFinal: boolean;
  language?: OwnRules;
  bases: BaseDraft[];
  /** A member's `sizeBits` is null unless it is a bit-field. */
  members: MemberDraft[];
  /** Present only when the set is `withClassAbi`. */
  classAbi?: ClassDraft;
}

export interface EnumDraft extends DefinitionDraft {
  kind: "enum";
  enumerators: EnumType["enumerators"];
  scope?: string;
  signed?: boolean;
}

export interface TypedefDraft {
  kind: "typedef";
  name: string;
  target: Key;
  alignBits: number | null;
  location: SourceLocation | null;
}

export interface DeclarationDraft {
  kind: "declaration";
  name: string;
  tag: ShapelessType["tag"];
  /** An enum with a fixed type has a size even when it is only declared. */
  sizeBits: number | null;
}

export type Draft =
  | RecordDraft
  | EnumDraft
  | TypedefDraft
  | DeclarationDraft
  | (Omit<ScalarType, "alignInferred"> & { language?: OwnRules })
  | {
      kind: "pointer";
      style: PointerType["style"];
      memberOf?: string;
      target: Key;
      sizeBits: number | null;
      /** The size is the machine's usual one, and the debug info does not state it. */
      sizeAssumed?: boolean;
    }
  | {
      kind: "array";
      element: Key;
      /** The outermost dimension is first. A length is "unknown" if it is computed at run time, or only `sizeBits` gives it. */
      lengths: (number | "flexible" | "unknown")[];
      vector: boolean;
      sizeBits: number | null;
      alignBits: number | null;
    }
  | { kind: "qualified"; qualifier: QualifiedType["qualifier"]; target: Key; dialect: Dialect }
  | FunctionTypeDraft
  | {
      kind: "unsupported";
      name: string;
      sizeBits: number | null;
      /** Null for a type that was understood, but that the model has no shape for. */
      warning: string | null;
    };

export interface WantedParts extends OptionalParts {
  /** With `withFunctions`: take the declarations that are in the file of this name, in place of the exported symbols. */
  declarationsIn?: string;
  /** With `withFunctions`: take the variables of these names too, although they are not exported. */
  variableNames?: readonly string[];
  /** List the enums that have no name. `withFunctions` implies it. */
  withUnnamedEnums?: boolean;
  /** In DWARF, list only the types whose names pass this test, and those that they lead to in the same unit. */
  isWanted?: (name: string) => boolean;
  /** In DWARF, the typedefs inside classes need not be listed. */
  withoutMemberTypedefs?: boolean;
}

/** All that has been read for one machine. */
export class DraftSet {
  /** The drafts, by key. There is a gap for `VOID`, and for each key whose draft is yet to come. */
  readonly drafts: (Draft | undefined)[] = [undefined];
  /** The hash of each key's type, where it has one. Equal DWARF types have one hash, in every unit and thread. */
  readonly hashes: number[] = [0];
  /** The named records, enums and typedefs, in the order of their first definitions. */
  readonly roots: Key[] = [];
  /** A plain string says that a type could not be read. */
  readonly warnings: (string | Warning)[] = [];
  producer: string | null = null;
  /** The number of bits in the machine's byte (CHAR_BIT). The drafts are in bits, whatever it is. */
  byteBits = 8;
  hasBtf = false;
  /** The reader calls this before it drafts a named definition. It returns false when another thread will supply that. */
  claim: (hash: number) => boolean = () => true;
  private readonly keysByHash = new Map<number, Key>();

  readonly withClassAbi: boolean;
  readonly withUnnamedEnums: boolean;
  readonly isWanted: ((name: string) => boolean) | null;
  readonly withoutMemberTypedefs: boolean;
  /** Null unless functions were asked for. */
  readonly api: ApiDraft | null;

  constructor(
    readonly machine: Machine,
    {
      withClassAbi = false,
      withFunctions = false,
      withUnnamedEnums = false,
      withoutMemberTypedefs = false,
      isWanted,
      declarationsIn,
      variableNames,
    }: WantedParts = {},
  ) {
    this.withClassAbi = withClassAbi || withFunctions;
    this.withUnnamedEnums = withUnnamedEnums || withFunctions;
    this.isWanted = isWanted ?? null;
    this.withoutMemberTypedefs = withoutMemberTypedefs;
    this.api = withFunctions ? new ApiDraft(declarationsIn ?? null, variableNames ?? []) : null;
  }

  newKey(hash = 0): Key {
    this.hashes.push(hash);
    return this.drafts.push(undefined) - 1;
  }

  keyFor(hash: number): Key {
    // A Map is several times as fast with small integers as keys. So the key is the low 30 bits of the hash, or the
    // next free number when another hash has taken that one.
    for (let slot = hash & 0x3fffffff; ; slot++) {
      const key = this.keysByHash.get(slot) ?? this.newKey(hash);
      if (this.hashes[key] !== hash) continue;
      this.keysByHash.set(slot, key);
      return key;
    }
  }

  /**
   * Discards the keys and roots that a unit added before it proved unreadable. Those keys get no further use, so a
   * later unit drafts the same types anew.
   */
  abandon(firstKey: Key, firstRoot: number): void {
    this.roots.length = firstRoot;
    this.hashes.fill(0, firstKey);
    for (let key = firstKey; key < this.drafts.length; key++) {
      this.drafts[key] ??= { kind: "unsupported", name: "(unreadable)", sizeBits: null, warning: null };
    }
  }

  add(draft: Draft): Key {
    const key = this.newKey();
    this.drafts[key] = draft;
    return key;
  }

  get(key: Key): Draft | undefined {
    return this.drafts[key];
  }
}

export function isRecordDraft(draft: Draft): draft is RecordDraft {
  return draft.kind === "struct" || draft.kind === "class" || draft.kind === "union";
}

export function isDefinition(draft: Draft): draft is RecordDraft | EnumDraft {
  return draft.kind === "enum" || isRecordDraft(draft);
}

export function replaceKeys(draft: Draft, replace: (key: Key) => Key): void {
  if (isRecordDraft(draft)) {
    for (const base of draft.bases) base.type = replace(base.type);
    for (const member of draft.members) member.type = replace(member.type);
    for (const virtual of draft.classAbi?.virtuals ?? []) virtual.type = replace(virtual.type);
  } else if (draft.kind === "function") {
    draft.returns = replace(draft.returns);
    draft.parameters = draft.parameters.map(replace);
  } else if (draft.kind === "array") draft.element = replace(draft.element);
  else if ("target" in draft) draft.target = replace(draft.target);
}

/** Lists the types that the draft holds by value, and not behind a pointer. */
export function embeddedKeys(draft: Draft): Key[] {
  if (isRecordDraft(draft)) return [...draft.bases, ...draft.members].map(({ type }) => type);
  if (draft.kind === "array") return [draft.element];
  return draft.kind === "typedef" || draft.kind === "qualified" ? [draft.target] : [];
}
