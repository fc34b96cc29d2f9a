// Gathers the types of many compiles for one target into one graph, in which each type stands once. The sources finish
// in any order, but the result is as if they had been read in the database's.

import { mergedApi } from "../../layout/merged-api.js";
import { isRecord, type LayoutSet, type SourceLocation, type Type, underlying } from "../../layout/model.js";
import { reachableTypes } from "../../layout/reachable.js";
import { TypeNumbers } from "../../layout/type-numbers.js";
import { groupBy } from "../../support/group.js";
import { memoized } from "../../support/memoized.js";
import { distinctWarnings } from "../../support/warnings.js";
import type { LoadedProject, LoadedSource } from "../loaded.js";
import { definitionsIn, isTypedef } from "../scope/scope.js";
import type { NamedType } from "../scope/system-types.js";
import { fileIdentity } from "../source/compile/own-files.js";
import { replaceParts } from "./replace-parts.js";

/** The compile in which types are met. */
export interface SourceCompile {
  /** The source's position in the database. */
  position: number;
  unit: string;
  shownPath(path: string): string;
}

/** A type that the project lists, and where the earliest source in the database has it. */
interface Listed {
  position: number;
  index: number;
  unit: string;
  location: SourceLocation | null;
  /** These two are set once the source that claimed the type has finished. */
  type?: NamedType;
  source?: LoadedSource;
}

export class MergedSources {
  readonly numbers = new TypeNumbers(memoized(fileIdentity));
  private readonly listed = new Map<string, Listed>();
  /** The one copy of each named type. Those that had no probes are kept apart, so that no selected type comes to hold one. */
  private readonly selected = new Map<string, Type>();
  private readonly unselected = new Map<string, Type>();
  /** The sources without their types, each at its position. */
  private readonly sources: LoadedSource[] = [];

  constructor(private readonly isSelected: (type: NamedType) => boolean) {}

  /** Notes the types of one compile, and returns those that no compile has had before. */
  claim(types: readonly NamedType[], { position, unit, shownPath }: SourceCompile): NamedType[] {
    const fresh = types.filter((type, index) => {
      const known = this.listed.get(this.keyOf(type));
      if (known === undefined || position < known.position) {
        const location = type.location && { ...type.location, file: shownPath(type.location.file) };
        this.listed.set(this.keyOf(type), { ...known, position, index, unit, location });
      }
      return known === undefined;
    });
    // A type must get its number before the compiler's answers change its figures.
    for (const type of reachableTypes(fresh)) this.numbers.numberOf(type);
    return fresh;
  }

  /** Takes in the types that a source has claimed. The rest of its compile is let go. */
  add(loaded: LoadedSource, position: number): void {
    const source = { ...loaded, layouts: { ...loaded.layouts, types: [], typedefs: [] } };
    this.sources[position] = source;
    const claimed = definitionsIn(loaded.layouts);
    const visited = new Set<Type>();
    for (const selected of [true, false]) {
      for (const type of claimed.filter((each) => this.isSelected(each) === selected)) {
        const entry = this.listed.get(this.keyOf(type));
        if (entry) Object.assign(entry, { type: this.adopt(type, selected, visited), source });
      }
    }
  }

  /** Null when no source has compiled. */
  asProject(name: string): LoadedProject | null {
    const sources = Object.values(this.sources);
    const [first] = sources;
    if (first === undefined) return null;
    const sourceOfType = new Map<Type, LoadedSource>();
    const entries = [...this.listed.values()].sort((a, b) => a.position - b.position || a.index - b.index);
    const all = entries.flatMap(({ type, source, unit, location }) => {
      if (type === undefined || source === undefined) return [];
      sourceOfType.set(type, source);
      return Object.assign(type, { location }, "unit" in type && { unit });
    });
    const definitions = withDeclarationsResolved(all);
    const layouts: LayoutSet = {
      ...first.layouts,
      types: definitions.filter((type) => type.kind !== "typedef"),
      typedefs: definitions.filter((type) => type.kind === "typedef"),
      warnings: distinctWarnings(sources.flatMap((source) => source.layouts.warnings)),
      ...(first.layouts.api && {
        api: mergedApi(
          first.layouts.api,
          sources.map(({ layouts }) => layouts),
        ),
      }),
    };
    const language = sources.some((source) => source.language === "c++") ? "c++" : "c";
    return { kind: "project", name, layouts, target: first.target, language, sourceOfType };
  }

  /** An untagged type's number leaves out its name. */
  private keyOf(type: NamedType): string {
    return `${this.numbers.numberOf(type)} ${type.name}`;
  }

  /** Returns the one copy of `root`. If that is `root` itself, its parts are changed to the copies that we already have. */
  private adopt(root: NamedType, selected: boolean, visited: Set<Type>): Type {
    const pending: Type[] = [];
    const copyOf = (type: Type): Type => {
      if ("location" in type && type.name !== null) {
        const key = this.keyOf(type);
        const known = this.selected.get(key) ?? (selected ? undefined : this.unselected.get(key));
        if (known !== undefined) return known;
        (selected ? this.selected : this.unselected).set(key, type);
      }
      if (!visited.has(type)) pending.push(type);
      visited.add(type);
      return type;
    };
    const copy = copyOf(root);
    for (const type of pending) replaceParts(type, copyOf);
    return copy;
  }
}

/** A type that one source only declares may be defined in another. Pointers to it then lead to the definition. */
function withDeclarationsResolved(all: readonly NamedType[]): NamedType[] {
  const isDeclared = (type: Type): boolean => underlying(type).kind === "incomplete";
  const nameOf = (type: Type): string => `${type.kind === "typedef"} ${"name" in type && type.name}`;
  const isTagged = (type: NamedType): boolean => isTypedef(type) || (isRecord(type) && type.tagged);
  const byName = groupBy(
    all.filter((type) => isTagged(type) && !isDeclared(type)),
    nameOf,
  );
  const definitionOf = (type: Type): Type => {
    const [only, ...others] = (isDeclared(type) && type.kind !== "qualified" && byName.get(nameOf(type))) || [];
    return only !== undefined && others.length === 0 ? only : type;
  };
  for (const type of reachableTypes(all)) {
    if (type.kind !== "pointer") continue;
    const { target } = type;
    const inner = target.kind === "qualified" ? definitionOf(target.target) : definitionOf(target);
    if (target.kind !== "qualified") type.target = inner;
    else if (inner !== target.target) {
      const { sizeBits, alignBits, alignInferred } = inner;
      type.target = { ...target, target: inner, sizeBits, alignBits, alignInferred };
    }
  }
  return all.filter((type) => definitionOf(type) === type);
}
