import { demangleItanium } from "./itanium.js";
import { demangleMicrosoft } from "./microsoft.js";
import { NotDemangled } from "./reader.js";

export interface DemangledName {
  /** Qualified, without parameters: `ns::Motor::start`. */
  name: string;
  /** With the signature that distinguishes overloads: `ns::Motor::start(int) const`. */
  displayName: string;
}

/** Returns null for a name that is not a mangled C++ name, or that cannot be read. */
export function demangle(symbol: string): DemangledName | null {
  try {
    if (symbol.startsWith("?")) return demangleMicrosoft(symbol);
    return symbol.startsWith("_Z") ? demangleItanium(symbol) : null;
  } catch (error) {
    if (error instanceof NotDemangled) return null;
    throw error;
  }
}
