import { watch, type FSWatcher } from 'node:fs';
import { basename, dirname } from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';
import { attempt } from '../../base/attempt';
import { blocking, realPathOf } from '../../base/disk';
import { encodeName } from '../../base/names';

// Starting a watch is a blocking call, so watches live in the thread that lists. One that is replaced loses them,
// and sets them up again with its next listing.

/** The system has only so many watches to give. Polling covers the rest. */
const MAX_WATCHES = 256;

interface Subscription {
  channel: BroadcastChannel;
  watches: Map<string, FSWatcher | undefined>;
  /** One message is enough until the next listing. */
  hasTold: boolean;
}

const subscriptions = new Map<string, Subscription>();

/** Any message from the other end ends the subscription. */
function subscribe(name: string): Subscription {
  const channel = new BroadcastChannel(name).unref();
  const subscription: Subscription = { channel, watches: new Map(), hasTold: false };
  channel.onmessage = () => {
    for (const each of subscription.watches.values()) each?.close();
    subscriptions.delete(name);
    channel.close();
  };
  subscriptions.set(name, subscription);
  return subscription;
}

/** Folders are watched rather than files: that sees a new file take a name, and keeps no old one open. */
export function watchFolders(name: string, folders: string[], files: string[]): void {
  const subscription = subscriptions.get(name) ?? subscribe(name);
  const { channel, watches } = subscription;
  subscription.hasTold = false;
  const wanted = new Set([...files.map((path) => dirname(path)), ...folders].slice(0, MAX_WATCHES));
  for (const [folder, each] of watches) {
    if (wanted.has(folder)) continue;
    each?.close();
    watches.delete(folder);
  }
  for (const folder of wanted) {
    if (watches.has(folder)) continue;
    const names = folders.includes(folder) ? undefined : new Set(files.map((path) => basename(path)));
    const listen = (_: string, changed: string | null): void => {
      if (subscription.hasTold || (changed && names?.has(changed) === false)) return;
      subscription.hasTold = true;
      channel.postMessage('changed');
    };
    // On Windows, watching a folder by its short 8.3 name can abort the process.
    const start = (): FSWatcher => {
      const path = encodeName(realPathOf(folder));
      return blocking(() => watch(path, { persistent: false }, listen));
    };
    watches.set(
      folder,
      attempt(start).value?.on('error', () => undefined),
    );
  }
}
