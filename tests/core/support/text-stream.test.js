import test from "ava";
import { linesOf } from "../../../dist/core/support/text-stream.js";
import { scratch, truelayout } from "../../helpers/cli.js";

const utf16 = (text) => Buffer.from(text, "utf16le");

async function linesIn(bytes, chunkSize) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += chunkSize) chunks.push(bytes.subarray(start, start + chunkSize));
  const lines = [];
  for await (const line of linesOf(chunks, "the script")) lines.push(line);
  return lines;
}

test("the lines are the same in every encoding, wherever the chunks end", async (t) => {
  const text = "größe\r\n\r\nb\rc\nlast";
  const encodings = [Buffer.from(text, "latin1")];
  for (const each of [text, `\ufeff${text}`]) encodings.push(Buffer.from(each), utf16(each), utf16(each).swap16());
  for (const bytes of encodings) {
    for (const size of [1, 2, 3, 100]) t.deepEqual(await linesIn(bytes, size), ["größe", "", "b", "c", "last"]);
  }
  t.deepEqual(await linesIn(Buffer.from("q"), 1), ["q"]);
});

test("a line without end is refused", async (t) => {
  await t.throwsAsync(linesIn(Buffer.alloc(2 ** 21, "a"), 2 ** 16), { code: "too-large" });
});

test("query runs a script that PowerShell saved", async (t) => {
  const cwd = scratch(t, { "a.cly": "Packet = struct { a int }" });
  const { stdout } = await truelayout(["query", "a.cly"], {
    cwd,
    input: utf16('\ufeffmatch record(named("Packet"))\r\n'),
  });
  t.regex(stdout, /^1 match/m);
});
