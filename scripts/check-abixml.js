// Holds the reader of abidw's XML to real libraries with debug info. A library against its own XML must show no break, in
// either direction. For OLD:NEW, the XML of OLD must also give the verdict that OLD itself gives.
//
//   node scripts/check-abixml.js LIBRARY[:NEW_LIBRARY]...

import { basename } from "node:path";
import { execa } from "execa";
import { withFile } from "tmp-promise";
import { abi } from "../dist/index.js";

const breaksIn = ({ changes }) =>
  changes.filter(({ breaking }) => breaking).map(({ kind, subject }) => `${kind} ${subject}`);

for (const [old, now] of process.argv.slice(2).map((argument) => argument.split(":"))) {
  await withFile(async ({ path: xml }) => {
    await execa("abidw", [old, "--out-file", xml]);
    const own = [await abi(xml, old), await abi(old, xml)];
    const falseBreaks = own.flatMap(breaksIn);
    console.log(`${basename(old)} against its own XML: ${own[0].verdict}, ${own[0].notChecked.length} not checked`);
    for (const text of falseBreaks) console.log(`  false break: ${text}`);
    if (falseBreaks.length > 0) process.exitCode = 1;
    if (now === undefined) return;
    const [direct, fromXml] = [await abi(old, now), await abi(xml, now)];
    const [expected, found] = [direct, fromXml].map(breaksIn);
    console.log(
      `  against ${basename(now)}: ${direct.verdict} (${expected.length}), and from XML ${fromXml.verdict} (${found.length})`,
    );
    for (const text of expected.filter((each) => !found.includes(each)))
      console.log(`  only from the library: ${text}`);
    for (const text of found.filter((each) => !expected.includes(each))) console.log(`  only from XML: ${text}`);
    if ((direct.verdict === "breaking") !== (fromXml.verdict === "breaking")) process.exitCode = 1;
  });
}
