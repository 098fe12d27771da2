import { UserError } from '../../shared/errors';
import { Inbox } from './inbox';
import type { Handover } from './protocol';
import { handOver } from './send';

const ATTEMPTS = 5;

/**
 * Hands over to the open window, or else becomes it and returns its inbox. Electron's own lock is not used: it
 * corrupts some arguments, gives no receipt, and kills a window that is slow to answer.
 */
export async function handOverOrListen(address: string, handover: Handover): Promise<Inbox | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (await handOver(address, handover)) return undefined;
    // The first time, the address may be taken by a window that has started since.
    const inbox = await Inbox.open(address, attempt > 0);
    if (inbox) return inbox;
  }
  throw new UserError('the open window keeps hanging up');
}
