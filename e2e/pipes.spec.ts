import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { appendFileSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

test.skip(process.platform === 'win32', 'needs a POSIX shell');

function shell(files, script) {
  const options = {
    cwd: files.folder,
    env: environmentIn(files.path('.home')),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  };
  return spawnSync('sh', ['-c', `trawl() { "${process.execPath}" "${COMMAND}" "$@"; }; ${script}`], options)
    .stdout;
}

for (const [first, rest, words] of [
  ['step\\r'.repeat(100), 'error 1\\nerror 2\\n', '-p -q error'],
  ['a,1\\n', 'b,2\\nc,3\\n', '--aggregate 2'],
  ['k,v\\n', 'b,2\\nc,3\\n', '--aggregate 2'],
  ['a,1\\n', 'b,2\\nc,3\\n', '-p -q @2!=0'],
]) {
  test(`a pipe that pauses after ${first.slice(0, 6)} answers ${words} as a file does`, ({ files }) => {
    const piped = shell(
      files,
      `(printf '${first}'; sleep 1; printf '${rest}') | tee same | trawl - ${words}`,
    );
    expect(piped).toContain('2');
    expect(piped).toBe(shell(files, `trawl same ${words}`));
  });
}

test('a long pipe is counted, printed and summarised where no spool can be made', ({ files }) => {
  const piped = (words) => shell(files, `seq 12000000 | trawl - --spool-dir /dev/null/none ${words} 2>&1`);
  expect(piped('-c -q 777777')).toBe('21\n');
  expect(piped('-n -B 1 -w -q 11999999')).toBe('11999998-11999998\n11999999:11999999\n');
  expect(piped('--aggregate 1')).toContain('1\t12000000\t72000006000000\t');
  expect(piped('-p --range -1:')).toContain('no temporary file can be made');
});

test('every notice reaches a reader that pauses, also through a non-blocking pipe', ({ files }) => {
  files.lines('a.log', 30_000);
  const missing = Array.from({ length: 60 }, (_, at) => `${'long-'.repeat(40)}/`.repeat(10) + at).join(' ');
  const nonBlocking = 'NODE_OPTIONS="--import data:text/javascript,process.stdout"';
  const out = shell(
    files,
    `export ${nonBlocking}; (trawl -p a.log ${missing}; echo "status $?") 2>&1 | (sleep 1; cat)`,
  );
  expect([out.match(/no such file/g).length, out.match(/^a.log:/gm).length]).toEqual([60, 30_000]);
  expect(out).toMatch(/status 2\n$/);
});

test('the file that takes the output is not read', async ({ files }) => {
  const path = files.write('logs/a.log', 'one\n');
  const out = () => readFileSync(files.path('logs/out.log'), 'utf8');
  const stdio = ['ignore', openSync(files.path('logs/out.log'), 'w'), 'pipe'];
  const child = spawn(process.execPath, [COMMAND, 'logs', '-fp'], { cwd: files.folder, stdio });
  let said = '';
  child.stderr.on('data', (data) => (said += data));
  try {
    await expect.poll(() => said).toBe('trawl: logs/out.log: skipped, as the output is written to it\n');
    appendFileSync(path, 'two\n');
    await expect.poll(out).toBe('logs/a.log:one\nlogs/a.log:two\n');
  } finally {
    child.kill();
  }
});

test('the window is not left blank while a list of keywords waits for its writer', async ({
  launch,
  files,
}) => {
  const list = files.path('keywords');
  execFileSync('mkfifo', [list]);
  const trawl = await launch(files.lines('a.txt', 20), '--any-of', list);
  await expect(trawl.button('Try a sample')).toBeVisible();
  writeFileSync(list, 'line 2\n');
  await expect(trawl.totals).toContainText('2 matching lines');
});
