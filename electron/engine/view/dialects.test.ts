import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { allRows, emitted, PLAIN_TEXT, scanned, withDocument } from '../testing/harness';
import { naiveRecords } from '../testing/naive-table';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((each) => each.join(''));
const FILTER = { asRecords: true, fields: { delimiter: ',', header: false } };
const read = { encoding: 'utf-8' };

test('with comments and backslashes, any text gives the records of a plain pass over its lines', () =>
  fc.assert(
    fc.asyncProperty(
      joined(['a', ',', ',"', '"', '\\', '\\"', ' ', '\n', '\n', '\n# '], 60),
      any.tinyLayout,
      fc.boolean(),
      (junk, layout, hasBackslashEscapes) => {
        // These rows outvote the junk.
        const text = `# note\n${(hasBackslashEscapes ? '"\\"",1\n' : '"\\",1\n').repeat(40)}${junk}`;
        return withDocument(text, { layout, read }, async (document) => {
          const rows = await allRows(await scanned(document, FILTER));
          expect(rows.map((row) => ({ line: row.line, text: row.text }))).toEqual(
            naiveRecords(text, ',', { comment: '# ', hasBackslashEscapes }),
          );
        });
      },
    ),
    any.runs(120),
  ));

test('cells that were written with backslashes, between comments, come back as they were', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(joined(['x', '"', '\\', ',', '\n', '\n# '], 5), joined(['#\n', '# a,"b\n'], 2)), {
        maxLength: 12,
      }),
      any.tinyLayout,
      (rows, layout) => {
        const cells = ['a "b", c', 'a "b", c', ...rows.map(([cell]) => cell)];
        const lines = cells.map(
          (cell, at) => `#${at},"${cell.replace(/["\\]/g, '\\$&')}"\n${rows[at - 2]?.[1] ?? ''}`,
        );
        const text = `# note\n${'0,"\\""\n'.repeat(30)}${lines.join('')}`;
        return withDocument(text, { layout, read }, async (document) => {
          const view = await scanned(document, { ...FILTER, query: '@1~#' });
          expect((await emitted(view, { ...PLAIN_TEXT, asJson: true })).toString()).toBe(
            cells.map((cell, at) => `${JSON.stringify({ 1: `#${at}`, 2: cell })}\n`).join(''),
          );
        });
      },
    ),
    any.runs(80),
  ));
