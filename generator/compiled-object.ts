// Reads the probes' values and the bit-fields' offsets from the debug info of a compiled batch.

import { readLayoutBytes } from "../core/debuginfo/read.js";
import { type EnumType, isRecord, type Machine, type RecordType } from "../core/layout/model.js";
import type { Family } from "../core/layout/provenance.js";
import { type TruelayoutError, userError } from "../core/support/errors.js";
import type { Target } from "../core/targets/targets.js";
import type { Probes } from "./c-writer.js";
import { FAMILY_CODES, IDENTITY_ENUM, MSVC_ARCHITECTURE_CODES } from "./prelude.js";
import { Witnesses } from "./witness.js";

/** What a compiler wrote for one of our C files. */
export class CompiledObject {
  /** The family that really compiled it. */
  readonly family: Family;
  /** That compiler's major version. */
  readonly version: number;
  private readonly types = new Map<string | null, RecordType | EnumType>();
  private foundWitnesses: Witnesses | undefined;

  /** Throws when the bytes hold no debug info of ours, or are for another machine. */
  constructor(
    private readonly bytes: Buffer,
    private readonly target: Target,
  ) {
    const { types, machine } = readLayoutBytes(bytes, "the compiler's output");
    for (const type of types) this.types.set(type.name, type);
    const [familyCode = -1, version = 0, pointerBytes = 0, architectureCode = 0] = this.enumValues(IDENTITY_ENUM);
    const family = FAMILY_CODES[familyCode];
    if (family === undefined) throw incomplete(IDENTITY_ENUM);
    this.family = family;
    this.version = version;
    // A PDB that holds only types does not name its machine.
    const architecture = machine.architecture ?? MSVC_ARCHITECTURE_CODES[architectureCode] ?? null;
    const container = machine.container === "pdb" ? "coff" : machine.container;
    const found = describeMachine({ ...machine, container, architecture, pointerBits: pointerBytes * 8 });
    if (found !== describeMachine(target)) {
      throw userError(
        "wrong-machine",
        `the compiler's output is for the wrong machine: it is ${found}, and the target is ${describeMachine(target)}.`,
      );
    }
  }

  answers(probes: Probes): number[] {
    const answers = probes.enumNames().flatMap((name) => this.enumValues(name));
    if (answers.length !== probes.count) throw incomplete("all probes");
    return answers;
  }

  /** Makes a function that tells where a bit-field of this record starts, given its name and its width. */
  bitFieldsOf(tag: string, recordBits: number): (name: string, width: number) => number {
    const type = this.types.get(tag);
    if (type === undefined || !isRecord(type)) throw incomplete(tag);
    const members = new Map(type.members.map((member) => [member.name, member]));
    return (name, width) => {
      const member = members.get(name);
      const offset = member?.bitField ? member.offsetBits : this.witnesses().offsetBits(tag, name, recordBits);
      if (offset === null || member?.sizeBits !== width) throw incomplete(`the bit-field ${name}`);
      return offset;
    };
  }

  private witnesses(): Witnesses {
    this.foundWitnesses ??= new Witnesses(this.bytes, this.target.byteOrder);
    return this.foundWitnesses;
  }

  private enumValues(name: string): number[] {
    const type = this.types.get(name);
    if (type?.kind !== "enum") throw incomplete(name);
    return type.enumerators.map(({ value }) => Number(value));
  }
}

function describeMachine({ architecture, byteOrder, pointerBits, container }: Machine): string {
  return `${architecture ?? "an unknown architecture"} (${container}, ${byteOrder}-endian, ${pointerBits}-bit pointers)`;
}

function incomplete(missing: string): TruelayoutError {
  return userError(
    "no-debug-info",
    `the debug info in the compiler's output does not describe ${missing}. Compile INPUT with full debug info (-g).`,
  );
}
