// Debug info gives a float's size but not its format, which follows from the name, the machine and the compiler's flags.

import type { FloatFormat, Machine } from "../layout/model.js";

export interface FloatContext {
  machine: Machine;
  /** The compiler's producer string (DW_AT_producer), which may include its flags. */
  producer: string;
  /** True when something other than the producer shows that the file is for Android. */
  isAndroid: boolean;
}

/** What C, Fortran, D, Ada, Pascal and Zig call the x87's type, which has 16 bytes on x86-64. */
const X87_NAME = /long.?double|_Float64x|float80|^f80$|kind=10|\*10$|^[ci]?real$|long_long_float|extended/i;

export function floatFormatOf(name: string, bits: number, context: FloatContext): FloatFormat | null {
  const { machine, producer } = context;
  if (name === "__fp16" && machine.architecture === "arm" && producer.startsWith("GNU ")) {
    // gcc has two formats for it, so only a recorded flag tells.
    const flag = producer.match(/(?<=-mfp16-format=)\w+/g)?.at(-1);
    return flag === "ieee" ? "binary16" : flag === "alternative" ? "arm-alternative-half" : null;
  }
  if (bits === 16) return /bf16|bfloat|kind=3/i.test(name) ? "bfloat16" : "binary16";
  if (bits === 32) return "binary32";
  if (bits === 64) return "binary64";
  if (bits === 128 && /float128|ieee128|^f128$/i.test(name)) return "binary128";
  if (name.includes("__ibm128")) return "double-double";
  switch (machine.architecture) {
    case "x86":
    case "x86_64":
      if (bits !== 128) return "x87";
      if (name.includes("kind=16") || (name.includes("long double") && hasQuadLongDouble(context))) return "binary128";
      // Other names do not tell. For one, clang calls every complex type "complex".
      return X87_NAME.test(name) && !/flang/i.test(producer) ? "x87" : null;
    case "powerpc":
    case "powerpc64":
      // Either format may be the default, so only a recorded flag tells.
      if (producer.includes("-mabi=ieeelongdouble")) return "binary128";
      return producer.includes("-mabi=ibmlongdouble") ? "double-double" : null;
    case null:
      return null;
    default:
      return bits === 128 ? "binary128" : null;
  }
}

function hasQuadLongDouble({ producer, isAndroid }: FloatContext): boolean {
  const flag = producer.match(/(?<=-mlong-double-)\d+/g)?.at(-1);
  if (flag !== undefined) return flag === "128";
  return isAndroid || /Android|-mandroid|-mbionic|-linux-android/.test(producer);
}
