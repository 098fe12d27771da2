import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { chromium, type Page } from '@playwright/test';

interface Started {
  child: ChildProcessWithoutNullStreams;
  page: Page;
  stop: () => Promise<void>;
}

/** Starts the app as a user's command does, and reaches its page through Chromium's debugging port. */
export async function startByCommand(
  command: string,
  words: string[],
  env: NodeJS.ProcessEnv,
  { isTrawlCommand = true, ...ids }: { isTrawlCommand?: boolean; uid?: number; gid?: number } = {},
): Promise<Started> {
  const debugging = '--remote-debugging-port=0';
  const child = isTrawlCommand
    ? spawn(command, words, { ...ids, env: { ...env, TRAWL_ELECTRON_ARGS: debugging } })
    : spawn(command, [debugging, ...words], { ...ids, env });
  const exited = once(child, 'exit');
  const address = await new Promise<string>((resolve, reject) => {
    let said = '';
    child.stderr.on('data', (data) => {
      const found = /DevTools listening on (\S+)\n/.exec((said += String(data)));
      if (found) resolve(found[1]!);
    });
    void exited.then(() => reject(new Error(`${command} ended: ${said}`)), reject);
  });
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  return { child, page: context!.pages()[0] ?? (await context!.waitForEvent('page')), stop };
}
