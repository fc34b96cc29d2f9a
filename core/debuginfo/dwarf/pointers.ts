// The size of a pointer, which debug info often leaves out.

import type { Machine } from "../../layout/model.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { References } from "./references.js";
import { dialectOf } from "./unit.js";
import { statedSize } from "./values.js";

const TI_PRODUCER = /^TI |C\/C\+\+ Codegen/;

export function pointerSize(
  entry: Entry,
  machine: Machine,
  producer: string | null,
  references: References,
): number | null {
  const stated = statedSize(entry);
  if (stated !== null) return stated;
  const addressClass = entry.number(Attribute.AddressClass);
  // Each vendor numbers its near, far and other pointers in its own way. TI's number is the bits of the address.
  if (addressClass) return TI_PRODUCER.test(producer ?? "") ? 2 ** Math.ceil(Math.log2(addressClass)) : null;
  // The unit's address size is the last resort: on MSP430 and AVR it may be 4, for pointers of 2.
  const plain = machine.pointerBits ?? entry.unit.header.addressSize * 8;
  if (entry.tag !== Tag.PointerToMemberType) return plain;
  // These are the Itanium ABI's sizes. Microsoft's depend on the class, and clang may be following either.
  if (machine.container === "coff" && dialectOf(producer) !== "gcc") return null;
  return references.underlyingEntry(entry)?.tag === Tag.SubroutineType ? 2 * plain : plain;
}
