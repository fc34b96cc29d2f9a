// The attributes and pragmas that the compiler said it ignored. The layout is right for that compiler, but it is not what
// the author asked for, and the compiler that the header was written for may give another.

import { pragmasIn } from "../../../c-syntax/directives.js";
import type { Preprocessed } from "../../../c-syntax/preprocessed.js";
import { isRecord, type SourceLocation, type Type } from "../../../layout/model.js";
import type { Compilation } from "../compile/compilation.js";
import { fileIdentity } from "../compile/own-files.js";
import type { Doubt } from "../doubt.js";
import type { SourceText } from "./source-text.js";

interface FileAndLine {
  file: string;
  line: number;
}

interface Complaint {
  text: string;
  /** The warning's option, without `-W`. */
  kind: string;
  /** Where it is, and where the macros that lead there are used. */
  places: [FileAndLine, ...FileAndLine[]];
}

const DIAGNOSTIC = /^(.+?):(\d+):(?:\d+:)? (warning|note): (.*?)(?: \[-W([\w+-]+)\])?\r?$/gm;
const ABOUT_ATTRIBUTE = /^(attributes|(unknown|ignored)-attributes|c\d\d-extensions)$/;
const ABOUT_PRAGMA = /^((unknown-|ignored-)?pragmas|pragma-pack)$/;

/** Attributes that are known to leave a layout as it is. Any other may be a misspelling, or another compiler's. */
const HARMLESS_ATTRIBUTE = new RegExp(
  `^(${`deprecated unavailable availability unused maybe_unused used retain visibility dllimport dllexport uuid novtable
    selectany nodiscard warn_unused\\w* may_alias nonstring \\w*counted_by\\w* \\w*sized_by\\w* strict_flex_array designated_init
    noderef address_space bitwise force nocast safe cdecl stdcall fastcall thiscall vectorcall regparm \\w+_abi pcs interrupt
    noreturn nothrow nonnull\\w* returns_\\w+ format\\w* const pure malloc alloc_\\w+ access leaf cold hot \\w*inline weak section
    optimize target fallthrough sentinel warning error \\w*guarded_\\w+ \\w*capability \\w*lockable annotate abi_tag btf_\\w+
    preserve_access_index flag_enum enum_extensibility swift_\\w+ objc_\\w+ no_sanitize\\w* transparent_union restrict`
    .split(/\s+/)
    .join("|")})$`,
);
const SHAPING_PRAGMA =
  /pack|align|struct|enum|bit_?(field|order)|storage_order|endian|options|pointers_to_members|vtordisp|layout|\bpad/i;

export async function ignoredDoubts(
  { messages, toolchain }: Compilation,
  held: readonly Type[],
  text: SourceText,
): Promise<Doubt[]> {
  const complaints = complaintsIn(messages ?? "");
  const placed = held.flatMap((type) => ("location" in type && type.location ? { type, at: type.location } : []));
  const doubts: Doubt[] = [];
  for (const complaint of complaints) {
    const attribute = ignoredAttributeIn(complaint);
    const pragma = ignoredPragmaIn(complaint, text);
    if (attribute !== null) {
      const preprocessed = await text.preprocessed();
      const reason = `${toolchain.family} ignored the attribute '${attribute}'.`;
      for (const { type, at } of placed) {
        const isWithin = complaint.places.some((place) => isInDefinition(place, type, at, preprocessed));
        if (isWithin) doubts.push({ type, code: "ignored-attribute", reason });
      }
    } else if (pragma !== null) {
      const reason = `${toolchain.family} ignored '${pragma.directive}'.`;
      for (const { type, at } of placed) {
        if (type.kind !== "typedef" && pragma.covers(at)) doubts.push({ type, code: "ignored-pragma", reason });
      }
    }
  }
  return doubts;
}

function complaintsIn(messages: string): Complaint[] {
  const complaints: Complaint[] = [];
  for (const [, file = "", line, severity, text = "", kind = ""] of messages.matchAll(DIAGNOSTIC)) {
    const place = { file, line: Number(line) };
    if (severity === "warning") complaints.push({ text, kind, places: [place] });
    else if (text.startsWith("in expansion of macro")) complaints.at(-1)?.places.push(place);
  }
  return complaints;
}

/** The attribute's name, or null when the complaint is about something else or cannot concern a layout. */
function ignoredAttributeIn({ text, kind }: Complaint): string | null {
  // gcc also says that it ignores `packed` on a field that is aligned to one byte anyway.
  if (!ABOUT_ATTRIBUTE.test(kind) || !/ignor|not supported|only applies/.test(text)) return null;
  if (/ignored for field of type|on template argument/.test(text)) return null;
  const name = /'(?:\w+::)?_*(\w+?)_*(?:\(.*?\))?'/.exec(text)?.[1];
  return name === undefined || HARMLESS_ATTRIBUTE.test(name) ? null : name;
}

/** A pragma is taken to hold until the next one of its name in the same file. */
function ignoredPragmaIn(
  { kind, places }: Complaint,
  text: SourceText,
): { directive: string; covers(location: SourceLocation): boolean } | null {
  if (!ABOUT_PRAGMA.test(kind)) return null;
  const [written] = places.flatMap(({ file, line }) =>
    pragmasIn(text.written(file)).filter((each) => each.line === line),
  );
  const start = places.at(-1) ?? places[0];
  const startFile = text.written(start.file);
  // clang gives only the place where a macro is used, and so the macro's name must tell what the pragma is about.
  const words = written?.text ?? startFile.split("\n")[start.line - 1]?.trim() ?? "";
  const name = /^\w*/.exec(words)?.[0] ?? "";
  const endsEarlierOne = /\b(pop|reset|default|off)\b/.test(words);
  if (!SHAPING_PRAGMA.test(name) || endsEarlierOne) return null;
  const next = pragmasIn(startFile).find((each) => each.line > start.line && each.name === name && !each.isInMacro);
  return {
    directive: written === undefined ? words : `#pragma ${words}`,
    covers: ({ file, line }) =>
      line !== null && line >= start.line && (next === undefined || line < next.line) && isSameFile(file, start.file),
  };
}

function isInDefinition(
  place: FileAndLine,
  type: Type,
  at: SourceLocation,
  preprocessed: Preprocessed | null,
): boolean {
  if (at.line === null || !isSameFile(place.file, at.file)) return false;
  const definition = preprocessed?.definitionOf(type);
  const memberLines = isRecord(type) ? type.members.map(({ location }) => location?.line) : [];
  if (!definition) return place.line === at.line || memberLines.includes(place.line);
  return place.line >= definition.firstLine && place.line <= definition.lastLine;
}

function isSameFile(a: string, b: string): boolean {
  return a === b || (a.split(/[\\/]/).at(-1) === b.split(/[\\/]/).at(-1) && fileIdentity(a) === fileIdentity(b));
}
