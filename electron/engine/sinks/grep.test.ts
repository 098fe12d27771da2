import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { NO_FILTER } from '../../../shared/view-spec';
import { emitted, PLAIN_TEXT, viewOf, withDocument } from '../testing/harness';

const hasGnuGrep = spawnSync('grep', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU grep) 3');

test.skipIf(!hasGnuGrep)('printed context equals that of GNU grep', () => {
  const options = fc.record({
    before: fc.nat(4),
    after: fc.nat(4),
    invert: fc.boolean(),
    lineNumbers: fc.boolean(),
    most: fc.integer({ min: 1, max: 12 }),
  });
  return fc.assert(
    fc.asyncProperty(
      any.content(any.ASCII_WORDS, ['\n']),
      options,
      any.tinyLayout,
      (text, { lineNumbers, most, ...filter }, layout) =>
        withDocument(text, { layout }, async (document, path) => {
          const view = viewOf(document, { ...NO_FILTER, ...filter, query: 'ask' }, { maxMatches: most });
          const ours = await emitted(view, { ...PLAIN_TEXT, lineNumbers, marksGaps: true });
          const flags = `-i${filter.invert ? 'v' : ''}${lineNumbers ? 'n' : ''}`;
          const theirs = spawnSync('grep', [
            flags,
            `-m${most}`,
            `-B${filter.before}`,
            `-A${filter.after}`,
            'ask',
            path,
          ]);
          expect(ours.toString()).toBe(theirs.stdout.toString());
        }),
    ),
    any.runs(200),
  );
});
