// The code for a type takes far more memory than its layout does, so the size of one file has a limit.

import { isRecord, type Type } from "../../core/layout/model.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";

const MAX_RECORDS = 50_000;
const MAX_MEMBERS = 300_000;

export function checkSize(types: Iterable<Type>): void {
  const records = [...types].filter(isRecord);
  const members = records.reduce((count, record) => count + record.members.length, 0);
  if (records.length <= MAX_RECORDS && members <= MAX_MEMBERS) return;
  const [count, limit, noun] =
    records.length > MAX_RECORDS
      ? [records.length, MAX_RECORDS, "structs and unions"]
      : [members, MAX_MEMBERS, "members"];
  throw userError(
    "too-large",
    message`the input has ${count} ${noun} to repack, and the limit for one file is ${limit}. Choose some with ${option("type")} or ${option("within")}.`,
  );
}
