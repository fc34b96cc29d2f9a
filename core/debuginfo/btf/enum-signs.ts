// BTF gained a flag for signed enums in Linux 6.0, clang 15 and pahole 1.24. Before that, -1 and 0xffffffff were written
// alike. Nothing in a file tells its age, so a missing flag means "unsigned" only when another enum in the file has it.

import type { EnumType } from "../../layout/model.js";
import type { Warning } from "../../support/warnings.js";
import type { DraftSet } from "../drafts.js";
import { type BtfType, Kind } from "./btf-file.js";
import { enumeratorsOf } from "./parts.js";

/** Error codes and sentinels are small negative numbers. Masks and magic numbers seldom come this close to 2^32. */
const MIN_LIKELY_NEGATIVE = -(2n ** 15n);

const SIGNS_INFERRED: Warning = {
  code: "inferred-sign",
  text: "this BTF does not say which enums are signed, so enumerators from 0xffff8000 up are taken as negative.",
};

/** Whether only a producer that knows of the flag could have written this type. */
export function showsEnumSigns({ kind, flag }: BtfType): boolean {
  return kind === Kind.Enum64 || (kind === Kind.Enum && flag);
}

/** Where the file does not tell whether a value is negative, this infers it, and adds a warning to `set`. */
export function enumeratorsWithSigns(
  type: BtfType,
  statesSigns: boolean,
  set: DraftSet,
): Pick<EnumType, "enumerators" | "signed"> {
  const enumerators = enumeratorsOf(type);
  if (statesSigns) return { enumerators, signed: type.flag };
  const signed = enumerators.map((each) => ({ ...each, value: BigInt.asIntN(32, each.value) }));
  const negative = signed.filter(({ value }) => value < 0n);
  if (negative.length === 0) return { enumerators };
  // An enum of one or two bytes cannot hold so large a positive value.
  if (type.sizeOrType < 4) return { enumerators: signed, signed: true };
  if (negative.some(({ value }) => value < MIN_LIKELY_NEGATIVE)) return { enumerators };
  set.warnings.push(SIGNS_INFERRED);
  return { enumerators: signed };
}
