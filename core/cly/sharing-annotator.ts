// Annotates one file for many ABIs, and does the work only once for those that the file cannot tell apart.

import type { Abi } from "../targets/abis.js";
import { TrackedRules } from "../targets/tracked-rules.js";
import { annotate } from "./annotate.js";
import { ClyError } from "./errors.js";
import { evaluate } from "./evaluate.js";
import type { Document } from "./syntax.js";

export interface Annotated {
  /** As an expected file has it. */
  text: string;
  rules: TrackedRules;
}

export class SharingAnnotator {
  private readonly results: Annotated[] = [];

  constructor(private readonly document: Document) {}

  /** ABIs that share a result get the same object. It is null when a type has no layout for the ABI. */
  annotate(abi: Abi): Annotated | null {
    return this.results.find(({ rules }) => rules.holdFor(abi)) ?? this.calculate(abi);
  }

  private calculate(abi: Abi): Annotated | null {
    const rules = new TrackedRules(abi);
    try {
      const result = { text: annotate(this.document, evaluate(this.document, rules), "expected-file"), rules };
      this.results.push(result);
      return rules.holdFor(abi) ? result : null;
    } catch (error) {
      if (error instanceof ClyError) return null;
      throw error;
    }
  }
}
