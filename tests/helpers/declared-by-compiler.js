// The oracle for what a header declares: clang's AST, and gcc's -aux-info. Neither shares any code with the product.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { loadInput } from "../../dist/core/input/load.js";
import { resolveTarget } from "../../dist/core/targets/target-names.js";

const FUNCTIONS = /^(Function|CXX(Method|Constructor|Destructor|Conversion))Decl$/;
const SCOPES = /^(Namespace|LinkageSpec|CXXRecord|ClassTemplateSpecialization|Friend)Decl$/;
const END_OF_TOP_LEVEL_NODE = "\n    }";

/**
 * Compares what we list with what the compiler does, for the files under `within` that the C or C++ `text` includes.
 * `silent` are the compiler's that we neither list nor name as not checked, and `invented` are ours that it lacks.
 */
export async function compareDeclarations({ text, language, within, flags = [], compilers, target }) {
  const folder = mkdtempSync(join(tmpdir(), "declarations-"));
  try {
    const path = join(folder, language === "c" ? "all.h" : "all.hpp");
    writeFileSync(path, text);
    const isChosen = (file) => (within ?? [path]).some((each) => `${resolve(file)}/`.startsWith(`${each}/`));
    const targets = target && [resolveTarget(target)];
    let ast;
    const results = [];
    for (const compiler of compilers) {
      const [{ layouts }] = await loadInput(path, {
        compiler,
        language,
        flags,
        within,
        targets,
        systemTypes: true,
        withFunctions: true,
      });
      const usesAuxInfo = compiler === "gcc" && language === "c";
      ast ??= await fromAst(path, language, [...flags, ...(target ? [`--target=${target}`] : [])], isChosen);
      const ours = [...layouts.api.functions, ...(usesAuxInfo ? [] : layouts.api.variables)];
      const unread = layouts.warnings.flatMap(({ code, types }) => (code === "unread-declaration" ? types : []));
      const theirs = usesAuxInfo
        ? fromAuxInfo(path, flags, isChosen, ast, ours)
        : compiler === "gcc"
          ? seenByGcc(ast, path, flags)
          : ast;
      results.push({
        compiler,
        ...differences(
          theirs,
          ours.filter(({ linkageName }) => theirs.has(linkageName) || !ast.instantiations.has(linkageName)),
          unread,
        ),
      });
    }
    return results;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function differences(theirs, ours, unread) {
  const lastName = (name) =>
    name
      .replace(/(operator\b).*/s, "$1")
      .replace(/<.*>/s, "")
      .split("::")
      .at(-1);
  // We give what has internal linkage no symbol, since compilers disagree on it. Those are counted by name.
  const internal = new Map();
  const symbols = new Set();
  for (const { name, linkageName, linkage } of ours) {
    if (linkage === "static" && !theirs.has(linkageName))
      internal.set(lastName(name), (internal.get(lastName(name)) ?? 0) + 1);
    else symbols.add(linkageName);
  }
  const missing = [...theirs].filter(([symbol, { name }]) => {
    if (symbols.delete(symbol)) return false;
    const left = internal.get(lastName(name)) ?? 0;
    if (left > 0) internal.set(lastName(name), left - 1);
    return left === 0;
  });
  const named = new Set(unread.map(lastName));
  const isNamed = ([, { name }]) => named.has(lastName(name));
  return {
    files: new Set([...theirs.values()].map(({ file }) => file)),
    declared: theirs.size,
    unread,
    named: missing.filter(isNamed).map(([symbol]) => symbol),
    silent: missing.filter((each) => !isNamed(each)).map(([symbol, { file }]) => `${symbol} in ${file}`),
    invented: [...symbols, ...[...internal].flatMap(([name, left]) => (left > 0 ? name : []))],
  };
}

/** Leaves out what stands in a branch of an `#if` that only clang takes. */
function seenByGcc(ast, path, flags) {
  const seen = new Set();
  let [file, line] = ["", 0];
  for (const text of execFileSync("g++", ["-E", ...flags, path], { encoding: "latin1", maxBuffer: 2 ** 29 }).split(
    "\n",
  )) {
    const marker = /^# (\d+) "(.*)"/.exec(text);
    if (!marker && text.trim() !== "") seen.add(`${resolve(file)}:${line}`);
    [file, line] = marker ? [marker[2], Number(marker[1])] : [file, line + 1];
  }
  return new Map([...ast].filter(([, { place }]) => place === null || seen.has(place)));
}

/** The functions that gcc saw, by name. Each line is a comment with the place, and then a prototype. */
function fromAuxInfo(path, flags, isChosen, ast, ours) {
  // -aux-info leaves out asm labels. Ours are used only for a name that clang does not see.
  const symbols = new Map([
    ...ours.map(({ name, linkageName }) => [name, linkageName]),
    ...[...ast].flatMap(([symbol, { names }]) => names.map((name) => [name, symbol])),
  ]);
  execFileSync("gcc", ["-fsyntax-only", "-w", "-x", "c", "-aux-info", `${path}.aux`, ...flags, path]);
  const found = new Map();
  for (const [, file, prototype] of readFileSync(`${path}.aux`, "utf8").matchAll(
    /^\/\* (.+?):\d+:[NO][CF] \*\/ (.*)/gm,
  )) {
    // A function that is declared through a typedef has no parentheses.
    const [, name] = /(\w+) \((?!\*)/.exec(prototype) ?? /(\w+);/.exec(prototype);
    if (isChosen(file)) found.set(symbols.get(name) ?? name, { name, file });
  }
  return found;
}

/** The functions and variables of clang's AST, by mangled name. The dump may have gigabytes, so it is read in pieces. */
async function fromAst(path, language, flags, isChosen) {
  const args = ["-fsyntax-only", "-w", "-Xclang", "-ast-dump=json", "-x", language, ...flags, path];
  const clang = spawn("clang-22", args, { stdio: ["ignore", "pipe", "inherit"] });
  const reader = new AstReader(isChosen);
  let pieces = [];
  for await (const chunk of clang.stdout.setEncoding("latin1")) {
    let rest = (pieces.pop() ?? "") + chunk;
    for (let end = rest.indexOf(END_OF_TOP_LEVEL_NODE); end >= 0; end = rest.indexOf(END_OF_TOP_LEVEL_NODE)) {
      const text = pieces.join("") + rest.slice(0, end + END_OF_TOP_LEVEL_NODE.length);
      reader.topLevel(text.slice(text.indexOf("\n    {")));
      [pieces, rest] = [[], rest.slice(end + END_OF_TOP_LEVEL_NODE.length)];
    }
    pieces.push(rest.slice(0, -END_OF_TOP_LEVEL_NODE.length), rest.slice(-END_OF_TOP_LEVEL_NODE.length));
  }
  return Object.assign(reader.result(), { instantiations: reader.instantiations });
}

class AstReader {
  /** A place in the dump names its file and line only where they differ from the place before. */
  file = "";
  line = 0;
  isRenumbered = false;
  all = new Map();
  patterns = new Set();
  instantiations = new Set();
  symbolsById = new Map();

  constructor(isChosen) {
    this.isChosen = isChosen;
  }

  topLevel(text) {
    const files = [...text.matchAll(/"offset": \d+,\s+"file": "(.*)"/g)].map(([, file]) => file);
    if ([this.file, ...files].some(this.isChosen)) this.declaration(JSON.parse(text), null);
    this.file = files.at(-1) ?? this.file;
    this.line = Number(/\d+/.exec(text.slice(text.lastIndexOf('"line": ') >>> 0))?.[0] ?? this.line);
  }

  /** The members of an explicit instantiation have their template's places, so `statedIn` is where it stands. */
  declaration(node, statedIn) {
    this.follow(node.loc);
    const file = statedIn ?? this.file;
    const place = this.isRenumbered ? null : `${resolve(this.file)}:${this.line}`;
    this.follow(node.range);
    const { kind, name } = node;
    // Each implicit instantiation of a template's static member is listed at the place of its pattern.
    const at = `${this.file}:${(node.loc?.expansionLoc ?? node.loc)?.offset}`;
    if (/^Var(Template(PartialSpecialization)?)?Decl$/.test(kind) && (kind !== "VarDecl" || !node.mangledName))
      this.patterns.add(at);
    const mangledName = this.patterns.has(at) ? undefined : node.mangledName;
    if ((FUNCTIONS.test(kind) || /^Var(TemplateSpecialization)?Decl$/.test(kind)) && mangledName && !node.isImplicit) {
      const known = this.all.get(mangledName) ?? { name, names: [], place, file: null, hasSymbol: false };
      known.names.push(name);
      if (this.isChosen(file)) known.file ??= file;
      const isDefined = node.inner?.some((each) => each.kind === "CompoundStmt");
      known.hasSymbol ||=
        !node.explicitlyDeleted && !node.immediate && !node.consteval && (!node.pure || isDefined || name[0] === "~");
      // A later declaration may add an asm label.
      if (node.previousDecl) this.all.delete(this.symbolsById.get(node.previousDecl));
      this.symbolsById.set(node.id, mangledName);
      this.all.set(mangledName, known);
    }
    for (const child of node.inner ?? []) {
      // The dump does not tell a function's explicit instantiations from its implicit ones.
      if (kind === "FunctionTemplateDecl" && child.mangledName) this.instantiations.add(child.mangledName);
      if (SCOPES.test(kind)) this.declaration(child, kind === "ClassTemplateSpecializationDecl" ? file : statedIn);
      else this.follow(child);
    }
  }

  follow(value) {
    if (typeof value !== "object" || value === null) return;
    if (!("offset" in value)) for (const key in value) this.follow(value[key]);
    else {
      [this.file, this.line] = [value.file ?? this.file, value.line ?? this.line];
      this.isRenumbered ||= "presumedFile" in value;
    }
  }

  result() {
    return new Map([...this.all].filter(([, { file, hasSymbol }]) => file !== null && hasSymbol));
  }
}
