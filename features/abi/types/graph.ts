// Walks from the exported symbols through all the types that they reach, and keeps the engine's differences for each.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import {
  type Declaration,
  type ExportedSymbol,
  isRecord,
  type SourceLocation,
  type Type,
  underlying,
} from "../../../core/layout/model.js";
import type { DiffContext } from "../../compare/diff/context.js";
import { diffPair, diffTypes } from "../../compare/diff/diff.js";
import type { Difference, Finding, Site } from "../../compare/diff/findings.js";
import { describePath, printPath } from "../../compare/diff/steps.js";
import { describeUnstated } from "../../compare/diff/wording.js";
import { withParameterName } from "../../compare/functions.js";
import type { Unchecked } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isHeadersOnly, isSourceFile, nameOfType } from "../surface.js";
import { opaqueByPlace } from "./opaque.js";
import { systemInsideTest } from "./system.js";

export interface Edge {
  site: Site;
  parent: TypeNode;
  child: TypeNode;
}

export interface TypeNode {
  /**
   * `hidden` is a record that the debug info shows to be private, and `system` is one of the system's whose inside does
   * not matter. Their differences harm no program.
   */
  role: "function" | "variable" | "typedef" | "record" | "enum" | "hidden" | "system";
  subject: string;
  /** The other names that the subject has for an allow file. */
  aliases: string[];
  from: Type;
  to: Type;
  location: SourceLocation | null;
  /** The old type as the headers define it, when `from` is the debug info's. */
  inHeaders?: Type;
  /** Set when the node is an exported symbol's own. */
  symbol: string | null;
  /** The symbol is the library's copy of something that programs compile too. */
  isInline: boolean;
  /** No symbol leads to it, and no headers were given that could tell whether it is public. */
  mayBePrivate: boolean;
  differences: { site: Site; difference: Difference }[];
  outgoing: Edge[];
  /** The first lies on a shortest way from a symbol. */
  incoming: Edge[];
}

/** Only damaged debug info has callbacks that take each other without end. */
const MAX_SUBJECT_LENGTH = 4000;

export class TypeGraph {
  /** In the order in which they were met. */
  readonly nodes: TypeNode[] = [];
  readonly notChecked: Unchecked[] = [];
  /** Two callbacks may share a function type, and each is told under its own name. So those are kept by subject. */
  private readonly known = new Map<Type | string, { from: Type; to: Type; node: TypeNode }[]>();
  private readonly pending: [TypeNode, () => Finding[]][] = [];
  private readonly isOpaque: (type: Type) => boolean;
  private readonly isSystemInside: ReturnType<typeof systemInsideTest>;
  /** What the symbols lead to, by role and name. The headers' definitions of the same types join these nodes. */
  private reached = new Map<string, TypeNode>();
  private mayBePrivate = false;

  constructor(
    private readonly pair: SurfacePair,
    readonly context: DiffContext,
  ) {
    this.isOpaque = this.headers === null ? opaqueByPlace(pair.before) : () => false;
    this.isSystemInside = systemInsideTest(pair);
  }

  /** Old programs were built with the old headers, so the new ones count only when the old are not given. */
  private get headers() {
    return this.pair.before.headers ?? this.pair.after.headers;
  }

  addSymbol({ displayName, binding }: ExportedSymbol, from: Declaration, to: Declaration): TypeNode {
    const node = this.create(from.kind, displayName, from.type, to.type, to.location);
    node.symbol = displayName;
    node.isInline = binding !== "global";
    node.aliases = [from.name, from.linkageName];
    this.pending.push([node, () => this.symbolFindings(from, to)]);
    return node;
  }

  /** Explores all that the symbols lead to. The types that are added after this count even though no symbol may. */
  finishSymbols(): void {
    this.explore();
    if (this.pair.before.headers === null || isHeadersOnly(this.pair.before)) return;
    const types = this.nodes.filter(({ symbol, subject }) => symbol === null && subject !== "");
    this.reached = new Map(types.map((node) => [`${node.role} ${canonicalName(node.subject)}`, node]));
  }

  /** Explores all that is known to be public. The types that are added after this may be private. */
  finishPublicTypes(): void {
    this.explore();
    this.mayBePrivate = true;
  }

  addDeclared(subject: string, from: Type, to: Type): void {
    if (this.pair.isIgnoredType?.(from, to)) return;
    const isNew = this.find(from, to, subject) === undefined;
    const node =
      from.kind === "typedef"
        ? this.create("typedef", subject, from, to, from.location)
        : this.nodeFor(subject, from, to);
    // The size of an enum is compared where a value of it is.
    const isValue = node.role === "typedef" || (node.role === "enum" && nameOfType(from) !== null && isNew);
    if (isValue) this.pending.push([node, () => diffTypes(from, to, this.context)]);
  }

  /** Goes breadth first, so that each type is met by a shortest path. */
  explore(): void {
    for (const [node, findingsOf] of this.pending) {
      for (const finding of findingsOf()) {
        const named = finding.site.named?.type;
        if (named?.kind === "typedef" && this.pair.isIgnoredType?.(named, named)) continue;
        if (finding.is === "difference") node.differences.push(finding);
        else if (node.role === "hidden") continue;
        else if (finding.is === "pair") this.follow(node, finding.site, finding.from, finding.to);
        else if (node.mayBePrivate) continue;
        else if (finding.unstated.what !== "offset" || finding.site.members[0] !== null) {
          // The place of a virtual base is never stated. It follows from sizes, which are checked.
          const { site, unstated } = finding;
          const reason = describeUnstated(unstated, site.behindPointer);
          this.notChecked.push({
            subject: (unstated.what === "definition" && unstated.name) || node.subject + printPath(site.path),
            reason,
          });
        }
      }
    }
    this.pending.length = 0;
  }

  private symbolFindings(from: Declaration, to: Declaration): Finding[] {
    if (from.kind !== "function" || to.kind !== "function") return diffTypes(from.type, to.type, this.context);
    const own = diffPair(from.type, to.type, this.context).map((finding) => withParameterName(finding, from));
    if (from.thisType === null || to.thisType === null) return own;
    const object = diffTypes(from.thisType, to.thisType, this.context).filter(({ is }) => is === "pair");
    return [
      ...object.map((finding) => ({ ...finding, site: { ...finding.site, path: [{ kind: "this" as const }] } })),
      ...own,
    ];
  }

  private follow(parent: TypeNode, site: Site, given: Type, givenTo: Type): void {
    if (parent.role === "enum") return;
    if (site.behindPointer && given.kind !== "function" && this.headers?.isPrivate(given)) return;
    const { before, after } = this.pair;
    const from = given.kind === "incomplete" ? (before.headers?.definitionOf(given.name) ?? given) : given;
    let to = givenTo.kind === "incomplete" ? (after.headers?.definitionOf(givenTo.name) ?? givenTo) : givenTo;
    if (this.pair.isIgnoredType?.(from, to)) return;
    const mayBeCovariant = parent.symbol !== null || parent.incoming[0]?.site.virtual !== undefined;
    if (mayBeCovariant && site.path[0]?.kind === "result" && site.pointers === 1) to = baseAtStart(to, from) ?? to;
    if (from.kind === "incomplete" || to.kind === "incomplete") {
      const hasLostDefinition = isRecord(from) && !isSourceFile(from.location?.file ?? "");
      if (!parent.mayBePrivate || hasLostDefinition) this.reportDeclaredOnly(parent, from, to);
      return;
    }
    const subject = subjectOf(parent, site, from, to);
    if (subject.length > MAX_SUBJECT_LENGTH) return;
    const isHidden =
      site.behindPointer &&
      (parent.mayBePrivate ? isRecord(from) && isSourceFile(from.location?.file ?? "") : this.isOpaque(from));
    const role = isHidden ? "hidden" : this.isSystemInside(from, to, parent.role === "system") ? "system" : "record";
    const child = this.nodeFor(subject, from, to, role);
    child.location ??= site.named?.type.location ?? site.members[1]?.location ?? parent.location;
    if (child.aliases.length === 0 && subject.startsWith(parent.subject) && nameOfType(from) === null) {
      child.aliases = [parent.subject, ...parent.aliases];
    }
    const edge = { site, parent, child };
    parent.outgoing.push(edge);
    if (child.mayBePrivate === parent.mayBePrivate) child.incoming.push(edge);
  }

  private reportDeclaredOnly(parent: TypeNode, from: Type, to: Type): void {
    // The C++ library keeps its own classes stable. Only the instances of its templates depend on the user's types.
    if (/^std::[^<]*(<(w?char), std::(\w+::)?char_traits<\2> ?>)?$/.test(nameOfType(from) ?? "")) return;
    // What the C library's own types point to is the C library's business.
    if (isRecord(parent.from) && !parent.from.name?.includes("<") && isSystemType(parent.from, this.pair.before.set))
      return;
    const side =
      from.kind === to.kind
        ? "both sides only declare"
        : `the ${from.kind === "incomplete" ? "old" : "new"} side only declares`;
    this.notChecked.push({
      subject: nameOfType(from) ?? parent.subject,
      reason: `${side} it, so its layout is not known`,
      isDeclaredOnly: this.headers === null,
    });
  }

  private find(from: Type, to: Type, subject: string, role?: TypeNode["role"]): TypeNode | undefined {
    const partners = this.known.get(from.kind === "function" ? subject : from);
    return partners?.find((each) => each.from === from && each.to === to && each.node.role === (role ?? each.node.role))
      ?.node;
  }

  private nodeFor(subject: string, from: Type, to: Type, asRecord: TypeNode["role"] = "record"): TypeNode {
    const role = from.kind === "function" || from.kind === "enum" ? from.kind : asRecord;
    const known = this.find(from, to, subject, role);
    if (known !== undefined) return known;
    const twin = this.reached.size > 0 ? this.reached.get(`${role} ${canonicalName(subject)}`) : undefined;
    const isTwin =
      twin !== undefined && canonicalName(nameOfType(twin.to) ?? "") === canonicalName(nameOfType(to) ?? "");
    const node = isTwin ? twin : this.create(role, subject, from, to, "location" in to ? to.location : null);
    if (isTwin) node.inHeaders ??= from;
    const key = from.kind === "function" ? subject : from;
    this.known.set(key, [...(this.known.get(key) ?? []), { from, to, node }]);
    this.pending.push([node, () => (isTwin ? this.furtherFindings(node, from, to) : diffPair(from, to, this.context))]);
    return node;
  }

  /** What the headers show of a type beyond what the debug info did. A PDB states no alignments, for one. */
  private furtherFindings({ differences }: TypeNode, from: Type, to: Type): Finding[] {
    const told = new Set(differences.map(identityOf));
    return diffPair(from, to, this.context).filter(
      (finding) => finding.is === "pair" || (finding.is === "difference" && !told.has(identityOf(finding))),
    );
  }

  private create(
    role: TypeNode["role"],
    subject: string,
    from: Type,
    to: Type,
    location: SourceLocation | null,
  ): TypeNode {
    const node = {
      role,
      subject,
      aliases: [],
      from,
      to,
      location,
      symbol: null,
      isInline: false,
      mayBePrivate: this.mayBePrivate,
      differences: [],
      outgoing: [],
      incoming: [],
    };
    this.nodes.push(node);
    return node;
  }
}

/** A type without a name goes by its typedef, or by the place where it is used. */
function subjectOf(parent: TypeNode, site: Site, type: Type, to: Type): string {
  if (site.virtual !== undefined) return `${site.virtual.declaredIn}::${describePath(site.path)}`;
  // Nothing else would tell the reader which typedef has come to stand for another instance of a template.
  if (parent.role === "typedef" && nameOfType(type) !== nameOfType(to)) return parent.subject;
  return nameOfType(type) ?? site.named?.type.name ?? parent.subject + printPath(site.path);
}

/** The base at the start of `derived` that is the new version of `base`. A pointer to the one is a pointer to the other. */
function baseAtStart(derived: Type, base: Type): Type | undefined {
  const name = nameOfType(base);
  if (name === null || name === nameOfType(derived)) return undefined;
  const found = new Set([derived]);
  for (const type of found) {
    if (canonicalName(nameOfType(type) ?? "") === canonicalName(name)) return type;
    for (const each of isRecord(type) ? type.bases : []) if (each.offsetBits === 0) found.add(underlying(each.type));
  }
  return undefined;
}

function identityOf({ site, difference }: TypeNode["differences"][number]): string {
  return `${printPath(site.path)} ${site.behindPointer} ${difference.kind}`;
}
