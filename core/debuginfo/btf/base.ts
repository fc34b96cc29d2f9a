// A kernel module has split BTF: it extends the kernel's base BTF, which it does not identify.

import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { message, option } from "../../support/message.js";
import type { Region } from "../bytes/region.js";
import type { DebugFileSearch } from "../companions.js";
import { ifReadable, NoDebugInfoError } from "../errors.js";
import { formatOfRegion, openObject } from "../object/formats.js";
import type { ObjectFile } from "../object/object-file.js";
import type { Reading } from "../reading.js";
import { BtfFile } from "./btf-file.js";
import { findInvalidReference, fitsBase } from "./soundness.js";

const RUNNING_KERNEL = "/sys/kernel/btf/vmlinux";

/** Sets the base of split BTF. `module` is the object that holds the BTF, or null for a raw file. */
export function attachBase(file: BtfFile, module: ObjectFile | null, around: DebugFileSearch, reading: Reading): void {
  // Since Linux 6.11, a module that was built outside the kernel's tree brings what it needs of its base.
  const distilled = module?.section(".BTF.base");
  if (distilled) {
    file.base = validatedBtf(distilled);
    file.base.isDistilled = true;
    return;
  }
  const release = module && kernelRelease(module);
  const result = reading.scoped(() =>
    reading.find(basePaths(release, around), (region) => {
      const base = baseIn(region);
      file.base = base;
      return base && base.littleEndian === file.littleEndian && fitsBase(file) ? base : null;
    }),
  );
  if ("found" in result) return;
  throw new NoDebugInfoError(
    message`${file.region.file} has split BTF, which needs the base BTF of its kernel${release ? `, ${release}` : ""}, and that was not found.${result.note} Put that kernel's vmlinux, or a copy of its ${RUNNING_KERNEL}, beside it, or name its folder with ${option("debugFolders", "--debug-dir")}.`,
  );
}

function validatedBtf(region: Region): BtfFile {
  const file = new BtfFile(region.loaded());
  const fault = findInvalidReference(file);
  if (fault) throw file.damaged(fault.type, fault.problem);
  return file;
}

/** Returns null for a file that cannot be a base. Such a file is only a candidate, so it does not end the search. */
function baseIn(region: Region): BtfFile | null {
  return ifReadable(() => {
    const section = formatOfRegion(region) === "btf" ? region : openObject(region)?.section(".BTF");
    const base = section && validatedBtf(section);
    return base && !base.isSplit ? base : null;
  });
}

function kernelRelease(module: ObjectFile): string | null {
  const facts = module.section(".modinfo")?.read().toString("latin1") ?? "";
  return /(?:^|\0)vermagic=(\d[\w.+~-]*)/.exec(facts)?.[1] ?? null;
}

function basePaths(release: string | null, { path, debugFolders }: DebugFileSearch): string[] {
  if (path === null) return [];
  const home = dirname(resolve(path));
  // The places in which Debian, Fedora and SUSE install a kernel and its debug file.
  const installed = (root: string) =>
    release === null
      ? []
      : [`boot/vmlinux-${release}`, ...["lib", "usr/lib"].map((lib) => `${lib}/modules/${release}/vmlinux`)].map(
          (each) => join(root, each),
        );
  // In a kernel's build tree and in an unpacked package, the base is in a folder above the module.
  const above: string[] = [];
  for (let folder = home; folder !== dirname(folder); ) {
    folder = dirname(folder);
    above.push(join(folder, "vmlinux"), join(folder, "build", "vmlinux"), ...installed(folder));
  }
  const named = debugFolders.flatMap((folder) => [folder, ...kernelsIn(folder), ...installed(folder)]);
  return [...kernelsIn(home), ...named, ...above, RUNNING_KERNEL].filter((each) => each !== resolve(path));
}

function kernelsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^(vmlinux|base\.btf$)/.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}
