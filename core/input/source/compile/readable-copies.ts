// MSVC reads sources in UTF-16, and Windows finds a header whatever the case of its name. gcc and clang on other systems
// do neither. For such a source they get copies of the user's files, in a tree that mirrors the real one.

import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { directivesIn } from "../../../c-syntax/directives.js";
import { fileError } from "../../../support/errors.js";
import { namesIn } from "../../../support/folders.js";
import { memoized } from "../../../support/memoized.js";
import { decodeKeepingLineEnds, isUtf16, MAX_ANNOTATED_BYTES, readLimited } from "../../../support/text-file.js";
import type { Flag } from "../../../toolchain/flags/sort-flags.js";
import { type LineChange, withChangedLines } from "./msvc-only-shapes.js";
import type { Source } from "./source.js";

const FOLDER_OPTION = /^(-I|-iquote|-isystem|-idirafter)$/;
const FILE_OPTION = /^-(include|imacros)$/;
const HOST_INCLUDE_FOLDER = /^\/usr(\/local)?\/include(\/|$)/;
const HEADER_NAME = /(?<=")[^"\r\n]+(?=")|(?<=<)[^<>\r\n]+(?=>)/g;
const UTF8_MARK = /^\xef\xbb\xbf/;

export interface CopyRequest {
  source: Source;
  flags: readonly Flag[];
  systemFolders: readonly string[];
  ignoresCase: boolean;
  changes: readonly LineChange[];
}

/** A source, and the copies with which it can be compiled. */
export interface Readable {
  source: Source;
  copies: ReadableCopies;
}

export class ReadableCopies {
  /** `files` has the bytes of each copy, by the original's absolute path. */
  private constructor(
    private readonly files: ReadonlyMap<string, Buffer>,
    readonly changes: readonly LineChange[],
  ) {}

  /** Null when the compiler can read the source and all its includes as they are. */
  static of(request: CopyRequest): Readable | null {
    const scan = new IncludeScan(request);
    const source = scan.from(request.source);
    return scan.hasChanged ? { source, copies: new ReadableCopies(scan.files, request.changes) } : null;
  }

  /** `root` is the top of the mirror, here and below. */
  writeTo(root: string): void {
    for (const [path, bytes] of this.files) {
      const copy = mirrored(root, path);
      try {
        mkdirSync(dirname(copy), { recursive: true });
        // With this line, debug info and messages name the original.
        writeFileSync(copy, Buffer.concat([Buffer.from(`#line 1 "${path.replace(/["\\]/g, "\\$&")}"\n`), bytes]));
      } catch (error) {
        throw fileError("write", copy, error);
      }
    }
  }

  /** The copy of a file, or the file itself if it has none. */
  pathOf(root: string, path: string): string {
    return this.files.has(path) ? mirrored(root, path) : path;
  }

  originalOf(root: string, path: string): string {
    const inner = relative(root, path);
    if (inner.startsWith("..") || isAbsolute(inner)) return path;
    return [...this.files.keys()].find((original) => mirrored(root, original) === resolve(path)) ?? path;
  }

  /** Each folder of the include path is searched in the mirror first. */
  redirect(root: string, flags: readonly Flag[]): Flag[] {
    return flags.flatMap((flag): Flag[] => {
      const [option, value = ""] = flag;
      if (FILE_OPTION.test(option)) return [[option, this.pathOf(root, value)]];
      if (!isUsersFolder(flag)) return [flag];
      // A name like "../a.h" needs the folder that it starts from, even when that holds no copy.
      mkdirSync(mirrored(root, value), { recursive: true });
      return [[option, mirrored(root, value)], flag];
    });
  }
}

function mirrored(root: string, path: string): string {
  return join(root, sep === "/" ? path : path.replace(":", ""));
}

function isUsersFolder([option, value = ""]: Flag): boolean {
  return FOLDER_OPTION.test(option) && isAbsolute(value) && !HOST_INCLUDE_FOLDER.test(value);
}

/** Collects every file of the user's that the source may include, whatever the conditions around its directives. */
class IncludeScan {
  readonly files = new Map<string, Buffer>();
  hasChanged = false;
  private readonly pending = new Set<string>();
  private readonly usersFolders: string[];
  private readonly namesIn = memoized(namesIn);

  constructor(private readonly request: CopyRequest) {
    this.usersFolders = request.flags.filter(isUsersFolder).map(([, folder = ""]) => folder);
  }

  /** Returns the source, with the true names of its includes if it is in no file. */
  from(source: Source): Source {
    for (const [option, name = ""] of this.request.flags) if (FILE_OPTION.test(option)) this.follow(name, resolve());
    let readable = source;
    if ("path" in source) this.pending.add(resolve(source.path));
    else if ("text" in source)
      readable = { ...source, text: this.withCorrectedIncludes(source.text, resolve(), "utf8") };
    else readable = { ...source, header: this.follow(source.header, resolve()) };
    for (const path of this.pending) this.copy(path);
    return readable;
  }

  private copy(path: string): void {
    const bytes = readLimited(path, MAX_ANNOTATED_BYTES);
    this.hasChanged ||= isUtf16(bytes);
    // Latin-1 keeps each byte as it is, so a string in any code page keeps its length.
    const text = (isUtf16(bytes) ? Buffer.from(decodeKeepingLineEnds(bytes)) : bytes).toString("latin1");
    this.files.set(
      path,
      Buffer.from(this.withCorrectedIncludes(text.replace(UTF8_MARK, ""), dirname(path), "latin1"), "latin1"),
    );
  }

  private withCorrectedIncludes(text: string, folder: string, encoding: "utf8" | "latin1"): string {
    const changed = withChangedLines(text, this.request.changes);
    this.hasChanged ||= changed !== text;
    let result = "";
    let end = 0;
    // Any directive may name a header, since `#include` also takes a macro.
    for (const { name: keyword, token } of directivesIn(changed)) {
      // A string in a #define may be data that only looks like a header's name.
      const namesHeaders = keyword.startsWith("include") || token.text.includes("__has_include");
      result += changed.slice(end, token.start);
      result += token.text.replace(HEADER_NAME, (spelled) => {
        const name = Buffer.from(spelled, encoding).toString();
        const trueName = this.follow(name, folder);
        return trueName === name || !namesHeaders ? spelled : Buffer.from(trueName).toString(encoding);
      });
      end = token.end;
    }
    return result + changed.slice(end);
  }

  /** Adds the user's files of this name to the scan, and returns the name as the file system spells it. */
  private follow(name: string, includersFolder: string): string {
    const { systemFolders, ignoresCase } = this.request;
    const usersFolders = [includersFolder, ...this.usersFolders];
    const folders = [...usersFolders, ...systemFolders];
    let trueName = ignoresCase ? name.replaceAll("\\", "/") : name;
    if (ignoresCase && !folders.some((folder) => isFile(resolve(folder, trueName)))) {
      const found = folders.map((folder) => this.inAnyCase(folder, trueName)).find((each) => each !== null);
      this.hasChanged ||= found !== undefined;
      trueName = found ?? name;
    }
    for (const path of usersFolders.map((folder) => resolve(folder, trueName)))
      if (isFile(path)) this.pending.add(path);
    return trueName;
  }

  private inAnyCase(folder: string, name: string): string | null {
    const steps: string[] = [];
    for (const step of name.split("/")) {
      const names = [".", "..", ...this.namesIn(join(folder, ...steps))];
      const match = names.find((each) => each.toLowerCase() === step.toLowerCase());
      if (match === undefined) return null;
      steps.push(match);
    }
    return isFile(join(folder, ...steps)) ? steps.join("/") : null;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}
