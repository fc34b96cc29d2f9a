// Loads the inputs of `inspect`, and chooses the types to show.

import { titleOf } from "../../core/input/load.js";
import { loadInputs } from "../../core/input/load-all.js";
import type { Loaded } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { type Listing, plainNames, type Selection, select } from "../../core/layout/selection.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";

export interface InspectSettings extends Omit<Selection, "types"> {
  /** Whether an input without any type is an error, and not an empty result. */
  requireTypes?: boolean;
  /** JSON may serve as a baseline, so it also has each class's vtable and how it is passed. C needs the conventions. */
  withClassAbi?: boolean;
  /** Text gives no alignment for a member, and no typedef that was not asked for. Less is then read and measured. */
  needsOnlyShown?: boolean;
  /** The offset that the caller will look up. */
  at?: number;
}

/** The types to show of one input on one machine. */
export interface InspectedInput extends Listing {
  loaded: Loaded;
}

export async function inspectInputs(
  { inputs, options }: InputRequest,
  settings: InspectSettings,
  warn: Warn,
): Promise<InspectedInput[]> {
  const { types = [] } = options;
  if (settings.at !== undefined && types.length === 0) {
    throw userError(
      "invalid-option",
      message`${option("at")} needs the type to look in. Name it with ${option("type")}.`,
    );
  }
  const all = await loadInputs(
    inputs,
    {
      ...options,
      selectsVariables: true,
      withClassAbi: settings.withClassAbi,
      needsOnlyShown: settings.needsOnlyShown,
      withoutMemberTypedefs: settings.needsOnlyShown && types.length === 0,
      stopAfter: settings.first ? plainNames(types) : [],
    },
    warn,
  );
  if (settings.requireTypes && all.every(({ layouts }) => isEmpty(layouts))) {
    throw userError("no-types", `there are no types in ${[...new Set(all.map(({ name }) => name))].join(" or ")}.`);
  }
  const sets = all.map((loaded) => ({ title: titleOf(loaded, all), set: loaded.layouts, loaded }));
  return select(sets, { ...settings, types });
}

export function isEmpty({ types, typedefs }: Pick<Listing, "types" | "typedefs">): boolean {
  return types.length + typedefs.length === 0;
}
