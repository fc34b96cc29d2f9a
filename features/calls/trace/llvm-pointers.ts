// MIR names the memory that an instruction accesses by a pointer of LLVM's IR, as in `load (s32) from %ir.7`. The dump
// begins with that IR. This finds how far each such pointer is from the start of its object.
//
// A newer clang steps by bytes. An older one steps through struct and array types, so their layouts are worked out here.

interface Layout {
  size: number;
  align: number;
  /** For a struct, the offset and the type of each field. For an array or a vector, the one type of its elements. */
  parts?: { offset: number; layout: Layout }[];
  element?: Layout;
}

const DEFAULT_ALIGNMENTS = "p:64:64-i1:8-i8:8-i16:16-i32:32-i64:32-f16:16-f32:32-f64:64-f128:128-v64:64-v128:128";
const FLOAT_BITS: Readonly<Partial<Record<string, number>>> = {
  ...{ half: 16, bfloat: 16, float: 32, double: 64, x86_fp80: 80, fp128: 128, ppc_fp128: 128 },
};
const TOKEN = /%"[^"]*"|%?[-\w.$]+|<\{|\}>|\S/g;
const NAME = String.raw`%(?:"[^"]*"|[-\w.$]+)`;
const DERIVED_POINTER = new RegExp(`^ +(${NAME}) = (getelementptr|bitcast) (?:inbounds |nuw |nusw )*(.*)$`, "gm");
const NAMED_TYPE = new RegExp(`^ +(${NAME}) = type (.*)$`, "gm");

export class LlvmTypes {
  private readonly definitions = new Map<string, string>();
  private readonly layouts = new Map<string, Layout>();
  /** The entries of the module's data layout, such as `i64` and `p`, each with its numbers of bits. */
  private readonly rules = new Map<string, number[]>();

  constructor(module: string) {
    for (const [, name = "", definition = ""] of module.matchAll(NAMED_TYPE)) this.definitions.set(name, definition);
    const stated = /target datalayout = "(.*)"/.exec(module)?.[1] ?? "";
    for (const entry of `${DEFAULT_ALIGNMENTS}-${stated}`.split("-")) {
      const [key = "", ...numbers] = entry.split(":");
      this.rules.set(key, numbers.map(Number));
    }
  }

  /** The offset of each pointer that the function derives from another. It is NaN where it is not a constant. */
  pointerOffsets(definition: string): Map<string, number> {
    const offsets = new Map<string, number>();
    for (const [, name = "", operation, operands = ""] of definition.matchAll(DERIVED_POINTER)) {
      const base = new RegExp(`(${NAME})(?: to |, i\\d+ [^,]*(?:, i\\d+ [^,]*)*$)`).exec(operands);
      const indexes = operands.slice(base?.index).matchAll(/, i\d+ ([^,]*)/g);
      const step =
        operation === "bitcast"
          ? 0
          : this.offsetIn(
              operands,
              [...indexes].map(([, index]) => Number(index)),
            );
      offsets.set(name.slice(1), base ? (offsets.get(base[1]?.slice(1) ?? "") ?? 0) + step : Number.NaN);
    }
    return offsets;
  }

  /** `text` starts with a type, into which `indexes` lead as those of a `getelementptr` do. */
  private offsetIn(text: string, [first = 0, ...indexes]: readonly number[]): number {
    let layout: Layout | undefined = this.read(tokensOf(text));
    let offset = first === 0 ? 0 : first * layout.size;
    for (const index of indexes) {
      const field: { offset: number; layout: Layout } | undefined = layout?.parts?.[index];
      offset += field?.offset ?? index * (layout?.element?.size ?? Number.NaN);
      layout = field?.layout ?? layout?.element;
    }
    return offset;
  }

  /** Takes one type off the end of `tokens`, which are in reverse. What is not understood has a size of NaN. */
  private read(tokens: string[]): Layout {
    const first = tokens.pop() ?? "";
    let layout = (): Layout => this.named(first);
    if (first === "{" || first === "<{") {
      const fields: Layout[] = [];
      while (tokens.length > 0 && !tokens.at(-1)?.startsWith("}")) {
        fields.push(this.read(tokens));
        if (tokens.at(-1) === ",") tokens.pop();
      }
      tokens.pop();
      layout = () => structOf(fields, first === "<{");
    } else if (first === "[" || first === "<") {
      const length = Number(tokens.splice(-2)[1]);
      const element = this.read(tokens);
      const size = length * element.size;
      const align = first === "[" ? element.align : (this.rules.get(`v${8 * size}`)?.[0] ?? 8 * size) / 8;
      tokens.pop();
      layout = () => ({ size, align, element });
    }
    for (let depth = 0; depth > 0 || /^[*(]$|^addrspace$/.test(tokens.at(-1) ?? ""); layout = () => this.named("ptr")) {
      const token = tokens.pop() ?? ")";
      depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    }
    return layout();
  }

  private named(name: string): Layout {
    let layout = this.layouts.get(name);
    if (layout === undefined) {
      const definition = this.definitions.get(name);
      layout = definition === undefined ? this.scalar(name) : this.read(tokensOf(definition));
      this.layouts.set(name, layout);
    }
    return layout;
  }

  private scalar(name: string): Layout {
    const [pointerBits = 64, pointerAlign = 64] = this.rules.get("p") ?? [];
    if (name === "ptr") return { size: pointerBits / 8, align: pointerAlign / 8 };
    const bits = FLOAT_BITS[name] ?? Number(/^i(\d+)$/.exec(name)?.[1]);
    // An integer that has no rule follows that of the next wider one, or else that of the widest.
    const wider = [8, 16, 32, 64, 128].filter((each) => each >= bits).map((each) => `i${each}`);
    const keys = name in FLOAT_BITS ? [`f${bits}`] : [...wider, "i64"];
    const align = (keys.map((key) => this.rules.get(key)?.[0]).find(Boolean) ?? Number.NaN) / 8;
    return { size: roundUp(Math.ceil(bits / 8), align), align };
  }
}

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).reverse();
}

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

function structOf(fields: readonly Layout[], isPacked: boolean): Layout {
  let end = 0;
  const parts = fields.map((layout) => {
    const offset = isPacked ? end : roundUp(end, layout.align);
    end = offset + layout.size;
    return { offset, layout };
  });
  const align = isPacked ? 1 : Math.max(1, ...fields.map((field) => field.align));
  return { size: roundUp(end, align), align, parts };
}
