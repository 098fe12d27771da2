import { expect, test } from 'vitest';
import { formatFindings } from './findings-text';

const FINDINGS = {
  title: '`a`.log',
  facts: [['Query', '<b>\n# x']],
  findings: [
    {
      file: 'a.log',
      line: 1,
      time: '2026-03-14T14:00:00.000Z',
      text: '```` [x](y)',
      note: '![i](http://e) <img> @all',
    },
    { file: 'a.log', line: 2, text: 'long\x1b', from: 10 },
  ],
};

test('in Markdown, no content can end its code or become markup', () => {
  expect(formatFindings(FINDINGS, 'markdown').split('\n').filter(Boolean)).toEqual([
    '### Findings in `` `a`.log ``',
    '- Query: `<b>␊# x`',
    '`````text',
    'a.log:1 [2026-03-14T14:00:00.000Z] ```` [x](y)',
    '`````',
    String.raw`**Note:** !\[i\](http\://e) \<img\> \@all`,
    '```text',
    'a.log:2 long␛ [only characters 11 to 15]',
    '```',
  ]);
});

test('a line with a note stands alone, and a time in the note stays as it is', () => {
  const findings = [1, 2, 3].map((line) => ({
    file: 'a',
    line,
    text: 'x',
    note: line === 2 ? 'At 14:02!' : '',
  }));
  expect(formatFindings({ ...FINDINGS, findings }, 'markdown')).toContain(
    '```\n\n```text\na:2 x\n```\n\n**Note:** At 14:02!\n',
  );
});

test('plain text has each note below its line', () => {
  expect(formatFindings(FINDINGS, 'text')).toContain(
    '[x](y)\n    Note: ![i](http://e) <img> @all\n\na.log:2',
  );
});
