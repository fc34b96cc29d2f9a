// The oracle for the demanglers: llvm-cxxfilt and llvm-undname.
import { execFileSync, spawnSync } from "node:child_process";
import { demangle } from "../../dist/core/debuginfo/demangle/demangle.js";

const OUTPUT = { encoding: "utf8", maxBuffer: 2 ** 30 };
const UNDNAME_FLAGS = ["access-specifier", "calling-convention", "member-type", "variable-type"].map(
  (each) => `--no-${each}`,
);

/** Tables that the compiler makes, and what is local to a function. Each demangler has its own words for those. */
const HAS_NO_NAME_IN_SOURCE = /`(?!anonymous namespace')|(?<!anonymous namespace)\)( const)?::/;

/** The mangled names in a library, an object or a PDB. */
export function mangledNamesIn(path) {
  const listing = path.endsWith(".pdb")
    ? execFileSync("llvm-pdbutil-22", ["dump", "--publics", path], OUTPUT)
    : execFileSync("llvm-nm-22", [...(/\.so/.test(path) ? ["-D"] : []), "-j", path], OUTPUT);
  // A string literal's symbol stands for no declaration.
  return [...new Set(listing.match(/(?<=^|`)(_Z[\w$]+|\?(?!\?_C@)[^`\s]+)/gm))];
}

/** Our names are worded alike for every compiler, so spaces, keywords and a few spellings do not count. */
function essence(name) {
  return (
    name
      .replace(
        /\b(class|struct|union|enum) |__(cdecl|stdcall|fastcall|thiscall|vectorcall|ptr64|restrict|unaligned)\b|\brestrict\b/g,
        "",
      )
      .replace(/`anonymous namespace'/g, "(anonymous namespace)")
      .replace(/__int64/g, "long long")
      .replace(/std::nullptr_t/g, "decltype(nullptr)")
      .replace(/const const/g, "const")
      .replace(/\(void\)/g, "()")
      .replace(/\s/g, "")
      // llvm-undname repeats a class's template arguments in the name of its constructor.
      .replace(/\b(\w+)(<.*>)::(~?)\1\2/, "$1$2::$3$1")
  );
}

/** `unread` are those that we leave mangled, and `different` those that we read in another way than LLVM. */
export function compareDemanglers(symbols) {
  const [unread, different] = [[], []];
  let count = 0;
  for (const isMicrosoft of [false, true]) {
    const own = symbols.filter((symbol) => symbol.startsWith("?") === isMicrosoft);
    if (own.length === 0) continue;
    const input = `${own.join("\n")}\n`;
    // llvm-undname writes the symbol, its name unless it fails, and an empty line.
    const theirs = isMicrosoft
      ? spawnSync("llvm-undname-22", UNDNAME_FLAGS, { ...OUTPUT, input })
          .stdout.split("\n\n")
          .map((lines) => lines.split("\n")[1])
      : execFileSync("llvm-cxxfilt-22", { ...OUTPUT, input }).split("\n");
    for (const [index, symbol] of own.entries()) {
      if (theirs[index] === undefined || theirs[index] === symbol || HAS_NO_NAME_IN_SOURCE.test(theirs[index]))
        continue;
      count++;
      const ours = demangle(symbol)?.displayName;
      if (ours === undefined) unread.push(symbol);
      // We leave out the type of a result, which LLVM writes around the rest.
      else if (!isWithinResult(essence(ours), essence(theirs[index])))
        different.push({ symbol, ours, theirs: theirs[index] });
    }
  }
  return { count, unread, different };
}

function isWithinResult(ours, theirs) {
  const start = theirs.lastIndexOf(ours);
  return start >= 0 && /^($|\))/.test(theirs.slice(start + ours.length)) && !theirs.slice(0, start).endsWith("::");
}
