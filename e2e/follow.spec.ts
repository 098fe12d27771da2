import { spawn } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  openSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  truncateSync,
  writeSync,
} from 'node:fs';
import { startByCommand } from './support/by-command';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

test('after a truncation, only the fresh line shows, and a notice says why', async ({ launch, files }) => {
  const path = files.lines('a.log', 100);
  const trawl = await launch(path, '-f', '-q', 'line');
  await expect(trawl.row(100)).toBeInViewport();
  truncateSync(path);
  appendFileSync(path, 'fresh\n');
  await expect(trawl.lines.getByRole('option')).toHaveText(['fresh']);
  await expect(trawl.totals).toContainText('1 line · 0 matching lines');
  await expect(trawl.matches.getByRole('option')).toHaveCount(0);
  await expect(trawl.alert).toContainText(/truncated|rewritten/);
});

test('a rotation is noticed with Follow off, and the old file is let go', async ({ launch, files }) => {
  const path = files.write('a.log', 'ERR old\n');
  const trawl = await launch(path, '-q', 'ERR');
  await expect(trawl.totals).toContainText('1 matching line');
  renameSync(path, `${path}.1`);
  await expect(trawl.alert).toContainText('deleted or renamed');
  files.write('a.log', 'ok\nERR a\n');
  appendFileSync(path, 'ERR b\n');
  rmSync(`${path}.1`);
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([2, 3]);
  if (process.platform !== 'linux') return;
  const folder = `/proc/${await trawl.app.evaluate(() => process.pid)}/fd`;
  const held = () =>
    readdirSync(folder)
      .map((fd) => readlinkSync(`${folder}/${fd}`))
      .filter((target) => target.startsWith(path));
  await expect(() => expect(held()).toEqual([path])).toPass();
});

test('the view stands still while lines arrive, and the count only rises', async ({ launch, files }) => {
  const path = files.lines('a.log', 1000);
  const trawl = await launch(path, '-q', 'line');
  await trawl.goToLine(500);
  await expect(trawl.row(500, trawl.matches)).toBeInViewport();
  const writer = setInterval(() => appendFileSync(path, 'line more\n'), 20);
  const frames = await trawl.page.evaluate(async () => {
    const seen = [];
    while (seen.length < 120) {
      await new Promise(requestAnimationFrame);
      const top = document
        .querySelector('[aria-label=Matches] [data-line="500"]')
        ?.getBoundingClientRect().top;
      seen.push({ top, totals: document.querySelector('[aria-label=Totals]').textContent });
    }
    return seen;
  });
  clearInterval(writer);
  const counts = frames.map(({ totals }) =>
    Number(/([\d,]+) matching lines,/.exec(totals)[1].replace(',', '')),
  );
  expect(new Set(frames.map(({ top }) => top)).size).toBe(1);
  expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  expect(counts.at(-1)).toBeGreaterThan(counts[0]);
});

test('follows an empty file; scrolling up pauses, and says how many lines wait', async ({
  launch,
  files,
}) => {
  const path = files.write('a.log', '');
  const trawl = await launch(path);
  await trawl.focusRows();
  await trawl.press('f');
  for (const [piece, line, text] of [
    ['one\n', 1, 'one'],
    ['tw', 2, 'tw'],
    ['o\n', 2, 'two'],
    ['x\n'.repeat(200), 202, 'x'],
  ]) {
    appendFileSync(path, piece);
    await expect(trawl.row(line)).toHaveText(text);
  }
  await trawl.press('PageUp');
  await expect(trawl.button('Back to the end')).toBeVisible();
  appendFileSync(path, 'y\n'.repeat(7));
  await trawl.button('7 new lines').click();
  appendFileSync(path, 'last\n');
  await expect(trawl.row(210)).toBeInViewport();
});

test('the terminal follows through truncation and rotation, and drains the renamed file', async ({
  files,
}) => {
  const path = files.write('a.log', 'skipped\nERR 1\nERR ha');
  const child = spawn(process.execPath, [COMMAND, '-fp', '-q', 'ERR', path]);
  let out = '';
  child.stdout.on('data', (data) => (out += data));
  const printed = (...lines) => expect.poll(() => out).toBe(lines.map((line) => `ERR ${line}\n`).join(''));
  try {
    await printed(1);
    const writer = openSync(path, 'a');
    writeSync(writer, 'lf\n');
    await printed(1, 'half');
    renameSync(path, `${path}.1`);
    files.write('a.log', '');
    await new Promise((resolve) => setTimeout(resolve, 400));
    writeSync(writer, 'ERR late\nERR open');
    closeSync(writer);
    appendFileSync(path, 'ERR in the new file\n');
    await printed(1, 'half', 'late', 'open', 'in the new file');
    files.write('a.log', 'ERR cut\n');
    await printed(1, 'half', 'late', 'open', 'in the new file', 'cut');
  } finally {
    child.kill();
  }
});

test('a pipe is shown in the window as it comes', async ({ files }) => {
  const { child, page, stop } = await startByCommand(
    process.execPath,
    [COMMAND, '-'],
    environmentIn(files.path('.home')),
  );
  try {
    child.stdin.write('first\n');
    await expect(page.getByRole('status', { name: 'Totals' })).toHaveText('1 line so far');
    child.stdin.end('second\n');
    await expect(page.getByRole('status', { name: 'Totals' })).toHaveText('2 lines');
  } finally {
    await stop();
  }
});

test('a copy from an open pipe says that more may follow, until that is dismissed', async ({ files }) => {
  const { child, page, stop } = await startByCommand(
    process.execPath,
    [COMMAND, '-'],
    environmentIn(files.path('.home')),
  );
  try {
    child.stdin.write('first\nsecond\n');
    await page.getByRole('option', { name: 'second' }).click();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.press('ControlOrMeta+c');
    // Longer than a toast lasts.
    await page.waitForTimeout(4000);
    await expect(page.getByRole('alert')).toHaveText(/^The pipe is still open.* Copied 2 lines\.$/);
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await expect(page.getByRole('alert')).toHaveCount(0);
  } finally {
    await stop();
  }
});
