import { groupBy } from "../support/group.js";
import type { Api, Declaration, LayoutSet } from "./model.js";

/** `first`, with the functions and variables of all the sets. Of those that have one symbol, the earliest counts. */
export function mergedApi(first: Api, sets: readonly LayoutSet[]): Api {
  const distinct = <Kind extends Declaration>(all: Kind[]): Kind[] =>
    [...groupBy(all, ({ linkageName }) => linkageName).values()].map(([earliest]) => earliest);
  return {
    ...first,
    functions: distinct(sets.flatMap(({ api }) => api?.functions ?? [])),
    variables: distinct(sets.flatMap(({ api }) => api?.variables ?? [])),
  };
}
