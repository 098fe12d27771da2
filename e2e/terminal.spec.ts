import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

const LOG = 'ERROR disk full\r\nok\r\nerror error\r\nlast';

for (const [words, out, status = 0, err = ''] of [
  [['-c'], '4\n'],
  [['-c', '-q', 'error'], '2\n'],
  [['-c', '-q', 'error', '-s', '-v'], '3\n'],
  [['-c', '-q', 'nothing'], '0\n', 1],
  [['--count-matches', '-q', 'error'], '3\n'],
  [['-n', '-e', 'error -disk', '-e', 'ok OR full @1=ok'], '2:ok\n3:error error\n'],
  [['-n', '-F', '-e', 'disk full', '-e', 'ok', '-q', 'r'], '1:ERROR disk full\n'],
  [
    ['-c', '-v', '-e', ''],
    '0\n',
    1,
    'trawl: the query is inverted, and that leaves nothing; try without -v\n',
  ],
  [['-c', '-q', 'disk AND full'], '0\n', 1, 'trawl: AND is looked for as text; try disk full\n'],
  [['-c', '-s', '-i', '-q', 'error'], '2\n'],
  [['-p', '--color', 'always', '-q', 'disk'], 'ERROR \x1b[01;31mdisk\x1b[m full\n'],
  [['-o', '-', '--color', 'always', '-q', 'disk'], 'ERROR disk full\r\n'],
  [['-c', '-is', '-q', 'error'], '1\n'],
  [['-p', '-n', '-q', '-error'], '2:ok\n4:last\n'],
  [['-p', '-m', '1', '-E', '-q', '^e'], 'ERROR disk full\n'],
  [['-p', '--range', '-2:'], 'error error\nlast\n'],
  [['--info'], '{"path":"a.log","bytes":38,"lines":4,"encoding":"utf-8","lineEnd":"crlf"}\n'],
]) {
  test(`trawl ${words.join(' ')}`, ({ run, files }) => {
    files.write('a.log', LOG);
    expect(run([...words, 'a.log'])).toEqual({ status, out, err });
  });
}

for (const [words, message] of [
  [['-c', 'gone.log'], 'gone.log: no such file or folder'],
  [['-c', '-E', '-q', '(', 'a.log'], 'Bad regular expression: Unterminated group'],
  [['-c', '--info', 'a.log'], '--count and --info cannot be used together'],
  [['--nonsense'], "unknown option '--nonsense'"],
]) {
  test(`trawl ${words.join(' ')} fails in one line`, ({ run }) => {
    expect(run(words)).toEqual({ status: 2, out: '', err: `trawl: ${message}\n` });
  });
}

test('of two queries the last is used, with a notice', ({ run }) => {
  const answer = run(['-p', '-q', 'a', '-q', 'b', '-'], 'a\nb\n');
  expect(answer).toEqual({ status: 0, out: 'b\n', err: expect.stringMatching(/^trawl: .* -e\n$/) });
});

test('a terminal gets colour, unless NO_COLOR or --color says no', ({ files }) => {
  test.skip(process.platform !== 'linux', "needs util-linux's script");
  const line = `"${process.execPath}" "${COMMAND}" -p -q ok "${files.write('a.log', LOG)}"`;
  const shown = (words: string, NO_COLOR: string): string =>
    spawnSync('script', ['-qec', `${line} ${words}`, '/dev/null'], {
      encoding: 'utf8',
      env: { ...environmentIn(files.folder), NO_COLOR },
    }).stdout;
  expect([shown('', ''), shown('', '1'), shown('--color never', '')]).toEqual([
    '\x1b[01;31mok\x1b[m\r\n',
    'ok\r\n',
    'ok\r\n',
  ]);
});

test('a regex that runs away ends the command, and its line is named', ({ run }) => {
  const answer = run(['-c', '-E', '-q', '^(a+)+$', '-'], `aa\n${'a'.repeat(60)}!\n`);
  expect(answer).toEqual({ status: 2, out: '', err: expect.stringMatching(/^trawl: .* on line 2: .*\n$/) });
});

test('a hint goes to standard error, and changes no answer', ({ run }) => {
  const answer = run(['-c', '-q', 'Zürich', '-'], '{"msg":"Z\\u00fcrich"}\n');
  expect(answer).toEqual({ status: 1, out: '0\n', err: expect.stringContaining('try @msg~Zürich\n') });
});

test('a closed pipe ends the command quietly', ({ files }) => {
  test.skip(process.platform === 'win32', 'needs a POSIX shell');
  const words = [
    '-c',
    '"$0" "$1" -p "$2" | head -n 1',
    process.execPath,
    COMMAND,
    files.lines('a.log', 500_000),
  ];
  expect(spawnSync('sh', words, { encoding: 'utf8' })).toMatchObject({ stdout: 'line 1\n', stderr: '' });
});

test('with no display, it says so and names the terminal options', () => {
  test.skip(process.platform !== 'linux', 'other systems always have a display');
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, 'a.log'], { env, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no display.*--print, --count/)]);
});

test('reads standard input, packed or not, in any encoding', ({ run }) => {
  expect(run(['-p', '-q', 'É', '-'], gzipSync(Buffer.from('\ufeffa\r\né\r\n', 'utf16le'))).out).toBe('é\n');
  expect(run(['-p', '--encoding', 'cp1251', '--separator', '\\0', '-'], Buffer.of(0xe6, 0, 0x61)).out).toBe(
    'ж\na\n',
  );
  expect(run(['-c', '-'], '')).toEqual({ status: 1, out: '0\n', err: '' });
});

test('a cut archive gives what it has, and status 2', ({ run }) => {
  const answer = run(['-p', '-'], gzipSync('a\nb\n').subarray(0, -4));
  expect(answer).toEqual({ status: 2, out: 'a\nb\n', err: expect.stringContaining('cut or damaged') });
});

test('reads a named pipe whose writer comes later', ({ files }) => {
  test.skip(process.platform === 'win32', 'needs a POSIX shell');
  const script = 'mkfifo "$2"; (sleep 0.5; printf "a\\nb" > "$2") & "$0" "$1" -n "$2"';
  const words = ['-c', script, process.execPath, COMMAND, files.path('pipe')];
  expect(spawnSync('sh', words, { encoding: 'utf8', env: environmentIn(files.folder) }).stdout).toBe(
    '1:a\n2:b\n',
  );
});

test('prints context, and takes keyword lists as they are saved', ({ run, files }) => {
  files.lines('a.log', 9);
  files.write('keep.txt', Buffer.from('\ufeffLINE 2\r\n\r\nline 7\r\nline 9', 'utf16le'));
  const lists = ['--any-of', 'keep.txt', '--none-of', files.write('drop.txt', '9\n')];
  expect(run(['-n', '-A', '1', ...lists, 'a.log']).out).toBe('2:line 2\n3-line 3\n--\n7:line 7\n8-line 8\n');
  expect(run(['-c', '--any-of', files.write('empty.txt', ''), 'a.log'])).toMatchObject({
    status: 1,
    out: '0\n',
  });
});
