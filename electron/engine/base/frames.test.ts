import { createHash } from 'node:crypto';
import { closeSync, openSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { writeScratch } from '../testing/harness';
import { FRAME_BYTES, FrameIndex } from './frames';
import { createCodecs } from './codecs';
import { readRange } from './read';

const codecs = createCodecs({ text: FRAME_BYTES, packed: 2 * FRAME_BYTES });

function packed(content) {
  const { bytes, areas, packFrame } = codecs;
  bytes.set(content, areas.text);
  return Buffer.from(
    bytes.subarray(
      areas.packed,
      packFrame(areas.text, areas.text + content.length, areas.packed, content.length % 2),
    ),
  );
}

const noise = (seed, length) =>
  createHash('shake128', { outputLength: length }).update(String(seed)).digest();

/** Runs of every period, from one byte to more than the longest match. */
const content = fc
  .array(
    fc.tuple(fc.nat(3), fc.constantFrom(1, 3, 15, 16, 17, 70, 600, 9000), fc.constantFrom(1, 2, 7, 90)),
    { minLength: 1 },
  )
  .map((runs) => runs.flatMap(([seed, period, times]) => Array(times).fill(noise(seed, period))))
  .map((pieces) => Buffer.concat(pieces).subarray(0, FRAME_BYTES));

test('any stretch of frames reads as it was written, also through an index that has been replaced', () => {
  let id = 1e9;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(content, fc.boolean(), fc.nat(1)), { minLength: 1, maxLength: 20 }),
      fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat())),
      (frames, reads) => {
        const [index, stored, states] = [new FrameIndex(), [], []];
        let position = 0;
        for (const [bytes, packs, gap] of frames) {
          const piece = packs && packed(bytes).length < bytes.length ? packed(bytes) : bytes;
          stored.push(Buffer.alloc(gap), piece);
          index.add({ length: bytes.length, storedLength: piece.length }, position + gap);
          position += gap + piece.length;
          states.push({ frames: index.buffer, length: index.length });
        }
        const whole = Buffer.concat(frames.map(([bytes]) => bytes));
        const spool = { fd: openSync(writeScratch(Buffer.concat(stored)), 'r'), id: id++ };
        for (const [state, ...ends] of [[states.length - 1, 0, whole.length], ...reads]) {
          const { frames, length } = states[state % states.length];
          const [from, to] = ends.map((end) => end % (length + 1)).sort((a, b) => a - b);
          expect(readRange({ spool, frames, base: 0 }, from, to).equals(whole.subarray(from, to))).toBe(true);
        }
        closeSync(spool.fd);
      },
    ),
    any.runs(150),
  );
});
