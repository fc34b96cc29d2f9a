// Prints a cly syntax tree as text in one canonical form.

import {
  type Annotation,
  type Declaration,
  type Expression,
  type Field,
  OPERATOR_LEVELS,
  type PathStep,
  spellScalar,
  type TypeNode,
} from "./syntax.js";

/** Prints declarations as cly, one on each line, with no comments or figures. */
export function format(declarations: readonly Declaration[]): string {
  return declarations.map((declaration) => `${formatDeclaration(declaration)}\n`).join("");
}

export function formatDeclaration(declaration: Declaration): string {
  return declaration.kind === "type"
    ? `${declaration.name} = ${formatType(declaration.type)}`
    : `const ${declaration.name} = ${formatExpression(declaration.value.expression)}`;
}

function formatType(node: TypeNode): string {
  return formatAnnotations(node.annotations) + formatShape(node);
}

function formatShape(node: TypeNode): string {
  switch (node.kind) {
    case "scalar":
      return spellScalar(node);
    case "name":
      return node.name;
    case "typedef":
      return `typedef ${formatType(node.inner)}`;
    case "array":
      return `[${node.length === null ? "" : formatExpression(node.length.expression)}]${formatType(node.element)}`;
    case "enum":
      return `enum ${braced(node.values.map(({ expression }) => formatExpression(expression)))}`;
    case "struct":
    case "union":
      return `${node.kind} ${braced(node.fields.map(formatField))}`;
    case "opaque":
      return `opaque ${braced(Object.entries(node.entries).map(([key, entry]) => `${key}: ${formatExpression(entry)}`))}`;
  }
}

function braced(items: readonly string[]): string {
  return items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
}

function formatField({ annotations, name, type, width }: Field): string {
  const suffix = width === null ? "" : `:${formatExpression(width.expression)}`;
  return `${formatAnnotations(annotations)}${name ?? "_"} ${formatType(type)}${suffix}`;
}

function formatAnnotations(annotations: readonly Annotation[]): string {
  return annotations
    .map(({ name, argument }) => `@${name}${argument === null ? "" : `(${formatExpression(argument.expression)})`} `)
    .join("");
}

/** `within` is the precedence level of the operator that the expression is an operand of. */
function formatExpression(node: Expression, within = -1): string {
  switch (node.kind) {
    case "number":
      return String(node.value);
    case "bits-per-byte":
      return "BITS_PER_BYTE";
    case "constant":
      return node.name;
    case "unary":
      return node.operator + formatExpression(node.operand, OPERATOR_LEVELS.length);
    case "chain": {
      const level = OPERATOR_LEVELS.findIndex((operators) => operators.some((one) => one === node.rest[0]?.operator));
      const rest = node.rest.map(({ operator, operand }) => ` ${operator} ${formatExpression(operand, level)}`);
      const text = formatExpression(node.first, level) + rest.join("");
      return level <= within ? `(${text})` : text;
    }
    case "sizeof":
      return `sizeof${node.inBits ? "_bits" : ""}(${formatType(node.type)})`;
    case "offsetof":
      return `offsetof${node.inBits ? "_bits" : ""}(${formatType(node.type)}, ${node.path.map(formatStep).join("")})`;
  }
}

function formatStep(step: PathStep, position: number): string {
  if (step.kind === "index") return `[${formatExpression(step.index)}]`;
  return position === 0 ? step.name : `.${step.name}`;
}
