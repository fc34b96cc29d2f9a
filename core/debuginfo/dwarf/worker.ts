import { parentPort, workerData } from "node:worker_threads";
import { openFile } from "../bytes/open-file.js";
import { openObject } from "../object/formats.js";
import { Reading } from "../reading.js";
import { Claims } from "./claims.js";
import { DwarfReader } from "./read-dwarf.js";
import { readShare } from "./share.js";
import type { WorkerJob } from "./threads.js";

const { path, memory, options }: WorkerJob = workerData;
const file = openFile(path);
const reading = new Reading(options);
try {
  reading.scoped(() => {
    const object = openObject(file.region);
    if (!object) throw file.region.damaged(0, "the file changed while it was read");
    const reader = new DwarfReader(object, reading.around(path), reading);
    for (const each of readShare(reader, new Claims(memory))) parentPort?.postMessage(each);
  });
} finally {
  file.close();
}
