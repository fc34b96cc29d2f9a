// What the user gave for one side of the check: an input, with the public headers that go with it.

import type { SourceLanguage } from "../../../core/c-syntax/language.js";
import { warnAbout } from "../../../core/input/load-all.js";
import type { Input, LoadedSource } from "../../../core/input/loaded.js";
import { TruelayoutError } from "../../../core/support/errors.js";
import type { Message } from "../../../core/support/message.js";
import type { Warn } from "../../../core/support/warnings.js";
import { isMangled, type Surface, symbolsOf } from "../surface.js";
import type { DependencyOptions } from "./dependencies.js";
import { HeaderFiles } from "./headers/files.js";
import { loadHeaders } from "./headers/load-headers.js";
import { needsCppHeaders, targetForHeaders, withPublicHeaders } from "./public-headers.js";

export interface SideOptions extends DependencyOptions {
  /** Patterns for the headers to leave out. */
  excludeHeaders?: readonly string[];
}

export interface Side {
  input: Input;
  options: SideOptions;
  headers: PublicHeaders | null;
  /** The input is one library of a folder. It may export nothing, and the folder's headers need not be about it. */
  isInTree?: boolean;
}

/** A library's public headers. The libraries of a folder share them, so they are compiled once for each target and language. */
export class PublicHeaders {
  private files: HeaderFiles | undefined;
  private hasFailed = false;
  private readonly compiled = new Map<string, Promise<LoadedSource[]>>();

  /** `paths` are files and folders. `setting` names the option that gave them, and is null for those found in a folder. */
  constructor(
    private readonly paths: readonly string[],
    readonly setting: Message | null,
  ) {}

  /** Headers that the user did not name may fail to compile, and the library is then checked without them. */
  async applyTo(library: Surface, options: SideOptions, warn: Warn): Promise<Surface> {
    try {
      return await this.compileFor(library, options, warn);
    } catch (error) {
      if (this.setting !== null || !(error instanceof TruelayoutError) || error.code !== "compile-failed") throw error;
      if (!this.hasFailed) warn({ code: "unread-header", text: error.text });
      this.hasFailed = true;
      const unreadHeaders = this.paths.map((name) => ({ name, cause: "refused" as const, detail: "see the warning" }));
      return { ...library, api: { ...library.api, unreadHeaders } };
    }
  }

  private async compileFor(library: Surface, given: SideOptions, warn: Warn): Promise<Surface> {
    const target = targetForHeaders(library, given.targets ?? []);
    const files = this.files ?? new HeaderFiles(this.paths, given.excludeHeaders);
    this.files = files;
    const compile = (language?: SourceLanguage): Promise<LoadedSource[]> => {
      const key = `${target.name} ${language}`;
      const loaded =
        this.compiled.get(key) ??
        loadHeaders(files, { ...given, targets: [target] }, language).then((all) => {
          warnAbout(all, warn);
          return all;
        });
      this.compiled.set(key, loaded);
      return loaded;
    };
    // C++ headers may also compile as C, where their functions would have other symbols.
    let headers = await compile(symbolsOf(library.api).every(({ name }) => isMangled(name)) ? "c++" : undefined);
    const isMisread = ({ language, layouts }: LoadedSource): boolean =>
      language === "c" && needsCppHeaders(library, layouts);
    if (given.language === undefined && headers.some(isMisread)) headers = await compile("c++");
    return headers.reduce((surface, { layouts }) => withPublicHeaders(surface, layouts, files), library);
  }
}
