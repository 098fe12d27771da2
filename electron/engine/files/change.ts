import { setTimeout as sleep } from 'node:timers/promises';
import { WHOLE_BYTES } from '../worker/disk/fingerprint';
import type { InspectInput, Inspection } from '../worker/disk/inspect';
import type { FileState } from './file-state';

/** `touched`: written to, with the size and the samples as they were. Something between them may differ. */
export type Change = 'none' | 'appended' | 'truncated' | 'rewritten' | 'touched';

/** What has happened to one file. `now` has the fingerprint for the size that it had `before`. */
function changeBetween(before: Inspection, now: Inspection, wasMoved: boolean): Change {
  if (now.size < before.size) return 'truncated';
  if (now.kind !== before.kind || now.earlierFingerprint !== before.fingerprint) return 'rewritten';
  if (now.size > before.size) return now.kind === 'plain' ? 'appended' : 'rewritten';
  if (now.size <= WHOLE_BYTES) return 'none';
  const isExplained = wasMoved || now.attributes !== before.attributes;
  return now.modified !== before.modified || (now.changed !== before.changed && !isExplained)
    ? 'touched'
    : 'none';
}

export const CHANGE_NOTICES = {
  truncated: 'was truncated, and is read again from its start',
  rewritten: 'was rewritten, and is read again from its start',
  touched: 'was modified, and is read again from its start',
  replaced: 'was replaced by a new file, which is read from its start',
  gone: 'was deleted or renamed; it stays readable until a new file takes its name',
};

export type Inspector = (input: InspectInput) => Promise<Inspection>;

/** A write moves a file's mtime a moment before it moves its size. */
const WRITE_MILLISECONDS = 15;

/** How to inspect a file again, under the given name or else through its descriptor. */
export function inputFor(file: FileState, path?: string): InspectInput {
  const earlierSize = file.seen?.size ?? 0;
  return path === undefined
    ? { path: file.path, fd: file.descriptor!.fd, earlierSize }
    : { path, earlierSize };
}

/** Takes in an append or a new name. After any other change, the file is of no more use. */
export async function takeIn(
  file: FileState,
  first: Inspection,
  path: string | undefined,
  inspect: Inspector,
): Promise<Change> {
  // One that has lost its name may be renamed again without our knowing.
  const wasMoved = path !== file.path || file.isGone;
  let now = first;
  let change = changeBetween(file.seen!, now, wasMoved);
  if (change === 'touched') {
    await sleep(WRITE_MILLISECONDS);
    now = await inspect(inputFor(file, path)).catch(() => first);
    change = changeBetween(file.seen!, now, wasMoved);
  }
  if (change !== 'none' && change !== 'appended') return change;
  file.seen = { ...now, identity: file.seen!.identity };
  if (file.kind === 'plain' && file.rules.isStrict) file.head = now.head;
  file.isGone = path === undefined;
  if (wasMoved && path !== undefined) {
    file.path = path;
    // Reading may have failed under the old name.
    file.failure = undefined;
    file.change('path' in file.handle ? { handle: { ...file.handle, path } } : {});
  }
  if (change === 'appended') file.change({ bytes: now.size });
  return change;
}
