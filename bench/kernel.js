import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withFile } from "tmp-promise";
import { openFile } from "../dist/core/debuginfo/bytes/open-file.js";
import { openObject } from "../dist/core/debuginfo/object/formats.js";

const BOOT = "/usr/lib/debug/boot";

export const NO_KERNEL = "no kernel: install linux-image-cloud-amd64-dbg, or set TRUELAYOUT_KERNEL to a vmlinux";

/** The path of a Linux kernel with debug info, or null. */
export function findKernel() {
  if (process.env.TRUELAYOUT_KERNEL) return process.env.TRUELAYOUT_KERNEL;
  const name = existsSync(BOOT) && readdirSync(BOOT).findLast((each) => each.startsWith("vmlinux-"));
  return name ? join(BOOT, name) : null;
}

/** Calls `use` with a file that holds only the BTF of `path`, as /sys/kernel/btf/vmlinux does. */
export function withRawBtf(path, use) {
  const { region, close } = openFile(path);
  const bytes = (openObject(region)?.section(".BTF") ?? region).read();
  close();
  return withFile((raw) => {
    writeFileSync(raw.path, bytes);
    return use(raw.path);
  });
}
