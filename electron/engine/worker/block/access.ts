import { withFile } from '../../base/read';
import type { Findings, OpenHandle, Snapshot } from '../../base/snapshot';
import { codecFor, type Codec } from '../text/codec';
import { framingFor, type Framing } from './framing';

/** One task's access to a file. */
export interface Access {
  handle: OpenHandle;
  snapshot: Snapshot;
  codec: Codec;
  framing: Framing;
  findings: Findings;
  /** Throws when the task is no longer wanted. */
  checkCancelled: () => void;
}

export function withAccess<T>(
  snapshot: Snapshot,
  checkCancelled: () => void,
  work: (access: Access) => T,
): T {
  return withFile(snapshot.handle, (handle) => {
    const { format } = snapshot;
    const findings: Findings = {};
    const codec = codecFor(format.encoding);
    return work({ handle, snapshot, codec, framing: framingFor(format), findings, checkCancelled });
  });
}
