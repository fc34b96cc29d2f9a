import type { ScalarType } from "../../layout/model.js";
import { type Draft, type DraftSet, type Key, type MemberDraft, VOID } from "../drafts.js";
import { floatFormatOf } from "../float-formats.js";
import { type BtfFile, type BtfType, Kind } from "./btf-file.js";
import { enumeratorsWithSigns, showsEnumSigns } from "./enum-signs.js";
import { arrayOf, type BtfMember, integerOf, membersOf, nameOf, parametersOf, underlyingType } from "./parts.js";
import { ReferenceChecker } from "./soundness.js";

const QUALIFIERS = { [Kind.Const]: "const", [Kind.Volatile]: "volatile", [Kind.Restrict]: "restrict" } as const;
const UNPLACED = { local: false, alignBits: null, location: null, unit: null };

/** Turns types of one BTF file into drafts. A type is checked and drafted only when something refers to it. */
export class BtfDrafter {
  private readonly keys: Int32Array;
  private readonly queue: number[] = [];
  private readonly checker: ReferenceChecker;
  private readonly statesEnumSigns: boolean;

  /** `isDefined` says which named records are drafted with their members. The others become declarations. */
  constructor(
    private readonly file: BtfFile,
    private readonly set: DraftSet,
    private readonly isDefined: (id: number) => boolean = () => true,
  ) {
    this.keys = new Int32Array(file.endId);
    this.checker = new ReferenceChecker(file);
    this.statesEnumSigns = [file, file.base].some((each) =>
      each?.ownTypes(Kind.Enum, Kind.Enum64).some(showsEnumSigns),
    );
  }

  /** Adds the drafts of a type and of all that it leads to. */
  add(id: number): Key {
    const key = this.keyOf(id);
    for (let next = this.queue.pop(); next !== undefined; next = this.queue.pop()) {
      const type = this.file.type(next);
      if (type) this.set.drafts[this.keyOf(next)] = this.draft(type, next);
    }
    return key;
  }

  isDrafted(id: number): boolean {
    return this.keys[id] !== 0;
  }

  private keyOf(id: number): Key {
    const known = this.keys[id];
    if (known) return known;
    const type = this.checked(id);
    if (!type) return VOID;
    // A tag such as __user or __rcu does not change a layout.
    if (type.kind === Kind.TypeTag) return this.keyOf(type.sizeOrType);
    const key = this.set.newKey();
    this.keys[id] = key;
    this.queue.push(id);
    return key;
  }

  private checked(id: number): BtfType | undefined {
    const fault = this.checker.faultOf(id);
    if (fault) throw this.file.damaged(fault.type, fault.problem);
    return this.file.type(id);
  }

  private draft(type: BtfType, id: number): Draft {
    const { kind, sizeOrType } = type;
    const name = nameOf(type);
    const sizeBits = sizeOrType * 8;
    switch (kind) {
      case Kind.Integer:
      case Kind.Float:
        return this.scalar(type, name ?? "(unnamed scalar)", sizeBits);
      case Kind.Pointer:
        return {
          kind: "pointer",
          style: "pointer",
          target: this.keyOf(sizeOrType),
          sizeBits: this.set.machine.pointerBits,
        };
      case Kind.Array:
        return this.array(type, arrayOf(type).length);
      case Kind.Struct:
      case Kind.Union:
        return this.record(type, name, sizeBits, this.isDefined(id));
      case Kind.Enum:
      case Kind.Enum64: {
        if (type.count === 0 && name !== null) {
          // An enum that is only declared gets a made-up size, except in a distilled base.
          return { kind: "declaration", name, tag: "enum", sizeBits: type.file.isDistilled ? sizeBits : null };
        }
        return {
          kind: "enum",
          name,
          tagged: name !== null,
          sizeBits,
          ...enumeratorsWithSigns(type, this.statesEnumSigns, this.set),
          ...UNPLACED,
        };
      }
      case Kind.Forward:
        return {
          kind: "declaration",
          name: name ?? "(anonymous)",
          tag: type.flag ? "union" : "struct",
          sizeBits: null,
        };
      case Kind.Typedef:
        return {
          kind: "typedef",
          name: name ?? "(unnamed typedef)",
          target: this.keyOf(sizeOrType),
          alignBits: null,
          location: null,
        };
      case Kind.Const:
      case Kind.Volatile:
      case Kind.Restrict:
        return { kind: "qualified", qualifier: QUALIFIERS[kind], target: this.keyOf(sizeOrType), dialect: "other" };
      case Kind.Prototype: {
        const parameters = parametersOf(type).map(({ typeId }) => typeId);
        const variadic = parameters.at(-1) === 0;
        const keys = parameters.slice(0, variadic ? -1 : undefined).map((id) => this.keyOf(id));
        return { kind: "function", returns: this.keyOf(sizeOrType), parameters: keys, variadic };
      }
      default: {
        const warning = type.file.region.unsupported(0, `BTF's kind ${kind}`).message;
        return { kind: "unsupported", name: name ?? "(unsupported)", sizeBits: null, warning };
      }
    }
  }

  private scalar(type: BtfType, name: string, sizeBits: number): Draft {
    const { machine } = this.set;
    const isFloat = type.kind === Kind.Float;
    const encoding = isFloat ? "float" : integerEncoding(type, name);
    const floatFormat = isFloat ? floatFormatOf(name, sizeBits, { machine, producer: "", isAndroid: false }) : null;
    return { kind: "scalar", name, encoding, floatFormat, sizeBits, alignBits: null };
  }

  private array(type: BtfType, length: number | "flexible"): Draft {
    const element = this.keyOf(arrayOf(type).elementId);
    return { kind: "array", element, lengths: [length], vector: false, sizeBits: null, alignBits: null };
  }

  private record(type: BtfType, name: string | null, sizeBits: number, isDefined: boolean): Draft {
    const kind = type.kind === Kind.Union ? "union" : "struct";
    if ((type.file.isDistilled || !isDefined) && name !== null)
      return { kind: "declaration", name, tag: kind, sizeBits };
    const members = membersOf(type).map((member, index) => this.member(type, member, index === type.count - 1));
    return {
      kind,
      name,
      tagged: name !== null,
      local: false,
      sizeBits,
      alignBits: null,
      location: null,
      unit: null,
      alignmentIsFinal: false,
      bases: [],
      members,
    };
  }

  private member(record: BtfType, stated: BtfMember, isLast: boolean): MemberDraft {
    const { file } = this;
    let { offsetBits, width } = stated;
    const inner = record.flag ? undefined : underlyingType(file, stated.typeId);
    if (inner?.kind === Kind.Integer) {
      // In BTF without `kind_flag`, a bit-field has an integer type of its own that holds its width.
      const { shift, bits } = integerOf(inner);
      offsetBits += shift;
      if (bits !== inner.sizeOrType * 8) width = bits;
    }
    // BTF writes `[]` as `[0]`. At the end of a struct, it is nearly always the former.
    const direct = isLast && record.kind === Kind.Struct ? this.checked(stated.typeId) : undefined;
    const isFlexible = direct?.kind === Kind.Array && arrayOf(direct).length === 0;
    return {
      name: (stated.nameOffset > 0 && file.string(stated.nameOffset)) || null,
      type: isFlexible ? this.set.add(this.array(direct, "flexible")) : this.keyOf(stated.typeId),
      offsetBits,
      sizeBits: width,
      bitField: width !== null,
      alignBits: null,
      artificial: false,
      location: null,
    };
  }
}

function integerEncoding(type: BtfType, name: string): ScalarType["encoding"] {
  const { signed, bool } = integerOf(type);
  // Older pahole leaves the flag off `signed char`.
  return bool ? "bool" : signed || name === "signed char" ? "signed" : "unsigned";
}
