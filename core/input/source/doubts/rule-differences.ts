// Finds the types that the stand-in and the wanted compiler lay out by different rules.

import { attributePhrasesIn, type LayoutAttributes, layoutAttributesOf } from "../../../c-syntax/attributes.js";
import { declaredFields } from "../../../c-syntax/declared-fields.js";
import type { Preprocessed } from "../../../c-syntax/preprocessed.js";
import { isRecord, type LayoutSet, type RecordType, type Type } from "../../../layout/model.js";
import type { Scalar, TypeFigures } from "../../../layout/request.js";
import type { Abi } from "../../../targets/abis.js";
import type { Flag } from "../../../toolchain/flags/sort-flags.js";
import { heldTypes } from "../doubt.js";
import { type DeclaredAttributes, Replay, scalarNamed } from "./replay.js";

export interface RuleComparison {
  standIn: Abi;
  wanted: Abi;
  /** All that the compiler was given. */
  flags: readonly Flag[];
  layouts: LayoutSet;
  /** Each type comes after its parts. */
  held: readonly Type[];
  isCpp: boolean;
}

/**
 * The first three say what a difference is about. The others are for a record whose layout the stand-in's own rules do not
 * account for: `unread` if it has bit-fields, and otherwise `unexplained`.
 */
export type RuleDifference = "bit-fields" | "alignment" | "oversized" | "unread" | "unexplained";

const NO_ATTRIBUTES: LayoutAttributes = { packed: false, alignments: [], bitFields: null };

/** `readText` costs a run of the preprocessor, so it is called only if the debug info hints at something unusual. */
export async function findRuleDifferences(
  comparison: RuleComparison,
  readText: () => Promise<Preprocessed | null>,
): Promise<Map<Type, RuleDifference>> {
  const plain = new Replays(comparison, null);
  if (!plain.needsText) return plain.differences;
  return new Replays(comparison, await readText()).differences;
}

class Replays {
  readonly differences = new Map<Type, RuleDifference>();
  needsText = false;
  private readonly standIn: Replay;
  private readonly wanted: Replay;
  private readonly done = new Set<Type>();

  constructor(
    private readonly comparison: RuleComparison,
    private readonly text: Preprocessed | null,
  ) {
    const { standIn, wanted, flags, held } = comparison;
    const enumFlag = flags.findLast(([option]) => /^-f(no-)?short-enums$/.test(option))?.[0];
    const shortEnums = enumFlag === undefined ? standIn.shortEnums : enumFlag === "-fshort-enums";
    // gcc ignores `ms_struct` on all but these machines.
    const hasMsStruct = /^(x86|powerpc)/.test(comparison.layouts.machine.architecture ?? "");
    this.standIn = new Replay(standIn, flags, shortEnums);
    this.wanted = new Replay(wanted, flags, shortEnums, wanted.rules !== "gcc" || hasMsStruct);
    for (const type of held) this.replay(type);
  }

  private replay(type: Type): void {
    if (this.done.has(type)) return;
    this.done.add(type);
    const read = this.declarationOf(type);
    const declaration = read ?? plainDeclarationOf(type);
    const ours = this.standIn.layOut(type, declaration, this.typeNamed);
    const theirs = this.wanted.layOut(type, declaration, this.typeNamed);
    const isReproduced = ours !== null && reproduces(ours, type);
    const hasBitFields = declaration.fields.some(({ member }) => member?.bitField ?? true);
    // The calculator does not know where C++ puts bases, so the text would not help to reproduce such a class.
    if (hasBitFields || asksAlignment(type) || (!isReproduced && !(isRecord(type) && type.bases.length > 0))) {
      this.needsText ||= isRecord(type) || type.kind === "enum" || type.kind === "typedef";
    }
    const hasOwnRules = isRecord(type) || type.kind === "enum" || declaration.attributes.alignments.includes("most");
    const differs = hasOwnRules && ours !== null && !sameFigures(ours, theirs);
    const difference = differs
      ? hasBitFields
        ? "bit-fields"
        : "alignment"
      : this.doubtAbout(type, read, isReproduced);
    if (difference !== null) this.differences.set(type, difference);
    // A flag or a construct that the calculator does not know is at work. Both compilers are taken to agree on it.
    if (!isReproduced) for (const replay of [this.standIn, this.wanted]) replay.takeAsMeasured(type);
  }

  /** The replays agree on the record, but may have missed something. */
  private doubtAbout(type: Type, read: DeclaredAttributes | null, isReproduced: boolean): RuleDifference | null {
    if (!isRecord(type)) return null;
    if (read === null) return type.members.some(({ bitField }) => bitField) ? "unread" : null;
    if (read.fields.some(({ member, width }) => (width ?? 0) > (member?.type.sizeBits ?? Number.POSITIVE_INFINITY))) {
      return "oversized";
    }
    // In C++ there are rules that the calculator lacks and that the compilers share, as for bases and empty members.
    if (isReproduced || (this.comparison.isCpp && !isUnusual(read))) return null;
    return read.fields.some(({ member }) => member?.bitField ?? true) ? "unread" : "unexplained";
  }

  /** The type of an unnamed bit-field, from the words that it is declared with. */
  private readonly typeNamed = (words: string[]): Type | Scalar => {
    const { typedefs, types } = this.comparison.layouts;
    const isNamed = ({ name }: { name: string | null }): boolean => name !== null && words.includes(name);
    const named = scalarNamed(words.join(" ")) ?? typedefs.find(isNamed) ?? types.find(isNamed) ?? "int";
    if (typeof named !== "string") for (const part of heldTypes([named])) this.replay(part);
    return named;
  };

  /** Null when there is no text, or when it does not fit the type. */
  private declarationOf(type: Type): DeclaredAttributes | null {
    if (this.text === null) return null;
    if (type.kind === "typedef" && type.location !== null && asksAlignment(type)) {
      const { alignments } = layoutAttributesOf(attributePhrasesIn(this.text.itemsAt(type.location)));
      const isBare = alignments.includes("most") && type.alignBits === this.comparison.standIn.biggestAlign;
      return isBare ? { attributes: { ...NO_ATTRIBUTES, alignments: ["most"] }, pragmas: null, fields: [] } : null;
    }
    const definition = this.text.definitionOf(type);
    const fields = definition && isRecord(type) ? declaredFields(type, definition.body, this.comparison.isCpp) : [];
    if (definition === null || fields === null) return null;
    return { attributes: definition.attributes, pragmas: definition.pragmas, fields };
  }
}

/** What can be told from the debug info alone. */
function plainDeclarationOf(type: Type): DeclaredAttributes {
  const attributesFor = (isAligned: boolean): LayoutAttributes =>
    isAligned ? { ...NO_ATTRIBUTES, alignments: ["unknown"] } : NO_ATTRIBUTES;
  const members = isRecord(type) ? ownMembers(type) : [];
  return {
    attributes: attributesFor(type.kind === "typedef" && asksAlignment(type)),
    pragmas: null,
    fields: members.map((member) => ({ member, width: null, attributes: attributesFor(member.alignBits !== null) })),
  };
}

function ownMembers({ members }: RecordType): RecordType["members"] {
  return members.filter(({ artificial }) => !artificial);
}

function asksAlignment(type: Type): boolean {
  if (isRecord(type)) return type.members.some(({ alignBits }) => alignBits !== null);
  if (type.kind !== "typedef" || type.alignBits === null || type.alignInferred) return false;
  return type.target.alignBits !== null && type.alignBits !== type.target.alignBits;
}

function isUnusual({ attributes, fields, pragmas }: DeclaredAttributes): boolean {
  const all = [attributes, ...fields.map((field) => field.attributes)];
  const hasBitFields = fields.some(({ member }) => member?.bitField ?? true);
  return (
    pragmas?.atStart.msStruct === true ||
    all.some(
      ({ packed, alignments, bitFields }) => bitFields !== null || (hasBitFields && (packed || alignments.length > 0)),
    ) ||
    fields.some((field) => field.member === null && field.width === null)
  );
}

function reproduces({ size, fieldAlign, offsets }: TypeFigures, type: Type): boolean {
  if (size !== (type.sizeBits ?? size)) return false;
  const alignBits = type.alignInferred ? null : type.alignBits;
  // A typedef may be aligned less than a field of its type is, as on MinGW.
  const mayBeLess = /^(typedef|qualified|array)$/.test(type.kind);
  if (alignBits !== null && (mayBeLess ? fieldAlign < alignBits : fieldAlign !== alignBits)) return false;
  return !isRecord(type) || ownMembers(type).every(({ offsetBits }, index) => offsetBits === offsets?.[index]);
}

function sameFigures(ours: TypeFigures, theirs: TypeFigures | null): boolean {
  if (ours.size !== theirs?.size || ours.fieldAlign !== theirs.fieldAlign) return false;
  return ours.offsets?.join() === theirs.offsets?.join();
}
