import { setTimeout as sleep } from 'node:timers/promises';
import { app } from 'electron';

const PATIENCE_MILLISECONDS = 1500;
const CHECK_MILLISECONDS = 10;

const hasOpenCalls = (): boolean =>
  process.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq)/.test(name));

/** Exiting waits for every thread, and one that reads from a share that hangs never comes back. */
export async function exitAfter(closing: Promise<unknown>): Promise<void> {
  let hasClosed = false;
  void closing.finally(() => (hasClosed = true));
  await Promise.race([closing, sleep(PATIENCE_MILLISECONDS)]);
  for (
    let waited = 0;
    hasOpenCalls() && hasClosed && waited < PATIENCE_MILLISECONDS;
    waited += CHECK_MILLISECONDS
  )
    await sleep(CHECK_MILLISECONDS);
  if (hasClosed && !hasOpenCalls()) return app.exit();
  process.kill(process.pid, 'SIGKILL');
}
