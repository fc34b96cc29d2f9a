// Most files depend on only a few properties of an ABI: one with no `long` has the same layout whatever its width. These
// rules note what they read while they lay types out, and can then tell whether another ABI would give the same figures.
// The notes are taken from the rules as they run, so a new rule needs no entry here.

import type { Oracle, Scalar, TypeFigures, TypeRequest } from "../layout/request.js";
import { NoLayout } from "../layout/request.js";
import { memoized } from "../support/memoized.js";
import type { Abi } from "./abis.js";
import { addressSpaceBits, calculatorFor, rulesOf } from "./calculator.js";

/** Gives equal text for equal figures of a scalar, and null when the ABI lacks it. */
const scalarKeys = memoized((abi: Abi) =>
  memoized((scalar: Scalar): string | null => {
    try {
      return JSON.stringify(calculatorFor(abi).layOut({ kind: "scalar", scalar }, 0));
    } catch (error) {
      if (error instanceof NoLayout) return null;
      throw error;
    }
  }),
);

export class TrackedRules implements Oracle {
  /** A scalar is compared by its figures, since many different properties give the same ones. */
  private readonly scalars = new Map<Scalar, TypeFigures>();
  private readonly properties = new Set<keyof Abi>();
  private readonly rules: Oracle;
  private largestBits = 0;

  constructor(private readonly abi: Abi) {
    const { properties } = this;
    const get = (target: Abi, key: keyof Abi): unknown => {
      properties.add(key);
      return target[key];
    };
    this.rules = rulesOf(new Proxy(abi, { get }));
  }

  layOut(request: TypeRequest<TypeFigures>, id: number): TypeFigures {
    if (request.kind === "scalar") {
      let figures = this.scalars.get(request.scalar);
      if (figures === undefined) {
        figures = calculatorFor(this.abi).layOut(request, id);
        this.scalars.set(request.scalar, figures);
      }
      return figures;
    }
    const figures = this.rules.layOut(request, id);
    this.largestBits = Math.max(this.largestBits, figures.size, figures.fieldAlign);
    return figures;
  }

  /** Whether the calculator for `other` gives every figure that these rules have given, and refuses none of the types. */
  holdFor(other: Abi): boolean {
    const { abi } = this;
    for (const key of this.properties) if (abi[key] !== other[key]) return false;
    const [ours, theirs] = [scalarKeys(abi), scalarKeys(other)];
    for (const scalar of this.scalars.keys()) if (ours(scalar) !== theirs(scalar)) return false;
    return this.largestBits < addressSpaceBits(other.ptr);
  }
}
