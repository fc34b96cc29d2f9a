// Walks from the exported symbols through all the types that they reach, and keeps the engine's differences for each.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { type Declaration, isRecord, type SourceLocation, type Type } from "../../../core/layout/model.js";
import type { DiffContext } from "../../compare/diff/context.js";
import { diffPair, diffTypes } from "../../compare/diff/diff.js";
import type { Difference, Finding, Site } from "../../compare/diff/findings.js";
import { placeThrough, type TypePath } from "../../compare/diff/paths.js";
import { describePath, printPath } from "../../compare/diff/steps.js";
import { describeUnstated } from "../../compare/diff/wording.js";
import { withParameterName } from "../../compare/functions.js";
import { type Reach, UNREACHED, type Unchecked } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { nameOfType, symbolsOf } from "../surface.js";
import { opaqueByPlace } from "./opaque.js";

export interface Edge {
  site: Site;
  parent: TypeNode;
  child: TypeNode;
}

export interface TypeNode {
  /** `hidden` is a record that the debug info shows to be private, whose differences harm no program. */
  role: "function" | "variable" | "record" | "enum" | "hidden";
  subject: string;
  /** The other names that the subject has for an allow file. */
  aliases: string[];
  from: Type;
  to: Type;
  location: SourceLocation | null;
  /** Whether the library follows Microsoft's C++ ABI, and not the Itanium one. */
  isMicrosofts: boolean;
  /** Set when the node is an exported symbol's own. */
  symbol: string | null;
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
  private readonly byTypes = new Map<Type, TypeNode[]>();
  private readonly pending: [TypeNode, () => Finding[]][] = [];
  private readonly isOpaque: (type: Type) => boolean;
  private readonly isMicrosofts: boolean;

  constructor(
    private readonly pair: SurfacePair,
    readonly context: DiffContext,
  ) {
    this.isOpaque = this.headers === null ? opaqueByPlace(pair.before) : () => false;
    const { target, set, api } = pair.before;
    const hasMicrosoftNames = symbolsOf(api).some(({ name }) => name.startsWith("?"));
    this.isMicrosofts = target?.systemCompiler === "msvc" || set.machine.container === "pdb" || hasMicrosoftNames;
  }

  /** Old programs were built with the old headers, so the new ones count only when the old are not given. */
  private get headers() {
    return this.pair.before.headers ?? this.pair.after.headers;
  }

  addSymbol(subject: string, from: Declaration, to: Declaration): TypeNode {
    const node = this.create(from.kind, subject, from.type, to.type, to.location);
    node.symbol = subject;
    node.aliases = [from.name, from.linkageName];
    this.pending.push([node, () => this.symbolFindings(from, to)]);
    return node;
  }

  /** Adds a type that counts even though no symbol may lead to it. */
  addDeclared(subject: string, from: Type, to: Type): void {
    if (this.byTypes.get(from)?.some((node) => node.to === to)) return;
    const node = this.nodeFor(subject, from, to);
    if (node.role === "enum" && nameOfType(from) !== null)
      this.pending.push([node, () => diffTypes(from, to, this.context)]);
  }

  /** Goes breadth first, so that each type is met by a shortest path. */
  explore(): void {
    for (const [node, findingsOf] of this.pending) {
      for (const finding of findingsOf()) {
        if (finding.is === "difference") node.differences.push(finding);
        else if (node.role === "hidden") continue;
        else if (finding.is === "pair") this.follow(node, finding.site, finding.from, finding.to);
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
    if (given === parent.from && givenTo === parent.to && site.path.length === 0) return;
    if (site.behindPointer && given.kind !== "function" && this.headers?.isPrivate(given)) return;
    const { before, after } = this.pair;
    const from = given.kind === "incomplete" ? (before.headers?.definitionOf(given.name) ?? given) : given;
    const to = givenTo.kind === "incomplete" ? (after.headers?.definitionOf(givenTo.name) ?? givenTo) : givenTo;
    if (from.kind === "incomplete" || to.kind === "incomplete") {
      this.reportDeclaredOnly(parent, from, to);
      return;
    }
    const subject = subjectOf(parent, site, from);
    if (subject.length > MAX_SUBJECT_LENGTH) return;
    const child = this.nodeFor(subject, from, to, site.behindPointer && this.isOpaque(from));
    child.location ??= site.named?.type.location ?? site.members[1]?.location ?? parent.location;
    if (child.aliases.length === 0 && subject.startsWith(parent.subject) && nameOfType(from) === null) {
      child.aliases = [parent.subject, ...parent.aliases];
    }
    const edge = { site, parent, child };
    parent.outgoing.push(edge);
    child.incoming.push(edge);
  }

  private reportDeclaredOnly(parent: TypeNode, from: Type, to: Type): void {
    // The C++ library keeps its own classes stable. Only the instances of its templates depend on the user's types.
    if (/^std::[^<]*$/.test(nameOfType(from) ?? "")) return;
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

  private nodeFor(subject: string, from: Type, to: Type, isHidden = false): TypeNode {
    const role = from.kind === "function" || from.kind === "enum" ? from.kind : isHidden ? "hidden" : "record";
    const partners = this.byTypes.get(from) ?? [];
    // Two callbacks may share a function type, and each is told under its own name.
    const isSame = (node: TypeNode) =>
      node.to === to && node.role === role && (role !== "function" || node.subject === subject);
    let node = partners.find(isSame);
    if (node === undefined) {
      node = this.create(role, subject, from, to, "location" in to ? to.location : null);
      partners.push(node);
      this.byTypes.set(from, partners);
      this.pending.push([node, () => diffPair(from, to, this.context)]);
    }
    return node;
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
      isMicrosofts: this.isMicrosofts,
      symbol: null,
      differences: [],
      outgoing: [],
      incoming: [],
    };
    this.nodes.push(node);
    return node;
  }
}

/** A type without a name goes by its typedef, or by the place where it is used. */
function subjectOf(parent: TypeNode, site: Site, type: Type): string {
  if (site.virtual !== undefined) return `${site.virtual.declaredIn}::${describePath(site.path)}`;
  return nameOfType(type) ?? site.named?.type.name ?? parent.subject + printPath(site.path);
}

export function reachOf(node: TypeNode): Reach {
  const symbols = new Set<string>();
  // Each node that leads here is kept with its next step towards this one.
  const steps = new Map<TypeNode, Edge | null>([[node, null]]);
  let nearest: TypeNode | undefined;
  for (const each of steps.keys()) {
    if (each.symbol !== null) {
      nearest ??= each;
      symbols.add(each.symbol);
    }
    for (const edge of each.incoming) if (!steps.has(edge.parent)) steps.set(edge.parent, edge);
  }
  if (nearest === undefined) return UNREACHED;
  const sites: TypePath[] = [];
  for (let edge = steps.get(nearest); edge; edge = steps.get(edge.child)) sites.push(edge.site);
  const { path } = sites.reduceRight((inner, outer) => placeThrough(outer, inner), { path: [], behindPointer: false });
  // The first step names the parameter, so a C++ function's own list of parameters is left out.
  const start =
    nearest.role === "function" && path.length > 0 ? (nearest.aliases[0] ?? nearest.subject) : nearest.subject;
  return { path: start + printPath(path), symbols: [...symbols] };
}
