// Reads what a class's member functions say about its ABI: the virtual ones, and those that decide how it is passed.

import type { Passing } from "../../layout/model.js";
import type { ClassDraft, DraftSet, VirtualDraft } from "../drafts.js";
import { constructorName, microsoftResultOf, SpecialMembers } from "../special-members.js";
import { Attribute, CPP_LANGUAGES, QUALIFIERS, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import { evaluateOffset } from "./expression.js";
import type { References } from "./references.js";
import { draftSignature, type Parameters, parametersOf, type TypeSource } from "./signatures.js";

const STATED_PASSINGS: Readonly<Record<number, Passing>> = { 4: "by-address", 5: "by-value" };
const DW_ACCESS_PUBLIC = 1;
const DW_DEFAULTED_IN_CLASS = 1;
const DW_VIRTUALITY_PURE = 2;

export class ClassParts {
  private readonly virtuals: VirtualDraft[] = [];
  private readonly specials = new SpecialMembers();
  /** A constructor has its class's name, without the class's template arguments. */
  private readonly constructorName: string;
  private isMicrosoft = false;
  private readonly facts = { hasConvertingConstructor: false, mayBeDefaulted: false };
  private notPod = false;
  private hasNonPublicData = false;

  constructor(
    private readonly record: Entry,
    private readonly qualifiedName: string | null,
    private readonly references: References,
    private readonly types: TypeSource,
    private readonly set: DraftSet,
  ) {
    this.constructorName = constructorName(qualifiedName ?? "");
  }

  add(method: Entry): void {
    const name = method.string(Attribute.Name);
    if (name === null) return;
    this.isMicrosoft ||= method.string(Attribute.LinkageName)?.startsWith("?") ?? false;
    if (method.number(Attribute.Virtuality)) this.addVirtual(method, name);
    if (method.flag(Attribute.Artificial)) return;
    const state = method.flag(Attribute.Deleted)
      ? "deleted"
      : method.number(Attribute.Defaulted) === DW_DEFAULTED_IN_CLASS
        ? "defaulted"
        : "provided";
    if (name.startsWith("~")) this.specials.add("destructor", state);
    if (state === "provided" && (name.startsWith("~") || name === this.constructorName)) this.notPod = true;
    if (name !== this.constructorName && name !== "operator=") return;
    const { stated } = parametersOf(method);
    const from = stated[0] && this.referenceToOwnClass(stated[0]);
    if (state === "provided" && (name === this.constructorName || from === "copy"))
      this.facts[stated.length > (from ? 1 : 0) ? "hasConvertingConstructor" : "mayBeDefaulted"] = true;
    if (!from) return;
    if (state === "provided" && from === "copy") this.notPod = true;
    if (name === "operator=") this.specials.add(`${from}-assignment`, state);
    else this.specials.add(stated.length === 1 ? `${from}-constructor` : "longer-constructor", state);
  }

  noteAccess(member: Entry): void {
    const { language, header } = member.unit;
    if (member.tag !== Tag.Member || this.hasNonPublicData || !CPP_LANGUAGES.has(language ?? 0)) return;
    if ([Attribute.Declaration, Attribute.External, Attribute.Artificial].some((each) => member.flag(each))) return;
    const access = member.number(Attribute.Accessibility);
    // Since DWARF 3, the members of a `class` are private unless it says otherwise.
    const isPrivateByDefault = this.record.tag === Tag.ClassType && header.version >= 3;
    this.hasNonPublicData = access === null ? isPrivateByDefault : access !== DW_ACCESS_PUBLIC;
  }

  finish(): ClassDraft {
    const stated = STATED_PASSINGS[this.record.number(Attribute.CallingConvention) ?? 0];
    return {
      virtuals: this.virtuals,
      abi: this.isMicrosoft ? "microsoft" : "itanium",
      passing: stated ?? this.specials.passing(this.marksDefaulted()),
      passingIsFinal: stated !== undefined,
      microsoftResult: microsoftResultOf({ ...this.facts, hasNonPublicData: this.hasNonPublicData }),
      // clang does not mark a function as defaulted, and it alone states how a class is passed.
      notPod: this.notPod && this.marksDefaulted() && stated === undefined,
      hasNonPublicData: this.hasNonPublicData,
    };
  }

  /** Strict DWARF before version 5 cannot say `= default` or `= delete`. */
  private marksDefaulted(): boolean {
    return this.record.unit.header.version >= 5 || !this.types.isStrict;
  }

  private addVirtual(method: Entry, name: string): void {
    const parameters = parametersOf(method);
    const expression = method.block(Attribute.VtableElementLocation);
    const slot = expression ? evaluateOffset(expression) : method.number(Attribute.VtableElementLocation);
    this.virtuals.push({
      name,
      type: this.set.add(draftSignature(method, parameters, this.types)),
      qualifiers: this.qualifiersOf(method, parameters),
      slot,
      // gcc describes a pure virtual function like any other.
      ...(this.types.statesConventions && { pure: method.number(Attribute.Virtuality) === DW_VIRTUALITY_PURE }),
    });
  }

  private qualifiersOf(method: Entry, { self }: Parameters): string {
    const words: string[] = [];
    const pointer = self && this.references.underlyingEntry(self);
    let target = pointer && this.references.typeEntry(pointer);
    for (let count = 0; target && target.tag in QUALIFIERS && count < 3; count++) {
      words.push(QUALIFIERS[target.tag] ?? "");
      target = this.references.typeEntry(target);
    }
    words.sort();
    if (method.flag(Attribute.Reference)) words.push("&");
    if (method.flag(Attribute.RvalueReference)) words.push("&&");
    return words.join(" ");
  }

  private referenceToOwnClass(parameter: Entry): "copy" | "move" | null {
    const reference = this.references.underlyingEntry(parameter);
    if (reference?.tag !== Tag.ReferenceType && reference?.tag !== Tag.RvalueReferenceType) return null;
    if (this.references.underlyingName(reference) !== this.qualifiedName) return null;
    return reference.tag === Tag.ReferenceType ? "copy" : "move";
  }
}
