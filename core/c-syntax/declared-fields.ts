// Lines a record's members up with its text, which adds their attributes and the unnamed bit-fields.

import { isRecord, type Member, type RecordType, underlying } from "../layout/model.js";
import {
  constantValue,
  isAttribute,
  itemsOf,
  type LayoutAttributes,
  layoutAttributesIn,
  type Token,
} from "./tokens.js";

export interface DeclaredField {
  /** Null for an unnamed bit-field. */
  member: Member | null;
  attributes: LayoutAttributes;
  /** A bit-field's width as it is written. Null for other fields, and when the expression is beyond us. */
  width: number | null;
  /** The words that give an unnamed bit-field its type. */
  typeWords?: string[];
}

/** A token, a bracket with all it holds, or an attribute. */
type Item = Token[];

const NO_FIELD = /^(typedef|using|static|friend|template|static_assert|_Static_assert)$/;
const ACCESS = /^(public|private|protected)$/;
const DEFINING_KEYWORD = /^(struct|union|class|enum)$/;

const textOf = (item: Item | undefined): string => item?.[0]?.text ?? "";

/** The fields in the order of the text. Null when a member is not found there. */
export function declaredFields(record: RecordType, body: readonly Token[]): DeclaredField[] | null {
  const fields: DeclaredField[] = [];
  const pending = record.members.filter(({ artificial }) => !artificial).reverse();
  for (const statement of statementsOf(body)) {
    if (statement.some((item) => NO_FIELD.test(textOf(item)))) continue;
    const definesType = statement.some((item) => textOf(item) === "{");
    let shared: Item[] | undefined;
    for (const declarator of splitAt(withoutOwnDefinition(statement), ",")) {
      const plain = declarator.filter((item) => !isAttribute(item));
      const initializer = plain.findIndex((item) => textOf(item) === "=");
      const declared = initializer < 0 ? plain : plain.slice(0, initializer);
      const colon = declared.findIndex((item) => textOf(item) === ":");
      const next = pending.at(-1);
      const nameItem = (colon < 0 ? declared : declared.slice(Math.max(colon - 1, 0), colon)).findLast((item) =>
        item.some(({ text }) => text === next?.name),
      );
      // What stands before the first name holds for all the declarators of a statement.
      const ownStart = nameItem ?? declared[colon];
      const attributes = layoutAttributesIn([...(shared ?? []), ...declarator].flat());
      shared ??= ownStart === undefined ? declarator : declarator.slice(0, declarator.indexOf(ownStart));
      const width = colon < 0 ? null : constantValue(declared.slice(colon + 1).flat());
      const isAnonymous = next?.name === null && colon < 0 && declaresAnonymous(next, declared, definesType);
      if (next !== undefined && (nameItem !== undefined || isAnonymous) && next.bitField === colon >= 0) {
        fields.push({ member: next, attributes, width });
        pending.pop();
      } else if (colon >= 0 && !declared.slice(0, colon).some((item) => textOf(item) === "(")) {
        const typeWords = shared.filter((item) => !isAttribute(item)).map(textOf);
        fields.push({ member: null, attributes, typeWords, width });
      }
    }
  }
  return pending.length === 0 ? fields : null;
}

/** With Microsoft's extensions, a type's name alone declares an anonymous member too. */
function declaresAnonymous({ type }: Member, declared: readonly Item[], definesType: boolean): boolean {
  const last = textOf(declared.at(-1));
  const record = underlying(type);
  if (definesType) return last === "{";
  return (type.kind === "typedef" && type.name === last) || (isRecord(record) && record.name === last);
}

function statementsOf(body: readonly Token[]): Item[][] {
  const statements: Item[][] = [];
  let current: Item[] = [];
  for (const item of itemsOf(body)) {
    const text = textOf(item);
    const isLabel = text === ":" && ACCESS.test(textOf(current.at(-1)));
    const isFunctionBody = text === "{" && current.some((each) => textOf(each) === "(");
    if (text === ";") statements.push(current);
    if (text === ";" || isLabel || isFunctionBody) current = [];
    else current.push(item);
  }
  return statements;
}

/** Shrinks a type that is defined within the statement to its braces, so that its attributes are not taken for a field's. */
function withoutOwnDefinition(statement: readonly Item[]): Item[] {
  const keyword = statement.findIndex((item) => DEFINING_KEYWORD.test(textOf(item)));
  const braces = statement.findIndex((item) => textOf(item) === "{");
  if (keyword < 0 || braces < keyword) return [...statement];
  const rest = statement.slice(braces + 1);
  while (isAttribute(rest[0] ?? [])) rest.shift();
  return [...statement.slice(0, keyword), statement[braces]?.slice(0, 1) ?? [], ...rest];
}

function splitAt(items: readonly Item[], separator: string): Item[][] {
  const groups: Item[][] = [[]];
  for (const item of items) {
    if (textOf(item) === separator) groups.push([]);
    else groups.at(-1)?.push(item);
  }
  return groups;
}
