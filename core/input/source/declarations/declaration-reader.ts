// Gives a source its `api`. It finds the names that the source declares (c-syntax/), adds probes that make the compiler
// describe them (probe-plan.ts, marked-text.ts), and reads the answers from the debug info (described-entities.ts).
// Whatever is left without an answer is named in a warning.

import { type Entity, entitiesOf, hasSymbol } from "../../../c-syntax/entities.js";
import { type ScanResult, scanDeclarations } from "../../../c-syntax/scan.js";
import { type Item, parseTree } from "../../../c-syntax/tree.js";
import { VisibilityReader } from "../../../c-syntax/visibility.js";
import { readLayoutBytes } from "../../../debuginfo/read.js";
import { type Api, type Declaration, isRecord, type LayoutSet } from "../../../layout/model.js";
import { reachableTypes, rootsOf } from "../../../layout/reachable.js";
import { abridged } from "../../../support/abridge.js";
import { groupBy } from "../../../support/group.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { LoadOptions } from "../../loaded.js";
import type { Compilation, Rewriter } from "../compile/compilation.js";
import { shownPathsOf } from "../compile/shown-paths.js";
import { chooseFiles } from "./chosen-files.js";
import { CALLING_CONVENTION_KEYWORD, Conventions } from "./conventions.js";
import { declarationOf, matchDescriptions } from "./described-entities.js";
import { instantiationProbes, matchInstantiations } from "./instantiations.js";
import { markedText } from "./marked-text.js";
import { MARKED_FILE, ProbePlan, probesFor } from "./probe-plan.js";
import { renamedByPragmas, SymbolNames } from "./symbol-names.js";

export class DeclarationReader implements Rewriter {
  private readonly isCpp: boolean;
  private source = "";
  private scanned: ScanResult = { declarations: [], classInstantiations: [], unread: [] };
  private plan = new ProbePlan(new Map());
  private visibility = new VisibilityReader([]);
  private renamed = new Map<string, string>();
  private object: Buffer = Buffer.alloc(0);

  constructor(
    private readonly compilation: Compilation,
    private readonly options: LoadOptions,
  ) {
    this.isCpp = compilation.settings.language === "c++";
  }

  private get dialect(): { isCpp: boolean; isGcc: boolean } {
    return { isCpp: this.isCpp, isGcc: this.compilation.toolchain.family === "gcc" };
  }

  rewrite(preprocessed: string): string {
    if (preprocessed !== this.source) this.scan(preprocessed);
    return markedText(preprocessed, this.plan.probes, this.dialect);
  }

  private scan(preprocessed: string): void {
    const { isCpp } = this;
    const { items, directives } = parseTree(preprocessed, "preprocessed");
    const isChosenFile = chooseFiles(this.compilation, items, this.options);
    const isChosen = ({ file }: Item) => isChosenFile(file.includedPath) || isChosenFile(file.path);
    // In C, a member matters only for the calling convention of a function that it points to.
    const withMembers = isCpp || CALLING_CONVENTION_KEYWORD.test(preprocessed);
    const { declarations, classInstantiations, unread } = scanDeclarations(items, isCpp, withMembers);
    this.source = preprocessed;
    this.renamed = renamedByPragmas(directives);
    this.visibility = new VisibilityReader(directives);
    this.scanned = {
      declarations,
      classInstantiations: classInstantiations.filter(({ name }) => isChosen(name)),
      unread: unread.filter(isChosen),
    };
    const chosen = entitiesOf(declarations, isCpp).filter(
      (entity) => entity.some(({ name }) => isChosen(name)) && hasSymbol(entity),
    );
    const probes = [...probesFor(chosen, this.dialect), ...instantiationProbes(this.scanned)];
    // A later run differs only in what follows the source, so what the compiler refused stays refused.
    for (const [index, probe] of probes.entries())
      probe.techniques = this.plan.probes.get(index + 1)?.techniques ?? probe.techniques;
    this.plan = new ProbePlan(new Map(probes.map((probe, index) => [index + 1, probe])));
  }

  dropRejectedProbes({ stderr }: RunResult): boolean {
    return this.plan.dropRejected(stderr);
  }

  read(object: Buffer, name: string): LayoutSet {
    this.plan.accept();
    const layouts = readLayoutBytes(object, name, { withFunctions: true, declarationsIn: MARKED_FILE });
    if (!this.isCpp) return layouts;
    this.object = object;
    // Some members were marked in case they were methods.
    for (const type of reachableTypes(rootsOf(layouts))) {
      for (const member of isRecord(type) ? type.members : []) {
        const marked =
          member.location?.file.endsWith(MARKED_FILE) &&
          this.plan.probes.get(member.location.line ?? 0)?.entity[0].name;
        if (marked) member.location = { file: marked.file.path, line: marked.line, column: null };
      }
    }
    return layouts;
  }

  /** Call this last, with the types of the latest compile. It copies some types, with the figures that they have then. */
  finish(layouts: LayoutSet): Api {
    const { target } = this.compilation.settings;
    const { isCpp, renamed, object } = this;
    const conventions = new Conventions(this.source, target, isCpp);
    const types = reachableTypes(rootsOf(layouts));
    conventions.applyToAll(types, this.scanned.declarations);
    const described = groupBy(
      [...(layouts.api?.functions ?? []), ...(layouts.api?.variables ?? [])],
      ({ location }) => location?.line ?? 0,
    );
    const symbols = new SymbolNames({ target, isCpp, renamed, object });
    const matches = [
      matchDescriptions(this.plan.probes, described, symbols, isCpp),
      matchInstantiations(this.plan.probes, described, symbols),
    ];
    const found = matches.flatMap((each) => each.found);
    const shownPath = shownPathsOf(this.compilation);
    const unstated = this.unstatedVisibility(found.map(({ entity }) => entity));
    const bySymbol = new Map<string, Declaration>();
    for (const match of found) {
      const { entity } = match;
      const declaration = declarationOf(match, isCpp);
      declaration.type = conventions.applied(declaration.type, entity);
      declaration.location = { file: shownPath(entity[0].name.file.path), line: entity[0].name.line, column: null };
      if (declaration.linkage === "external") declaration.visibility = this.visibility.of(entity) ?? unstated;
      if (entity[0].scope.isPrivate && !entity[0].keywords.has("friend")) declaration.isPrivate = true;
      // Several names may have one asm label. The symbol is then known by the first.
      if (!bySymbol.has(declaration.linkageName)) bySymbol.set(declaration.linkageName, declaration);
    }
    const places = this.scanned.unread.map(({ file, line }) => `the declaration at ${shownPath(file.path)}:${line}`);
    this.warnOfUnread([...new Set([...matches.flatMap(({ unread }) => unread), ...places])]);
    const all = [...bySymbol].sort(([a], [b]) => Number(a > b) - Number(a < b)).map(([, declaration]) => declaration);
    return {
      functions: all.filter((each) => each.kind === "function"),
      variables: all.filter((each) => each.kind === "variable"),
      ...{ symbols: null, versions: [], soname: null, hasDebugInfo: true },
    };
  }

  /** MinGW's linker exports every symbol, until one is marked. Microsoft's exports only those that are marked. */
  private unstatedVisibility(entities: readonly Entity[]): Declaration["visibility"] {
    const { target } = this.compilation.settings;
    const flag = this.compilation.flags().findLast(([word]) => word.startsWith("-fvisibility="))?.[0];
    const isHidden =
      target.container === "coff"
        ? target.systemCompiler === "msvc" || entities.some((entity) => this.visibility.of(entity) === "exported")
        : /=(hidden|internal)$/.test(flag ?? "");
    return isHidden ? "hidden-by-default" : "exported-by-default";
  }

  private warnOfUnread(names: string[]): void {
    if (names.length === 0) return;
    const { source, warnings } = this.compilation;
    const text = `the compiler did not describe ${abridged(names)} in ${source.name}, so ${names.length === 1 ? "it is" : "they are"} not checked.`;
    warnings.push({ code: "unread-declaration", text, types: names });
  }
}
