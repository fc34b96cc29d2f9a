import { extname } from "node:path";

export type SourceLanguage = "c" | "c++";

const C_ENDINGS = new Set([".c", ".h", ".i"]);
const CPP_ENDINGS = /^\.([CH]|cc|cp|cpp|CPP|cxx|c\+\+|hh|hp|hpp|HPP|hxx|h\+\+|ii|inl|ipp|tcc|tpp)$/;

export function languageOfName(name: string): SourceLanguage | null {
  const ending = extname(name);
  return C_ENDINGS.has(ending) ? "c" : CPP_ENDINGS.test(ending) ? "c++" : null;
}

/** `sys/stat.h`, for the input `<sys/stat.h>`. */
export function systemHeaderIn(input: string): string | null {
  return /^<([^<>\r\n]+)>$/.exec(input)?.[1] ?? null;
}
