import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CONTROL_CHARACTERS } from '../../shared/placeholders';
import { NO_FILTER } from '../../shared/view-spec';
import * as any from '../engine/testing/arbitraries';
import { naiveDocument } from '../engine/testing/naive';
import { argumentsFor } from './command-for';
import { parseArguments } from './parse';
import { commandLine } from './shell';

const parsedAgain = (view) => parseArguments(argumentsFor(view), { folder: '/' });
const plain = (value) => JSON.parse(JSON.stringify(value));

test("a view's command keeps the same lines", () =>
  fc.assert(
    fc.property(any.content(any.ASCII_WORDS), any.filter(any.ASCII_WORDS), (content, filter) => {
      const { from, to } = filter.range ?? {};
      // Neither front takes a range that ends before it starts.
      fc.pre(!(from * to > 0 && from > to));
      fc.pre(filter.anyOf.length === 0 || filter.anyOf.some(Boolean));
      const { view, output } = parsedAgain({ paths: ['/a.log'], read: {}, filter });
      expect(output.kind).toBe('print');
      expect(naiveDocument([content], view.filter)).toEqual(naiveDocument([content], filter));
    }),
    any.runs(400),
  ));

test('every option of a view comes back from its command', () => {
  const view = {
    paths: ['/logs', '/b.log'],
    globs: ['*.log', '!old*'],
    searchesArchives: true,
    maxUnpacked: 5000,
    read: {
      encoding: 'koi8-r',
      separator: '\0\\',
      rawEscapes: true,
      time: {
        zone: '-05:00',
        zones: [{ glob: 'a=*', zone: 'Z' }],
        format: '%s',
        field: 'ts',
        year: 2020,
        dateOrder: 'dmy',
      },
    },
    filter: {
      ...NO_FILTER,
      query: '--help',
      alternatives: ['', '-x'],
      range: { from: -10 },
      unique: { by: 'id' },
      since: '14:00',
      until: 'end-1h',
      level: 'warn',
      entries: true,
      asRecords: true,
      merge: true,
      sort: { by: 'took', descending: true },
      fields: { format: 'csv', delimiter: '\t', header: false, decimal: ',' },
    },
  };
  expect(plain(parsedAgain(view).view)).toEqual(view);
});

test('a list too long for a command is refused', () => {
  const anyOf = Array.from({ length: 2000 }, (_, at) => `k${at}`);
  expect(() => argumentsFor({ paths: ['/a'], read: {}, filter: { ...NO_FILTER, anyOf } })).toThrow(
    '--any-of',
  );
});

test.skipIf(process.platform === 'win32')('a shell gives back each word as it was, and runs none', () => {
  const word = fc.string({ unit: fc.constantFrom(...' \t\n\x1b\'"\\$`!*?~#;&|(){}<>=a7é\u202e😀') });
  const words = ['$(echo ran)', '=a', ...fc.sample(word, { seed: 1, numRuns: 500 })];
  const line = commandLine(['printf', '%s\\0', ...words], 'linux');
  expect(line.search(CONTROL_CHARACTERS)).toBe(-1);
  expect(execFileSync('bash', ['-c', line], { encoding: 'utf8' }).split('\0')).toEqual([...words, '']);
});

test('PowerShell gets its own quotes', () => {
  expect(commandLine(['trawl', 'C:\\a.log', '-q', "it's $x’", '@a', 'a\n"$b'], 'windows')).toBe(
    "trawl C:\\a.log -q 'it''s $x’’' '@a' \"a$([char]10)`\"`$b\"",
  );
});
