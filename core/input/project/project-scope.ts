// Which of the types that a project's sources bring are the project's own.

import { canonicalName } from "../../layout/canonical-name.js";
import type { LayoutSet } from "../../layout/model.js";
import { plainNames } from "../../layout/selection.js";
import { memoized } from "../../support/memoized.js";
import type { Warning } from "../../support/warnings.js";
import { matchesAny } from "../../support/wildcard.js";
import { normalised } from "../../toolchain/headers/system-files.js";
import type { LoadOptions } from "../loaded.js";
import { asksForSystemTypes, chooseWithin } from "../scope/scope.js";
import { declaringFile, isSystemType, type NamedType } from "../scope/system-types.js";
import type { Compilation } from "../source/compile/compilation.js";
import { realFilesOf } from "../source/compile/own-files.js";
import { declaredTypes } from "../source/listed-types.js";

/** The folders into which package managers install other people's libraries. */
const INSTALLED =
  /^\/(usr\/(local\/)?(include|lib\w*|share)|opt\/(homebrew|local)|(nix|gnu)\/store\/[^/]+)\/|^.*?\/(vcpkg_installed|vcpkg\/installed|\.conan2?)\//;

export class ProjectScope {
  /** The paths of `within` under which no source has had a type so far. */
  private readonly fruitless: Set<string>;
  private readonly patterns: string[];

  constructor(
    private readonly sourceFiles: readonly string[],
    private readonly options: LoadOptions,
  ) {
    this.fruitless = new Set(options.within);
    this.patterns = plainNames(options.types ?? []);
  }

  /** The types of one compile that the options keep. */
  typesIn(layouts: LayoutSet, compilation: Compilation): NamedType[] {
    const { within = [], withIncludes, systemTypes } = this.options;
    const all = declaredTypes(layouts);
    if (within.length > 0) return this.typesWithin(all, layouts, realFilesOf(compilation));
    if (withIncludes) return all;
    return all.filter((type) => {
      if (this.patterns.length > 0 && this.isSelected(type)) return true;
      return isSystemType(type, layouts) ? systemTypes : !this.isInstalled(declaringFile(type, layouts) ?? "");
    });
  }

  /** Whether the caller will show the type. The others are listed only so that a misspelt name gets a suggestion. */
  readonly isSelected = ({ name }: NamedType): boolean =>
    this.patterns.length === 0 ||
    matchesAny(this.patterns, name ?? "") ||
    this.patterns.some((pattern) => pattern.includes("<") && canonicalName(pattern) === canonicalName(name ?? ""));

  /** What to tell the user once every source has been seen. */
  warnings(database: string): Warning[] {
    if (this.fruitless.size === 0) return [];
    const text = `the sources of ${database} have no types under ${[...this.fruitless].join(" or ")}.`;
    return [{ code: "nothing-within", text }];
  }

  private typesWithin(
    all: readonly NamedType[],
    layouts: LayoutSet,
    realFileOf: (path: string) => string,
  ): NamedType[] {
    const leavesOutSystem = !asksForSystemTypes(this.options);
    const kept = new Set<NamedType>();
    for (const path of this.options.within ?? []) {
      const { listed } = chooseWithin("", all, layouts, { within: [path], leavesOutSystem, realFileOf });
      if (listed.length > 0) this.fruitless.delete(path);
      for (const type of listed) kept.add(type);
    }
    return all.filter((type) => kept.has(type));
  }

  private readonly isInstalled = memoized((file: string): boolean => {
    const folder = INSTALLED.exec(normalised(file))?.[0];
    return folder !== undefined && !this.holdsSources(folder);
  });

  /** A project may itself be built in such a folder. */
  private readonly holdsSources = memoized((folder: string): boolean =>
    this.sourceFiles.some((file) => normalised(file).startsWith(folder)),
  );
}
