// A calculator command of the JSON protocol. One process is started for each job, and it answers question after question.
// After any fault it is killed, and the next question starts a new one, so a fault never spoils another question.

import type { LayoutAnswer, LayoutQuestion } from "../../core/question/question.js";
import { readAnswer } from "../../core/question/read.js";
import { messageOf, userError } from "../../core/support/errors.js";
import { type Message, message } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { type LineCommand, LineProcess, type Reply } from "../../core/toolchain/line-process.js";
import { describeEnding, excerptOf } from "../../core/toolchain/process.js";
import type { AskInJson } from "../judge/json-protocol.js";

const SLOW_START_SECONDS = 15;
const FLUSH_ADVICE = "It must write each answer as one line, and flush it, before it reads the next question.";
const STRAY_ADVICE = "Standard output is for answers, one on each line. Send anything else to standard error.";

export async function withJsonCommand<Result>(
  command: LineCommand,
  warn: Warn,
  work: (ask: AskInJson) => Promise<Result>,
): Promise<Result> {
  const pool = new ProcessPool(command, warn);
  let result: Result;
  try {
    result = await work((question) => pool.ask(question));
  } catch (error) {
    await pool.kill();
    throw error;
  }
  await pool.close();
  return result;
}

class ProcessPool {
  private readonly idle: LineProcess[] = [];
  private isFirstQuestion = true;

  constructor(
    private readonly command: LineCommand,
    private readonly warn: Warn,
  ) {}

  async ask(question: LayoutQuestion): Promise<LayoutAnswer> {
    const used = this.idle.pop();
    // Python holds back what it prints to a pipe, unless it is told not to.
    const child = used ?? new LineProcess(this.command, { PYTHONUNBUFFERED: "1" });
    const reply = await this.warningIfSlow(child.exchange(JSON.stringify(question)));
    // A calculator may exit after any answer, as one does that cannot forget the types of earlier questions.
    if (used !== undefined && reply.kind === "ended" && reply.outcome === "ok") return this.ask(question);
    const result = interpret(reply, question);
    if ("answer" in result) {
      this.idle.push(child);
      return result.answer;
    }
    const stderr = await child.kill();
    throw userError("other", stderr === "" ? result.fault : message`${result.fault}\nIts standard error:\n${stderr}`);
  }

  async kill(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((child) => child.kill()));
  }

  async close(): Promise<void> {
    const leftOver = (await Promise.all(this.idle.splice(0).map((child) => child.close()))).flat();
    if (leftOver.some((line) => /^\s*\{.*"types"/.test(line))) {
      const text = "the calculator gave more answers than it got questions, so it is not known which belongs to which.";
      throw userError("other", `${text} ${STRAY_ADVICE}`);
    }
    if (leftOver[0] === undefined) return;
    const text = `the calculator wrote a stray line after its last answer: ${excerptOf(leftOver[0])}\n${STRAY_ADVICE}`;
    this.warn({ code: "stray-output", text });
  }

  /** A calculator that does not flush would otherwise leave its author waiting in silence for the whole timeout. */
  private async warningIfSlow(reply: Promise<Reply>): Promise<Reply> {
    if (!this.isFirstQuestion || !this.command.shell) return reply;
    this.isFirstQuestion = false;
    const text = `the calculator has not answered its first question after ${SLOW_START_SECONDS} s. ${FLUSH_ADVICE}`;
    const timer = setTimeout(() => this.warn({ code: "slow-calculator", text }), SLOW_START_SECONDS * 1000);
    return reply.finally(() => clearTimeout(timer));
  }
}

function interpret(reply: Reply, { types, functions }: LayoutQuestion): { answer: LayoutAnswer } | { fault: Message } {
  const stray = (line: string) => ({
    fault: `the command wrote a stray line on standard output: ${excerptOf(line)}\n${STRAY_ADVICE}`,
  });
  switch (reply.kind) {
    case "stray":
      return stray(reply.line);
    case "too-long":
      return { fault: `the command's answer is longer than the limit of ${reply.limitBytes / 2 ** 20} MiB.` };
    case "ended": {
      const advice = reply.outcome === "timed-out" ? ` ${FLUSH_ADVICE}` : "";
      return { fault: message`the command gave no answer: it ${describeEnding(reply)}.${advice}` };
    }
    case "line":
      if (!/^\s*[{[]/.test(reply.line)) return stray(reply.line);
      try {
        const answer = readAnswer(parseLine(reply.line), types, functions);
        return reply.nextLine === undefined ? { answer } : stray(reply.nextLine);
      } catch (error) {
        return { fault: messageOf(error) };
      }
  }
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    const text = message`the answer is malformed: it is not JSON (${messageOf(error)}): ${excerptOf(line)}\n${STRAY_ADVICE}`;
    throw userError("other", text);
  }
}
