// Reads the instructions in one of gcc's RTL dumps. Each is an S-expression, with notes in brackets of three kinds:
//
//   (insn 7 6 8 2 (set (mem/v:SI (reg:DI 0 ax) [1 name+0 S4 A32]) (reg:SI 5 di [82])) "a.c":3:9 81 {*movsi} (nil))

export interface Rtx {
  /** Such as `set`, `reg` or `plus`. */
  code: string;
  /** Such as `SI`. It is empty where the expression has none. */
  mode: string;
  /** The expressions among its operands. The elements of a vector are listed here too. */
  operands: Rtx[];
  /** The other operands: numbers and names. */
  words: string[];
  /** The text of its last note in square brackets. That of a `mem` tells what is accessed, and its size. */
  note: string;
}

const HEAD = /\(([\w]*)[/\w]*(?::(\w+))?/y;
const WORD = /"(?:[^"\\]|\\.)*"|\{[^}\n]*\}|<[^\n]*?>(?=[\s)])|[^\s()[\]]+/y;
const VECTOR_START = /\[\s*[(\]]/y;

/** The instructions and labels of one function's dump, in order. */
export function* instructionsIn(dump: string): Generator<Rtx> {
  // The pass may quote instructions in its log. The listing comes last, and its first entry follows entry number 0.
  const listing = dump.slice([...dump.matchAll(/^\(\w+\S* \d+ 0 /gm)].at(-1)?.index ?? dump.length);
  for (const { index } of listing.matchAll(/^\((?:insn|jump_insn|call_insn|code_label)\b/gm))
    yield readRtx(listing, index);
}

function readRtx(text: string, start: number): Rtx {
  const open: Rtx[] = [];
  for (let at = start; at < text.length; ) {
    const character = text[at];
    const current = open.at(-1);
    if (character === " " || character === "\n" || character === "]") at++;
    else if (character === "(") {
      HEAD.lastIndex = at;
      const [head = "(", code = "", mode = ""] = HEAD.exec(text) ?? [];
      const rtx: Rtx = { code, mode, operands: [], words: [], note: "" };
      current?.operands.push(rtx);
      open.push(rtx);
      at += head.length;
    } else if (character === ")") {
      open.pop();
      if (open.length === 0 && current) return current;
      at++;
    } else if (character === "[") {
      VECTOR_START.lastIndex = at;
      const end = VECTOR_START.test(text) ? at : closingBracket(text, at);
      if (current && end > at) current.note = text.slice(at + 1, end);
      at = end + 1;
    } else {
      WORD.lastIndex = at;
      const word = WORD.exec(text)?.[0] ?? " ";
      // In a vector, `repeated x4` says that the element before it occurs four times.
      const [last, count] = [
        current?.operands.at(-1),
        current?.words.at(-1) === "repeated" ? Number(word.slice(1)) : 1,
      ];
      if (last && count > 1) current?.operands.push(...new Array<Rtx>(count - 1).fill(last));
      current?.words.push(word);
      at += word.length;
    }
  }
  return { code: "unreadable", mode: "", operands: [], words: [], note: "" };
}

function closingBracket(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "[") depth++;
    else if (text[at] === "]" && --depth === 0) return at;
  }
  return text.length;
}

const SCALAR_BYTES: Readonly<Partial<Record<string, number>>> = {
  ...{ BI: 1, QI: 1, HI: 2, PSI: 3, SI: 4, DI: 8, TI: 16, PTI: 16, OI: 32, CI: 48, XI: 64 },
  ...{ HF: 2, BF: 2, SF: 4, DF: 8, TF: 16, KF: 16, IF: 16, SD: 4, DD: 8, TD: 16 },
};

/** The size of a machine mode in bytes, or 0 when it has none, as `BLK` and condition codes do. */
export function modeBytes(mode: string, wordBytes: number): number {
  if (mode === "XF") return wordBytes === 8 ? 16 : 12;
  const scalar = SCALAR_BYTES[mode];
  if (scalar !== undefined) return scalar;
  const [, copies = "1", lanes, element] = /^V(?:(\d+)x)?(\d+)([A-Z]+)$/.exec(mode) ?? [];
  if (element !== undefined) return Number(copies) * Number(lanes) * modeBytes(element, wordBytes);
  const complexPart = /^C([A-Z]I)$/.exec(mode)?.[1] ?? (/^[HSDXTKI]C$/.test(mode) ? `${mode[0]}F` : null);
  return complexPart === null ? 0 : 2 * modeBytes(complexPart, wordBytes);
}
