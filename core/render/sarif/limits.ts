// The limits of GitHub code scanning, from its page "SARIF support for code scanning".
import { gzipSync } from "node:zlib";
import type { Warn } from "../../support/warnings.js";

const MAX_RESULTS_SHOWN = 5_000;
const MAX_RESULTS_ACCEPTED = 25_000;
const MAX_GZIPPED_BYTES = 10_000_000;
const MAX_DESCRIPTION_LENGTH = 1024;

/** Warns when GitHub would refuse the log or show only part of it. The log stays whole, since other services take it. */
export function warnOfGitHubLimits(log: string, resultCount: number, warn: Warn): void {
  const warnOfLimit = (text: string): void =>
    warn({ code: "sarif-limit", text: `${text} Check fewer types in one run.` });
  const count = (value: number): string => value.toLocaleString("en-US");
  const subject = `the SARIF log has ${count(resultCount)} results, and GitHub code scanning`;
  if (resultCount > MAX_RESULTS_ACCEPTED) warnOfLimit(`${subject} refuses more than ${count(MAX_RESULTS_ACCEPTED)}.`);
  else if (resultCount > MAX_RESULTS_SHOWN) warnOfLimit(`${subject} shows only ${count(MAX_RESULTS_SHOWN)} of them.`);
  const bytes = Buffer.byteLength(log) > MAX_GZIPPED_BYTES ? gzipSync(log).length : 0;
  if (bytes > MAX_GZIPPED_BYTES) {
    warnOfLimit(
      `the SARIF log is ${(bytes / 1e6).toFixed(1)} MB after gzip, and GitHub code scanning refuses more than 10 MB.`,
    );
  }
}

/** A rule's description, cut to the length that GitHub takes. */
export function limitedDescription(text: string): string {
  return text.length <= MAX_DESCRIPTION_LENGTH ? text : `${text.slice(0, MAX_DESCRIPTION_LENGTH - 3)}...`;
}
