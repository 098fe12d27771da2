import { expect, test } from './support/test';

test('reaches every one of 6,000,000 lines exactly, also at 200% zoom', async ({ launch, files }) => {
  const trawl = await launch(files.lines('six.log', 6_000_000));
  await expect(trawl.totals).toHaveText('6,000,000 lines');
  for (const zoom of [1, 2]) {
    await trawl.app.evaluate(
      ({ BrowserWindow }, factor) => BrowserWindow.getAllWindows()[0].webContents.setZoomFactor(factor),
      zoom,
    );
    await expect.poll(() => trawl.page.evaluate(() => devicePixelRatio)).toBe(zoom);
    await trawl.press('End');
    await expect(trawl.row(6_000_000)).toBeInViewport({ ratio: 0.99 });
    await trawl.goToLine(4_000_001);
    await expect(trawl.row(4_000_001)).toHaveText('line 4000001');
    const shown = await trawl.shownLines();
    expect(shown.length).toBeLessThan(60);
    await trawl.press('ArrowDown');
    await expect(trawl.row(4_000_002)).toHaveAttribute('aria-selected', 'true');
    expect((await trawl.shownLines())[0]).toBe(shown[0] + 1);
  }
  await trawl.goToLine('50%');
  await expect(trawl.row(3_000_000)).toBeInViewport();
});

test('the wheel and the pager keys move by exact rows', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 10_000));
  const top = () => expect.poll(async () => (await trawl.shownLines())[0]);
  const { height } = await trawl.row(1).boundingBox();
  await trawl.row(1).hover();
  await trawl.page.mouse.wheel(0, 7 * height);
  await top().toBe(8);
  await trawl.focusRows();
  await trawl.press('j', 'j', 'k');
  await top().toBe(9);
  await trawl.press('PageDown', 'PageDown', 'PageUp', 'PageUp', 'j');
  await top().toBe(10);
  await trawl.press('g');
  await top().toBe(1);
});

test('leaves no blank area when a filter comes and goes', async ({ launch, files }) => {
  const trawl = await launch(
    files.lines('a.log', 100_000, (line) => (line % 25_000 ? `line ${line}` : 'rare')),
  );
  const expectFilled = () =>
    expect(async () => {
      const list = await trawl.lines.getByRole('listbox').boundingBox();
      const first = await trawl.lines.getByRole('option').first().boundingBox();
      const last = await trawl.lines.getByRole('option').last().boundingBox();
      expect(first.y).toBeLessThanOrEqual(list.y);
      expect(last.y + last.height).toBeGreaterThanOrEqual(list.y + list.height - 1);
    }).toPass({ timeout: 10_000 });
  await trawl.goToLine(90_000);
  await trawl.filter.fill('rare');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([25_000, 50_000, 75_000, 100_000]);
  await expectFilled();
  await trawl.filter.fill('');
  await expect(trawl.matches).toBeHidden();
  await expectFilled();
  await expect(trawl.row(90_000)).toBeInViewport();
});

test('dragging through the matches never shows another row, and a click shows the line', async ({
  launch,
  files,
}) => {
  const trawl = await launch(
    files.lines('a.log', 300_000, (line) => `${line} ${line % 7 ? 'skip' : 'PICK'}`),
  );
  await trawl.filter.fill('PICK');
  await expect(trawl.totals).toContainText('42,857 matching lines');
  const track = await trawl.matches.getByRole('scrollbar', { name: 'Scroll', exact: true }).boundingBox();
  const { mouse } = trawl.page;
  await mouse.move(track.x + 5, track.y + 5);
  await mouse.down();
  for (const share of [0.9, 0.2, 0.7, 0.1, 0.5, 1]) {
    await mouse.move(track.x + 5, track.y + share * track.height, { steps: 3 });
    const texts = await trawl.matches.getByRole('option').allTextContents();
    expect(texts.length).toBeGreaterThan(5);
    expect(texts.filter((text) => !text.endsWith('PICK'))).toEqual([]);
  }
  await mouse.up();
  for (const line of [299_999, 299_971]) {
    await trawl.row(line, trawl.matches).click();
    await expect(trawl.row(line)).toHaveText(`${line} PICK`);
  }
});

test('a wide line scrolls sideways, and the last line clears the scrollbar', async ({ launch, files }) => {
  const trawl = await launch(
    files.lines('a.log', 500, (line) => (line === 498 ? `${'wide '.repeat(600)}END` : `line ${line}`)),
  );
  await expect(trawl.totals).toHaveText('500 lines');
  await trawl.press('End');
  const last = await trawl.row(500).boundingBox();
  const scrollbar = await trawl.lines.getByRole('scrollbar', { name: 'Scroll sideways' }).boundingBox();
  expect(last.y + last.height).toBeLessThanOrEqual(scrollbar.y + 0.5);
  await trawl.filter.fill('END');
  await trawl.press('Enter');
  await expect(trawl.row(498).locator('mark')).toBeInViewport({ ratio: 0.99 });
});
