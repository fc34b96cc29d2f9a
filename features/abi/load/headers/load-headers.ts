// Compiles a library's headers, given as files and folders, into one set of declarations for each target. Each header
// ends up either in that set, or in its list of headers that were not read.

import { resolve } from "node:path";
import type { SourceLanguage } from "../../../../core/c-syntax/language.js";
import type { LoadedSource, LoadOptions } from "../../../../core/input/loaded.js";
import { fileIdentity } from "../../../../core/input/source/compile/own-files.js";
import { type CompileSettings, settingsFor } from "../../../../core/input/source/compile/settings.js";
import { pathInside } from "../../../../core/input/source/compile/shown-paths.js";
import { loadSource } from "../../../../core/input/source/load-source.js";
import { loadEach } from "../../../../core/input/targets.js";
import type { UnreadHeader } from "../../../../core/layout/model.js";
import { userError } from "../../../../core/support/errors.js";
import { memoized } from "../../../../core/support/memoized.js";
import { keptWhere } from "../../surface.js";
import type { HeaderFiles } from "./files.js";
import { mergeUnits, overruledFiles } from "./merge.js";
import { headersWithCppPart, mainLanguageOf, partitionInBoth, type TrialsByLanguage } from "./survey.js";
import { includeLines, Trials } from "./trials.js";
import { type Partition, partition, type Unit } from "./units.js";

/** These warnings are about which types a listing shows, and `abi` makes that choice itself. */
const LISTING_ADVICE = new Set(["types-in-includes", "types-from-includes", "nothing-within"]);

/** `likelyLanguage` is the main language, when something besides the headers tells it. */
export function loadHeaders(
  files: HeaderFiles,
  given: LoadOptions,
  likelyLanguage?: SourceLanguage,
): Promise<LoadedSource[]> {
  const options = {
    ...given,
    withFunctions: true,
    withConstants: true,
    flags: [...[...files.includeFolders].map((folder) => `-I${folder}`), ...(given.flags ?? [])],
  };
  const all = settingsFor("headers.h", onlyHeaderOf(files), options);
  const hostHeaders = options.hostHeaders ?? all.length === 1;
  return loadEach(all, options, (settings) => {
    const forTarget = all.length === 1 ? {} : { targets: [], defaultTargets: [settings.target] };
    const own = { ...options, ...forTarget, hostHeaders, onFailedTarget: undefined };
    return new HeaderLoader(files, settings, own).load(likelyLanguage);
  });
}

/** A lone header is compiled like any other source: it may have an entry in a compilation database, and must compile. */
function onlyHeaderOf({ all: [first, ...others] }: HeaderFiles): string | null {
  return first === undefined || others.length > 0 ? null : (pathInside(".", first) ?? first);
}

/** The work for one target. */
class HeaderLoader {
  private readonly name: string;
  private readonly trials: TrialsByLanguage;
  private readonly unread: UnreadHeader[];

  constructor(
    private readonly files: HeaderFiles,
    private readonly settings: CompileSettings,
    private readonly options: LoadOptions & { hostHeaders: boolean },
  ) {
    this.name = files.paths.join(", ");
    this.trials = { c: new Trials("c", settings, options), "c++": new Trials("c++", settings, options) };
    this.unread = files.excluded.map((header) => ({ name: files.nameOf(header), cause: "excluded", detail: null }));
  }

  async load(likelyLanguage: SourceLanguage | undefined): Promise<LoadedSource> {
    const only = onlyHeaderOf(this.files);
    const { units, loaded } = await (only === null
      ? this.loadMany(likelyLanguage)
      : this.loadOne(only, likelyLanguage));
    const [first, ...others] = loaded;
    if (first === undefined) throw userError("no-types", `no header of ${this.name} could be read.`);
    if (first.language === "c") others.push(...(await this.loadCppParts(units)));
    for (const [file, { displayName }] of overruledFiles([first, ...others])) {
      this.unread.push({ name: this.files.nameOf(resolve(file)), cause: "overruled", detail: displayName });
    }
    const excluded = new Set(this.files.excluded.map(fileIdentity));
    const isExcluded = memoized((file: string) => excluded.has(fileIdentity(file)));
    const layouts = keptWhere(
      mergeUnits([first, ...others]),
      ({ location }) => !location || !isExcluded(location.file),
    );
    layouts.warnings = layouts.warnings.filter(({ code }) => !LISTING_ADVICE.has(code) || this.options.within?.length);
    const unreadHeaders = this.unread.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    const unreadDeclarations = layouts.warnings.flatMap(({ code, types = [] }) =>
      code === "unread-declaration" ? types : [],
    );
    layouts.api &&= { ...layouts.api, unreadHeaders, unreadDeclarations: [...new Set(unreadDeclarations)].sort() };
    return { ...first, name: this.name, layouts };
  }

  private async loadOne(path: string, likelyLanguage: SourceLanguage | undefined) {
    const language = this.options.language ?? (likelyLanguage === "c++" ? likelyLanguage : undefined);
    const loaded = await loadSource({ name: path, path }, { ...this.optionsWithin(this.files.homes), language });
    const outcome = loaded[0]?.language === "c" ? await this.trials.c.preprocess(this.files.all) : null;
    const units: Unit[] = outcome && "read" in outcome ? [{ language: "c", includes: this.files.all, ...outcome }] : [];
    return { units, loaded };
  }

  private async loadMany(likelyLanguage: SourceLanguage | undefined) {
    const { units, refused } = await this.survey(likelyLanguage);
    for (const [header, { firstError }] of refused) {
      this.unread.push({ name: this.files.nameOf(header), cause: "refused", detail: firstError });
    }
    const [failing] = refused.keys();
    // Compiled as the input, the header gets the usual error, with the compiler's messages and the cure.
    if (units.length === 0 && failing !== undefined)
      await this.loadOne(pathInside(".", failing) ?? failing, likelyLanguage);
    const loaded: LoadedSource[] = [];
    for (const unit of units) loaded.push(...(await this.loadUnit(unit, this.files.homes)));
    return { units, loaded };
  }

  private async survey(likelyLanguage: SourceLanguage | undefined): Promise<Partition> {
    const { files, trials, settings } = this;
    if (this.options.language !== undefined) return partition(files.all, files, trials[settings.language]);
    const byFlags = settings.language === "c++" ? "c++" : undefined;
    return partitionInBoth(files, likelyLanguage ?? byFlags ?? (await mainLanguageOf(files, trials)), trials);
  }

  private async loadCppParts(units: readonly Unit[]): Promise<LoadedSource[]> {
    const { files, trials } = this;
    const inC = units.filter(({ language }) => language === "c");
    const wanted = await headersWithCppPart(inC, files, trials["c++"]);
    const skip = (header: string, detail: string | null): void =>
      void this.unread.push({ name: files.nameOf(header), cause: "c++-part", detail });
    if (this.options.language !== undefined) {
      for (const header of wanted) skip(header, null);
      return [];
    }
    const outermost = inC.flatMap(({ includes }) => includes).filter((header) => !header.startsWith("<"));
    const { units: parts, refused } = await partition(wanted, files, trials["c++"], outermost);
    for (const [header, { firstError }] of refused) if (wanted.includes(header)) skip(header, firstError);
    const loaded: LoadedSource[] = [];
    for (const unit of parts) loaded.push(...(await this.loadUnit(unit, wanted)));
    return loaded;
  }

  private loadUnit({ includes, language }: Unit, within: readonly string[]): Promise<LoadedSource[]> {
    return loadSource({ name: this.name, text: includeLines(includes) }, { ...this.optionsWithin(within), language });
  }

  /** What a header includes from its own folder is part of the library too. */
  private optionsWithin(within: readonly string[]): LoadOptions {
    return { ...this.options, within: this.options.within?.length ? this.options.within : within };
  }
}
