import { type ErrorCode, type TruelayoutError, userError } from "../../support/errors.js";

/** The code of the error for a damaged file, and the sentence that says how to mend it. */
export interface Remedy {
  code: ErrorCode;
  advice: string;
}

const FOR_BASELINES: Remedy = {
  code: "invalid-baseline",
  advice: "Write it again with 'truelayout inspect --format json' or 'truelayout abi --save'.",
};

/** A JSON object whose keys are checked as they are read. An absent key counts as null. */
export class Fields {
  private readonly values: Readonly<Record<string, unknown>>;

  constructor(
    value: unknown,
    private readonly file: string,
    private readonly path: string,
    private readonly remedy = FOR_BASELINES,
  ) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) throw this.wrong("", "an object");
    this.values = value as Record<string, unknown>;
  }

  has(key: string): boolean {
    return this.get(key) !== null;
  }

  /** Whether the key is there at all, even as null. */
  states(key: string): boolean {
    return Object.hasOwn(this.values, key);
  }

  string(key: string): string {
    const value = this.get(key);
    if (typeof value !== "string") throw this.wrong(key, "a string");
    return value;
  }

  stringOrNull(key: string): string | null {
    return this.has(key) ? this.string(key) : null;
  }

  strings(key: string): string[] {
    const items = this.list(key);
    if (!items.every((item) => typeof item === "string")) throw this.wrong(key, "a list of strings");
    return items;
  }

  stringsOrNulls(key: string): (string | null)[] {
    const items = this.list(key);
    if (!items.every((item) => typeof item === "string" || item === null)) throw this.wrong(key, "a list of strings");
    return items;
  }

  /** Reads a size, an offset or an index. */
  count(key: string): number | null {
    const value = this.get(key);
    if (value === null || (typeof value === "number" && Number.isSafeInteger(value) && value >= 0)) return value;
    throw this.wrong(key, "a whole number or null");
  }

  integer(key: string): bigint {
    const value = this.get(key);
    if (
      typeof value === "number" ? Number.isSafeInteger(value) : typeof value === "string" && /^-?\d{1,400}$/.test(value)
    ) {
      return BigInt(String(value));
    }
    throw this.wrong(key, "an integer, or one as a string");
  }

  flag(key: string, absent = false): boolean {
    const value = this.get(key) ?? absent;
    if (typeof value !== "boolean") throw this.wrong(key, "true or false");
    return value;
  }

  flagOrAbsent(key: string): boolean | undefined {
    return this.has(key) ? this.flag(key) : undefined;
  }

  oneOf<Word extends string>(key: string, words: readonly Word[]): Word {
    const word = words.find((each) => each === this.get(key));
    if (word === undefined) throw this.wrong(key, `one of ${words.join(", ")}`);
    return word;
  }

  oneOfOrNull<Word extends string>(key: string, words: readonly Word[]): Word | null {
    return this.has(key) ? this.oneOf(key, words) : null;
  }

  object(key: string): Fields {
    return new Fields(this.get(key), this.file, this.pathTo(key), this.remedy);
  }

  objects(key: string): Fields[] {
    return this.list(key).map(
      (item, index) => new Fields(item, this.file, `${this.pathTo(key)}[${index}]`, this.remedy),
    );
  }

  wrong(key: string, expected: string): TruelayoutError {
    const where = this.pathTo(key) || "the document";
    return userError(this.remedy.code, `${this.file}: ${where} must be ${expected}. ${this.remedy.advice}`);
  }

  private list(key: string): unknown[] {
    const value = this.get(key) ?? [];
    if (!Array.isArray(value)) throw this.wrong(key, "a list");
    return value;
  }

  private get(key: string): unknown {
    return this.values[key] ?? null;
  }

  private pathTo(key: string): string {
    return this.path && key ? `${this.path}.${key}` : this.path + key;
  }
}
