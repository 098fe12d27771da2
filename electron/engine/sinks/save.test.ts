import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { isCancellation } from '../base/errors';
import { inline, saveView, scratchFolder, viewOf, withDocument, writeScratch } from '../testing/harness';
import { writeTarget } from './target';

function save(content, before, { filter, target, ...options } = {}) {
  return withDocument(content, {}, async (document, path, catalog) => {
    const destination = target?.(path) ?? writeScratch(before, 'target');
    const view = viewOf(document, { ...NO_FILTER, ...filter });
    await saveView(view, destination, {
      ...inline,
      existing: 'replace',
      isViewed: (identity) => catalog.includes(identity),
      ...options,
    });
    return readFileSync(destination);
  });
}

const utf16 = (text) => iconv.encode(text, 'utf-16le', { addBOM: true });
const append = { existing: 'append' };

test.each([
  ['an unterminated line', 'red\nblue', '', { filter: { query: 'blue' } }, 'blue'],
  ['escapes and line ends', '\x1b[1ma\r\nb\na\n', '', { filter: { query: 'a' } }, '\x1b[1ma\r\na\n'],
  ['bad bytes', Buffer.from('c3a9c3a9ff0a', 'hex'), '', {}, Buffer.from('c3a9c3a9ff0a', 'hex')],
  ['the mark', utf16('a\r\nb\r\n'), '', { filter: { query: 'b' } }, utf16('b\r\n')],
  ['a mark alone', utf16(''), 'old', {}, utf16('')],
  ['no match', 'a\n', 'old', { filter: { query: 'b' } }, ''],
  ['a range', '1\n2\n3\n4\n', '', { filter: { range: { from: 2, to: 3 } } }, '2\n3\n'],
  ['another separator', utf16('a\r\nb\r\n'), '', { separator: ', ' }, utf16('a, b')],
  ['appended', 'b\n', 'a\n', append, 'a\nb\n'],
  ['appended to an open line', 'b\r\n', 'a', append, 'a\r\nb\r\n'],
  ['appended with one mark', utf16('b\n'), utf16('a\n'), append, utf16('a\nb\n')],
  ['appended with a separator', 'c\nd\n', 'a,b', { ...append, separator: ',' }, 'a,b,c,d'],
])('saves %s', async (_, content, before, options, expected) => {
  expect(await save(content, before, options)).toEqual(Buffer.from(expected));
});

test('refuses to mix encodings, or to replace a file unasked', async () => {
  await expect(save(utf16('b\n'), 'a\n', append)).rejects.toThrow(
    'it is in utf-8, so lines in utf-16le cannot be added',
  );
  await expect(save('b\n', 'a\n', { existing: 'refuse' })).rejects.toThrow('target: it exists');
  expect(readFileSync(join(scratchFolder, 'target'), 'utf8')).toBe('a\n');
});

test.each([
  ['its own name', (path) => path],
  ['a link', (path) => (symlinkSync(path, `${path}.soft`), `${path}.soft`)],
  ['a hard link', (path) => (linkSync(path, `${path}.hard`), `${path}.hard`)],
])('never writes onto a source by %s', async (_, target) => {
  await expect(save('a\n', '', { target })).rejects.toThrow('it is being viewed');
});

test.each(['replace', 'append'])('a cancelled %s leaves the target as it was', async (existing) => {
  const controller = new AbortController();
  const options = { existing, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(save('a line\n'.repeat(2_000_000), 'old\n', options)).rejects.toThrow('aborted');
  expect(readFileSync(join(scratchFolder, 'target'), 'utf8')).toBe('old\n');
  expect(readdirSync(scratchFolder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a cancel that comes after the last line still leaves the target as it was', async () => {
  const [path, controller] = [writeScratch('old\n'), new AbortController()];
  function* content() {
    yield Buffer.from('new\n');
    controller.abort();
  }
  const options = { ...inline, signal: controller.signal, existing: 'replace', isViewed: () => false };
  await expect(writeTarget(path, content, options)).rejects.toSatisfy(isCancellation);
  expect(readFileSync(path, 'utf8')).toBe('old\n');
});
