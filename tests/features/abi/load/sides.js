// Two versions of a library in a scratch folder, for the tests of what `abi` takes as input.

import { join } from "node:path";
import { abi } from "../../../../dist/index.js";
import { build } from "../../../helpers/binaries.js";

/**
 * Writes each file to old/ and new/. In a text, `«a|b»` is `a` on the old side and `b` on the new. Each command runs once
 * for each side, with the side's name in place of `SIDE`.
 */
export async function sides(t, files, ...commands) {
  const names = ["old", "new"];
  const versions = names.flatMap((side, index) =>
    Object.entries(files).map(([path, text]) => [
      `${side}/${path}`,
      text.replace(/«(.*?)\|(.*?)»/gs, (_, ...both) => both[index]),
    ]),
  );
  const all = names.flatMap((side) => commands.map((command) => command.replaceAll("SIDE", side)));
  const built = await build(t, Object.fromEntries(versions), ...all);
  const both = (path) => names.map((side) => join(built.folder, side, path));
  const [oldHeaders, newHeaders] = both("include");
  return {
    ...built,
    both,
    headers: { oldHeaders, newHeaders },
    check: (path = "", options = {}) => abi(both(path), options),
  };
}

export function subjects({ changes }, isWanted = ({ breaking }) => breaking) {
  return changes
    .filter(isWanted)
    .map(({ subject }) => subject)
    .sort();
}

export function unchecked({ notChecked }) {
  return notChecked.map(({ subject }) => subject).sort();
}
