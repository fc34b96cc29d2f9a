// SipHash-1-3 with an all-zero key, on pairs of 32-bit halves because BigInt is many times slower.

const END_OF_TEXT = Uint8Array.of(0xff);

/** The hash that an expected file's last line holds. */
export function hashOfCase(input: Uint8Array, config: Uint8Array): string {
  return sipHash13(Buffer.concat([input, END_OF_TEXT, config, END_OF_TEXT]))
    .toString(16)
    .padStart(8, "0");
}

function sipHash13(message: Buffer): bigint {
  const padded = Buffer.concat([message], message.length - (message.length % 8) + 8);
  padded[padded.length - 1] = message.length;
  const words = padded.length / 8;
  // SipHash's initial state is the ASCII of "somepseudorandomlygeneratedbytes".
  let [aHigh, aLow, bHigh, bLow] = [0x736f6d65, 0x70736575, 0x646f7261, 0x6e646f6d];
  let [cHigh, cLow, dHigh, dLow] = [0x6c796765, 0x6e657261, 0x74656462, 0x79746573];

  // There is one round for each word of the message, and then three finishing rounds.
  for (let round = 0; round < words + 3; round++) {
    const low = round < words ? padded.readInt32LE(round * 8) : 0;
    const high = round < words ? padded.readInt32LE(round * 8 + 4) : 0;
    if (round === words) cLow ^= 0xff;
    dHigh ^= high;
    dLow ^= low;
    for (let half = 0; half < 2; half++) {
      const bRotation = half === 0 ? 13 : 17;
      const dRotation = half === 0 ? 16 : 21;
      const abHigh = (aHigh + bHigh + carry(aLow, bLow)) | 0;
      const abLow = (aLow + bLow) | 0;
      const cdHigh = (cHigh + dHigh + carry(cLow, dLow)) | 0;
      const cdLow = (cLow + dLow) | 0;
      const rotatedB = rotated(bHigh, bLow, bRotation);
      bLow = rotated(bLow, bHigh, bRotation) ^ abLow;
      bHigh = rotatedB ^ abHigh;
      const rotatedD = rotated(dHigh, dLow, dRotation);
      dLow = rotated(dLow, dHigh, dRotation) ^ cdLow;
      dHigh = rotatedD ^ cdHigh;
      // The second half of a round is the first with a and c changing places; a is also rotated by 32 bits.
      aHigh = cdHigh;
      aLow = cdLow;
      cHigh = abLow;
      cLow = abHigh;
    }
    aHigh ^= high;
    aLow ^= low;
  }
  return (BigInt((aHigh ^ bHigh ^ cHigh ^ dHigh) >>> 0) << 32n) | BigInt((aLow ^ bLow ^ cLow ^ dLow) >>> 0);
}

function carry(one: number, other: number): number {
  return (one >>> 0) + (other >>> 0) > 0xffffffff ? 1 : 0;
}

function rotated(half: number, otherHalf: number, bits: number): number {
  return (half << bits) | (otherHalf >>> (32 - bits));
}
