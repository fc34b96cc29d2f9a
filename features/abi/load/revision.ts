// Writes the files that a path had in a git revision to a temporary folder. It only reads git's objects, so the working
// tree and the index stay as they are, and no hook or filter runs.

import { copyFileSync, existsSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { includesIn } from "../../../core/c-syntax/directives.js";
import { pathInside } from "../../../core/input/source/compile/shown-paths.js";
import { abridged } from "../../../core/support/abridge.js";
import { userError } from "../../../core/support/errors.js";
import { message, option } from "../../../core/support/message.js";
import { throwIfAborted } from "../../../core/support/run-context.js";
import type { Warn } from "../../../core/support/warnings.js";
import { excerptOf, startProgram } from "../../../core/toolchain/process.js";
import { isFolder, isHeaderName } from "./headers/files.js";

const MAX_BYTES = 512 * 2 ** 20;
const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
/** What a compiler may include, besides headers. */
const INCLUDED_ENDING = /\.(inc|inl|ipp|tcc|tpp|def)$|(^|\/)[^./]+$/i;
const PATH_FLAG = /^(-I|-isystem|-iquote|-idirafter|-include|-imacros)(.*)$/s;

interface Entry {
  mode: string;
  id: string;
  size: number;
}

export class Revision {
  private readonly written = new Set<string>();

  /** `entries` are by their paths from `top`, the top of the working tree. The copies go below `root`. */
  private constructor(
    readonly name: string,
    readonly top: string,
    private readonly folder: string,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** Opens a revision of the repository that holds `path`. */
  static async open(name: string, path: string, folder: string): Promise<Revision> {
    const home = isFolder(path) ? path : dirname(path);
    const found = await git(home, ["rev-parse", "--show-toplevel"]);
    if ("error" in found)
      throw userError(
        "invalid-option",
        message`${option("since")} needs ${path} to be in a git repository:\n${found.error}`,
      );
    const top = realpathSync(found.output.toString().replace(/\r?\n$/, ""));
    const tree =
      name.startsWith("-") || name === ""
        ? null
        : await git(top, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{tree}`]);
    const id = tree && "output" in tree ? /^[\da-f]+$/.exec(tree.output.toString().trim())?.[0] : undefined;
    if (id === undefined) {
      throw userError(
        "invalid-option",
        `git knows no revision '${name}'. A shallow clone needs 'git fetch --tags' first, or a checkout with the whole history.`,
      );
    }
    const listing = await gitOutput(top, ["ls-tree", "-r", "-z", "--long", "--full-tree", id]);
    const entries = new Map<string, Entry>();
    for (const [, mode = "", id = "", size, file = ""] of listing
      .toString()
      .matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g)) {
      if (!file.split(/[\\/]/).includes("..")) entries.set(file, { mode, id, size: Number(size) || 0 });
    }
    return new Revision(name, top, folder, entries);
  }

  get root(): string {
    return join(this.folder, "tree");
  }

  /** Writes `path` as it was, with the headers that it needs, and returns the copy. */
  async checkOut(path: string, warn: Warn): Promise<string> {
    const inner = this.innerPath(path);
    if (inner === null || !this.under(inner).length) {
      throw userError(
        "invalid-option",
        `${path} is not in the revision '${this.name}'. Only what git tracks can be compared with it.`,
      );
    }
    const isFile = this.entries.has(inner) && !isFolder(path);
    const home = isFile ? posix.dirname(inner) : inner;
    await this.write(
      isFile ? [inner, ...(isHeaderName(inner) ? this.under(home).filter(isIncludable) : [])] : this.under(inner),
      warn,
    );
    if (!isFile || isHeaderName(inner)) await this.copyIgnoredHeaders(home, warn);
    return join(this.root, inner);
  }

  /** The flags for the old side: each folder of the repository on the include path is searched in the revision first. */
  async redirect(flags: readonly string[], warn: Warn): Promise<string[]> {
    const redirected: string[] = [];
    for (let index = 0; index < flags.length; index++) {
      const [, flag, joined] = PATH_FLAG.exec(flags[index] ?? "") ?? [];
      if (flag === undefined) {
        redirected.push(flags[index] ?? "");
        continue;
      }
      const path = joined || (flags[++index] ?? "");
      const inner = this.innerPath(path);
      const files = inner === null ? [] : this.under(inner).filter(isIncludable);
      await this.write(files, warn);
      if (files.length > 0) redirected.push(flag, join(this.root, inner ?? ""));
      if (files.length === 0 || !/^-(include|imacros)$/.test(flag)) redirected.push(flag, path);
    }
    return redirected;
  }

  private innerPath(path: string): string | null {
    const parent = dirname(resolve(path));
    const real = existsSync(parent) ? join(realpathSync(parent), basename(resolve(path))) : resolve(path);
    return pathInside(this.top, real) ?? (existsSync(real) ? pathInside(this.top, realpathSync(real)) : null);
  }

  private under(inner: string): string[] {
    const prefix = inner === "" || inner === "." ? "" : `${inner}/`;
    return this.entries.has(inner) ? [inner] : [...this.entries.keys()].filter((file) => file.startsWith(prefix));
  }

  /** Also writes what these files include or link to by a relative path. */
  private async write(wanted: readonly string[], warn: Warn): Promise<void> {
    const files = [...new Set(wanted)].filter((file) => !this.written.has(file) && this.written.add(file));
    if (files.length === 0) return;
    const contents = await this.read(files.filter((file) => this.entries.get(file)?.mode !== SUBMODULE_MODE));
    const more: string[] = [];
    for (const file of files) {
      const [copy, bytes] = [join(this.root, file), contents.get(file)];
      const beside = (name: string): string => posix.join(posix.dirname(file), name);
      // A tree that git made never has a file below a link.
      if (file.split("/").some((_, end, steps) => this.entries.has(steps.slice(0, end).join("/")))) continue;
      mkdirSync(dirname(copy), { recursive: true });
      if (bytes === undefined) {
        symlinkSync(join(this.top, file), copy, "junction");
        warn({ code: "not-in-revision", text: `${file} is a submodule, so its working copy is used on both sides.` });
      } else if (this.entries.get(file)?.mode === LINK_MODE) {
        symlinkSync(bytes.toString(), copy);
        more.push(...this.under(beside(bytes.toString())));
      } else {
        writeFileSync(copy, bytes, { flag: "wx" });
        const includes = isIncludable(file) && !bytes.includes(0) ? includesIn(bytes.toString()) : [];
        more.push(...includes.map(({ name }) => beside(name)).filter((each) => this.entries.has(each)));
      }
    }
    await this.write(more, warn);
  }

  private async read(files: readonly string[]): Promise<Map<string, Buffer>> {
    const entries = files.flatMap((file) => this.entries.get(file) ?? []);
    if (entries.reduce((total, { size }) => total + size, 0) > MAX_BYTES) {
      throw userError(
        "too-large",
        `the files to take from '${this.name}' are larger than the limit of ${MAX_BYTES / 2 ** 20} MiB. Name a smaller folder.`,
      );
    }
    const output = await gitOutput(this.top, ["cat-file", "--batch"], entries.map(({ id }) => `${id}\n`).join(""));
    // Each object comes as a line with its id, type and size, then its bytes and a line end.
    let offset = 0;
    return new Map(
      files.map((file, index) => {
        const start = output.indexOf("\n", offset) + 1;
        if (output.toString("latin1", offset, start).endsWith("missing\n"))
          throw userError("damaged", `git does not have the contents of ${file} in '${this.name}'.`);
        offset = start + (entries[index]?.size ?? 0) + 1;
        return [file, output.subarray(start, offset - 1)];
      }),
    );
  }

  /** A build may generate headers beside the others, such as a config.h, without which the old ones do not compile. */
  private async copyIgnoredHeaders(inner: string, warn: Warn): Promise<void> {
    const args = [
      "--literal-pathspecs",
      "ls-files",
      "-z",
      "--others",
      "--ignored",
      "--exclude-standard",
      "--",
      inner || ".",
    ];
    const ignored = (await gitOutput(this.top, args)).toString().split("\0");
    const isFree = (file: string): boolean =>
      !file.split("/").some((_, last, steps) => this.entries.has(steps.slice(0, last + 1).join("/")));
    const headers = ignored.filter((file) => isHeaderName(file) && isFree(file) && existsSync(join(this.top, file)));
    for (const file of headers) {
      mkdirSync(dirname(join(this.root, file)), { recursive: true });
      copyFileSync(join(this.top, file), join(this.root, file));
    }
    if (headers.length === 0) return;
    warn({
      code: "not-in-revision",
      text: `git ignores ${abridged(headers)}, so the working copy is used on both sides, and no change in it is seen.`,
    });
  }
}

function isIncludable(file: string): boolean {
  return isHeaderName(file) || INCLUDED_ENDING.test(file);
}

async function git(cwd: string, args: readonly string[], input = ""): Promise<{ output: Buffer } | { error: string }> {
  const { stdin, stdout, stderr, ended } = startProgram("git", args, { cwd, purpose: "read a revision" });
  const [output, errors]: [Buffer[], Buffer[]] = [[], []];
  stdout.on("data", (chunk: Buffer) => output.push(chunk));
  stderr.on("data", (chunk: Buffer) => errors.push(chunk));
  stdin.end(input);
  const { outcome, ending } = await ended;
  throwIfAborted();
  if (outcome === "ok") return { output: Buffer.concat(output) };
  if (outcome === "failed") return { error: excerptOf(Buffer.concat(errors).toString()) };
  throw userError("other", message`${option("since")} needs git, which ${ending}.`);
}

async function gitOutput(...args: Parameters<typeof git>): Promise<Buffer> {
  const result = await git(...args);
  if ("error" in result) throw userError("other", `git failed:\n${result.error}`);
  return result.output;
}
