// Predicts how compilers will lay out the C that we write. A header must hold under each of a target's compilers, so
// every question goes to the calculator once for each.

import type { Family } from "../../layout/provenance.js";
import type { Annotations, CScalar, Oracle, TypeFigures, TypeRequest } from "../../layout/request.js";
import type { Abi } from "../../targets/abis.js";
import { calculatorFor } from "../../targets/calculator.js";
import { abiOf, familiesOf, type Target } from "../../targets/targets.js";

/** A type's figures under each compiler. Those of the preferred compiler come first. */
export type Layout = readonly [TypeFigures, ...TypeFigures[]];

export interface FieldLayout {
  layout: Layout;
  named: boolean;
  /** Null unless it is a bit-field. */
  width: number | null;
  /** The alignment that an attribute asks for, or 0. */
  alignBits: number;
}

export interface Packing {
  /** `__attribute__((packed))`. */
  packed: boolean;
  /** The `#pragma pack` in force, in bits, or 0. */
  pack: number;
}

const UNPACKED: Packing = { packed: false, pack: 0 };

function annotations(align: number, packing = UNPACKED): Annotations {
  return { align, hasBareAlign: false, ...packing };
}

export class LayoutRules {
  /** The preferred compiler, and its ABI. */
  readonly family: Family;
  readonly abi: Abi;
  /** Whether records follow MSVC's rules, and attributes are spelled its way. */
  readonly isMicrosoft: boolean;
  readonly #calculators: readonly Oracle[];

  constructor(
    readonly target: Target,
    preferred: Family = target.systemCompiler,
    others: readonly Family[] = familiesOf(target),
  ) {
    this.family = target.platform[preferred] === undefined ? target.systemCompiler : preferred;
    this.abi = abiOf(target, this.family);
    this.isMicrosoft = target.platform.msvc !== undefined;
    const abis = [this.abi, ...others.map((family) => abiOf(target, family))];
    this.#calculators = [...new Set(abis.map(calculatorFor))];
  }

  /** The rules for a record that no declaration gives the same layout under all the compilers. */
  preferredOnly(): LayoutRules {
    return new LayoutRules(this.target, this.family, []);
  }

  scalar(scalar: CScalar): Layout {
    return this.#ask(() => ({ kind: "scalar", scalar }));
  }

  /** A type that the calculator has no rule for, such as `long double`. */
  fixed(size: number, align: number): Layout {
    const figures = { size, fieldAlign: align, pointerAlign: align, requiredAlign: 8, offsets: null };
    return this.#ask(() => ({ kind: "opaque", figures }));
  }

  array(element: Layout, length: number): Layout {
    return this.#ask((of) => ({ kind: "array", element: of(element), length }));
  }

  bytes(count: number): Layout {
    return this.array(this.scalar("char"), count);
  }

  alignedTypedef(inner: Layout, alignBits: number): Layout {
    return this.#ask((of) => ({ kind: "typedef", inner: of(inner), annotations: annotations(alignBits) }));
  }

  /** `bits` is the width that the enum's values need. */
  enum(bits: number, packed: boolean): Layout {
    return this.#ask(() => ({ kind: "enum", bits, annotations: annotations(0, { packed, pack: 0 }) }));
  }

  record(kind: "struct" | "union", fields: readonly FieldLayout[], packing: Packing, alignBits = 0): Layout {
    return this.#ask((of) => ({
      kind,
      annotations: annotations(alignBits, packing),
      fields: fields.map(({ layout, named, width, alignBits: align }) => ({
        type: of(layout),
        named,
        width,
        annotations: annotations(align),
      })),
    }));
  }

  #ask(request: (of: (layout: Layout) => TypeFigures) => TypeRequest<TypeFigures>): Layout {
    const answers = this.#calculators.map((calculator, index) =>
      calculator.layOut(
        request((layout) => layout[index] ?? layout[0]),
        0,
      ),
    );
    return answers as unknown as Layout;
  }
}
