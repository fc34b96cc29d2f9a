// Whose functions and variables are listed for the file that the user named. The rules follow those for types.

import type { Item } from "../../../c-syntax/tree.js";
import { memoized } from "../../../support/memoized.js";
import { isSystemFile } from "../../../toolchain/headers/system-files.js";
import type { LoadOptions } from "../../loaded.js";
import { isUnderHere, namesSystemFiles } from "../../scope/within.js";
import type { Compilation } from "../compile/compilation.js";
import { ownFilesOf } from "../compile/own-files.js";

/** What we put after the source, and what the compiler puts before it. */
const NOT_A_SOURCE = /(^|[\\/])(main|truelayout-probes|<[^>]*>)$/;

export function chooseFiles(
  compilation: Compilation,
  items: readonly Item[],
  options: LoadOptions,
): (path: string) => boolean {
  const { within = [], withIncludes = false, systemTypes = false } = options;
  const files = ownFilesOf(compilation);
  const allowsSystem = systemTypes || files.isSystemHeader;
  const isUmbrella = !declaresAnything(items, files.isOwn);
  return memoized((path) => {
    if (NOT_A_SOURCE.test(path) && !files.isOwn(path)) return false;
    const isAllowed = allowsSystem || !isSystemFile(path);
    if (within.length > 0)
      return within.some((folder) => isUnderHere(path, folder) && (isAllowed || namesSystemFiles(folder)));
    if (files.isOwn(path) || files.isPrivatePart(path)) return true;
    return isAllowed && (withIncludes || isUmbrella || (systemTypes && isSystemFile(path)));
  });
}

/** An umbrella header may wrap its includes in `extern "C"` or a namespace, and still declare nothing. */
function declaresAnything(items: readonly Item[], isOwn: (path: string) => boolean): boolean {
  return items.some(({ text, file, children }, index) => {
    if (!isOwn(file.includedPath)) return false;
    if (text !== "{") return text === ";" && items[index - 1]?.text !== "{";
    const isWrapper = items.slice(Math.max(0, index - 2), index).some((each) => /^(extern|namespace)$/.test(each.text));
    return !isWrapper || declaresAnything(children ?? [], isOwn);
  });
}
