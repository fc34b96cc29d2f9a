// A fuzz run on one target: it tries random files, counts the verdicts, and shrinks some of the disagreements.

import type { Family } from "../../core/layout/provenance.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { type Audience, message, wordsFor } from "../../core/support/message.js";
import { failedIf } from "../../core/support/outcome.js";
import { abiOf, type Target } from "../../core/targets/targets.js";
import type { Program } from "../../core/toolchain/protocol.js";
import type { Examiner } from "../../suite/judge/examiner.js";
import type { TypeVerdict } from "../../suite/judge/judgement.js";
import { Tally } from "../../suite/judge/tally.js";
import { identify } from "../compile.js";
import { FEATURE_MIXES, type Feature } from "./features.js";
import { Random } from "./random.js";
import { randomFile } from "./random-file.js";
import type { FuzzFinding, FuzzResult } from "./result.js";
import { type Example, Shrinker } from "./shrink.js";
import { compareSimplicity, shapeOf } from "./simplicity.js";
import { type Suspect, Suspects } from "./suspects.js";
import { Trial } from "./trial.js";

export const TYPES_PER_FILE = 100;
/** Many disagreements shrink to the same shape. Over JSON a question is cheap, so several are tried for each finding. */
const SUSPECTS_PER_FINDING = { cly: 1, json: 6 };

export interface CampaignSettings {
  seed: number;
  count: number;
  without: readonly Feature[];
  maxFindings: number;
  strict: boolean;
  program: Program;
  /** The family to ask in place of the target's system compiler. */
  compiler: Family | undefined;
  examiner: Examiner;
}

export class Campaign {
  typesTried = 0;
  private readonly tally = new Tally();
  private readonly suspects: Suspects;
  private readonly examples: Example[] = [];
  private hasProblem = false;

  /** Finds out which family really compiles, since what is valid and what is right both depend on it. */
  static async start(target: Target, settings: CampaignSettings): Promise<Campaign> {
    const asked = settings.compiler ?? target.systemCompiler;
    abiOf(target, asked);
    const setup = { program: settings.program, target, compiler: asked };
    const identity = await identify(setup);
    if ("message" in identity)
      throw userError("no-compiler", message`cannot compile for ${target.name}: ${identity.message}`);
    const { family: compiler, version } = identity;
    const trial = new Trial(setup, compiler, settings.examiner);
    return new Campaign(target, { compiler, version, standIn: compiler !== asked }, trial, settings);
  }

  private constructor(
    private readonly target: Target,
    private readonly identity: Pick<FuzzResult, "compiler" | "version" | "standIn">,
    private readonly trial: Trial,
    private readonly settings: CampaignSettings,
  ) {
    this.suspects = new Suspects(settings.maxFindings * SUSPECTS_PER_FINDING[settings.examiner.protocol]);
  }

  /** Tries the random files with these numbers, which are compiled in one call. */
  async tryFiles(numbers: readonly number[], onFileDone: () => void): Promise<void> {
    const { target, trial } = this;
    const { seed, count, without, examiner } = this.settings;
    const texts = numbers.map((file) => {
      const typeCount = Math.min(TYPES_PER_FILE, count - file * TYPES_PER_FILE);
      const abi = abiOf(target, this.identity.compiler);
      const alsoWithout = examiner.protocol === "json" ? (FEATURE_MIXES[file % FEATURE_MIXES.length] ?? []) : [];
      return randomFile(new Random(`${seed} ${target.name} ${file}`), abi, typeCount, [...without, ...alsoWithout]);
    });
    const samples = await trial.compile(texts);
    if (samples.length !== texts.length) throw new Error(`the fuzzer wrote invalid cly, with seed ${seed}`);
    for (const sample of samples) {
      const judgement = await trial.judge(sample, { eachType: true });
      const verdicts = byDeclaration(judgement.types);
      this.typesTried += verdicts.length;
      this.tally.add(verdicts);
      this.hasProblem ||= judgement.problem !== null;
      this.suspects.add(sample.document, judgement);
      onFileDone();
    }
  }

  chosenSuspects(): Suspect[] {
    return this.suspects.chosen();
  }

  /** `onProgress` is called often, with the number of suspects that have just been finished: 0 or 1. */
  async shrink(onProgress: (finished: number) => void): Promise<void> {
    const shrinker = new Shrinker(this.trial, () => onProgress(0));
    for (const suspect of this.chosenSuspects()) {
      this.examples.push(await shrinker.shrink(suspect));
      onProgress(1);
    }
  }

  result(audience: Audience): FuzzResult {
    const { target, identity, typesTried: types, tally, settings } = this;
    const { agreed, disagreed, unsupported, unanswered } = tally.counts;
    // A cly calculator that always fails is a finding like any other, as it has been in every release.
    const isIncomplete = settings.examiner.protocol === "json" && agreed + disagreed === unanswered;
    return {
      target: target.name,
      ...identity,
      outcome: isIncomplete ? "incomplete" : failedIf(this.hasProblem || (settings.strict && unsupported > 0)),
      types,
      agreed,
      disagreements: disagreed,
      unanswered,
      unsupported,
      unsupportedReasons: tally.reasons(),
      findings: this.findings(audience),
      warnings: [],
    };
  }

  /** The simplest example of each shape. Those in plain C come first, since they affect the most programs. */
  private findings(audience: Audience): FuzzFinding[] {
    const annotationsIn = ({ text }: Example): number => text.split("@").length;
    const sorted = this.examples.toSorted(
      (a, b) => annotationsIn(a) - annotationsIn(b) || compareSimplicity(a.text, b.text),
    );
    const shapes = groupBy(sorted, ({ text, problem }) => `${problem.reason} ${shapeOf(text)}`);
    return [...shapes.values()].slice(0, this.settings.maxFindings).map(([{ text, problem, c }]) => ({
      input: text,
      ...(c !== undefined && { c }),
      message: wordsFor(audience, problem.message),
    }));
  }
}

/**
 * A JSON question also names the types that are written inside a declaration, and these come before it. A declaration
 * disagrees if any of them does, and otherwise has its own verdict.
 */
function byDeclaration(verdicts: readonly TypeVerdict[]): TypeVerdict[] {
  return [...groupBy(verdicts, ({ declaration }) => declaration).values()].map(
    (group) => group.find(({ status }) => status === "disagreed") ?? group.at(-1) ?? group[0],
  );
}
