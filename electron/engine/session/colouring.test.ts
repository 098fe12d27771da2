import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import * as any from '../testing/arbitraries';
import { folderOf, inTerminal, TEXT_STYLE } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { naiveLines, naiveMarks, naiveRows } from '../testing/naive';

/** With matches in «», and the other colours as their codes in angle brackets. */
const printed = (path, filter, style = {}, layout = undefined) =>
  inTerminal({ paths: [path], read: { encoding: 'utf-8' } }, { layout }, async ({ jobs }, terminal) => {
    const lines = { filter: { ...NO_FILTER, ...filter } };
    await jobs.print(lines, { ...TEXT_STYLE, inColour: true, ...style }, terminal.controls);
    return terminal.text
      .replaceAll('\x1b', '␛')
      .replace(/␛\[01;31m(.*?)␛\[m/gs, '«$1»')
      .replace(/␛\[(\d+)m(.*?)␛\[m/g, '<$1 $2>');
  });

test('the marks are coloured and nothing else, wherever blocks and pieces are cut', () => {
  const words = [...any.ASCII_WORDS, 'é', '😀', '\x1b[32m'];
  const fused = (text) => text.replaceAll('»«', '');
  return fc.assert(
    fc.asyncProperty(any.content(words), any.filter(words), any.tinyLayout, async (text, filter, layout) => {
      const expected = naiveRows(naiveLines(text), filter).map(({ text: line, isMatch }) =>
        (isMatch ? naiveMarks(line, filter) : []).reduceRight(
          (rest, [start, end]) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
          `${line}\n`,
        ),
      );
      expect(fused(await printed(writeScratch(text), filter, {}, layout))).toBe(fused(expected.join('')));
    }),
    any.runs(150),
  );
});

test('a line with more pieces than are searched at once is coloured to its end', async () => {
  const layout = { blockBytes: 8, chunkBytes: 8, longLineBytes: 8, regexLimit: 1e6, segmentBlocks: 16 };
  const text = await printed(writeScratch('..error'.repeat(700)), { query: 'error' }, {}, layout);
  expect(text.replaceAll('»«', '')).toBe(`${'..«error»'.repeat(700)}\n`);
});

const TABLE = 'id,note\r\n1,"an ox\r\nand a box"\r\n2,hen\r\n';

test.each([
  ['a\x07ox\n', { query: 'ox' }, { placeholders: true }, 'a␇«ox»\n'],
  ['😀-\n', { query: 're:.\\-' }, {}, '«😀-»\n'],
  [
    'ox\nhen ox\n',
    { query: 'ox -hen', after: 1 },
    { lineNumbers: true },
    '<32 1><36 :>«ox»\n<32 2><36 ->hen ox\n',
  ],
  [TABLE, { query: '@note~box' }, {}, '1,"«an ox»\n«and a box»"\n'],
  [TABLE, { query: 'ox @id=1', after: 1 }, {}, '«1»,"an «ox»\nand a b«ox»"\n2,hen\n'],
  ['{"a":"ox"}\n', { query: 'ox', asRecords: true }, { asJson: true }, '{"a":"ox"}\n'],
  ['{"a":"ox"}\n', { query: 'ox' }, { columns: { names: ['a'], format: 'tsv' } }, 'ox\n'],
])('%j under %j and %j', async (content, filter, style, expected) => {
  expect(await printed(writeScratch(content, content === TABLE ? 'a.csv' : undefined), filter, style)).toBe(
    expected,
  );
});

test('merged entries are coloured, with their paths', async () => {
  const folder = folderOf({
    'a.log': '2026-01-01 10:00:02 ox\n  hen\n2026-01-01 10:00:03 ox\n',
    'b.log': '2026-01-01 10:00:01 hen ox\n2026-01-01 10:00:04 end\n',
  });
  const text = await printed(folder, { query: 'ox hen', merge: true, entries: true }, { withPaths: true });
  expect(text.replaceAll(folder, '').replace(/[\\/]|2026-01-01 10:00:/g, '')).toBe(
    '<35 b.log><36 :>01 «hen» «ox»\n<35 a.log><36 :>02 «ox»\n<35 a.log><36 :>  «hen»\n',
  );
});

test('a leading repeat does not make colouring a long line slow', async () => {
  const tail = 'x'.repeat(500_000);
  expect(await printed(writeScratch(`an error${tail}\n`), { query: 're:.*error' })).toBe(
    `«an error»${tail}\n`,
  );
});
