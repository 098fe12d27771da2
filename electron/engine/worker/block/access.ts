import { withFile } from '../../base/read';
import type { Findings, OpenHandle, Snapshot } from '../../base/snapshot';
import type { Scheme } from '../fields/scheme';
import { codecFor, type Codec } from '../text/codec';
import type { Learnt } from '../templates/template-set';
import type { TimeReading } from '../time/rule';
import type { TimeContext } from '../time/typed-time';
import { groupingFor, type EntryRule, type Grouping } from './entry-rule';
import { framingFor, type Framing } from './framing';

/** Which entries a view keeps. `to` is exclusive. */
export interface Bounds {
  from: number;
  to: number;
  level: number;
}

export interface TimeSubject {
  reading: TimeReading;
  /** For a table, whose entries are its records. */
  records?: EntryRule;
  context: TimeContext;
  bounds?: Bounds;
  /** Set when `_template` is in use. */
  templates?: Learnt;
}

/** What a task is to read, and how its lines are grouped and split. */
export interface Subject {
  snapshot: Snapshot;
  /** Set when fields are in use. */
  scheme?: Scheme;
  entryRule?: EntryRule;
  /** An entry of several lines is one row. With context, rows stay lines. */
  joinsEntries?: boolean;
  /** For `_file`. */
  path?: string;
  /** Set when times or levels are in use. */
  times?: TimeSubject;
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

/** The latest of this thread, which tells where an interrupted task was. */
export const lastOpened: { access?: Access } = {};

export function withAccess<T>(
  { snapshot, scheme, entryRule, joinsEntries, path, times }: Subject,
  checkCancelled: () => void,
  work: (access: Access) => T,
): T {
  return withFile(snapshot.handle, (handle) =>
    work(
      (lastOpened.access = {
        snapshot,
        scheme,
        entryRule,
        joinsEntries,
        path,
        times,
        handle,
        codec: codecFor(snapshot.format.encoding),
        framing: framingFor(snapshot.format),
        grouping: entryRule && groupingFor(entryRule),
        findings: {},
        checkCancelled,
      }),
    ),
  );
}
