// The format of the small programs that abbreviations are compiled to, and that the scanner runs for each entry.

// biome-ignore-all lint/suspicious/noConstEnum: the scanner's switch is a jump table only over literal numbers

/** How the scanner treats an entry. */
export const enum Role {
  Other,
  Type,
  Namespace,
  /** A member, base, enumerator or dimension: a part of the type that it is in. */
  Part,
  /** A function or block. The types in it are local. */
  Code,
  /** An inlined call or a call site. It defines no types, so the scanner may jump over its children. */
  CodeWithoutTypes,
  Import,
}

/**
 * The low byte of an instruction. The second byte counts the bytes to jump over before the step, and the upper half
 * holds an attribute or a form.
 */
export const enum Step {
  End,
  /** This step only makes its jump. */
  Skip,
  SkipBlock,
  SkipForm,
  NameAtOffset,
  Name,
  LocalType,
  Type,
  Origin,
  Sibling,
  Value1,
  Value2,
  Value4,
  ValueLeb,
  /** The next word is the value. */
  Constant,
  /** The next word is the form. */
  Value,
}

/** The words that come before an abbreviation's instructions. */
export const enum Word {
  /** The entry's size, if the scanner can pass it in one jump. Otherwise it is negative. */
  IgnorableSize,
  /** Where the abbreviation's `Plain` words are, or 0 if it has none. */
  Plain,
  Tag,
  Role,
  HasChildren,
  IsDeclaration,
  /** Where its attributes are listed in `.debug_abbrev`, from the start of the table. */
  AttributeList,
  Instructions,
}

/** The words that describe a plain member or enumerator. Positions count from the end of the abbreviation code. */
export const enum Plain {
  Size,
  /** The tag and the attribute of the value. */
  Kind,
  NameAt,
  /** It is negative when the entry has no type. */
  TypeAt,
  ValueAt,
  /** 1 for a value of two bytes, else 0. */
  SecondByte,
  ValueMask,
  /** The value, when the abbreviation holds it. */
  Constant,
  Words,
}

/** Writes the `Plain` words of the abbreviation at `start` to `plain`. Returns false if it is not a plain part. */
export function describePlainPart(words: Int32Array, start: number, plain: number): boolean {
  if (words[start + Word.Role] !== Role.Part || words[start + Word.HasChildren] === 1) return false;
  words.fill(0, plain, plain + Plain.Words);
  words[plain + Plain.NameAt] = words[plain + Plain.TypeAt] = -1;
  let [size, attribute] = [0, 0];
  for (let next = start + Word.Instructions; ; ) {
    const instruction = words[next++] ?? 0;
    const step = (instruction & 0xff) as Step;
    size += (instruction >> 8) & 0xff;
    if (step === Step.End) break;
    if (step === Step.NameAtOffset || step === Step.LocalType) {
      words[plain + (step === Step.LocalType ? Plain.TypeAt : Plain.NameAt)] = size;
      size += 4;
      continue;
    }
    if (attribute !== 0) return false;
    attribute = instruction >>> 16;
    if (step === Step.Constant) words[plain + Plain.Constant] = words[next++] ?? 0;
    else if (step === Step.Value1 || step === Step.Value2) {
      words[plain + Plain.ValueAt] = size;
      words[plain + Plain.SecondByte] = step === Step.Value2 ? 1 : 0;
      words[plain + Plain.ValueMask] = step === Step.Value2 ? 0xffff : 0xff;
      size += step === Step.Value2 ? 2 : 1;
    } else return false;
  }
  words[plain + Plain.Size] = size;
  words[plain + Plain.Kind] = ((words[start + Word.Tag] ?? 0) << 16) | attribute;
  return words[plain + Plain.NameAt] !== -1;
}
