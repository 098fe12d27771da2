import { gzipSync } from 'node:zlib';
import { expect, type Page } from '@playwright/test';
import type { Files } from './files';

/**
 * Needs each part that an installed copy loads late: a decoder thread, the code pages and their detector. Its name
 * is one that Electron would take for an archive.
 */
export function writeDemandingFile(files: Files): string {
  const greeting = Buffer.from('cff0e8e2e5f22c20fdf2ee20f1f2f0eeeae020e6f3f0ede0ebe020', 'hex');
  const lines = Array.from({ length: 5000 }, (_, at) =>
    Buffer.concat([greeting, Buffer.from(`${at + 1}\n`)]),
  );
  return files.write('a log.asar', gzipSync(Buffer.concat(lines)));
}

export async function expectToFilterIt(page: Page): Promise<void> {
  const totals = page.getByRole('status', { name: 'Totals' });
  await expect(totals).toHaveText('5,000 lines');
  await page.getByRole('searchbox', { name: 'Filter' }).fill('привет re:\\s\\d*77$');
  await expect(totals).toContainText('50 matching lines,');
  await expect(page.getByRole('region', { name: 'Matches' }).locator('[data-line="177"]')).toContainText(
    'Привет, это строка журнала 177',
  );
  await expect(page.getByRole('alert')).toHaveCount(0);
}
