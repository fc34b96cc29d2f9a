// A program that stays running, and replies to each line on its standard input with a line on its standard output.

import { StringDecoder } from "node:string_decoder";
import { type Ending, MAX_TIMER_MS, type StartedProgram, startProgram, timedOut } from "./process.js";

const MAX_LINE_BYTES = 64 * 2 ** 20;
const KEPT_STDERR_CHARACTERS = 4000;
const SHOWN_STDERR_LINES = 12;
/** How long a program may take to exit by itself once its input is closed. It may have a coverage report to write. */
const EXIT_GRACE_MS = 2000;

export interface LineCommand {
  /** With `shell`, the one word is a command line. */
  words: readonly [string, ...string[]];
  shell: boolean;
  cwd: string;
  /** What the program is run for, as --show-commands says it. */
  purpose: string;
  /** The time allowed for each reply. */
  timeoutSeconds: number;
}

export type Reply =
  /** `nextLine` is a further line that came with it. */
  | { kind: "line"; line: string; nextLine?: string }
  /** A line that was written before the request, and so cannot be the reply to it. */
  | { kind: "stray"; line: string }
  | { kind: "too-long"; limitBytes: number }
  | ({ kind: "ended" } & Ending);

export class LineProcess {
  private readonly program: StartedProgram;
  /** Complete lines that have not been taken yet. Blank ones are dropped. */
  private readonly lines: string[] = [];
  private partialLine = "";
  /** The number of bytes that have come since the last request. */
  private receivedBytes = 0;
  private stderr = "";
  private ending: Ending | null = null;
  private onChange = (): void => {};

  constructor(
    private readonly command: LineCommand,
    env: Readonly<Record<string, string>>,
  ) {
    const [program, ...args] = command.words;
    this.program = startProgram(program, args, {
      shell: command.shell,
      cwd: command.cwd,
      env,
      purpose: command.purpose,
    });
    const [stdoutDecoder, stderrDecoder] = [new StringDecoder(), new StringDecoder()];
    this.program.stdout.on("data", (chunk: Buffer) => {
      this.receivedBytes += chunk.length;
      if (this.receivedBytes <= MAX_LINE_BYTES) this.receive(stdoutDecoder.write(chunk));
      this.onChange();
    });
    this.program.stderr.on("data", (chunk: Buffer) => {
      this.stderr = (this.stderr + stderrDecoder.write(chunk)).slice(-KEPT_STDERR_CHARACTERS);
    });
    void this.program.ended.then((ending) => {
      this.receive("\n");
      this.ending = ending;
      this.onChange();
    });
  }

  /** Sends one line, and waits for the reply. After any reply but a lone line, the program must be killed. */
  exchange(request: string): Promise<Reply> {
    const early = this.lines.shift();
    if (early !== undefined) return Promise.resolve({ kind: "stray", line: early });
    this.receivedBytes = 0;
    this.program.stdin.write(`${request}\n`);
    const { timeoutSeconds } = this.command;
    return new Promise((resolve) => {
      const settle = (reply: Reply): void => {
        clearTimeout(timer);
        this.onChange = () => {};
        resolve(reply);
      };
      const onTimeout = (): void => settle({ kind: "ended", ...timedOut(timeoutSeconds) });
      const timer = setTimeout(onTimeout, Math.min(timeoutSeconds * 1000, MAX_TIMER_MS));
      this.onChange = () => {
        const line = this.lines.shift();
        if (line !== undefined) settle({ kind: "line", line, nextLine: this.lines[0] });
        else if (this.receivedBytes > MAX_LINE_BYTES) settle({ kind: "too-long", limitBytes: MAX_LINE_BYTES });
        else if (this.ending !== null) settle({ kind: "ended", ...this.ending });
      };
      this.onChange();
    });
  }

  /** Returns the last lines of the program's standard error, since that is where a traceback names the error. */
  async kill(): Promise<string> {
    this.program.kill();
    await this.program.ended;
    const lines = this.stderr.trimEnd().split(/\r?\n/);
    return [...(lines.length > SHOWN_STDERR_LINES ? ["..."] : []), ...lines.slice(-SHOWN_STDERR_LINES)].join("\n");
  }

  /** Closes the program's input, waits for it to exit, and gives the lines that no request has taken. */
  async close(): Promise<string[]> {
    this.program.stdin.end();
    const timer = setTimeout(() => this.program.kill(), EXIT_GRACE_MS);
    await this.program.ended;
    clearTimeout(timer);
    return this.lines;
  }

  private receive(text: string): void {
    const [first = "", ...rest] = text.split("\n");
    this.partialLine += first;
    for (const piece of rest) {
      // `trim` also removes a carriage return and a byte-order mark.
      const line = this.partialLine.trim();
      if (line !== "") this.lines.push(line);
      this.partialLine = piece;
    }
  }
}
