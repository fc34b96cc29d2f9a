// Tests a check against an input whose comments list the findings that it must give. It may give no others.
import type { Finding } from "./findings.js";

const EXPECTATION = /\/\/ *expect:(.*?)(?=\/\/ *expect:|$)/g;

export interface Verification {
  file: string;
  /** The number of expectations that a finding meets. */
  met: number;
  /** The expectations that no finding meets. */
  missing: { line: number; text: string }[];
  unexpected: Finding[];
}

/** `// expect: text` is met by one finding on its line whose message, with ` [check]` after it, holds the text. */
export function verify(file: string, lines: readonly string[], findings: readonly Finding[]): Verification {
  const expectations = lines.flatMap((content, index) =>
    [...content.matchAll(EXPECTATION)].map(([, text = ""]) => ({ line: index + 1, text: text.trim() })),
  );
  const unexpected = new Set(findings.filter(({ input }) => input === file));
  // The longest expectation is matched first, because a short one may fit several findings.
  const missing = expectations
    .toSorted((a, b) => b.text.length - a.text.length)
    .filter(({ line, text }) => {
      const finding = [...unexpected].find(
        ({ location, message, check }) =>
          location.file === file && location.line === line && `${message} [${check}]`.includes(text),
      );
      return finding === undefined || !unexpected.delete(finding);
    })
    .sort((a, b) => a.line - b.line);
  return { file, met: expectations.length - missing.length, missing, unexpected: [...unexpected] };
}
