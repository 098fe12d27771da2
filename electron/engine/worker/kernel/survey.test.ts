import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/arbitraries';
import { HAS_BARE_TERMINATOR, HAS_CRLF, HAS_ESCAPE, HAS_NON_ASCII } from './flags';
import { heap, kernel, Scratch } from './kernel';

const scratch = new Scratch();

test('a survey of long plain stretches misses no line and no odd byte', () => {
  const odd = fc.array(
    fc.tuple(fc.nat(20_000), fc.constantFrom(0, 0x09, 0x0d, 0x1b, 0x1c, 0x7f, 0x80, 0xff)),
    { maxLength: 3 },
  );
  fc.assert(
    fc.property(
      fc.constantFrom('\n', 'a\n', 'some words\n', 'x'),
      fc.nat(20_000),
      odd,
      (piece, length, bytes) => {
        const text = Buffer.alloc(length, piece);
        for (const [at, byte] of bytes) text[at % length] = byte;
        const start = scratch.reserve(length);
        heap.bytes[start - 1] = 0;
        heap.bytes.set(text, start);
        const string = text.toString('latin1');
        expect(kernel.survey(start, start + length, 0x0a)).toBe(string.split('\n').length - 1);
        expect(kernel.surveyFlags()).toBe(
          (text.some((byte) => byte > 0x7f) ? HAS_NON_ASCII : 0) |
            (text.includes(0x1b) ? HAS_ESCAPE : 0) |
            (string.includes('\r\n') ? HAS_CRLF : 0) |
            (/(?<!\r)\n/.test(string) ? HAS_BARE_TERMINATOR : 0),
        );
      },
    ),
    runs(500),
  );
});
