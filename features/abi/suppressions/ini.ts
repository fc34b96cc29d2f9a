// Reads the INI syntax of libabigail's suppression files, and their POSIX regular expressions.
//
//     [suppress_type]            ; a section
//       name_regexp = ^priv_\\w  # a backslash escapes the next character

import { reasonOf, userError } from "../../../core/support/errors.js";

export interface Section {
  name: string;
  /** The file and the line, for messages. */
  place: string;
  properties: Map<string, string>;
}

const CHARACTER_CLASSES: Readonly<Record<string, string>> = {
  ...{ alpha: "A-Za-z", digit: "0-9", alnum: "A-Za-z0-9", upper: "A-Z", lower: "a-z", xdigit: "0-9A-Fa-f" },
  ...{ space: "\\s", blank: " \\t", punct: "!-/:-@\\[-`{-~", print: " -~", graph: "!-~", cntrl: "\\x00-\\x1f" },
};

/** A TOML file's entries start with two brackets. */
export function isSuppressionFile(text: string): boolean {
  return /^[ \t]*(\[[ \t]*(suppress|allow)_\w+[ \t]*\]|;)/m.test(text) && !/^[ \t]*\[\[/m.test(text);
}

export function readSections(text: string, file: string): Section[] {
  const sections: Section[] = [];
  const lines = text.split("\n").map(withoutComment);
  for (let index = 0; index < lines.length; index++) {
    const place = `${file}:${index + 1}`;
    const line = lines[index] ?? "";
    if (line === "") continue;
    const [section, equals] = [sections.at(-1), line.indexOf("=")];
    if (line.startsWith("[") && line.endsWith("]")) {
      sections.push({ name: line.slice(1, -1).trim(), place, properties: new Map() });
    } else if (section === undefined || !/^\w+\s*(=|$)/.test(line)) {
      throw userError("invalid-config", `${place}: expected a [section], or a property such as 'name = value' in one.`);
    } else {
      const parts = [equals < 0 ? "" : line.slice(equals + 1)];
      // A list goes on after a comma, and a tuple until its braces are closed.
      for (let open = openBraces(line); index + 1 < lines.length && (open > 0 || /[,\\]$/.test(parts.at(-1) ?? "")); ) {
        if (/^(\[|\w+\s*=)/.test(lines[index + 1] ?? "")) break;
        parts.push(lines[++index] ?? "");
        open += openBraces(parts.at(-1) ?? "");
      }
      const value = parts.join("\n").replace(/\\(.)/gs, "$1").replaceAll("\n", "");
      section.properties.set((equals < 0 ? line : line.slice(0, equals)).trim(), value.trim());
    }
  }
  return sections;
}

function withoutComment(line: string): string {
  for (let index = 0; index < line.length; index++) {
    if (line[index] === "\\") index++;
    else if (line[index] === ";" || line[index] === "#") return line.slice(0, index).trim();
  }
  return line.trim();
}

function openBraces(line: string): number {
  return line.split("{").length - line.split("}").length;
}

export function listIn(value: string): string[] {
  return value
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

/** In POSIX, a backslash in brackets is itself, and so is a `]` that comes first. */
export function posixRegExp(pattern: string, place: string): RegExp {
  const source = pattern.replace(
    /\\.|\[(\^?)(\]?(?:\[:\w+:\]|[^\]])*)\]/gs,
    (whole, negation?: string, inside?: string) => {
      if (inside === undefined) return whole === "\\<" || whole === "\\>" ? "\\b" : whole;
      const members = inside.replace(/\[:(\w+):\]|[\\\][]/g, (text, name?: string) =>
        name !== undefined && Object.hasOwn(CHARACTER_CLASSES, name) ? (CHARACTER_CLASSES[name] ?? "") : `\\${text}`,
      );
      return `[${negation}${members}]`;
    },
  );
  try {
    return new RegExp(source);
  } catch (error) {
    throw userError("invalid-config", `${place}: '${pattern}' is not a regular expression: ${reasonOf(error)}`);
  }
}
