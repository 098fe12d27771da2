import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseKeywords } from '../../../shared/query/keywords';
import { spellTemplate } from '../../../shared/query/template-terms';
import { answerOf, printedOf, summaryOf } from '../testing/answers';
import { TEXT_STYLE } from '../testing/fronts';
import { PUBLIC_DATA } from '../testing/harness';

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const at = (second) => new Date(Date.UTC(2026, 2, 14, 10, 0, second));
const iso = (second) => at(second).toISOString();

const listOf = (files, filter = {}, { format = 'tsv', compares = false, ...setup } = {}) =>
  answerOf(files, filter, setup, (jobs, lines, controls) =>
    jobs.templates({ ...lines, compares }, { format }, controls),
  );
const rowsOf = async (...words) => (await listOf(...words)).text.split('\n').slice(0, -1);
const templatesOf = async (messages) =>
  (await rowsOf(textOf(messages.map((message, second) => `${iso(second)} INFO ${message}`))))
    .map((row) => row.split('\t')[1])
    .sort();
const columnOf = async (files, name) =>
  (
    await printedOf(
      files,
      { asRecords: true },
      {},
      { ...TEXT_STYLE, columns: { names: [name], format: 'tsv' } },
    )
  ).text
    .split('\n')
    .slice(0, -1);

const NAMES = ['alice', 'bob', 'carol', 'dave', 'erin'];

test.each([
  [
    'numbers, ids and paths',
    ['took 5 ms for req-7f in /var/a', 'took 17 ms for req-a2 in /b'],
    ['took <*> ms for <*> in <*>'],
  ],
  ['four names', NAMES.map((name) => `user ${name} logged in`), ['user <*> logged in']],
  [
    'but not three words',
    ['GET', 'PUT', 'POST'].map((verb) => `served ${verb} in 3 ms`),
    ['GET', 'POST', 'PUT'].map((verb) => `served ${verb} in <*> ms`),
  ],
  [
    'a name that is known from elsewhere',
    [...NAMES.map((name) => `hello user ${name} again`), 'bye user bob now', 'bye user zoe now'],
    ['bye user <*> now', 'hello user <*> again'],
  ],
  [
    'outcomes stay apart',
    ['Started', 'Paused', 'Resumed', 'Stopped', 'down'].map((word) => `the machine ${word} today`),
    ['Paused', 'Resumed', 'Started', 'Stopped', 'down'].map((word) => `the machine ${word} today`),
  ],
  [
    'hosts',
    ['connect to a.example now', 'connect to b.example now', 'connect to 10.0.0.1 now'],
    ['connect to <*> now'],
  ],
  [
    'but not events or exceptions',
    [
      'user.login id=1 by=2',
      'user.logout id=1 by=2',
      'it threw a.IOException here',
      'it threw a.StateException here',
    ],
    [
      'it threw a.IOException here',
      'it threw a.StateException here',
      'user.login id=<*> by=<*>',
      'user.logout id=<*> by=<*>',
    ],
  ],
  [
    'units and asides',
    ['sent 5 bytes to them', 'sent 2000 bytes (2 KB) to them', 'waited 5 ms here', 'waited 2 s here'],
    ['sent <*> to them', 'waited <*> <*> here'],
  ],
  ['lists of any length', ['drop blocks 1 now', 'drop blocks 1, 2, 3 now'], ['drop blocks <*> now']],
  ['empty values', ['denied host= port=1', 'denied host=h1 port=2'], ['denied host=<*> port=<*>']],
  ['dates', ['due on Fri Jun 17 2005', 'due on Sat Jul 9 2005'], ['due on <*> <*> <*>']],
  ['our own sign', ['saw <*> here', 'saw 5 here'], ['saw <*> here']],
  [
    'a name that looks like an outcome, among many',
    [...NAMES, 'finn', 'gus', 'hal', 'irving'].map((name) => `user ${name} left`),
    ['user <*> left'],
  ],
  [
    'one fixed word, among very many',
    [...'abcdefghijklmnopq'].map((letter) => `login ${letter}y`),
    ['login <*>'],
  ],
  [
    'outcomes in a phrase or a name',
    ['got s="pay failed" x', 'got s="pay ok" x', 'saw it pay.failed', 'saw it pay.succeeded'],
    ['got s="pay failed" x', 'got s="pay ok" x', 'saw it pay.failed', 'saw it pay.succeeded'],
  ],
  [
    'values that came once',
    [
      ...NAMES.flatMap((name) => ['a.com', 'b.com'].map((host) => `mail for ${name} from ${host} bounced`)),
      'mail for ed from c.com bounced',
    ],
    ['mail for <*> from <*> bounced'],
  ],
  ['names in text with no spaces', NAMES.map((name) => `用户${name}登录成功`), ['用户<*>登录成功']],
  ['text with no spaces', ['用户123登录成功', '用户45登录成功'], ['用户<*>登录成功']],
])('%s', async (_, messages, expected) => expect(await templatesOf(messages)).toEqual(expected));

test('several words may vary at once, so that hardly two lines differ in only one', async () => {
  const word = (number) =>
    `${[...(number * 7919).toString(26)].map((digit) => 'bcfhjklmnpqrstvwxzaeiouyyw'[parseInt(digit, 26)]).join('')}o`;
  const messages = Array.from(
    { length: 200 },
    (_, line) => `user ${word(line)} bought ${word(line + 300)} in ${word(line + 600)} today`,
  );
  expect(await templatesOf(messages)).toEqual(['user <*> bought <*> in <*> today']);
});

describe('the header is left out', () => {
  const MESSAGES = [
    'cache is cold',
    'job 7 failed: disk full',
    'Session: opened for 12',
    'not responding',
    'sent 5 files',
    'got a reply',
    'link is up',
    'fan speed 300',
    'reading the index',
  ];
  const clock = (second) => iso(second).slice(11, 19);
  const wall = (second) => `2026-03-14 ${clock(second)}`;
  test.each(
    Object.entries({
      none: () => '',
      stamp: (line) => `${iso(line)} `,
      syslog: (line, one) =>
        `Mar 14 ${clock(line)} ${one('web-1', 'alpha')} ${one('sshd[12]', 'kernel', 'My App[3]', 'cron[9]')}: `,
      java: (line, one) =>
        `${wall(line)},123 ${one('INFO', 'WARN')} [${one('main', 'IPC handler 4', 'Timer')}] ${one('a.b.Pool', 'a.Client')}: `,
      spring: (line, one) =>
        `${wall(line)}.123  ${one('INFO', 'WARN')} 12 --- [${one('  main', 'exec-1', 'Timer')}] ${one('c.e.Foo', 'o.s.Bar')}   : `,
      python: (line, one) =>
        `${wall(line)},123 - ${one('root', 'web', 'auth', 'db', 'mail')} - ${one('INFO', 'ERROR')} - `,
      'level and logger': (_, one) => `${one('INFO', 'ERROR')}:${one('root', 'app.db', 'web')}:`,
      glog: (line, one) =>
        `${one('I', 'W')}0314 ${clock(line)}.000123  12 ${one('main.go', 'http.go', 'a.go')}:${line}] `,
      bars: (line, one) => `${wall(line)}|${one('Steps', 'Sync', 'Home', 'Data', 'Net')}|3000|`,
      program: (line, one) => `[${wall(line)}] ${one('mail.exe', 'git.exe *64', 'chat.exe')} - `,
      'words before the level': (line, one) =>
        `${iso(line)} ${one('R1-N0', 'NULL')} RAS ${one('KERNEL', 'APP', 'LINK')} ${one('INFO', 'FATAL')} `,
      columns: (line, one) =>
        `${line} node-${line} ${one('node', 'switch')} ${one('status', 'start', 'fan')} ${line} 1 `,
    }),
  )('%s', async (_, headerOf) => {
    const lines = Array.from({ length: 540 }, (_, line) => {
      const one = (...words) => words[Math.floor(line / MESSAGES.length) % words.length];
      return headerOf(line, one) + MESSAGES[line % MESSAGES.length];
    });
    expect((await rowsOf(textOf(lines))).sort()).toEqual(
      MESSAGES.map((message) => `60\t${message.replace(/\d+/, '<*>')}`).sort(),
    );
  });

  test.each([
    [['[OK] backup of it', '[FAILED] backup of it']],
    [['Started', 'Finished', 'Failed', 'Skipped'].map((word) => `${word}: the backup job`)],
    [['Disk', 'Network', 'Memory', 'Parity'].map((word, at) => `${word} error on bus ${'abcd'[at]}`)],
    [
      [
        'Failed to connect: timed out',
        'Failed to write: timed out',
        'Unable to parse: bad input',
        'Could not save: bad input',
      ],
    ],
    [['job', 'upload', 'payment', 'login'].map((word) => `${word} <*> - was refused`)],
  ])('but not what says what happened: %j', async (messages) => {
    const rows = await rowsOf(
      textOf(messages.map((message, second) => `${iso(second)} ${message.replace('<*>', '7')}`)),
    );
    expect(rows.sort()).toEqual(messages.map((message) => `1\t${message}`).sort());
  });

  test('in each file of a set by its own, though their stamps are alike', async () => {
    const linesOf = (headerOf) =>
      textOf(
        MESSAGES.flatMap((message) => [0, 1, 2, 3].map((at) => `${iso(at)} ${headerOf(at)} ${message}`)),
      );
    const files = {
      a: linesOf((at) => `INFO [${NAMES[at]}] ${NAMES[at]}:`),
      b: linesOf((at) => `- ${NAMES[at]} - WARN -`),
    };
    expect((await rowsOf(files)).sort()).toEqual(
      MESSAGES.map((message) => `8\t${message.replace(/\d+/, '<*>')}`).sort(),
    );
  });

  test.each(['', ' ', '!', ' ]'])('a line that ends with its stamp and %j counts whole', async (end) => {
    const lines = [1, 2, 3, 4].map(
      (second) => `disk sda${second} ${second % 2 ? 'is full' : 'has room'} at ${iso(second)}${end}`,
    );
    expect(await rowsOf(textOf(lines))).toEqual([
      `2\tdisk <*> has room at <*>:<*>:<*>${end.trimEnd()}`,
      `2\tdisk <*> is full at <*>:<*>:<*>${end.trimEnd()}`,
    ]);
  });

  test('but not a rare outcome in its place', async () => {
    const texts = ['mount the disk', 'read a block', 'cache is warm', 'all is well', 'one more time'];
    const lines = ['main', 'worker'].flatMap((thread) => texts.map((text) => `[${thread}] ${text}`));
    expect(await templatesOf([...lines, '[FAILED] mount the disk'])).toEqual(
      ['[FAILED] mount the disk', ...texts].sort(),
    );
  });

  test('but not the start of a message that most lines share', async () => {
    expect(await templatesOf(NAMES.map((name) => `Login failed: ${name}`))).toEqual(['Login failed: <*>']);
  });
});

test.each([
  ['a.jsonl', (line, msg) => JSON.stringify({ time: iso(line), level: 'info', user: NAMES[line], msg })],
  ['a.log', (line, msg) => `time=${iso(line)} level=info msg=${JSON.stringify(msg)} user=${NAMES[line]}`],
  ['a.csv', (line, msg) => `${line === 0 ? 'time,user,message\n' : ''}${iso(line)},${NAMES[line]},"${msg}"`],
])('in %s, the template is that of the first line of the message', async (name, lineOf) => {
  const lines = ['ERROR in job 1', 'ERROR in job 22\n  at main', 'disk full'].map((msg, line) =>
    lineOf(line, msg),
  );
  expect(await rowsOf({ [name]: textOf(lines) })).toEqual(['2\tERROR in job <*>', '1\tdisk full']);
});

const LOG = textOf([
  'a banner',
  `${iso(5)} INFO said "hi there" to 10.0.0.1:80`,
  `${iso(1)} ERROR said "hi there" to 10.0.0.2:80`,
  '  at main',
  `${iso(9)} INFO Said "hi there" to 10.0.0.2:81`,
]);

test('JSON has the worst level, the first and the last time, and the earliest line', async () => {
  expect(JSON.parse((await listOf(LOG, {}, { format: 'json' })).text)[0]).toEqual({
    value: 'said "hi there" to <*>:<*>',
    count: 2,
    level: 'error',
    first: iso(1),
    last: iso(5),
    example: `${iso(1)} ERROR said "hi there" to 10.0.0.2:80`,
  });
});

test('a term takes a template with its quotes as printed or escaped, and matches case', async () => {
  const text = 'said "hi there" to <*>:<*>';
  for (const query of [spellTemplate(text), `@_template="${text}"`]) {
    expect(parseKeywords(`${query} "a b"`)).toMatchObject([[{ value: text }], [{ text: 'a b' }]]);
    expect((await printedOf(LOG, { query })).text).toBe(textOf(LOG.split('\n').slice(1, 4)));
  }
});

test.each([
  '"GET <*>" <*> "-" "<*>"',
  'odd "quote here',
  'ends with one"',
  'a " b " c',
  'size <*>" disk and <*>" tape',
  'cut "a" and "bcd',
  '',
])('a term reads %j as it was printed', (text) => {
  for (const rest of ['', ' x', ' -"a b" @_template="y"'])
    expect(parseKeywords(`@_template="${text}"${rest}`)[0]).toMatchObject([{ value: text }]);
});

test('a steady log has no change at its end or beside a gap, and a gap hides none', async () => {
  const hours = (messagesAt) =>
    textOf(
      [0, 86_400].flatMap((day) =>
        Array.from({ length: 3600 }, (_, at) =>
          messagesAt(day + at).map((text) => `${iso(day + at)} ${text}`),
        ).flat(),
      ),
    );
  const steady = hours(() => ['tick tock', 'tick tock', 'tick tock']);
  for (const range of [{ since: iso(600), until: iso(1200) }, { since: 'end-1s' }, { since: 'end' }])
    expect(await rowsOf(steady, range, { compares: true })).toEqual([]);
  const stalled = hours((second) =>
    second % 30 === 0 && (second < 600 || second >= 1500) ? ['served', 'beat'] : ['served'],
  );
  expect(await rowsOf(stalled, { since: iso(600), until: iso(1500) }, { compares: true })).toEqual([
    '0\t210\tgone\tbeat',
  ]);
});

test('nights are silences however long the log is', async () => {
  const seconds = Array.from(
    { length: 20 * 480 },
    (_, at) => 86_400 * Math.floor(at / 480) + 60 * (at % 480),
  );
  const log = textOf(seconds.map((second) => `${iso(second)} cache hit`));
  expect(await rowsOf(log, { since: iso(90_000), until: iso(104_400) }, { compares: true })).toEqual([]);
});

test('a varying part is a field', async () => {
  const { text } = await summaryOf(LOG, { groupBy: '_template.1', aggregates: [] }, {}, { entries: true });
  expect(JSON.parse(text)).toEqual([
    { value: '10.0.0.2', count: 2 },
    { value: '10.0.0.1', count: 1 },
  ]);
  const names = textOf([...NAMES, '42'].map((name) => `user  ${name} left (after 3 ms)`));
  expect(await columnOf(names, '_template.1')).toEqual([...NAMES, '42']);
  expect(await columnOf('due Mon Mar 3 at noon\n', '_template.1')).toEqual(['Mon Mar']);
});

test('a part equals only its very text', async () => {
  const log = textOf(['1', '01', '1.0', '0x1a', '0x1A'].map((value) => `got ${value} here`));
  for (const value of ['1', '0x1a'])
    expect((await printedOf(log, { query: `@_template.1=${value}` })).text).toBe(`got ${value} here\n`);
});

test('a column that is called template stays itself', async () => {
  expect(await columnOf({ 'a.csv': 'id,template\n1,invoice\n2,letter\n' }, 'template')).toEqual([
    'invoice',
    'letter',
  ]);
});

test('what is different inside a range is set against the rest, under the same query', async () => {
  const messageAt = (second) =>
    second >= 500 && second < 600 ? ['pool is empty', 'tick'] : ['served 5', 'tick'];
  const log = textOf(
    Array.from({ length: 1000 }, (_, second) =>
      messageAt(second).map((message) => `${iso(second)} INFO ${message}`),
    ).flat(),
  );
  const range = { since: iso(500), until: iso(600) };
  expect(await rowsOf(log, range, { compares: true })).toEqual([
    '100\t0\tnew\tpool is empty',
    '0\t900\tgone\tserved <*>',
  ]);
  expect(await rowsOf(log, { ...range, query: '-pool' }, { compares: true })).toEqual([
    '0\t900\tgone\tserved <*>',
  ]);
  expect(await listOf(log, { since: iso(-5) }, { compares: true })).toEqual({
    text: '',
    notices: [expect.stringContaining('the whole log')],
  });
  await expect(listOf('no time\n', range, { compares: true })).rejects.toThrow('no time was found');
});

// The logs and their labels are Loghub's, by Zhu, He, He, Liu and Lyu.
const LABELLED = [
  'Android',
  'Apache',
  'HDFS',
  'Hadoop',
  'Linux',
  'OpenSSH',
  'OpenStack',
  'Spark',
  'Windows',
  'Zookeeper',
];

test.skipIf(!existsSync(join(PUBLIC_DATA, 'loghub-events'))).each(LABELLED)(
  '%s is grouped as Loghub labels it, in any order',
  async (name) => {
    const log = readFileSync(join(PUBLIC_DATA, 'loghub', `${name}_2k.log`), 'utf8');
    const labels = readFileSync(join(PUBLIC_DATA, 'loghub-events', `${name}.txt`), 'utf8')
      .trim()
      .split('\n');
    const templates = await columnOf(log, '_template');
    const groupsOf = (keys) =>
      keys.map((key) => keys.flatMap((other, line) => (other === key ? line : [])).join());
    const [ours, theirs] = [groupsOf(templates), groupsOf(labels)];
    expect(ours.filter((group, line) => group === theirs[line]).length / labels.length).toBeGreaterThan(0.92);
    expect(new Set(templates).size).toBeLessThanOrEqual(1.25 * new Set(labels).size);
    const lines = log.trimEnd().split('\r\n');
    expect(await rowsOf(textOf(lines.map((_, line) => lines[(line * 777) % lines.length])))).toEqual(
      await rowsOf(log),
    );
  },
);
