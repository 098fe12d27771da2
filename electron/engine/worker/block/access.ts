import { withFile } from '../../base/read';
import type { Findings, OpenHandle, Snapshot } from '../../base/snapshot';
import type { Scheme } from '../fields/scheme';
import { codecFor, type Codec } from '../text/codec';
import { groupingFor, type EntryRule, type Grouping } from './entry-rule';
import { framingFor, type Framing } from './framing';

/** What a task is to read, and how its lines are grouped and split. */
export interface Subject {
  snapshot: Snapshot;
  /** Set when fields are in use. */
  scheme?: Scheme;
  entryRule?: EntryRule;
  /** An entry of several lines is one row. With context, rows stay lines. */
  joinsEntries?: boolean;
}

/** One task's access to its subject. */
export interface Access extends Subject {
  handle: OpenHandle;
  codec: Codec;
  framing: Framing;
  grouping?: Grouping;
  findings: Findings;
  /** Throws when the task is no longer wanted. */
  checkCancelled: () => void;
}

export function withAccess<T>(
  { snapshot, scheme, entryRule, joinsEntries }: Subject,
  checkCancelled: () => void,
  work: (access: Access) => T,
): T {
  return withFile(snapshot.handle, (handle) =>
    work({
      snapshot,
      scheme,
      entryRule,
      joinsEntries,
      handle,
      codec: codecFor(snapshot.format.encoding),
      framing: framingFor(snapshot.format),
      grouping: entryRule && groupingFor(entryRule),
      findings: {},
      checkCancelled,
    }),
  );
}
