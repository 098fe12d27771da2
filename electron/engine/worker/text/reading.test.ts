import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { noticesOf } from '../../session/notices';
import { allRows, emitted, inline, PUBLIC_DATA, scanned, withDocument } from '../../testing/harness';
import { naiveLines } from '../../testing/naive';
import { firstMarkIn } from '../../view/rows';

function read(content, query = '', options = {}) {
  return withDocument(content, { read: options }, async (document) => {
    const all = await scanned(document);
    const [file] = document.files;
    const lines = (await emitted(all)).toString().split('\n').slice(0, -1);
    const matches = query ? await allRows(await scanned(document, { query })) : [];
    const marked = matches.map((row) => [
      row.line,
      ...row.marks.map(({ start, end }) => row.text.slice(start, end)),
    ]);
    const notices = noticesOf(document).map(({ kind }) => kind);
    return { lines, marked, encoding: file.probe.format.encoding, lineEnd: file.lineEnd, notices };
  });
}

describe('line ends', () => {
  test.each([
    ['', [], 'none'],
    ['\n', [''], 'lf'],
    ['red\nblue', ['red', 'blue'], 'lf'],
    ['north\rsouth\reast\r', ['north', 'south', 'east'], 'cr'],
    ['a\r\nb\nc\rd', ['a', 'b', 'c\rd'], 'mixed'],
  ])('%j', async (content, lines, lineEnd) => {
    expect(await read(content)).toMatchObject({ lines, lineEnd, encoding: 'utf-8', notices: [] });
  });

  test('an unterminated line and a CR line are found', async () => {
    expect((await read('red\nblue', 'blue')).marked).toEqual([[2, 'blue']]);
    expect((await read('north\rsouth\reast\r', 'south')).marked).toEqual([[2, 'south']]);
  });
});

describe('encodings', () => {
  test.each(
    ['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].flatMap((name) => [
      [name, true],
      [name, false],
    ]),
  )('%s, with a mark: %s', async (encoding, addBOM) => {
    const content = iconv.encode('start\r\n上 ok\r\n', encoding, { addBOM });
    expect(await read(content, 'ok')).toEqual({
      lines: ['start', '上 ok'],
      marked: [[2, 'ok']],
      encoding,
      lineEnd: 'crlf',
      notices: [],
    });
  });

  test('one letter after a mark', async () => {
    expect((await read(Buffer.from('fffe71000a00', 'hex'))).lines).toEqual(['q']);
  });

  test.each([
    ['euc-kr', '데이터베이스 연결에 실패했습니다. 잠시 후 다시 시도하십시오.', '연결'],
    ['gbk', '数据库连接失败,请稍后重试。用户登录成功,正在加载配置文件。', '连接'],
    ['big5', '資料庫連線失敗,請稍後再試。使用者登入成功,正在載入設定檔。', '連線'],
    ['shift_jis', 'データベースへの接続に失敗しました。しばらくしてから再試行してください。', '接続'],
    ['euc-jp', 'データベースへの接続に失敗しました。しばらくしてから再試行してください。', '接続'],
    ['windows-1251', 'Ошибка подключения к базе данных, повторите попытку позже.', 'Ошибка'],
    ['koi8-r', 'Ошибка подключения к базе данных, повторите попытку позже.', 'Ошибка'],
    ['windows-1252', 'Échec de la connexion à la base de données, réessayez plus tard.', 'Échec'],
  ])('%s after 5 MiB of ASCII', async (encoding, sentence, word) => {
    const content = Buffer.concat([
      Buffer.from(`${'x'.repeat(1023)}\n`.repeat(5120)),
      iconv.encode(`${sentence}\n`.repeat(5), encoding),
    ]);
    const result = await read(content, word.toLowerCase());
    expect([result.encoding, result.lines.at(-1), result.marked[0]]).toEqual([
      encoding,
      sentence,
      [5121, word],
    ]);
  });

  test('a bad byte leaves UTF-8 as it is, with a notice', async () => {
    const content = Buffer.concat([Buffer.from('naïve café\nbad '), Buffer.of(0xff), Buffer.from(' byte\n')]);
    expect(await read(content)).toMatchObject({
      lines: ['naïve café', 'bad \ufffd byte'],
      encoding: 'utf-8',
      notices: ['encoding'],
    });
  });

  test('a short line in Latin-1 is a guess, and says so', async () => {
    expect(await read(Buffer.from('café\n', 'latin1'))).toMatchObject({
      lines: ['café'],
      notices: ['encoding'],
    });
  });

  test('a NUL makes a file neither wide nor binary, but many controls do', async () => {
    expect(await read('one\0two\nthree\n', 'two')).toMatchObject({
      marked: [[1, 'two']],
      encoding: 'utf-8',
      notices: [],
    });
    expect((await read(Buffer.from(Array.from({ length: 999 }, (_, at) => at * 7)))).notices).toEqual([
      'binary',
    ]);
  });
});

describe.skipIf(!existsSync(PUBLIC_DATA))('public samples read right with no hint', () => {
  const root = join(PUBLIC_DATA, 'encodings');
  const folders = existsSync(root) ? readdirSync(root) : [];
  test.each(folders.flatMap((folder) => readdirSync(join(root, folder)).map((name) => [folder, name])))(
    '%s/%s',
    async (folder, name) => {
      const bytes = readFileSync(join(root, folder, name));
      const encoding = folder.replace('-bom', '');
      const lines = naiveLines(iconv.decode(bytes, encoding)).map(({ text }) => text);
      expect(await read(bytes)).toMatchObject({ encoding, lines });
    },
  );
});

describe('awkward content', () => {
  test.each([
    ['a\tb\tc\tWARN z', 'warn', 'WARN'],
    [`${'ж'.repeat(200)} stop`, 'stop', 'stop'],
    ['\x1b[1;31mred\x1b[0m and \x1b[38;2;1;2;3mbl\x1b[4mue', 'blue', 'blue'],
  ])('the mark in %j is on the matched letters', async (content, query, marked) => {
    expect((await read(content, query)).marked).toEqual([[1, marked]]);
  });

  test('escapes are unseen by queries, unless asked for', async () => {
    expect((await read('\x1b[31mred\n', '31m')).marked).toEqual([]);
    expect((await read('\x1b[31mred\n', '31m', { rawEscapes: true })).marked).toEqual([[1, '31m']]);
  });

  test('colours of every depth are read', () =>
    withDocument('\x1b[91ma\x1b[38;5;208mb\x1b[0;48;2;1;2;255mc\x1b[md', {}, async (document) => {
      expect((await allRows(await scanned(document)))[0].styles).toEqual([
        { start: 0, end: 1, style: { foreground: 9 } },
        { start: 1, end: 2, style: { foreground: 208 } },
        { start: 2, end: 3, style: { background: '#0102ff' } },
      ]);
    }));

  test.each([
    ['4:3', { underline: true }],
    ['1;4;4:0', { bold: true }],
    ['38:2:0:1:2:255', { foreground: '#0102ff' }],
    ['38:2::1:2:255;1', { foreground: '#0102ff', bold: true }],
    ['48:2:1:2:255;3', { background: '#0102ff', italic: true }],
    ['38:2:0:1:2:255:0:1', { foreground: '#0102ff' }],
    ['38:5:208;58:2::1:3:4', { foreground: 208 }],
    ['58;5;1;7', { inverse: true }],
    ['31;73:1', { foreground: 1 }],
    ['31m\x1b[>4;2', { foreground: 1 }],
  ])('the codes %j are drawn as a terminal draws them', (codes, style) =>
    withDocument(`\x1b[${codes}ma`, {}, async (document) => {
      expect((await allRows(await scanned(document)))[0].styles).toEqual([{ start: 0, end: 1, style }]);
    }),
  );

  test.each([...'PX^_'])('the control string ESC %s is hidden, if it ends', async (kind) => {
    const content = `be\x1b${kind}q\x07${'#0~'.repeat(5000)}\x1b\\fore\n\x1b${kind}open\n`;
    expect((await read(content, 'before OR open OR #0')).marked).toEqual([
      [1, 'before'],
      [2, 'open'],
    ]);
  });

  test('a line of 20 MiB is counted, matched and sent a stretch at a time', () =>
    withDocument(`top\n${'k'.repeat(20 << 20)}END\nbottom\n`, {}, async (document) => {
      const view = await scanned(document, { query: 'END' });
      expect([document.totals().lines, view.totals().matches]).toEqual([3, 1]);
      expect(await firstMarkIn(view, { fileId: document.files[0].id, line: 1 }, inline)).toMatchObject({
        start: 20 << 20,
      });
      expect(await allRows(view, (20 << 20) - 2)).toMatchObject([
        { line: 2, text: 'kkEND', length: (20 << 20) + 3 },
      ]);
    }));

  test('a regex that has not seen all of a line says so', () => {
    const layout = { blockBytes: 16, chunkBytes: 16, longLineBytes: 16, regexLimit: 100 };
    return withDocument(`${'k'.repeat(500)}END\n`, { layout }, async (document) => {
      await scanned(document, { query: 'E.D', mode: 'regex' });
      expect(noticesOf(document)).toMatchObject([{ kind: 'limit', isError: true }]);
    });
  });
});
