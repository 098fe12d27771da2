/** Only so many of a needle's rarest bytes are tried in pairs. */
const TRIED_BYTES = 5;

/** Some of a file's own bytes, which tell what is rare in it. */
export class Sample {
  private readonly counts = new Uint32Array(256);

  constructor(private readonly bytes: Uint8Array = new Uint8Array(0)) {
    for (let at = 0; at < bytes.length; at++) this.counts[bytes[at]!]!++;
  }

  /**
   * The two places of a needle to compare first: those whose bytes are least often found together. A byte
   * fits a place when `(byte | mask) === value`.
   */
  chooseAnchors(masks: number[], values: number[]): [number, number] {
    const { bytes, counts } = this;
    const frequencies = masks.map((mask, offset) =>
      counts.reduce((sum, count, byte) => ((byte | mask) === values[offset] ? sum + count : sum), 1),
    );
    const rarest = [...masks.keys()].sort((a, b) => frequencies[a]! - frequencies[b]!).slice(0, TRIED_BYTES);
    let best = { anchors: [rarest[0]!, rarest[0]!] as [number, number], cost: Infinity };
    for (const [index, first] of rarest.slice(0, -1).entries()) {
      const [mask, value] = [masks[first]!, values[first]!];
      const starts: number[] = [];
      for (let at = first; at < bytes.length; at++)
        if ((bytes[at]! | mask) === value) starts.push(at - first);
      for (const second of rarest.slice(index + 1)) {
        const together = starts.filter(
          (start) => ((bytes[start + second] ?? 0) | masks[second]!) === values[second],
        ).length;
        // Where the sample has no such pair, chance decides; neighbours go together more often than chance.
        const chance =
          ((frequencies[first]! * frequencies[second]!) / (bytes.length + 1)) *
          (Math.abs(first - second) === 1 ? 3 : 1);
        if (together + chance / 4 < best.cost)
          best = { anchors: [first, second], cost: together + chance / 4 };
      }
    }
    return best.anchors;
  }
}
