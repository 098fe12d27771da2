import { expect } from '@playwright/test';
import axe from 'axe-core';
import type { Trawl } from './trawl';

/** What axe finds seriously wrong with the page as it is, once any transition is over. */
export async function expectNoSeriousFault({ page }: Trawl): Promise<void> {
  await page.evaluate(axe.source);
  await expect(async () => {
    const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`))).toEqual([]);
  }).toPass({ timeout: 8000 });
}
