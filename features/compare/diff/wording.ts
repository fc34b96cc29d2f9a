// Makes sentences of the engine's findings. Each one follows a path and a colon, as in `Config.limit: offset 4 → 8`.

import type { Difference, Unstated } from "./findings.js";

const CARRIERS: Readonly<Partial<Record<NonNullable<Difference["of"]>, string>>> = {
  "void-pointer": ", in a void pointer",
  "function-pointer": ", in a function pointer",
  "member-pointer": ", in a member pointer",
  opaque: ", in a type whose contents are not known",
};

const PASSINGS: Readonly<Record<string, string>> = {
  "by-value": "by value (in registers, if it is small)",
  "by-address": "by address (it has a non-trivial destructor, copy constructor or move constructor)",
};

export function describeDifference(difference: Difference): string {
  const { kind, from, to, of, name } = difference;
  const arrow = (absent = "none"): string => `${from ?? absent} → ${to ?? absent}`;
  switch (kind) {
    case "size":
    case "alignment":
    case "offset":
    case "width":
      return describeMeasure(difference);
    case "byte-order":
      return `byte order ${arrow()}${carrierOf(of)}`;
    case "array-length":
      return `array length ${arrow("flexible")}`;
    case "float-format":
      return `float format ${arrow("not stated")}`;
    case "signedness":
      return `changes sign, ${arrow()}${difference.bitField ? ", so the same bits can read as another number" : ""}`;
    case "kind":
    case "type":
      return `changes ${kind}, ${arrow()}`;
    case "spelling":
      return `${arrow()}, which is represented alike`;
    case "discriminant":
      return `discriminant ${arrow()}`;
    case "undescribed":
      return `cannot be compared: the debug info does not describe ${name}`;
    case "custom-repack":
      return "is repacked by custom code";
    case "member-added":
    case "member-removed":
    case "base-added":
    case "base-removed":
    case "enumerator-added":
    case "enumerator-removed":
      return kind.replace("-", " ");
    case "alias-added":
    case "alias-removed":
      return `${kind === "alias-added" ? "added" : "removed"}, as another name for the same bytes in an anonymous union`;
    case "member-renamed":
    case "enumerator-renamed":
      return `renamed to ${to}`;
    case "regrouped":
      return `regrouped${from === to ? "" : `, ${arrow()}`}; each value keeps its place and kind`;
    case "reserved-used":
      return to === null ? "was reserved, and is now padding" : `was reserved, and its bytes now hold ${to}`;
    case "enumerator-value":
      return `value ${arrow()}`;
    case "base-virtuality":
      return to === "virtual" ? "becomes virtual" : "stops being virtual";
    case "virtual-base-order":
      return "changes place among the virtual bases";
    case "vtable-size":
      return `vtable size ${arrow()} slots`;
    case "virtual-slot":
      return `vtable slot ${arrow()}`;
    case "virtual-added":
      return `virtual function added${to === null ? "" : `, in slot ${to}`}`;
    case "virtual-removed":
      return `virtual function removed${from === null ? "" : `, from slot ${from}`}`;
    case "virtual-signature":
      return `virtual function becomes ${to}`;
    case "virtual-purity":
      return to === "pure" ? "becomes pure virtual" : "stops being pure virtual";
    case "passing":
      return `was passed ${PASSINGS[String(from)]}, and is now passed ${PASSINGS[String(to)]}`;
    case "calling-convention":
      return `calling convention ${arrow()}`;
    case "variadic":
      return to === "variadic" ? "becomes variadic" : "stops being variadic";
    case "parameter-count":
      return `number of parameters ${arrow()}`;
  }
}

function carrierOf(of: Difference["of"]): string {
  return (of && CARRIERS[of]) ?? "";
}

function describeMeasure({ kind, from, to, of, bitField, inferred, within }: Difference): string {
  const [a, b] = [Number(from), Number(to)];
  const figures = bitField || a % 8 !== 0 || b % 8 !== 0 ? `${a} → ${b} bits` : `${a / 8} → ${b / 8}`;
  const owner = of === "pointer" ? "pointer " : of === "anonymous-union" ? "anonymous union's " : "";
  const remarks = [
    of === "integer" && b < a ? " (narrows)" : "",
    inferred ? " (inferred)" : "",
    within === undefined ? "" : ` within ${within}`,
  ];
  return `${owner}${kind} ${figures}${remarks.join("")}${carrierOf(of)}`;
}

export function describeUnstated({ what, name }: Unstated, behindPointer: boolean): string {
  if (what === "definition") return `the debug info does not describe ${name}`;
  if (what === "elements") return `its members do not lead to the values of ${name} that it may hold`;
  if (what === "arguments") return "the types of its variable arguments are not stated";
  if (what === "vtable") return "its vtable is not fully described";
  return `its ${behindPointer ? "pointee's " : ""}${what.replace("-", " ")} is not stated`;
}
