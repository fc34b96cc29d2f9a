const INTEGER_WORDS = /\b(?:(?:unsigned|signed|long|short|int|char|__int64|__int128)\b ?)+/g;

/** One spelling for a C++ name that gcc, clang and MSVC each write in their own way. */
export function canonicalName(name: string): string {
  if (!/[<`]/.test(name)) return name;
  return name
    .replace(/`anonymous[ -]namespace'/g, "(anonymous namespace)")
    .replace(/\b(struct|class|union|enum) /g, "")
    .replace(INTEGER_WORDS, canonicalInteger)
    .replace(/\bconst ([\w:]+)(?=\s*[*&,>])/g, "$1 const")
    .replace(/\b(\d+)[UL]+\b/gi, "$1")
    .replace(/\b(true|false)\b/g, (word) => (word === "true" ? "1" : "0"))
    .replace(/\s+/g, "");
}

function canonicalInteger(spelling: string): string {
  const words = spelling.replace("__int64", "long long").trim().split(" ");
  const telling = words.filter((word) => word !== "int" && (word !== "signed" || words.includes("char")));
  return `${telling.sort().join("_") || "int"} `;
}

/** `Map<int, Box<char> >::Node` becomes `Map::Node`. */
export function withoutTemplateArguments(name: string): string {
  let depth = 0;
  return name.replace(/[<>]|[^<>]+/g, (piece) => {
    if (piece === "<") depth++;
    else if (piece === ">") depth--;
    else if (depth === 0) return piece;
    return "";
  });
}
