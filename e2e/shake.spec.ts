import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';

const LINES = 3_000_000;
/** Backtracking makes it slow enough to be interrupted, and it keeps the lines that end in 7. */
const SLOW = 're:^(\\w+\\s?){1,4}[7]$';

const VICTIMS = {
  /** The next thread to be handed a part of the work. */
  'a worker': (trawl) =>
    trawl.app.evaluate(() => {
      const { prototype } = process.getBuiltinModule('worker_threads').Worker;
      const { postMessage } = prototype;
      return new Promise((resolve) => {
        prototype.postMessage = function (...words) {
          postMessage.apply(this, words);
          if (!['count', 'render'].includes(words[0].name)) return;
          prototype.postMessage = postMessage;
          resolve(this.terminate());
        };
      });
    }),
  'the renderer': (trawl) =>
    trawl.app.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      return new Promise((resolve) => webContents.once('dom-ready', () => resolve()));
    }),
};

/** Playwright lets go of a page that has crashed, so this reads it through the main process. */
const textOf = (trawl) =>
  trawl.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
  );

const unfinishedIn = (files) => readdirSync(files.folder).filter((name) => name.startsWith('.trawl-'));

async function startSaving(files, launch) {
  const trawl = await launch(files.lines('a.log', LINES), '-q', SLOW);
  await trawl.answerFileDialogs(files.write('out.log', 'as it was'));
  await expect(trawl.row(7, trawl.matches)).toBeVisible();
  await trawl.press('ControlOrMeta+s');
  await expect.poll(() => unfinishedIn(files), { intervals: [10] }).toHaveLength(1);
  return trawl;
}

for (const [victim, kill] of Object.entries(VICTIMS)) {
  test(`a scan and a save end right when ${victim} is killed`, async ({ files, launch }) => {
    const trawl = await startSaving(files, launch);
    await expect(trawl.totals).toContainText('matching lines so far');
    await kill(trawl);
    await expect
      .poll(() => textOf(trawl), { timeout: 60_000 })
      .toContain('3,000,000 lines · 300,000 matching lines,');
    if (victim === 'the renderer')
      expect(await textOf(trawl)).toContain('The window stopped (killed), and has been brought back');
    await expect.poll(() => unfinishedIn(files), { timeout: 60_000 }).toEqual([]);
    const expected = Array.from({ length: LINES / 10 }, (_, at) => `line ${10 * at + 7}\n`).join('');
    expect(readFileSync(files.path('out.log'), 'utf8') === expected).toBe(true);
  });
}

test('killing the app in a scan and a save leaves the target, and the tab comes back', async ({
  files,
  launch,
}) => {
  const trawl = await startSaving(files, launch);
  await expect.poll(() => existsSync(files.path('.home/config/trawl/settings.json'))).toBe(true);
  await trawl.kill();
  expect(readFileSync(files.path('out.log'), 'utf8')).toBe('as it was');
  await expect((await launch()).filter).toHaveValue(SLOW);
});

test('killing the app while it writes its settings loses none of them', async ({ files, launch }) => {
  const filter = {
    query: 'a',
    mode: 'text',
    caseSensitive: false,
    wholeWord: false,
    invert: false,
    noneOf: [],
    before: 0,
    after: 0,
  };
  // Large, so that writing them takes long enough to be hit.
  const anyOf = Array.from({ length: 50_000 }, (_, at) => `keyword ${at}`);
  const savedFilters = Array.from({ length: 10 }, (_, at) => ({
    name: `List ${at}`,
    filter: { ...filter, anyOf },
  }));
  const path = files.write('.home/config/trawl/settings.json', JSON.stringify({ version: 1, savedFilters }));
  const isBeingWritten = () =>
    readdirSync(files.path('.home/config/trawl')).some((name) => name.startsWith('.trawl-'));
  const trawl = await launch();
  const { size } = statSync(path);
  const closed = trawl.app.waitForEvent('close');
  const pid = await trawl.app.evaluate(() => process.pid);
  await trawl.chooseFromMenu('darkTheme');
  while (!isBeingWritten() && statSync(path).size === size) await sleep(0);
  process.kill(pid, 'SIGKILL');
  await closed;
  expect(JSON.parse(readFileSync(path, 'utf8')).savedFilters).toEqual(savedFilters);
  const again = await launch(files.lines('a.log', 3));
  await again.press('Alt+s');
  await expect(again.page.getByRole('dialog')).toContainText('List 9');
});

test('opening and closing files leaves no handle open', async ({ files, launch }) => {
  test.skip(process.platform !== 'linux', 'It counts the entries of /proc');
  const trawl = await launch(files.lines('stays.log', 3));
  const pid = await trawl.app.evaluate(() => process.pid);
  const held = () =>
    readdirSync(`/proc/${pid}/fd`).filter((fd) => {
      try {
        return /passing|\.spool/.test(readlinkSync(`/proc/${pid}/fd/${fd}`));
      } catch {
        return false;
      }
    });
  for (let file = 0; file < 10; file++) {
    await trawl.drop(
      file % 2
        ? files.lines(`passing-${file}.log`, 9)
        : files.write(`passing-${file}.gz`, gzipSync('line\n'.repeat(9))),
    );
    await expect(trawl.totals).toHaveText('9 lines');
    expect(held()).not.toEqual([]);
    await trawl.press('ControlOrMeta+w');
    await expect(trawl.totals).toHaveText('3 lines');
  }
  await expect.poll(held).toEqual([]);
});
