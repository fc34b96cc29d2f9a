// Reads the [compare] table of truelayout.toml, which keeps overrides for `compare` and `repack`.

import { openSettings } from "../../core/support/settings-file.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn } from "../../core/support/warnings.js";
import { OVERRIDE_KEYS, type OverrideNames, type OverrideRequest } from "./overrides.js";

/** The caller's overrides, together with those in `config`, or in the truelayout.toml that is nearest to the input. */
export function overridesWithSettings(
  { assumeCompatible, opaque, customRepack, byteOrder }: OverrideNames,
  config: string | undefined,
  inputPath: string | undefined,
  warn: Warn,
): OverrideRequest {
  const given = { assumeCompatible, opaque, customRepack, byteOrder };
  const file = openSettings(config, inputPath, warn);
  if (file === null) return given;
  const keys: readonly string[] = Object.values(OVERRIDE_KEYS);
  const table = file.tableOf("compare", keys);
  for (const key of Object.keys(table).filter((each) => !keys.includes(each))) {
    file.unknownKey(`compare.${key}`, didYouMean(key, keys, 1) || ` It takes ${keys.join(", ")}.`);
  }
  const listAt = (key: string): string[] => file.strings(`compare.${key}`, table[key] ?? []);
  const names = {
    assumeCompatible: listAt(OVERRIDE_KEYS.assumeCompatible),
    opaque: listAt(OVERRIDE_KEYS.opaque),
    customRepack: listAt(OVERRIDE_KEYS.customRepack),
    byteOrder: listAt(OVERRIDE_KEYS.byteOrder),
  };
  return { ...given, stored: { path: file.path, names, warn } };
}
