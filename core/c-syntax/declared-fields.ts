// Lines a record's members up with its text, which adds their attributes and the unnamed bit-fields.

import { isRecord, type Member, type RecordType, underlying } from "../layout/model.js";
import { constantValue, type LayoutAttributes, layoutAttributesOf } from "./attributes.js";
import { type Declaration, readDeclaration } from "./declarator.js";
import { ATTRIBUTE, phrasesOf } from "./phrases.js";
import { statementsIn } from "./statements.js";
import { type Item, splitAt } from "./tree.js";

export interface DeclaredField {
  /** Null for an unnamed bit-field. */
  member: Member | null;
  attributes: LayoutAttributes;
  /** A bit-field's width as it is written. Null for other fields, and when the expression is beyond us. */
  width: number | null;
  /** The expression that gives an unnamed bit-field its width. */
  widthItems?: Item[];
  /** The words that give an unnamed bit-field its type. */
  typeWords?: string[];
  /** The offset of the opening brace, when the member's declaration defines a type. */
  definitionOffset?: number;
}

const DECLARES_NO_FIELD = /^(typedef|using|static|friend|template|static_assert|_Static_assert)$/;

/** The fields in the order of the text. Null when a member is not found there. */
export function declaredFields(record: RecordType, body: readonly Item[], isCpp = false): DeclaredField[] | null {
  const fields: DeclaredField[] = [];
  const pending = record.members.filter(({ artificial }) => !artificial).reverse();
  for (const { items, end } of statementsIn(body, isCpp)) {
    if (end.text !== ";" || DECLARES_NO_FIELD.test(items[0]?.text ?? "")) continue;
    const declaration = readDeclaration(phrasesOf(items, isCpp), false, { isCpp });
    const specifiers = declaration.specifiers.map(({ text }) => text).filter((text) => text !== ATTRIBUTE);
    if (isCpp && specifiers.some((text) => DECLARES_NO_FIELD.test(text))) continue;
    for (const { name, suffix, attributes: phrases } of declaration.declarators) {
      const [colon, ...expression] = splitAt(suffix, "=")[0]?.filter(({ text }) => text !== ATTRIBUTE) ?? [];
      const isBitField = colon?.text === ":";
      const attributes = layoutAttributesOf(phrases);
      const width = isBitField ? constantValue(expression) : null;
      const givesEnumItsType = isCpp && specifiers.includes("enum") && width === null;
      const next = pending.at(-1);
      const isNext =
        name === null ? next?.name === null && declaresAnonymous(next, declaration) : name.text === next?.name;
      if (next !== undefined && isNext && next.bitField === isBitField) {
        fields.push({ member: next, attributes, width, definitionOffset: declaration.definition?.body.start });
        pending.pop();
      } else if (isBitField && name === null && !givesEnumItsType) {
        fields.push({ member: null, attributes, typeWords: specifiers, width, widthItems: expression });
      }
    }
  }
  return pending.length === 0 ? fields : null;
}

/** With Microsoft's extensions, a type's name alone declares an anonymous member too. */
function declaresAnonymous({ type }: Member, { definition, specifiers }: Declaration): boolean {
  const record = underlying(type);
  if (definition !== null)
    return (
      definition.keyword.text !== "enum" &&
      (definition.name === null || (isRecord(record) && record.name === definition.name.text))
    );
  const last = specifiers.findLast(({ text }) => text !== ATTRIBUTE)?.text;
  return (type.kind === "typedef" && type.name === last) || (isRecord(record) && record.name === last);
}
