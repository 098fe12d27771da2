import { WHOLE_BYTES } from '../worker/disk/fingerprint';
import type { Inspection } from '../worker/disk/inspect';

/** `touched`: written to, with the size and the samples as they were. Something between them may differ. */
export type Change = 'none' | 'appended' | 'truncated' | 'rewritten' | 'touched';

/** What has happened to one file. `now` has the fingerprint for the size that it had `before`. */
export function changeBetween(before: Inspection, now: Inspection, wasMoved: boolean): Change {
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
