// `--since REV`: the old side is the input as a revision of its git repository has it.

import { relative } from "node:path";
import type { Input } from "../../core/input/loaded.js";
import { pathInside } from "../../core/input/source/compile/shown-paths.js";
import { TruelayoutError, userError } from "../../core/support/errors.js";
import { editMessage, type Message, message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { inLongLivedFolder } from "../../core/toolchain/temporary-folder.js";
import { Revision } from "./load/revision.js";
import type { AbiResult } from "./result.js";

export interface OldSide {
  input: Input;
  headers: readonly string[];
  flags: readonly string[];
}

/** Runs `check` with a copy of the old side. What it reports names the copies as git does, such as `v1.0:include/api.h`. */
export function checkSince(
  name: string,
  { input, headers, flags }: OldSide,
  warn: Warn,
  check: (old: OldSide, warn: Warn) => Promise<AbiResult>,
): Promise<AbiResult> {
  if (typeof input !== "string" || input === "-")
    throw userError("invalid-option", message`${option("since")} takes a file or a folder.`);
  return inLongLivedFolder(async (folder) => {
    const revision = await Revision.open(name, input, folder);
    const old = {
      input: await revision.checkOut(input, warn),
      headers: [] as string[],
      flags: await revision.redirect(flags, warn),
    };
    for (const path of headers) old.headers.push(await revision.checkOut(path, warn));
    const roots = [revision.root, pathInside(".", revision.root) ?? revision.root];
    const shown = (text: string): string =>
      roots.reduce(
        (result, root) => result.replaceAll(`${root}/`, () => `${name}:`).replaceAll(root, () => `${name}:`),
        text,
      );
    const reworded = (text: Message): Message => editMessage(text, shown);
    try {
      const result = await check(old, (warning) => warn({ ...warning, text: reworded(warning.text) }));
      for (const change of result.changes) {
        const inner = change.location && pathInside(revision.root, change.location.file);
        // Code scanning wants a path in the repository.
        if (change.location && inner)
          change.location = { ...change.location, file: relative(".", `${revision.top}/${inner}`) };
      }
      for (const each of result.notChecked) each.subject = shown(each.subject);
      return { ...result, names: [shown(result.names[0]), result.names[1]] };
    } catch (error) {
      throw error instanceof TruelayoutError ? userError(error.code, reworded(error.text), error.cause) : error;
    }
  });
}
