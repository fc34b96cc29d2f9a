// The smaller member orders that the page shows. They are the findings of lint's padding-reorder.

import { Sources } from "../../core/input/source-texts.js";
import type { Member, RecordType } from "../../core/layout/model.js";
import { paddingReorder } from "../lint/checks/padding-reorder.js";
import { measureBaseTails } from "../lint/reorder/measure-base-tails.js";
import { runChecks } from "../lint/run/run-checks.js";
import { viewOf } from "../lint/views/from-loaded.js";
import type { InspectedInput } from "./inspect.js";

export interface ShownOrder {
  members: Member[];
  newSizeBits: number;
  notes: readonly string[];
}

export async function betterOrders(inspected: readonly InspectedInput[]): Promise<Map<RecordType, ShownOrder>> {
  const orders = new Map<RecordType, ShownOrder>();
  const sources = new Sources();
  const checks = [{ check: paddingReorder, options: paddingReorder.options ?? {}, ignoredTypes: [] }];
  for (const { loaded, types } of inspected) {
    await measureBaseTails(loaded);
    const views = [viewOf(loaded, types, sources, () => {})];
    const { findings } = runChecks({ name: loaded.name, kind: "binary", views }, checks, new Set());
    for (const { fix, notes, details } of findings) {
      if (fix === null) continue;
      const members = fix.order.flatMap((index) => fix.record.members[index] ?? []);
      orders.set(fix.record, { members, newSizeBits: Number(details.newSizeBits), notes });
    }
  }
  return orders;
}
