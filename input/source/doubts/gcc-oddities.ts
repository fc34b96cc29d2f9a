import type { Type } from "../../../layout/model.js";
import type { Flag } from "../flags.js";
import type { Settings } from "../settings.js";
export function gccOddityOf(_type: Type, _settings: Settings, _flags: readonly Flag[]): string | null {
  return null;
}
