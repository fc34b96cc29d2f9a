import { packagePath } from "../../../core/support/package-root.js";
import { requireProgram, runAdapter } from "./adapter.js";
import type { Reader } from "./reader.js";

export const readPython: Reader = (request) => {
  const program = requireProgram(["python3", "python"], "ctypes bindings", "Install Python 3.8 or later.");
  // -B keeps Python from writing __pycache__ beside the bindings.
  const args = ["-B", packagePath("adapters", "readers", "read_ctypes.py")];
  return runAdapter(request, ({ pointerBits }) =>
    pointerBits < 32 ? "Python does not run on this target" : { program, args },
  );
};
