// A path leads from a type or a function to a place inside it. It is a list of steps, and becomes text only in a report.

export type Step =
  /** A virtual function is named by its signature. */
  | { kind: "member" | "base" | "enumerator" | "virtual"; name: string }
  /** What a container such as `std::map` holds, although none of its members leads there. */
  | { kind: "contents"; name: "key" | "value" | "element" }
  /** The index counts from 0. Only a declaration gives a parameter a name. */
  | { kind: "parameter"; index: number; name?: string }
  /** An `element` is an array's. `elided` stands for the middle of a very long path. */
  | { kind: "element" | "pointee" | "result" | "this" | "elided" };

/** It is empty for the type itself. */
export type Path = readonly Step[];

const MAX_STEPS = 200;
const MAX_CHARACTERS = 200;

/** A chain of types can be thousands long, so only the two ends of a long path are kept. */
export function joinPaths(...paths: readonly Path[]): Path {
  const steps = paths.flat();
  if (steps.length <= MAX_STEPS) return steps;
  return [...steps.slice(0, MAX_STEPS / 2), { kind: "elided" }, ...steps.slice(-MAX_STEPS / 2)];
}

/** The text that follows a type's or a function's name, as in `.limits[].max` or `(config)->next`. */
export function printPath(path: Path): string {
  const text = path.map((step, index) => printStep(step, path[index - 1]?.kind === "pointee" ? "->" : ".")).join("");
  const half = MAX_CHARACTERS / 2;
  return path.length > 1 && text.length > MAX_CHARACTERS ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
}

function printStep(step: Step, access: string): string {
  switch (step.kind) {
    case "member":
    case "enumerator":
    case "virtual":
      return access + step.name;
    case "base":
    case "contents":
      return `${access}(${describeStep(step)})`;
    case "parameter":
      return `(${step.name ?? describeStep(step)})`;
    case "result":
    case "this":
      return `(${step.kind})`;
    case "element":
      return "[]";
    case "elided":
      return "…";
    case "pointee":
      return "";
  }
}

/** A step on its own, in a sentence: `limit`, `base Shape`, `parameter 2`, `result`. */
export function describeStep(step: Step): string {
  if (step.kind === "parameter") return `parameter ${step.name ?? step.index + 1}`;
  if (step.kind === "base") return `base ${step.name}`;
  return "name" in step ? step.name : step.kind;
}

/** A path that stands alone in a sentence: `limits[].max`, `parameter 2`. */
export function describePath([first, ...rest]: Path): string {
  return first === undefined ? "" : describeStep(first) + printPath(rest);
}
