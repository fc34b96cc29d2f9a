// The built-in rules as a command of the JSON protocol.
import { createInterface } from "node:readline";
import { answerQuestion } from "../dist/core/question/calculate.js";

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(answerQuestion(JSON.parse(line))));
}
