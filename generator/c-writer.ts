// Collects the C text of one case, and its probes: enumerators whose values are the sizes and offsets to measure.

import { placeOf } from "../core/cly/errors.js";
import type { Source, Span } from "../core/cly/syntax.js";

// An enum of this many values fits easily into one record of a PDB, and is within every compiler's limits.
const PROBES_PER_ENUM = 2048;

/** The probes claim to start on this line, far beyond any input's last, so that their errors can be told apart. */
export const PROBES_LINE = 16_000_000;

/** The name under which a compiler reports on the case numbered `index`. No user's text goes into the C file. */
function caseFileName(index: number): string {
  return `tl-case-${index}`;
}

/** A list of C expressions whose values the debug info will hold, as enumerators. */
export class Probes {
  private readonly indexByExpression = new Map<string, number>();

  constructor(private readonly name: string) {}

  get count(): number {
    return this.indexByExpression.size;
  }

  /** Adds an expression, whose value must not be negative, and gives its index among the answers. */
  add(expression: string): number {
    const index = this.indexByExpression.get(expression) ?? this.count;
    this.indexByExpression.set(expression, index);
    return index;
  }

  enumNames(): string[] {
    return Array.from({ length: Math.ceil(this.count / PROBES_PER_ENUM) }, (_, part) => `${this.name}${part}_probes`);
  }

  toC(): string {
    const enumerators = [...this.indexByExpression].map(
      ([expression, index]) => `${this.name}${index} = ${expression}`,
    );
    const enums = this.enumNames().map((name, part) => {
      const list = enumerators.slice(part * PROBES_PER_ENUM, (part + 1) * PROBES_PER_ENUM).join(",\n");
      return `enum ${name} TL_PROBE_TYPE {\n${list}\n};\nenum ${name} ${name}_keep;\n`;
    });
    return enums.join("");
  }
}

/** The C text of one case. All its names start with a prefix of its own, so cases can share a file. */
export class CWriter {
  readonly prefix: string;
  readonly probes: Probes;
  private readonly lines: string[];
  private nameCount = 0;

  constructor(
    private readonly source: Source,
    index: number,
  ) {
    this.prefix = `tl${index}_`;
    this.probes = new Probes(`${this.prefix}p`);
    this.lines = [`#line 1 "${caseFileName(index)}"`];
  }

  /** `hint` is a cly name, which makes compilers' messages readable. */
  newName(hint: string): string {
    return `${this.prefix}${this.nameCount++}_${hint.slice(0, 40)}`;
  }

  /** Makes the compiler report the next line of C at this place in the cly file. */
  lineMarker({ start }: Span): string {
    return `#line ${placeOf(this.source, start).line}`;
  }

  write(span: Span, code: string): void {
    this.lines.push(this.lineMarker(span), code);
  }

  /** Writes an #error that only Microsoft's compiler sees. */
  errorUnderMsvc(span: Span, what: string): void {
    this.lines.push("#ifdef TL_CL", this.lineMarker(span), `#error "C for MSVC cannot express ${what}"`, "#endif");
  }

  toC(): string {
    return `${this.lines.join("\n")}\n#line ${PROBES_LINE}\n${this.probes.toC()}`;
  }
}
