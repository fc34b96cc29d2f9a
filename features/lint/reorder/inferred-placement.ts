// How a record from debug info would be laid out in another order. Debug info leaves out things that the calculator
// needs, such as alignments and the ABI itself, so each way of filling them in is a hypothesis. The calculator lays
// the record out under each. Those that do not reproduce the actual layout are dropped, and the rest must agree.
import { mayHaveVirtualBases } from "../../../core/layout/members.js";
import { isRecord, type Machine, type RecordType } from "../../../core/layout/model.js";
import type { Oracle } from "../../../core/layout/request.js";
import { PLATFORMS } from "../../../core/targets/abis.js";
import { calculatorFor } from "../../../core/targets/calculator.js";
import { roundUp } from "../../../core/targets/scalars.js";
import type { Placement, View } from "../api/view.js";
import { mayUseMicrosoftAbi } from "../base-tails.js";
import { baseElementType } from "../type-chains.js";
import { type CalculatedField, NO_ANNOTATIONS, NO_ID, placeFrom } from "./calculated-placement.js";
import { type Bound, type MemberBounds, memberBounds, recordAlignments } from "./member-bounds.js";

/** "reserved" is System V's rule, with an unnamed bit-field in the rest of each run's storage unit. */
type BitFieldRule = "system-v" | "reserved" | "microsoft";

interface Hypothesis {
  startBits: number;
  bound: Bound;
  recordAlign: number;
  bitFields: BitFieldRule;
  /** MSVC pads a vtable pointer to the alignment of its class. */
  padsVtablePointer: boolean;
}

/** Gives a placement for each hypothesis that fits, and so none when nothing explains the actual layout. */
export function inferredPlacements(record: RecordType, view: View, mayHideMembers: boolean): Placement[] {
  const { sizeBits } = record;
  const { machine } = view;
  if (!sizeBits || mayHaveVirtualBases(record)) return [];
  const firstOffset = record.members.find(({ artificial }) => !artificial)?.offsetBits ?? sizeBits;
  const starts = view.baseTails.possibleStarts(record)?.filter((start) => start <= firstOffset) ?? [];
  const members = starts.length > 0 && memberBounds(record, sizeBits, Math.max(...starts), machine);
  const rules = bitFieldRules(record, machine, mayHideMembers);
  if (!members || !rules) return [];
  const bounds: Bound[] = members.some(({ min, max }) => min !== max) ? ["max", "min"] : ["max"];
  const vtableRules = mayUseMicrosoftAbi(machine) && members.some((each) => each.artificial) ? [false, true] : [false];
  const placements: Placement[] = [];
  for (const bound of bounds) {
    const fitting = recordAlignments(record, members, bound)
      .flatMap((recordAlign) => starts.map((startBits) => ({ bound, recordAlign, startBits })))
      .flatMap((hypothesis) => rules.map((bitFields) => ({ ...hypothesis, bitFields })))
      .flatMap((hypothesis) => vtableRules.map((padsVtablePointer) => ({ ...hypothesis, padsVtablePointer })))
      .map((hypothesis) => new HypotheticalPlacement(record, members, hypothesis))
      .filter((placement) => placement.reproducesLayout());
    // If only an unnamed bit-field explains the layout, the debug info may be omitting other things too.
    if (fitting.every(({ hypothesis }) => hypothesis.bitFields !== rules[0])) return [];
    placements.push(...fitting);
  }
  return placements;
}

/** The machine's own rule comes first. Returns null where the machine's compilers follow none of these rules. */
function bitFieldRules(record: RecordType, machine: Machine, mayHideMembers: boolean): BitFieldRule[] | null {
  if (!record.members.some(({ bitField }) => bitField)) return ["system-v"];
  if (mayUseMicrosoftAbi(machine)) return ["microsoft", "system-v"];
  const { architecture, container } = machine;
  const appleArm32 = container === "macho" && machine.pointerBits === 32 && architecture !== "x86";
  if (architecture === null || architecture === "avr" || architecture === "m68k" || appleArm32) return null;
  return mayHideMembers ? ["system-v", "reserved"] : ["system-v"];
}

class HypotheticalPlacement implements Placement {
  readonly startBits: number;
  private readonly calculator: Oracle;
  /** The fields that stand for each member in a request to the calculator. The first is the member itself. */
  private readonly fields: CalculatedField[][];

  constructor(
    private readonly record: RecordType,
    private readonly members: readonly MemberBounds[],
    readonly hypothesis: Hypothesis,
  ) {
    this.startBits = hypothesis.startBits;
    // Each field brings its own size and alignment, so only the ABI's rule for bit-fields matters.
    this.calculator = calculatorFor((hypothesis.bitFields === "microsoft" ? PLATFORMS.msvcX64 : PLATFORMS.lp64).clang);
    this.fields = members.map((member) => this.fieldsFor(member));
  }

  alignmentOf(member: number): number {
    return this.members[member]?.[this.hypothesis.bound] ?? 8;
  }

  endAfter(startBits: number, members: readonly number[]): number {
    const fields = members.flatMap((index) => this.fields[index] ?? []);
    return placeFrom(this.calculator, startBits, fields).end;
  }

  sizeOf(order: readonly number[], startBits = this.startBits): number | null {
    if (this.mayShareAddressWithBase(order, startBits)) return null;
    return roundUp(this.endAfter(startBits, order), this.hypothesis.recordAlign);
  }

  reproducesLayout(): boolean {
    const { offsets, end } = placeFrom(this.calculator, this.startBits, this.fields.flat());
    let position = 0;
    for (const [index, { length }] of this.fields.entries()) {
      if (length > 0 && offsets[position] !== this.members[index]?.offset) return false;
      position += length;
    }
    return roundUp(end, this.hypothesis.recordAlign) === this.record.sizeBits;
  }

  private fieldsFor(member: MemberBounds): CalculatedField[] {
    const { offset, size, unitSize, unusedUnitBits, artificial } = member;
    const { bound, bitFields, padsVtablePointer, recordAlign } = this.hypothesis;
    // A class's own vtable pointer lies before its bases, where no order of the members can reach it.
    if (artificial && offset < this.startBits) return [];
    const ownSize = artificial && padsVtablePointer ? roundUp(size, recordAlign) : size;
    const align = member[bound];
    const figures = {
      size: unitSize || ownSize,
      fieldAlign: align,
      pointerAlign: align,
      requiredAlign: 8,
      offsets: null,
    };
    const type = this.calculator.layOut({ kind: "opaque", figures }, NO_ID);
    const field = { type, named: true, width: unitSize > 0 ? size : null, annotations: NO_ANNOTATIONS };
    return bitFields === "reserved" && unusedUnitBits > 0
      ? [field, { ...field, named: false, width: unusedUnitBits }]
      : [field];
  }

  /** An empty base may not share its address with a member that holds an object of the same type. */
  private mayShareAddressWithBase(order: readonly number[], startBits: number): boolean {
    const { bases, members } = this.record;
    const first = members[order[0] ?? 0];
    const isBaseAhead = bases.some(({ offsetBits }) => (offsetBits ?? 0) >= startBits);
    return isBaseAhead && order[0] !== 0 && first !== undefined && isRecord(baseElementType(first.type));
  }
}
