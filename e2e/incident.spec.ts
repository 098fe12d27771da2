// The README's table "In an incident", step by step.
import { gzipSync } from 'node:zlib';
import { tarOf } from '../electron/engine/testing/archives';
import { expect, test } from './support/test';

const stampAt = (second) => new Date(Date.UTC(2026, 2, 14, 14, 0, second)).toISOString();
const logOf = (textAt) => Array.from({ length: 600 }, (_, second) => `${textAt(second)}\n`).join('');

const ODD = {
  299: 'WARN pool size lowered to 5',
  300: 'ERROR checkout req-300 failed\n\tat Cart.pay(Cart.java:7)\nCaused by: pool is empty',
};
const orders = logOf((second) => `${stampAt(second)} ${ODD[second] ?? `INFO order req-${second} placed`}`);
const gateway = logOf((second) => `${stampAt(second - 1)} INFO accepted req-${second} from web`);
const payments = logOf((second) =>
  JSON.stringify({ time: stampAt(second + 1), id: `req-${second}`, took_ms: second === 300 ? 9000 : 20 }),
);

test('from the first error of a log to the findings', async ({ launch, files }) => {
  const trawl = await launch(files.write('orders.log', orders));
  const region = (name) => trawl.page.getByRole('region', { name });
  await expect(trawl.totals).toContainText('602 lines');
  await trawl.press('Escape', 'e');
  await expect(trawl.lines.locator('.is-current')).toContainText('req-300 failed');
  await expect(trawl.row(300)).toBeInViewport();

  await trawl.press('d');
  await expect(region('Detail')).toContainText(/req-300 failed.*Cart\.pay.*pool is empty/s);

  await trawl.press('a');
  await expect(trawl.page.getByRole('textbox', { name: 'Note on line 301' })).toBeFocused();
  await trawl.page.keyboard.type('The first failure');
  await trawl.press('ControlOrMeta+e');
  await expect(trawl.page.getByRole('dialog')).toBeVisible();
  await trawl.press('Enter');
  await expect.poll(() => trawl.clipboard()).toMatch(/orders\.log:301 .*req-300 failed.*The first failure/s);

  await trawl.button('Templates').click();
  await region('Templates').getByRole('radio', { name: 'Rarest' }).check();
  await expect(region('Templates').getByRole('option')).toContainText([
    /failed|lowered/,
    /failed|lowered/,
    'placed',
  ]);

  for (const [name, time] of Object.entries({ From: '14:04:58', To: '14:05:00' })) {
    await trawl.page.getByRole('textbox', { name, exact: true }).fill(time);
    await trawl.press('Enter');
  }
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([299, 300]);
});

test('one request through the logs of a bundle', async ({ launch, files }) => {
  const bundle = tarOf(
    Object.entries({ 'gateway.log': gateway, 'orders.log': orders, 'payments.jsonl': payments }),
  );
  const trawl = await launch(files.write('support.tar.gz', gzipSync(bundle)));
  await trawl.button('Merged by time').click();
  await trawl.page.keyboard.insertText('req-300');
  await expect(trawl.matches.locator('[data-line]')).toContainText(['accepted', 'failed', '9000']);
});

test('the slowest requests', async ({ launch, files }) => {
  const trawl = await launch(files.write('payments.jsonl', payments));
  await expect(trawl.totals).toContainText('600 lines');
  await trawl.press('Escape', 't');
  await trawl.lines.getByRole('columnheader', { name: 'took_ms' }).click();
  await expect.poll(async () => (await trawl.shownLines(trawl.matches))[0]).toBe(301);
});
