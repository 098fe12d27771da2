import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { Files } from './files';
import { COMMAND, environmentIn, Trawl } from './trawl';

interface Answer {
  status: number | null;
  out: string;
  err: string;
}

interface Fixtures {
  files: Files;
  /** Starts the real app. All launches of one test share their settings. */
  launch: (...words: string[]) => Promise<Trawl>;
  /** Runs the terminal command in the test's folder. */
  run: (words: string[], input?: string | Uint8Array) => Answer;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern
  files: async ({}, use) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'trawl-e2e-')));
    await use(new Files(folder));
    rmSync(folder, { recursive: true, force: true });
  },
  launch: async ({ files }, use) => {
    const launched: Trawl[] = [];
    const errors: string[] = [];
    await use(async (...words) => {
      const trawl = await Trawl.launch(files.path('.home'), words);
      trawl.page.on('pageerror', (error) => errors.push(error.message));
      launched.push(trawl);
      return trawl;
    });
    for (const { app } of launched) await app.close();
    expect(errors).toEqual([]);
  },
  run: ({ files }, use) =>
    use((words, input) => {
      const env = environmentIn(files.path('.home'));
      const options = {
        cwd: files.folder,
        env,
        input,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
        timeout: 60_000,
      } as const;
      const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], options);
      return { status, out: stdout, err: stderr };
    }),
});

export { expect };
