import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NO_FILTER } from '../../../../shared/view-spec';
import { folderOf, inTerminal, inWindow, TEXT_STYLE, until } from '../../testing/fronts';
import { parseLookup } from '../summary/lookup';
import { detectScheme } from './detect';
import { splitterFor } from './split';

/** What the terminal prints for these columns, a row to an item and cells parted by bars. */
function read(name, content, names, { query = '', ...fields } = {}) {
  const path = join(folderOf({ [name]: content }), name);
  return inTerminal({ paths: [path] }, {}, async (session, terminal) => {
    const { notices } = await session.jobs.print(
      { filter: { ...NO_FILTER, query, fields } },
      { ...TEXT_STYLE, columns: { names: names.split(','), format: 'tsv' } },
      terminal.controls,
    );
    expect(notices.filter(({ isError }) => isError)).toEqual([]);
    return {
      rows: terminal.text.replaceAll('\t', '|').split('\n').slice(0, -1),
      said: notices
        .filter(({ kind }) => kind === 'header' || kind === 'field')
        .map(({ message }) => message.slice(path.length + 2))
        .join('\n'),
    };
  });
}

const rowsOf = async (...given) => (await read(...given)).rows.join(' ');
const schemeOf = (content, name = 'a.log', options = {}) => detectScheme(content.split('\n'), options, name);
const RAGGED = 'k,v\na,1\nb,2\nc,3,x,y\nd,4,x,y\ne,5,x,y\nf,6,x,y\n';

describe('tables', () => {
  test.each([
    ['one odd line', 'tag\nred\nblue;green\npink\n', 'tag', 'red blue;green pink'],
    ['one line with a comma', 'fruit\nfig\npear,ripe\nplum\n', 'fruit', 'fig pear plum'],
    ['lists in one column', 'tags\na;b\nc;d\ne;f\ng\n', 'tags', 'a;b c;d e;f g'],
    ['rows that are longer than the header', RAGGED, 'v', '1 2 3 4 5 6'],
    ['a name that recurs as a value', 'type,n\ntype,1\nb,2\n', 'n', '1 2'],
    ['a title and footers', 'Report\nname,n\nAnn,1\nTotal\nEnd\n', 'name', 'Ann Total End'],
    ['falling years', 'country,2020,2015,2010\nPeru,1,2,3\n', '2015', '2'],
    ['years with no familiar name', 'Land,1990,2000\nPeru,5200,6100\nChad,3100,4400\n', '2000', '6100 4400'],
    ['nothing but years', '2021,2019,2024\n1,2,3\n', '2019', '2'],
    ['one year', 'country,2019\nPeru,4\nChad,5\n', 'country', 'Peru Chad'],
    ['years as values', 'ann,2019,2020\nbo,2018,2021\ncy,2001,2005\n', '1', 'ann bo cy'],
    ['an amount like a year', 'ann,2000\nbo,350\n', '1', 'ann bo'],
    ['dates as names', 'Country,1/22/20,1/23/20\nPeru,1,2\n', '1/23/20', '2'],
    ['escaped quotes', 'id,name,price\n1,"a \\"b\\", c",20\n2,"d",30\n', 'name,price', 'a "b", c|20 d|30'],
    ['a quote after a folder', 'id,p,n\n1,"C:\\dir\\",20\n2,"d",30\n', 'n', '20 30'],
    ['comments', '# by x, y\n# two\nid,n\n1,a\n# mid,"x\n2,b\n#\n#3,c\n# end\n', 'id', '1 2 #3'],
    ['comments with no header', '#one\n#two\n1,2\n#three\n3,4\n', '1', '1 3'],
    ['other comments', '// a\nid;n\n1;2\n// c\n3;4\n', 'n', '2 4'],
    ['comments with cells', '#created,2026\n#by,ann\nname,n\nann,1\n', 'name', 'ann'],
    ['comments in one column', '# a\nname\nfig\n# c\n#tag\n', 'name', 'fig #tag'],
    ['colours', '#ff0000,red\n#00ff00,green\n', '2', 'red green'],
    ['ranks', '#id,name\n#1,ann\n#2\n#3,bo\n', '#id', '#1 #2 #3'],
    ['a header in a comment', '# about\n# x,y\n1,2\n3,4\n', 'y', '2 4'],
    ['a row that starts like a comment', 'what,n\n# of items,5\nfoo,6\n', 'n', '5 6'],
    ['a comment within quotes', 'name,n\n"a\n# b\nc",1\n', 'name', 'a\\n# b\\nc'],
  ])('%s', async (_, content, names, rows) => expect(await rowsOf('a.csv', content, names)).toBe(rows));

  test('--header takes the first line, however long the rows are', async () =>
    expect(await read('a.csv', RAGGED, '2', { header: true })).toEqual({ rows: [...'123456'], said: '' }));

  test.each(['# a, b\n', '##contig=<ID=1,length=5>\n', '% c\n\n'])('below a thousand of %j', async (line) => {
    const content = `${line.repeat(1000)}time\tn\n2026-01-02 03:04:05\t1\n${line}2026-01-02 03:04:06\t2\n`;
    expect(await rowsOf('a.txt', content, '_time,n')).toBe(
      '2026-01-02T03:04:05.000Z|1 2026-01-02T03:04:06.000Z|2',
    );
  });

  test('what comes after the sample is read by its own signs', async () => {
    const content = `id,name,n\n${'0,a,0\n'.repeat(300)}# late\n#1,b,1\n# of items,c,2\n3,"d \\"e\\", f",3\n`;
    expect(await rowsOf('a.csv', content, 'n', { query: '-@n=0' })).toBe('1 2 3');
  });

  test.each([
    ['a.psv', '|'],
    ['a.tab', '\t'],
    ['a.tsv.1.gz', '\t'],
    ['a.csv-20260314.zst', ','],
    ['a.csv.2026-03-14', ','],
    ['a.csv.parser.log', undefined],
  ])('the name %s', (name, delimiter) =>
    expect(schemeOf('a b|c\td,e\nx\nf|g\th,i\nsome text', name).delimiter).toBe(delimiter),
  );

  test('one line neither makes a table nor unmakes one', () => {
    expect(schemeOf('hello\nworld\na,b').kind).toBe('text');
    expect(schemeOf('1,2\n3,4\nodd\n5,6').kind).toBe('table');
  });

  test('statements between comments are no table', () =>
    expect(
      schemeOf('# Time: 2026-01-02T03:04:05Z\n# Query_time: 2\nSET a=1;\nSELECT b;\n'.repeat(9)).kind,
    ).toBe('text'));

  test('a lookup table may have comments and escapes', () =>
    expect([...parseLookup(`${'# c\n'.repeat(300)}id,name\n1,"a \\"b\\""\n# d\n`).rows.values()]).toEqual([
      ['1', 'a "b"'],
    ]));
});

describe('notices', () => {
  const GUESS = 'ann,Oslo\nbo,Rome\ncy,Rome\n';

  test.each([
    [GUESS, {}, /^line 1 was taken for a header.*--header or --no-header/],
    [GUESS, { header: true }, /^$/],
    [GUESS, { header: false }, /^$/],
    ['ann,2000\nbo,350\n', {}, /^line 1 was taken for a row/],
    ['name,city\nAnn,Rome\n', {}, /^$/],
    ['sep=;\na;b\n1;2\n', {}, /^$/],
    [
      'Report\nof May\n\nname,n\nAnn,1\n',
      {},
      /^passed over 2 lines, from line 1, above the header on line 4; --no-h/,
    ],
    ['# a\nname,n\nAnn,1\n', {}, /^passed over 1 comment line, from line 1/],
    ['1,2\n# note\n# 3,4\n5,6\n', {}, /taken for comments, though line 3/],
    ['one\ntwo\n', { pattern: 'syslog' }, /^the pattern fits none of its first 2 lines/],
    ['one\n2\n', { pattern: '(?<n>\\d)' }, /^$/],
  ])('%j with %j', async (content, fields, said) =>
    expect((await read('a.csv', content, '1', fields)).said).toMatch(said),
  );

  test('the window shows them once fields are in use', () =>
    inWindow({ paths: [join(folderOf({ 'a.csv': GUESS }), 'a.csv')] }, {}, async ({ browser }) => {
      const kinds = () => browser.status().notices.map(({ kind }) => kind);
      await until(() => browser.status().isIndexed);
      expect(kinds()).toEqual([]);
      browser.setFilter({ ...NO_FILTER, asRecords: true }, 1);
      await until(() => browser.status().records?.isFinal);
      expect(kinds()).toEqual(['header']);
    }));

  test('in a folder, a few files speak for the rest', () => {
    const files = Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`${at}.csv`, GUESS]));
    return inTerminal({ paths: [folderOf(files)] }, {}, async ({ jobs }, { controls }) => {
      const { notices } = await jobs.count({ filter: { ...NO_FILTER, query: '@2=Rome' } }, controls);
      expect(notices.filter(({ kind }) => kind === 'header')).toHaveLength(6);
      expect(notices.at(-1).message).toContain('3 more files');
    });
  });
});

describe('JSON', () => {
  const TRACE = 'Traceback (most recent call last):\n  File "a.py", line 1\n    g(a, b)\nValueError: no\n';
  const [ERROR, INFO] = ['{"lvl":"error","n":1}', '{"lvl":"info","n":2}'];
  const AMONG_TEXT = `${ERROR}\n${TRACE.repeat(5)}${INFO}\n`;
  const after = (prefix, text = `${ERROR}\n${INFO}\n`) => text.replace(/^(?=.)/gm, prefix);

  test.each([
    after('web-1  | '),
    after('2026-01-02T03:04:05.1Z stdout F '),
    after('2026-01-02 03:04:05,123 INFO '),
    after('Jan  2 03:04:05 web app[7]: '),
    after('[pod/web/app] '),
    after('web-1  | ', AMONG_TEXT),
    AMONG_TEXT,
    `starting\n${TRACE}${AMONG_TEXT}`,
    `[\n  ${ERROR},\n  ${INFO}\n]\n`,
    `[${ERROR},\n${INFO}]\n`,
  ])('%j', async (content) => {
    for (const format of [undefined, 'jsonl'])
      expect(await rowsOf('a.log', content, 'lvl', { query: '@n>0', format })).toBe('error info');
  });

  test.each([
    ['1\t{"a":1,"b":2}\n2\t{"a":1,"b":3}', 'table'],
    ['id|payload\n1|{"a":1}\n2|{"a":2}', 'table'],
    [`${'10:00:00 INFO up\n'.repeat(5)}10:00:01 INFO got {"a":1}\n10:00:02 INFO got {"a":2}`, 'text'],
    ['{\n  "a": [\n    {"x": 1}\n  ],\n  "b": 2\n}', 'text'],
  ])('%j stays %s', (content, kind) => expect(schemeOf(content).kind).toBe(kind));

  test('its name tells what its first lines do not', async () =>
    expect(await rowsOf('a.jsonl.1', `${'banner\n'.repeat(300)}${ERROR}\n`, 'n', { query: '@n>0' })).toBe(
      '1',
    ));
});

describe('known logs', () => {
  const REQUEST = '[10/Oct/2026:13:55:36 +0000] "GET /a HTTP/1.1" 200 12';
  const COMBINED = `${REQUEST} "-" "Mozilla/5.0 (X11; Linux) (KHTML, like Gecko)"`;
  const ZEEK =
    '#separator \\x09\n#path\tconn\n#fields\tts\tid.orig_h\tproto\n#types\ttime\taddr\tenum\n' +
    '1767225600.123456\t1.1.1.1\ttcp\n1767225601.123456\t-\tudp\n#close\t2026-01-01-01-00-00\n';
  const FIELDS = '#Fields: date time cs(User-Agent) sc-status\n';
  const IIS = `#Software: IIS\n${FIELDS}2026-01-01 00:00:01 M+(a;b) 200\n${FIELDS}2026-01-01 00:00:02 curl 500\n`;
  const RFC_5424 = '<13>1 2026-01-02T03:04:05.123456+00:00 web root - - [a b="1"][c@1 d="\\]\\""] hi there';

  test.each([
    [`1.2.3.4 - john doe ${COMBINED}`, 'client,user,status', '1.2.3.4|john doe|200'],
    [`a.org:80 1.2.3.4 - - ${COMBINED} 0.123`, 'vhost,client,request_time', 'a.org:80|1.2.3.4|0.123'],
    [`1.1.1.1, ::1 - - ${REQUEST} 1234`, 'client,forwarded,request_time', '1.1.1.1|1.1.1.1, ::1|1234'],
    [`1.1.1.1,::1 - - ${REQUEST}`, 'client,forwarded', '1.1.1.1|1.1.1.1,::1'],
    [`10.0.0.1 1.1.1.1, ::1 - - ${REQUEST}`, 'client,forwarded', '10.0.0.1|1.1.1.1, ::1'],
    [`1.1.1.1, ::1 10.0.0.1 - - ${REQUEST}`, 'client,forwarded', '10.0.0.1|1.1.1.1, ::1'],
    [
      `::1 - - ${COMBINED} "1.1.1.1, ::2" rt=0.1 uct="0.2" 7 8`,
      'forwarded,rt,uct,extra3',
      '1.1.1.1, ::2|0.1|0.2|8',
    ],
    ['Jun  4 15:16:01 web sshd[19]: failed: twice', 'host,program,pid,message', 'web|sshd|19|failed: twice'],
    [RFC_5424, 'host,program,pid,priority,message', 'web|root||13|hi there'],
    [ZEEK, 'id.orig_h,proto', '1.1.1.1|tcp -|udp'],
    [IIS, 'cs(User-Agent),sc-status', 'M+(a;b)|200 curl|500'],
    [
      `#Version: 1.0\n${FIELDS}${'2026-01-01\t00:00:01\tcurl\t200\n'.repeat(5)}`,
      'sc-status',
      '200 200 200 200 200',
    ],
  ])('%j', async (content, names, rows) => {
    const found = await read('a.log', content, names, { query: content === IIS ? '@sc-status>0' : '' });
    expect([found.rows.join(' '), found.said]).toEqual([rows, '']);
  });

  test('a change of the declared fields is told', async () =>
    expect((await read('a.log', `${IIS}#Fields: date time\n2026-01-01 00:00:03\n`, 'date')).said).toMatch(
      /^line 6 declares other fields than line 2/,
    ));

  test('a ready pattern reads the new forms, and adds nothing to the old', () => {
    const namesIn = (line, pattern) =>
      splitterFor(schemeOf(line, 'a.log', { pattern }))(line).flatMap((field) => field?.name ?? []);
    expect(namesIn(`1.1.1.1,2.2.2.2 - - ${REQUEST} 0.1`, 'apache').join()).toBe(
      'client,user,time,method,path,protocol,status,bytes',
    );
    expect(namesIn(`a.org 1.2.3.4 - a b ${REQUEST}`, 'nginx')).toContain('vhost');
    expect(namesIn('<13>Jun  4 15:16:01 web cron: up', 'syslog').join()).toBe('time,host,program,message');
    expect(namesIn(RFC_5424, 'syslog').join()).toBe('time,host,program,message,priority,data');
  });

  test.each([
    [`1.2.3.4 - - ${REQUEST}`, {}, true],
    [`1.2.3.4 - - ${REQUEST}`, { pattern: 'apache' }, undefined],
    [RFC_5424, {}, true],
    [IIS, {}, true],
    [ZEEK, {}, undefined],
    ['10:00:00 INFO {"a":1}\n10:00:01 INFO {"a":2}', {}, true],
    ['10:00:00 INFO {"a":1}\n10:00:01 INFO {"a":2}', { format: 'jsonl' }, undefined],
    ['web | {"a":1,"b":2}\nweb | {"a":1,"b":2}', {}, undefined],
  ])('whether %j with %j has words', (content, options, hasWords) =>
    expect(schemeOf(content, 'a.log', options).hasWords).toBe(hasWords),
  );

  test("an application's log is no syslog", () =>
    expect(schemeOf('2026-01-02T03:04:05Z INFO server: up\n2026-01-02T03:04:06Z WARN db: down').kind).toBe(
      'text',
    ));

  test('hostile lines take no long time', () => {
    const starts = [
      '',
      'a - ',
      `a - - ${REQUEST} `,
      'a - - [1] "GET ',
      'Jun  4 15:16:01 a ',
      '<1>1 - a b c d ',
      '# ',
    ];
    const fills = [
      ' ',
      'a',
      'a ',
      '1.1, ',
      '[',
      '[a]',
      '"',
      '\\"',
      '" 200 ',
      'a=',
      '@',
      '] "',
      ',"a\\"b',
      '(',
      ':',
    ];
    const started = performance.now();
    for (const start of starts)
      for (const fill of fills) schemeOf(`${start}${fill.repeat(60_000 / fill.length)}x`);
    expect(performance.now() - started).toBeLessThan(10_000);
  });
});
