// The built-in rules behind the JSON protocol, with a fault for each type name that asks for one. It logs its starts.
import { appendFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import { answerQuestion } from "../../dist/core/question/calculate.js";

const say = (text) => writeSync(1, `${text}\n`);

appendFileSync("starts", "start\n");
for await (const line of createInterface({ input: process.stdin })) {
  const question = JSON.parse(line);
  const has = (name) => question.types.some((type) => type.name === name);
  const answer = answerQuestion(question);
  writeSync(2, `working on ${question.types.at(-1).name}\n`);
  if (has("Crash")) process.exit(3);
  if (has("Hang")) await new Promise(() => setInterval(() => {}, 1000));
  if (has("Stray")) say("debug: hello");
  if (has("Misspelt")) answer.types.Misspelt = { sizebits: 8 };
  if (has("Refused")) answer.types.Refused = { unsupported: "no such thing yet" };
  if (has("Wrong")) answer.types.Wrong.offsetBits.b = 8;
  const text = JSON.stringify(answer);
  say(has("Cut") ? text.slice(0, -1) : has("Twice") ? `${text}\n${text}` : text);
  if (has("Leave")) process.exit(0);
}
if (process.argv.includes("--answer-at-exit")) say('{"types":{}}');
