// Formats that we recognise but do not read. The error then names the format, and the flag that gives DWARF.

import type { Region } from "../bytes/region.js";
import type { ObjectFile } from "./object-file.js";

interface UnreadFormat {
  name: string;
  advice: string;
}

const STABS = { name: "STABS", advice: "Compile with -gdwarf-4 in place of -g or -gstabs." };
const CTF = {
  name: "CTF",
  advice: "Compile with -g or -gdwarf as well as -gctf, or use the file from before ctfconvert.",
};

/** Keyed by the section that identifies the format. */
const DEBUG_FORMATS: Readonly<Record<string, UnreadFormat>> = {
  ".stab": STABS,
  ".stab.excl": STABS,
  ".ctf": CTF,
  ".SUNW_ctf": CTF,
  ".mdebug": { name: "ECOFF's .mdebug", advice: "Compile with -gdwarf-4." },
  ".debug": { name: "DWARF 1", advice: "Compile with -gdwarf-2, or with your compiler's flag for DWARF 2 or later." },
};

const TI_COFF = { name: "a TI COFF file", advice: "Build with --abi=eabi, which gives ELF." };
const BARE_CTF = { ...CTF, name: "a CTF file" };

/** Keyed by the file's magic number, in hexadecimal. */
const FILE_FORMATS: readonly (readonly [RegExp, UnreadFormat])[] = [
  [/^(c[12]00|00c[12])/, TI_COFF],
  [/^(3412|4012)/, { name: "a Microchip COFF file", advice: "Have the linker write ELF, with -omf=elf or -gdwarf-3." }],
  [/^01(df|f7)/, { name: "an AIX XCOFF file", advice: "Inspect its source, or a build for ELF." }],
  [/^(f2df|dff2|f1cf|cff1|eb3e62d7a4f2478b)/, BARE_CTF],
  [/^43504348/, { name: "a Clang module or precompiled header", advice: "Inspect the header itself." }],
  [/^00676f31..6c64/, { name: "a Go object", advice: "Inspect the linked program." }],
];

/** Says what kind of debug info an object has, when that is a kind that we do not read. */
export function unreadDebugInfo(object: ObjectFile): string | null {
  const format = Object.entries(DEBUG_FORMATS).find(([section]) => object.has(section))?.[1];
  return format
    ? `${object.region.file} has its debug info in ${format.name}, which is not read. ${format.advice}`
    : null;
}

/** Returns a warning for a program with DWARF, as from its start-up code, of which some parts have STABS instead. */
export function stabsBesideDwarf(object: ObjectFile): string | null {
  if (!object.has(".stab")) return null;
  return `${object.region.file} has some of its debug info in STABS, which is not read. ${STABS.advice}`;
}

/** Says how to unpack a package file, which contains binaries but is not one itself. */
export function packageFormat(file: Region): string | null {
  const start = file.peek(0, 24).toString("latin1");
  const unpack = (name: string, command: string): string =>
    `${file.file} is ${name} package, which is not read. Unpack it with '${command}'. abi takes that folder, and other commands the files in it.`;
  if (start.startsWith("!<arch>\ndebian-binary")) return unpack("a Debian", `dpkg-deb -x ${file.file} FOLDER`);
  return start.startsWith("\xed\xab\xee\xdb") ? unpack("an RPM", `rpm2cpio ${file.file} | cpio -idm -D FOLDER`) : null;
}

export function unreadFileFormat(file: Region): string | null {
  const start = file.peek(0, 8).toString("hex");
  const format = FILE_FORMATS.find(([signature]) => signature.test(start))?.[1];
  return format ? `${file.file} is ${format.name}, which is not read. ${format.advice}` : null;
}
