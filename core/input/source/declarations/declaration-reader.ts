// Gives a source its `api`: finds the names that it declares, and has the compiler describe them.

import {
  asmLabelOf,
  type Entity,
  entitiesOf,
  hasSymbol,
  isMember,
  isThreadLocal,
  linkageOf,
  parameterNamesOf,
  qualifiedName,
} from "../../../c-syntax/entities.js";
import { parseItems } from "../../../c-syntax/items.js";
import { type Declared, scanDeclarations } from "../../../c-syntax/scan.js";
import { demangle } from "../../../debuginfo/demangle/demangle.js";
import { signatureOf, withoutQualifiers } from "../../../debuginfo/link/signature.js";
import { readLayoutBytes } from "../../../debuginfo/read.js";
import { type Api, type Declaration, isRecord, type LayoutSet, type Type, underlying } from "../../../layout/model.js";
import { reachableTypes, rootsOf } from "../../../layout/reachable.js";
import { abridged } from "../../../support/abridge.js";
import { groupBy } from "../../../support/group.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { LoadOptions } from "../../loaded.js";
import type { Compilation, Rewriter } from "../compile/compilation.js";
import { shownPathsOf } from "../compile/shown-paths.js";
import { chooseFiles } from "./chosen-files.js";
import { Conventions } from "./conventions.js";
import { isConstructorOrDestructor, MARKED_FILE, markedText, probeName } from "./marked-text.js";
import {
  completeObjectVariant,
  renamedByPragmas,
  staticMembersIn,
  symbolFromTwin,
  symbolOfLabel,
} from "./symbol-names.js";

export class DeclarationReader implements Rewriter {
  private readonly isCpp: boolean;
  private source = "";
  private declarations: Declared[] = [];
  /** By their lines in the marked file. */
  private entities = new Map<number, Entity>();
  /** The lines of the entities whose probes the compiler refused. */
  private readonly refused = new Set<number>();
  private renamed = new Map<string, string>();
  private staticMembers = new Map<string, string>();

  constructor(
    private readonly compilation: Compilation,
    private readonly options: LoadOptions,
  ) {
    this.isCpp = compilation.settings.language === "c++";
  }

  rewrite(preprocessed: string): string {
    const { isCpp, compilation } = this;
    if (preprocessed !== this.source) {
      const { items, pragmas } = parseItems(preprocessed);
      const isChosen = chooseFiles(compilation, items, this.options);
      this.source = preprocessed;
      this.renamed = renamedByPragmas(pragmas);
      this.declarations = scanDeclarations(items, isCpp);
      const chosen = entitiesOf(this.declarations, isCpp).filter(
        (entity) => entity.some(({ name }) => isChosen(name.file.path)) && hasSymbol(entity),
      );
      this.entities = new Map(chosen.map((entity, index) => [index + 1, entity]));
    }
    const accepted = new Map([...this.entities].filter(([line]) => !this.refused.has(line)));
    return markedText(preprocessed, accepted, { isCpp, isGcc: compilation.toolchain.family === "gcc" });
  }

  dropRejectedProbes({ stderr }: RunResult): boolean {
    const before = this.refused.size;
    for (const [, line] of stderr.matchAll(new RegExp(`${MARKED_FILE}:(\\d+)[:\\d]* (?:fatal )?error`, "g")))
      this.refused.add(Number(line));
    return this.refused.size > before;
  }

  read(object: Buffer, name: string): LayoutSet {
    if (this.isCpp) this.staticMembers = staticMembersIn(object);
    return readLayoutBytes(object, name, { withFunctions: true, declarationsIn: MARKED_FILE });
  }

  /** Call this last, with the types of the latest compile. It copies some types, with the figures that they have then. */
  finish(layouts: LayoutSet): Api {
    const { settings, source, warnings } = this.compilation;
    const conventions = new Conventions(this.source, settings.target, this.isCpp);
    const types = reachableTypes(rootsOf(layouts));
    conventions.applyToAll(types, this.declarations);
    const described = groupBy(
      [...(layouts.api?.functions ?? []), ...(layouts.api?.variables ?? [])],
      ({ location }) => location?.line,
    );
    const shownPath = shownPathsOf(this.compilation);
    const bySymbol = new Map<string, Declaration>();
    const unread: Entity[] = [];
    for (const [line, entity] of this.entities) {
      const declaration = this.declare(entity, line, described.get(line) ?? [], types);
      if (declaration === null) {
        unread.push(entity);
        continue;
      }
      declaration.type = conventions.applied(declaration.type, entity);
      declaration.location = { file: shownPath(entity[0].name.file.path), line: entity[0].name.line, column: null };
      // Several names may have one asm label. The symbol is then known by the first.
      if (!bySymbol.has(declaration.linkageName)) bySymbol.set(declaration.linkageName, declaration);
    }
    const missing = this.stillMissing(unread, described);
    if (missing.length > 0) {
      const text = `the compiler did not describe ${abridged(missing)} in ${source.name}, so they are left out.`;
      warnings.push({ code: "unread-declaration", text, types: missing });
    }
    const all = [...bySymbol].sort(([a], [b]) => Number(a > b) - Number(a < b)).map(([, declaration]) => declaration);
    return {
      functions: all.filter((each) => each.kind === "function"),
      variables: all.filter((each) => each.kind === "variable"),
      ...{ symbols: null, versions: [], soname: null, hasDebugInfo: true },
    };
  }

  /**
   * Two declarations that spell one function's parameters differently count as two entities, of which the compiler
   * describes one. So an entity is missing only if it was refused, or if nothing with its name was described.
   */
  private stillMissing(unread: readonly Entity[], described: ReadonlyMap<unknown, unknown>): string[] {
    const nameAt = (line: number) => this.entities.get(line)?.map(qualifiedName)[0] ?? "";
    const found = new Set([...this.entities.keys()].filter((line) => described.has(line)).map(nameAt));
    // Of several overloads in one statement, clang describes only the last.
    const sharesStatement = ({ name, statement }: Declared): boolean =>
      statement.filter(({ text }) => text === name.text).length > 1 && statement.some(({ text }) => text === ",");
    const names = unread.flatMap(([first]) =>
      found.has(qualifiedName(first)) && !sharesStatement(first) ? [] : qualifiedName(first),
    );
    return [...new Set([...names, ...[...this.refused].map(nameAt)])];
  }

  private declare(
    entity: Entity,
    line: number,
    described: readonly Declaration[],
    types: ReadonlySet<Type>,
  ): Declaration | null {
    const isTwin = ({ name }: Declaration) => name.endsWith(probeName(line));
    const stated = this.isCpp ? described.findLast((each) => !isTwin(each)) : fromPointer(described[0]);
    if (!stated) return null;
    const { type, kind } = stated;
    const linkage = linkageOf(entity, kind, this.isCpp, isConstant(type));
    const plain = this.isCpp ? qualifiedName(entity[0]) : entity[0].name.text;
    const symbol = this.symbolOf(entity, stated, described.find(isTwin), types);
    let names = demangle(symbol) ?? { name: plain, displayName: plain };
    let linkageName = symbol;
    if (this.isCpp && linkage === "static") {
      // Compilers disagree on the symbols of what no other unit can see.
      linkageName = type.kind === "function" ? signatureOf(plain, type, "") : plain;
      names = { name: plain, displayName: linkageName };
    }
    const common = { ...names, linkageName, linkage };
    if (stated.kind === "variable") return { ...stated, ...common, threadLocal: isThreadLocal(entity) };
    return {
      ...stated,
      ...common,
      parameterNames: parameterNamesOf(entity, stated.type.parameters.length, this.isCpp),
    };
  }

  private symbolOf(
    entity: Entity,
    stated: Declaration,
    twin: Declaration | undefined,
    types: ReadonlySet<Type>,
  ): string {
    const [first] = entity;
    const label = asmLabelOf(entity) ?? this.renamed.get(first.name.text);
    if (label !== undefined) return symbolOfLabel(label, this.compilation.settings.target);
    const isMangled = this.isCpp && /^(_Z|\?)/.test(stated.linkageName);
    if (isMangled)
      return isConstructorOrDestructor(first) ? completeObjectVariant(stated.linkageName) : stated.linkageName;
    if (!isMember(first)) return first.name.text;
    if (!twin || !first.isFunction) return this.staticMembers.get(qualifiedName(first)) ?? qualifiedName(first);
    const isDestructor = first.name.text.startsWith("~");
    const isVirtual = isDestructor && hasVirtualDestructor(first.scope.path.join("::"), types);
    return symbolFromTwin(twin.linkageName, twin.name.replace(/.*::/, ""), { isDestructor, isVirtual });
  }
}

/** In C the probe is a pointer, and what it points to has the type of the function or variable. */
function fromPointer(probe: Declaration | undefined): Declaration | undefined {
  if (probe?.kind !== "variable" || probe.type.kind !== "pointer") return undefined;
  const { name, displayName, linkageName, linkage, location } = probe;
  const type = underlying(probe.type.target);
  if (type.kind !== "function") return { ...probe, type: probe.type.target };
  const parameters = type.parameters.map(withoutQualifiers);
  const common = { name, displayName, linkageName, linkage, location };
  return { kind: "function", ...common, type: { ...type, parameters }, parameterNames: [], thisType: null };
}

function isConstant(type: Type): boolean {
  if (type.kind === "qualified") return type.qualifier === "const" || isConstant(type.target);
  return type.kind === "array" ? isConstant(type.element) : type.kind === "typedef" && isConstant(type.target);
}

function hasVirtualDestructor(className: string, types: ReadonlySet<Type>): boolean {
  for (const type of types) {
    if (isRecord(type) && type.name === className)
      return type.vtable?.functions.some(({ name }) => name[0] === "~") ?? false;
  }
  return false;
}
