// Lists what a header declares for one target, under each name by which a binding may know it.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import {
  type EnumType,
  type FunctionDeclaration,
  isRecord,
  type LayoutSet,
  type SourceLocation,
  type Type,
  underlying,
} from "../../../core/layout/model.js";
import { reachableTypes, rootsOf } from "../../../core/layout/reachable.js";
import { isSystemFile } from "../../../core/toolchain/headers/system-files.js";

export interface HeaderEntry {
  name: string;
  /** Further names that pair only when a binding has just that name, such as a function's symbol. */
  aliases?: readonly string[];
  /** What is declared. A tag and its typedefs are one thing. */
  identity: object;
  /** It comes from the C library, and the header has declarations of its own. */
  isIncidental: boolean;
  location: SourceLocation | null;
}

export interface HeaderType extends HeaderEntry {
  type: Type;
}

export interface HeaderFunction extends HeaderEntry {
  declaration: FunctionDeclaration;
}

export interface HeaderConstant extends HeaderEntry {
  value: bigint;
  sizeBits: number;
  /** Null for a macro or a variable. */
  enumType: EnumType | null;
}

export interface Header {
  set: LayoutSet;
  types: HeaderType[];
  functions: HeaderFunction[];
  constants: HeaderConstant[];
}

export function listHeader(set: LayoutSet): Header {
  const reached = [...reachableTypes(rootsOf(set))];
  const enums = reached.filter((type) => type.kind === "enum");
  const header = {
    set,
    types: listTypes(set, reached),
    functions: (set.api?.functions ?? []).map((declaration): HeaderFunction => {
      const { name, linkageName, location } = declaration;
      return { name, aliases: [linkageName], identity: declaration, declaration, ...placed(location) };
    }),
    constants: listConstants(set, enums),
  };
  const all = [...header.types, ...header.functions, ...header.constants];
  // A header that only gathers system headers stands for those. Its include guard does not count.
  const own = [...header.types, ...header.functions].filter((entry) => !entry.isIncidental && entry.location !== null);
  if (own.length === 0 && header.constants.every(({ isIncidental, name }) => isIncidental || /^_|_H_*$/.test(name))) {
    for (const entry of all) entry.isIncidental = false;
  }
  return header;
}

function placed(location: SourceLocation | null): Pick<HeaderEntry, "location" | "isIncidental"> {
  return { location, isIncidental: location !== null && isSystemFile(location.file) };
}

/** Typedefs come first, since a typedef and a tag of one name may be different types. */
function listTypes(set: LayoutSet, reached: readonly Type[]): HeaderType[] {
  const named = [...set.typedefs, ...set.types].flatMap((type): HeaderType[] => {
    if (type.name === null) return [];
    const end = underlying(type);
    const identity = isRecord(end) || end.kind === "enum" || end.kind === "incomplete" ? end : type;
    return [{ name: type.name, identity, type, location: type.location, isIncidental: isSystemType(type, set) }];
  });
  const declaredOnly = reached.flatMap((type): HeaderType[] =>
    type.kind === "incomplete" ? [{ name: type.name, identity: type, type, location: null, isIncidental: false }] : [],
  );
  return [...named, ...declaredOnly];
}

function listConstants(set: LayoutSet, enums: readonly EnumType[]): HeaderConstant[] {
  const macros = new Map((set.constants ?? []).map((constant) => [constant.name, constant]));
  const enumerators = enums.flatMap((enumType) =>
    enumType.enumerators.map((enumerator): HeaderConstant => {
      const { name } = enumerator;
      // A macro hides the enumerator of its name. Mostly it stands for that, as in `#define SOCK_RAW SOCK_RAW`.
      const { value } = macros.get(name) ?? enumerator;
      macros.delete(name);
      // bindgen puts the enum's name in front.
      const aliases = enumType.name === null ? [] : [`${enumType.name}_${name}`];
      const sizeBits = Math.max(enumType.sizeBits ?? 32, 32);
      return { name, aliases, identity: enumerator, value, sizeBits, enumType, ...placed(enumType.location) };
    }),
  );
  const rest = [...macros.values()].map((constant): HeaderConstant => {
    const { name, value, sizeBits, location } = constant;
    return { name, identity: constant, value, sizeBits, enumType: null, ...placed(location) };
  });
  return [...enumerators, ...rest];
}
