// Has rustdoc describe a crate for each target. It is the one part of Rust's toolchain that lists a crate's items after
// macros and `cfg`, with constants and array lengths evaluated, and it links nothing.

import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { indented } from "../../../../core/support/abridge.js";
import { userError } from "../../../../core/support/errors.js";
import { message } from "../../../../core/support/message.js";
import { readText } from "../../../../core/support/text-file.js";
import { findTarget, findTargetWithLibrary } from "../../../../core/targets/target-names.js";
import type { Target } from "../../../../core/targets/targets.js";
import { describeEnding, excerptOf, type RunResult } from "../../../../core/toolchain/process.js";
import { inTemporaryFolder } from "../../../../core/toolchain/temporary-folder.js";
import { requireProgram, runCommand } from "../adapter.js";
import type { ReadRequest } from "../reader.js";
import { type CrateDocument, OLDEST_FORMAT } from "./rustdoc-json.js";

export interface Documents {
  own: CrateDocument;
  /** The document of a crate that it depends on, by that crate's name. */
  dependency(name: string): CrateDocument | undefined;
  /** The folder that the paths of source files are relative to. */
  folder: string;
}

interface Crate {
  folder: string;
  /** The root module's file. */
  source: string;
  name: string;
  editions: readonly string[];
  /** Null without a Cargo.toml. */
  package: { name: string; version: string } | null;
}

const MAX_DOCUMENT_BYTES = 500 * 2 ** 20;
const INSTALL = "Install Rust 1.82 or later.";
const FLAGS =
  "-Zunstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow".split(
    " ",
  );
/** The first lets a stable rustdoc write JSON, and the second keeps rustup from fetching a toolchain. */
const ENVIRONMENT = { RUSTC_BOOTSTRAP: "1", RUSTUP_AUTO_INSTALL: "0" };

/** Gives what `use` makes of each target's documents, or the reason why that target cannot be read. */
export async function withDocuments<Result>(
  request: ReadRequest,
  use: (documents: Documents, target: Target) => Result,
): Promise<(Result | string)[]> {
  const rustc = requireProgram(["rustc"], "a Rust crate", INSTALL);
  const crate = await findCrate(request);
  const sysroot = await run(request, rustc, ["--print", "sysroot"], crate.folder);
  if (sysroot.outcome !== "ok") throw failure(request, "rustc", sysroot);
  const libraries = join(sysroot.stdout.trim(), "lib", "rustlib");
  const installed = readdirSync(libraries).filter((name) => existsSync(join(libraries, name, "lib")));
  return inTemporaryFolder(async (scratch) => {
    const results: (Result | string)[] = [];
    const failures: Error[] = [];
    // The targets take turns, so that cargo builds the build scripts once.
    for (const target of request.targets) {
      const triple = tripleFor(target, installed);
      if (triple === undefined) {
        results.push("rustc has no standard library for this target. Add it with 'rustup target add'");
        continue;
      }
      const output = await document(request, crate, triple, scratch);
      if (typeof output !== "string") failures.push(failure(request, `rustdoc for ${triple}`, output));
      results.push(
        typeof output === "string"
          ? use(documentsIn(output, crate), target)
          : `it does not compile: ${firstError(output)}`,
      );
    }
    if (failures[0] !== undefined && results.every((result) => typeof result === "string")) throw failures[0];
    return results;
  });
}

/** Rust's name for the target, or else for one that differs only in its processor, such as `armv7` for `arm`. */
function tripleFor(target: Target, installed: readonly string[]): string | undefined {
  const keys = ["architecture", "byteOrder", "platform", "system", "cLibrary"] as const;
  const alike = installed.flatMap((triple) => {
    const named = findTargetWithLibrary(triple) ?? findTarget(triple);
    return named && keys.every((key) => named[key] === target[key]) ? { triple, name: named.name } : [];
  });
  alike.sort((a, b) => a.triple.length - b.triple.length);
  return (alike.find(({ name }) => name === target.name) ?? alike[0])?.triple;
}

async function findCrate(request: ReadRequest): Promise<Crate> {
  const path = resolve(request.path);
  if (!existsSync(path)) throw userError("file-access", `cannot read ${request.path}: no such file or folder`);
  const isFolder = statSync(path).isDirectory();
  const near = isFolder ? path : dirname(path);
  const isRoot = isFolder || ["lib.rs", "Cargo.toml"].includes(basename(path));
  const folder = [near, ...(basename(near) === "src" ? [dirname(near)] : [])].find((each) =>
    existsSync(join(each, "Cargo.toml")),
  );
  if (folder === undefined || !isRoot) {
    const source = isFolder ? [join(path, "lib.rs"), join(path, "src", "lib.rs")].find(existsSync) : path;
    if (source === undefined || source.endsWith(".toml"))
      throw userError("unknown-format", `${request.path} is not a Rust crate.`);
    return { folder: near, source, name: "bindings", editions: ["2021", "2015", "2024"], package: null };
  }
  const cargo = requireProgram(["cargo"], "a crate with a Cargo.toml", INSTALL);
  const result = await run(request, cargo, ["metadata", "--no-deps", "--offline", "--format-version", "1"], folder);
  if (result.outcome !== "ok") throw failure(request, "cargo", result);
  type CargoTarget = { name: string; kind: string[]; src_path: string; edition: string };
  const { packages }: { packages: { name: string; version: string; manifest_path: string; targets: CargoTarget[] }[] } =
    JSON.parse(result.stdout);
  const own = packages.find(({ manifest_path }) => statSync(dirname(manifest_path)).ino === statSync(folder).ino);
  const library = own?.targets.find(({ kind }) => kind.some((each) => each.endsWith("lib")));
  if (own === undefined || library === undefined) {
    throw userError(
      "unknown-format",
      `${request.path} has no library. Name the folder of the crate that holds the bindings.`,
    );
  }
  return {
    folder,
    source: library.src_path,
    name: library.name.replaceAll("-", "_"),
    editions: [library.edition],
    package: own,
  };
}

/** Returns the folder of the documents, or the run that failed. */
async function document(
  request: ReadRequest,
  crate: Crate,
  triple: string,
  scratch: string,
): Promise<string | RunResult> {
  const byCargo = crate.package && (await documentWithCargo(request, crate.folder, crate.package, triple, scratch));
  if (byCargo?.outcome === "ok") return join(scratch, "target", triple, "doc");
  const rustdoc = requireProgram(["rustdoc"], "a Rust crate", INSTALL);
  const output = join(scratch, triple);
  let first = byCargo;
  for (const edition of crate.editions) {
    const names = ["--crate-type", "lib", "--crate-name", crate.name, "--edition", edition, "--target", triple];
    const result = await run(request, rustdoc, [crate.source, ...names, ...FLAGS, "-o", output], crate.folder);
    first ??= result;
    if (result.outcome !== "ok") continue;
    if (byCargo !== null) {
      const text = `${request.path} was read without its build script, its dependencies and its features, since cargo failed: ${firstError(byCargo)}`;
      request.warn({ code: "without-cargo", text });
    }
    return output;
  }
  return first ?? output;
}

/** cargo would write Cargo.lock into the crate's folder, so it is run on a temporary crate that depends on that one. */
function documentWithCargo(
  request: ReadRequest,
  folder: string,
  { name, version }: { name: string; version: string },
  triple: string,
  scratch: string,
): Promise<RunResult> {
  const manifest = join(scratch, "Cargo.toml");
  if (!existsSync(manifest)) {
    const dependency = `${JSON.stringify(name)} = { path = ${JSON.stringify(folder)} }`;
    writeFileSync(
      manifest,
      `[package]\nname = "truelayout-reader"\nversion = "0.0.0"\nedition = "2021"\n[workspace]\n[dependencies]\n${dependency}\n`,
    );
    mkdirSync(join(scratch, "src"));
    writeFileSync(join(scratch, "src", "lib.rs"), "#![no_std]\n");
    const lock = [".", "..", "../.."].map((up) => join(folder, up, "Cargo.lock")).find(existsSync);
    if (lock !== undefined) copyFileSync(lock, join(scratch, "Cargo.lock"));
  }
  const paths = ["--manifest-path", manifest, "--target-dir", join(scratch, "target")];
  const args = ["doc", "--offline", "--quiet", "--lib", "-p", `${name}@${version}`, "--target", triple, ...paths];
  const RUSTDOCFLAGS = [process.env.RUSTDOCFLAGS ?? "", ...FLAGS].join(" ");
  return run(request, requireProgram(["cargo"], "a crate", INSTALL), args, folder, { RUSTDOCFLAGS });
}

function documentsIn(output: string, { name, folder }: Crate): Documents {
  const documents = new Map<string, CrateDocument | undefined>();
  const dependency = (crate: string): CrateDocument | undefined => {
    const path = join(output, `${crate}.json`);
    if (!documents.has(crate))
      documents.set(crate, existsSync(path) ? JSON.parse(readText(path, MAX_DOCUMENT_BYTES)) : undefined);
    return documents.get(crate);
  };
  const own = dependency(name);
  if (own === undefined || own.format_version < OLDEST_FORMAT) {
    throw userError(
      "no-compiler",
      `this rustdoc does not describe the crate ${name} in a form that can be read. ${INSTALL}`,
    );
  }
  return { own, dependency, folder };
}

function run(request: ReadRequest, program: string, args: string[], cwd: string, env = {}): Promise<RunResult> {
  return runCommand(request, { program, args, cwd, env: { ...ENVIRONMENT, ...env } }, `read ${request.path}`);
}

function firstError({ stderr, ending }: RunResult): string {
  return /^error.*/m.exec(stderr)?.[0] ?? `it ${ending}`;
}

function failure({ path }: ReadRequest, program: string, result: RunResult): Error {
  const said = result.stderr.slice(Math.max(result.stderr.search(/^error/m), 0));
  const advice = said.includes("offline") ? " Run 'cargo fetch' in its folder first." : "";
  return userError(
    "invalid-bindings",
    message`cannot read ${path}: ${program} ${describeEnding(result)}.${advice}\n${indented(excerptOf(said))}`,
  );
}
