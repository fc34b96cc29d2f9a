import { isTerminal, note, STDERR } from "./output.js";

const PLAIN_LINE_INTERVAL_MS = 2000;

/** A later stage of the work counts something else, and gives its own `noun`. */
export type ReportProgress = (done: number, total: number, noun?: string) => void;

/** Runs `work` with a progress bar on a terminal, and with a plain line now and then elsewhere. */
export async function withProgress<T>(noun: string, work: (report: ReportProgress) => Promise<T>): Promise<T> {
  if (!isTerminal(STDERR) || process.env.TERM === "dumb") return work(plainLines(noun));
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    format: "[{bar}] {value}/{total} {noun}, {eta_formatted} left",
    stream: process.stderr,
    barsize: 30,
    etaBuffer: 2000,
    clearOnComplete: true,
    // The library would otherwise switch off the terminal's line wrapping, and leave it off after Ctrl-C.
    linewrap: true,
    gracefulExit: false,
  });
  let shownNoun: string | undefined;
  try {
    return await work((done, total, counted = noun) => {
      if (counted === shownNoun) bar.update(done);
      else {
        bar.stop();
        bar.start(total, done, { noun: counted });
      }
      shownNoun = counted;
    });
  } finally {
    bar.stop();
  }
}

function plainLines(noun: string): ReportProgress {
  let lastLine = Date.now();
  let stage = noun;
  return (done, total, counted = noun) => {
    if (counted !== stage) [stage, lastLine] = [counted, Date.now()];
    if (Date.now() - lastLine < PLAIN_LINE_INTERVAL_MS) return;
    lastLine = Date.now();
    note(`${done}/${total} ${counted}`);
  };
}
