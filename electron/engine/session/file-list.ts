import { plural } from '../../../shared/format';
import type { FileEntry, Notice, SetStatus } from '../../../shared/status';
import { causeOf } from '../base/errors';
import type { Sources } from '../files/catalog';
import type { Part } from '../files/file';
import type { View } from '../view/view';
import { sharedFolder } from '../worker/disk/file-order';
import { noticesFor } from './notices';

function whySkipped({ failure, damage, isSkipped, lineCount }: Part): string | undefined {
  const fault = failure ?? damage;
  if (fault && lineCount === 0) return causeOf(fault.cause);
  return isSkipped ? 'binary file' : undefined;
}

/** Every file of a set, also those that are left out. */
export function listEntries({ members, document }: Sources, matches?: View): FileEntry[] {
  const shown = new Set(document.parts);
  let next = 0;
  return members.map(({ part }) => {
    const { id, path, lineCount: lines } = part;
    if (!shown.has(part)) return { id, path, lines };
    const position = next;
    next += lines;
    const [note] = noticesFor(part);
    return {
      id,
      path,
      lines,
      position,
      matches: matches?.countedIn(part).matches.total,
      skipped: whySkipped(part),
      note: note?.message,
    };
  });
}

const labels = new WeakMap<Part[], Pick<SetStatus, 'root' | 'longestName'>>();

export function statusOfSet({ members, document: { parts } }: Sources, matches?: View): SetStatus {
  if (!labels.has(parts)) {
    const root = sharedFolder(members.map(({ part }) => part.path));
    labels.set(parts, {
      root,
      longestName: parts.reduce((longest, { path }) => Math.max(longest, path.length - root.length), 0),
    });
  }
  const skipped = parts.filter(whySkipped).length;
  const withMatches = matches ? parts.filter((part) => matches.countedIn(part).matches.total > 0).length : 0;
  return { ...labels.get(parts)!, files: parts.length - skipped, skipped, withMatches };
}

/** Thousands of files could each have something to say, so several notices become one. */
export function noticesOfSet({ document }: Sources): Notice[] {
  const notices = document.parts.filter((part) => !part.isSkipped).flatMap(noticesFor);
  if (notices.length <= 1) return notices;
  const errors = notices.filter(({ isError }) => isError).length;
  const message =
    errors > 0
      ? `${plural(errors, 'file')} could not be read in full.`
      : `${plural(notices.length, 'file')} may not be shown as intended.`;
  return [
    { kind: 'files', path: '', message: `${message} The list of files says why.`, isError: errors > 0 },
  ];
}
