// The text of errors and warnings. The library and the command line spell a setting differently ('debugFolders' and
// --debug-dir), so a message keeps both spellings until one of them shows it.

/** Who reads the message: a program's author, or a person at a terminal. */
export type Audience = "library" | "commandLine";

/** A phrase that is worded differently for each audience. */
// `caseConfig` is the wording for a case of a suite, whose settings are in its config.toml.
export type Variants = Readonly<Record<Audience, string> & { caseConfig?: string }>;

/** It is plain data, so that it can pass between threads. */
export type Message = string | readonly (string | Variants)[];

/** A template tag that keeps the variants of what it is given, as in message`Name one with ${option("target")}.` */
export function message(texts: TemplateStringsArray, ...values: readonly (Message | number)[]): Message {
  return texts.flatMap((text, index) => {
    const value = values[index] ?? "";
    return typeof value === "object" ? [text, ...value] : `${text}${value}`;
  });
}

/** Names a setting. The flag is the option's name with dashes, unless it is given. */
export function option(name: string, flag = `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`): Message {
  return variants({ library: `the option '${name}'`, commandLine: flag });
}

/** Suggests a flag for the compiler, which the command line takes after `--`. */
export function compilerFlag(flag: string): Message {
  return variants({
    library: `'${flag}' in the option 'flags'`,
    commandLine: `'-- ${flag}'`,
    caseConfig: `flags = [${JSON.stringify(flag)}] in the case's config.toml`,
  });
}

/** Gives the advice in a message as it applies to a case of a suite. */
export function forCaseConfig(text: Message): Message {
  return typeof text === "string"
    ? text
    : text.map((part) => (typeof part === "string" ? part : (part.caseConfig ?? part)));
}

/** For advice that differs by more than a setting's name. */
export function variants(phrases: Variants): Message {
  return [phrases];
}

export function joinMessages(messages: readonly Message[], separator: string): Message {
  return messages.flatMap((each, index) => (index === 0 ? each : message`${separator}${each}`));
}

export function wordsFor(audience: Audience, text: Message): string {
  if (typeof text === "string") return text;
  return text.map((part) => (typeof part === "string" ? part : part[audience])).join("");
}

/** Edits the text for both audiences alike, as when only its first line is wanted. */
export function editMessage(text: Message, edit: (words: string) => string): Message {
  return variants({ library: edit(wordsFor("library", text)), commandLine: edit(wordsFor("commandLine", text)) });
}
