// Lists what preprocessed C or C++ declares at the level of namespaces and classes. Debug info leaves out the functions
// and variables that a header only declares, and never says which are inline, so their names are found here.
//
// Every statement is accounted for: it declares names, or it is known to declare none, or it is listed as unread.

import { type Declaration, type Declarator, readDeclaration, readDeclarator } from "./declarator.js";
import { ATTRIBUTE, componentsOf, endOfArguments, phrasesOf, withoutArguments } from "./phrases.js";
import { isTagKeyword, type Statement, statementsIn } from "./statements.js";
import { type Item, isWord } from "./tree.js";

export interface Scope {
  /** The namespaces and classes around a declaration. An anonymous one is null. */
  path: readonly (string | null)[];
  /** For a class, the last item of the statement that defines it or the outermost class around it. */
  classEnd: Item | null;
  /** How many names of `path` are those of namespaces. */
  namespaceDepth: number;
  isExternC: boolean;
  /** Whether a member is under its class's `private:`, or at the start of a `class`. */
  isPrivate: boolean;
  /** Whether a class in `path` has only a typedef's name. */
  isNamedByTypedef: boolean;
  /** The name of the outermost class template around a declaration. */
  template: Item | null;
  /** The attributes of the namespaces and of the classes in `path`, innermost first. */
  namespaceAttributes: readonly Item[];
  classAttributes: readonly Item[];
}

/** What `template` or `extern template` before a declaration makes of it. */
export interface TemplateHead {
  kind: "template" | "specialization" | "instantiation" | "extern-instantiation";
  items: readonly Item[];
}

export interface Declared extends Declarator {
  name: Item;
  scope: Scope;
  head: TemplateHead | null;
  /** The phrases before the name, outside any brackets. Keywords such as `static` and `typedef` are among them. */
  keywords: ReadonlySet<string>;
  /** The phrases of the whole statement, without its template head and the body of a function. */
  statement: readonly Item[];
  /** The semicolon or body that ends the statement. */
  end: Item;
  hasBody: boolean;
}

export interface ScanResult {
  /** Function and variable templates are left out, since they have no symbols. Members of class templates are in. */
  declarations: Declared[];
  /** Explicit instantiations of classes, such as `extern template class Box<int>;`. The name is the class's. */
  classInstantiations: Declared[];
  /** The first item of each statement that was not understood. */
  unread: Item[];
}

const GLOBAL: Scope = {
  path: [],
  classEnd: null,
  namespaceDepth: 0,
  isExternC: false,
  isPrivate: false,
  isNamedByTypedef: false,
  template: null,
  namespaceAttributes: [],
  classAttributes: [],
};
const MAX_DEPTH = 256;
const DECLARES_NOTHING = /^(_Static_assert|static_assert|@asm|__if_exists|__if_not_exists)$/;

/** Without `withMembers`, the bodies of records are passed over. That is much quicker for a header that is mostly structs. */
export function scanDeclarations(items: readonly Item[], isCpp: boolean, withMembers = true): ScanResult {
  const scanner = new Scanner(isCpp, withMembers);
  scanner.scan(items, GLOBAL);
  return scanner.result;
}

/** A statement whose `extern "C"` and template head have been read. */
interface Parts {
  phrases: Item[];
  head: TemplateHead | null;
  end: Item;
  scope: Scope;
}

class Scanner {
  readonly result: ScanResult = { declarations: [], classInstantiations: [], unread: [] };
  /** The attributes that classes were given before their definitions, by qualified name. */
  private readonly forwardAttributes = new Map<string, Item[]>();
  private depth = 0;

  constructor(
    private readonly isCpp: boolean,
    private readonly withMembers: boolean,
  ) {}

  scan(items: readonly Item[], scope: Scope): void {
    if (this.depth >= MAX_DEPTH) {
      this.result.unread.push(...items.slice(0, 1));
      return;
    }
    this.depth++;
    const isLabel = ({ text }: Item, index: number): boolean =>
      /^(public|protected|private)$/.test(text) && items[index + 1]?.text === ":";
    const labels = this.isCpp && scope.classEnd !== null ? items.filter(isLabel).reverse() : [];
    let current = scope;
    for (const statement of statementsIn(items, this.isCpp)) {
      while ((labels.at(-1)?.start ?? Number.POSITIVE_INFINITY) < statement.end.start)
        current = { ...scope, isPrivate: labels.pop()?.text === "private" };
      this.statement(statement, current);
    }
    this.depth--;
  }

  private statement({ items, end }: Statement, outer: Scope): void {
    const language = items[0]?.text === "extern" && items[1]?.kind === "string" ? items[1].text : null;
    const scope = language === null ? outer : { ...outer, isExternC: language === '"C"' };
    if (language !== null && items.length === 2) {
      this.scan(end.children ?? [], scope);
      return;
    }
    const own = items.slice(language !== null && items[2]?.text === "template" ? 2 : 0);
    const head = this.isCpp ? templateHeadOf(own) : null;
    const phrases = phrasesOf(own.slice(head?.items.length ?? 0), this.isCpp);
    const parts = { phrases, head, end, scope };
    const [first, second] = phrases.filter(({ text }) => text !== ATTRIBUTE).map(({ text }) => text);
    if (first === undefined || DECLARES_NOTHING.test(first)) return;
    if (!this.isCpp) this.declaration(parts);
    else if (first === "using") this.alias(parts);
    else if (first === "namespace" || (first === "inline" && second === "namespace")) this.namespace(parts);
    else if (!isDeductionGuide(parts)) this.declaration(parts);
  }

  private namespace({ phrases, end, scope }: Parts): void {
    if (end.text !== "{") return;
    // The `inline` of `namespace a::inline b` ends one phrase, and `b` is the next.
    const words = phrases.filter((each) => isWord(each) && each.text !== "namespace").flatMap(componentsOf);
    const names = words.filter((word) => word !== "inline");
    const path = [...scope.path, ...(names.length > 0 ? names : [null])];
    const namespaceAttributes = [...phrases.filter(({ text }) => text === ATTRIBUTE), ...scope.namespaceAttributes];
    this.scan(end.children ?? [], { ...scope, path, namespaceDepth: path.length, namespaceAttributes });
  }

  private alias({ phrases, head, end, scope }: Parts): void {
    const [name, equals] = [phrases[1], phrases.findIndex(({ text }) => text === "=")];
    if (name === undefined || equals < 0 || head !== null) return;
    const declarator = readDeclarator(phrases.slice(equals + 1), { isCpp: true });
    const keywords = new Set(["typedef"]);
    this.result.declarations.push({
      ...declarator,
      name,
      scope,
      head,
      keywords,
      statement: phrases,
      end,
      hasBody: false,
    });
  }

  private declaration(parts: Parts): void {
    const { phrases, head, end, scope } = parts;
    const hasBody = end.text === "{";
    const className = scope.classEnd === null ? undefined : withoutArguments(scope.path.at(-1) ?? "");
    const declaration = readDeclaration(phrases, hasBody, { isCpp: this.isCpp, className });
    const keywords = new Set(declaration.specifiers.map(({ text }) => text));
    this.classBody(declaration, parts, keywords.has("typedef"));
    if (head?.kind === "template") return;
    for (const declarator of declaration.declarators) {
      const declared = { ...declarator, scope, head, keywords, statement: phrases, end, hasBody };
      if (declarator.name !== null) this.result.declarations.push({ ...declared, name: declarator.name });
      else if (declaration.definition === null) this.withoutName(declared);
    }
  }

  /** Takes a statement that has no declarator. */
  private withoutName(declared: Omit<Declared, "name">): void {
    const { statement, scope, head, keywords, suffix } = declared;
    const tag = statement.findIndex(isTagKeyword);
    const name = tag < 0 ? undefined : statement.slice(tag + 1).find(isWord);
    if (name !== undefined && declared.parameters === null) {
      if (head?.kind.endsWith("instantiation")) this.result.classInstantiations.push({ ...declared, name });
      else this.forwardAttributes.set([...scope.path, name.text].join("::"), declared.attributes);
      return;
    }
    // These are a bit-field without a name, `friend T;`, and Microsoft's member that is only a typedef's name.
    const isKnown = scope.classEnd !== null && (declared.parameters === null || suffix[0]?.text === ":");
    if (!isKnown && !keywords.has("typedef") && scope.template === null)
      this.result.unread.push(...statement.slice(0, 1));
  }

  private classBody({ definition, declarators }: Declaration, { head, end, scope }: Parts, isTypedef: boolean): void {
    if (!this.withMembers || definition === null || definition.keyword.text === "enum") return;
    // In `typedef struct { ... } Name`, the class takes the typedef's name for linkage.
    const name = definition.name ?? (isTypedef ? declarators[0]?.name : null) ?? null;
    const path = [...scope.path, ...(name === null ? [null] : componentsOf(name))];
    const forward = this.forwardAttributes.get(path.join("::")) ?? [];
    const isTemplate = head?.kind === "template";
    // An explicit instantiation of a class does not instantiate its member templates.
    if (isTemplate && scope.template !== null) return;
    this.scan(definition.body.children ?? [], {
      ...scope,
      path,
      classEnd: scope.classEnd ?? end,
      isExternC: false,
      isPrivate: definition.keyword.text === "class",
      isNamedByTypedef: scope.isNamedByTypedef || name !== definition.name,
      template: isTemplate ? (name ?? definition.keyword) : scope.template,
      classAttributes: [...definition.attributes, ...forward, ...scope.classAttributes],
    });
  }
}

function templateHeadOf(items: readonly Item[]): TemplateHead | null {
  const keyword = items.slice(0, 2).findIndex(({ text }) => text === "template");
  if (keyword < 0 || (keyword === 1 && !/^(extern|inline|static)$/.test(items[0]?.text ?? ""))) return null;
  if (items[keyword + 1]?.text !== "<") {
    return {
      kind: items[0]?.text === "extern" ? "extern-instantiation" : "instantiation",
      items: items.slice(0, keyword + 1),
    };
  }
  // A member of a template has one list of parameters for each level. All are empty in an explicit specialization.
  let [end, isEmpty] = [keyword, true];
  while (items[end]?.text === "template" && items[end + 1]?.text === "<") {
    isEmpty &&= items[end + 2]?.text === ">";
    end = Math.max(endOfArguments(items, end + 1), end + 2);
  }
  return { kind: isEmpty ? "specialization" : "template", items: items.slice(0, end) };
}

/** As in `Box(const char *) -> Box<std::string>;`. */
function isDeductionGuide({ phrases }: Parts): boolean {
  const [name, list, arrow] = phrases.filter(({ text }) => text !== ATTRIBUTE && text !== "explicit");
  return isWord(name) && list?.text === "(" && arrow?.text === "->";
}
