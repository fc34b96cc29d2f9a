const SLOT = 3;
const MAX_PROBES = 32;

/**
 * What the threads that read one file share: which unit is next, and the earliest unit known to define each type.
 * A thread skips a type that an earlier unit defines. A race at worst makes two threads draft one type, so there
 * are no locks.
 */
export class Claims {
  private readonly words: Int32Array;
  private readonly mask: number;

  constructor(readonly memory: SharedArrayBuffer) {
    this.words = new Int32Array(memory);
    this.mask = (this.words.length - 1) / SLOT - 1;
  }

  static withRoomFor(types: number): Claims {
    const slots = 2 ** Math.ceil(Math.log2(Math.max(types, 1024)));
    return new Claims(new SharedArrayBuffer(4 * (1 + SLOT * slots)));
  }

  takeUnit(): number {
    return Atomics.add(this.words, 0, 1);
  }

  /** Makes every thread stop after its current unit. */
  cancel(): void {
    Atomics.store(this.words, 0, 2 ** 30);
  }

  /** Claims a type for a unit. Returns false when an earlier unit has claimed it. */
  claim(hash: number, unit: number): boolean {
    const { words } = this;
    const low = hash | 0;
    // Zero marks a word that is not written yet.
    const high = Math.floor(hash / 2 ** 32) + 1;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const at = 1 + SLOT * ((low + probe) & this.mask);
      const present = Atomics.compareExchange(words, at, 0, high);
      if (present === 0) Atomics.store(words, at + 1, low);
      else if (present !== high || Atomics.load(words, at + 2) === 0 || Atomics.load(words, at + 1) !== low) continue;
      else if (Atomics.load(words, at + 2) <= unit) return false;
      Atomics.store(words, at + 2, unit + 1);
      return true;
    }
    return true;
  }
}
