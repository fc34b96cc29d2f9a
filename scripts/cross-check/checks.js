// Each check gives `{ counts, notes, failures }`. A failure is a record on which truelayout is not shown to be right.

import { withRawBtf } from "../../bench/kernel.js";
import { gdbRecords } from "./gdb.js";
import { paholeRecords } from "./pahole.js";
import { pdbutilRecords } from "./pdbutil.js";
import { fingerprint, truelayoutRecords } from "./records.js";

function prints(records) {
  return new Set(records.map(fingerprint));
}

function lacking(records, known) {
  return records.filter((record) => !known.has(fingerprint(record)));
}

const unsized = (record) => ({ ...record, sizeBits: null });

function differencesFromPahole(ours, theirs) {
  const theirPrints = prints(theirs);
  return {
    onlyOurs: lacking(ours, theirPrints).filter((record) => !theirPrints.has(fingerprint(unsized(record)))),
    onlyTheirs: lacking(theirs, prints([...ours, ...ours.map(unsized)])),
  };
}

/** pahole must print what truelayout does and nothing else, or gdb must side with truelayout. */
export async function againstPahole(file) {
  const [ours, theirs] = [await truelayoutRecords(file), await paholeRecords(file)];
  const { onlyOurs, onlyTheirs } = differencesFromPahole(ours, theirs);
  const disputed = [...onlyOurs, ...onlyTheirs].map(({ name }) => name);
  const referee = disputed.length > 0 ? await gdbRecords(file, disputed, "c") : [];
  const refereePrints = prints([...referee, ...referee.map(unsized)]);
  const refereeNames = new Set(referee.map(({ name }) => name));
  const unconfirmed = lacking(onlyOurs, refereePrints);
  const refuted = lacking(onlyTheirs, refereePrints).filter(({ name }) => refereeNames.has(name));
  const missed = onlyTheirs.filter((record) => !refuted.includes(record));
  return {
    counts: {
      records: ours.length,
      "agree with pahole": ours.length - onlyOurs.length,
      "confirmed by gdb instead": onlyOurs.length - unconfirmed.length,
      "of pahole's refuted by gdb": refuted.length,
    },
    notes: refuted.map((record) => `pahole's error: ${fingerprint(record)}`),
    failures: [
      ...unconfirmed.map((record) => `only truelayout: ${fingerprint(record)}`),
      ...missed.map((record) => `only pahole: ${fingerprint(record)}`),
    ],
  };
}

/** `file` is raw BTF, or a kernel whose `.BTF` section is then read alone. gdb cannot read BTF, so there is no referee. */
export async function againstPaholeBtf(file) {
  const [ours, theirs] = await withRawBtf(file, async (raw) => {
    const [all, listed] = [await truelayoutRecords(raw), await paholeRecords(raw, "btf")];
    // BTF merges untagged records that are alike, and pahole lists each under one typedef. It gives the others if asked.
    const listedNames = new Set(listed.map(({ name }) => name));
    const unlisted = all.map(({ name }) => name).filter((name) => !listedNames.has(name));
    return [all, unlisted.length > 0 ? [...listed, ...(await paholeRecords(raw, "btf", unlisted))] : listed];
  });
  const { onlyOurs, onlyTheirs } = differencesFromPahole(ours, theirs);
  return {
    counts: { "records in BTF": ours.length, "agree with pahole": ours.length - onlyOurs.length },
    notes: [],
    failures: [
      ...onlyOurs.map((record) => `only truelayout: ${fingerprint(record)}`),
      ...onlyTheirs.map((record) => `only pahole: ${fingerprint(record)}`),
    ],
  };
}

/** For C++, which pahole prints unreliably. */
export async function againstGdb(file) {
  const ours = await truelayoutRecords(file);
  const theirs = await gdbRecords(
    file,
    ours.map(({ name }) => name),
    "c++",
  );
  const found = new Set(theirs.map(({ name }) => name));
  const differing = lacking(ours, prints(theirs));
  const unknown = differing.filter(({ name }) => !found.has(name));
  return {
    counts: {
      records: ours.length,
      "agree with gdb": ours.length - differing.length,
      "gdb cannot look up": unknown.length,
    },
    notes: unknown.map(({ name }) => `gdb cannot look up: ${name}`),
    failures: [
      ...differing.filter(({ name }) => found.has(name)).map((record) => `only truelayout: ${fingerprint(record)}`),
      ...new Set(lacking(theirs, prints(ours)).map((record) => `only gdb: ${fingerprint(record)}`)),
    ],
  };
}

export async function againstPdbutil(file, program) {
  const ours = await truelayoutRecords(file, ({ artificial }) => !artificial);
  const theirs = await pdbutilRecords(file, program);
  const differing = lacking(ours, prints(theirs));
  return {
    counts: { records: ours.length, "agree with llvm-pdbutil": ours.length - differing.length },
    notes: [],
    failures: [
      ...differing.map((record) => `only truelayout: ${fingerprint(record)}`),
      ...lacking(theirs, prints(ours)).map((record) => `only llvm-pdbutil: ${fingerprint(record)}`),
    ],
  };
}
